package zdd

import (
	"context"

	"github.com/kuwari/kuwari/internal/work"
)

// Limits bound a computation in any package of this module.
//
//	Memory   int64           the most that the process may hold, in bytes; 0 for no limit
//	Threads  int             0 for every core; results do not depend on it
//	Progress func(Progress)  called as long work advances
//	Note     func(string)    receives remarks, such as the rows that a reader dropped
type Limits = work.Limits

// Progress says how far long work has come: its Task has Done so many of a
// Total in some Unit, and Width is the number of states on the current level.
// Its Detail may say more, such as the cost and the bound of a search.
type Progress = work.Progress

// ErrLimit matches, under errors.Is, every error that comes from a limit on memory or size.
var ErrLimit = work.ErrLimit

// WithLimits returns a context that carries the limits.
func WithLimits(ctx context.Context, limits Limits) context.Context { return work.With(ctx, limits) }

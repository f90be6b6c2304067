// Package work carries the limits of a computation in its context, and gives
// long loops the means to obey them: threads, scratch memory charged to the
// budget, progress reports and an early exit.
package work

import (
	"context"
	"fmt"
	"runtime"
)

// Limits bound a computation and say where its reports go. The zero value has
// no memory limit, uses every core and reports nothing.
type Limits struct {
	// Memory is the most that the whole process may hold, in bytes.
	Memory int64
	// Threads is the number of threads to use. Results do not depend on it.
	Threads int
	// Progress, if set, is called as long work advances. It may be called
	// very often, so it must be quick.
	Progress func(Progress)
	// Note, if set, receives what a user should know and is not an error,
	// such as the rows that a reader dropped.
	Note func(string)
}

// Progress says how far some long work has come.
type Progress struct {
	Task        string // what is being done, such as "building"
	Unit        string // what Done and Total count, such as "level"
	Done, Total int
	Width       int // the states on the current level, or 0
	// Detail, if it is not empty, says more, such as the cost and the bound of a search.
	Detail string
}

type limitsKey struct{}

// With returns a context that carries the limits.
func With(ctx context.Context, limits Limits) context.Context {
	return context.WithValue(ctx, limitsKey{}, limits)
}

// From returns the limits in force, with Threads filled in.
func From(ctx context.Context) Limits {
	limits, _ := ctx.Value(limitsKey{}).(Limits)
	if limits.Threads <= 0 {
		limits.Threads = runtime.GOMAXPROCS(0)
	}
	return limits
}

// Note tells the user something that is not an error.
func Note(ctx context.Context, format string, args ...any) {
	if note := From(ctx).Note; note != nil {
		note(fmt.Sprintf(format, args...))
	}
}

// Report passes progress on to whoever watches.
func Report(ctx context.Context, p Progress) {
	if report := From(ctx).Progress; report != nil {
		report(p)
	}
}

// Supervise returns a context whose work stops with the error that check first
// returns about its progress. The caller must call release.
func Supervise(ctx context.Context, check func(Progress) error) (supervised context.Context, release func()) {
	supervised, stop := context.WithCancelCause(ctx)
	limits := From(ctx)
	limits.Progress = func(p Progress) {
		if err := check(p); err != nil {
			stop(err)
		}
		Report(ctx, p)
	}
	return With(supervised, limits), func() { stop(nil) }
}

// Err returns why the work must stop, or nil.
func Err(ctx context.Context) error {
	if ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}

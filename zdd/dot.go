package zdd

import (
	"context"
	"io"

	"github.com/kuwari/kuwari/internal/dd"
)

// WriteDot writes the diagram in Graphviz's language, with a row for each
// level. Low arcs are dashed, and those that lead to no member are left out. A
// diagram of more than 10,000 nodes is refused with [ErrLimit].
func (f *Family) WriteDot(ctx context.Context, w io.Writer) error {
	return dd.WriteDot(ctx, f.root(), w)
}

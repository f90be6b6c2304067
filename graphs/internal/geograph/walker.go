package geograph

import (
	"context"

	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/random"
)

// A Walker changes a contiguous plan by random single moves that keep it so.
type Walker struct {
	*Graph
	holes bool
}

// NewWalker returns a walker on a state. Unless holes are allowed, it refuses one that has a pocket.
func NewWalker(ctx context.Context, s *zoning.State, holes bool) (Walker, error) {
	g, err := New(ctx, s)
	if err == nil && !holes {
		err = g.ForbidPockets(ctx)
	}
	return Walker{g, holes}, err
}

// Propose returns an end of a cut edge, drawn uniformly, and the zone of its other end. There must be a cut edge.
func (w Walker) Propose(source *random.Source) (v int, to int32) {
	end := source.Below(2 * len(w.state.Cut))
	edge := w.state.Graph.Edge(int(w.state.Cut[end/2]))
	if end%2 == 0 {
		return edge.U, w.state.ZoneOf[edge.V]
	}
	return edge.V, w.state.ZoneOf[edge.U]
}

// Try makes a proposed move if it is allowed, and reports whether it was.
func (w Walker) Try(v int, to int32) bool {
	if !w.Spares(v) {
		return false
	}
	if !w.holes {
		return w.MoveUnlessPocket(v, to)
	}
	w.Move(v, to)
	return true
}

package partition

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// Count returns the number of [Partitions]. Where one search finds them, it keeps only two of its levels at a time.
func Count(ctx context.Context, g *graphs.Graph, bounds Bounds) (*big.Int, error) {
	t, possible, err := bounds.resolve(g)
	if err != nil {
		return nil, err
	}
	bounded := t.floored || t.capped
	if !possible || t.ratio != nil || bounded && !t.fewWeights() {
		f, err := Partitions(ctx, g, bounds)
		if err != nil {
			return nil, err
		}
		return f.Count(ctx)
	}
	sweep, err := frontier.NewSweep(ctx, g)
	if err != nil {
		return nil, err
	}
	spec := newSpec(sweep, t, bounded)
	d, err := frontier.Define(Kind, sweep.Universe(), sweep.Order(), spec)
	if err == nil {
		d, err = d.Within(ctx, bounds.Within)
	}
	if err != nil {
		return nil, err
	}
	n, err := d.Count(ctx)
	return n, work.Advise(err, fewerStates(sweep))
}

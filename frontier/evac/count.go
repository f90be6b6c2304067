package evac

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// CountPlans returns the number of [Plans]. Its last search keeps only two levels at a time, and so needs far less memory.
func CountPlans(ctx context.Context, g *graphs.Graph, rules Rules) (*big.Int, error) {
	p, err := newProblem(ctx, g, rules)
	if err != nil {
		return nil, work.Advise(err, fewerPlans(rules, false))
	}
	noteSafeEdges(ctx, p.Network, rules)
	r := p.recipe(NewPairs(g, rules))
	if r == nil {
		return new(big.Int), nil
	}
	n, err := inAGoodOrder(ctx, r, 0, r.count)
	return n, work.Advise(err, fewerPlans(rules, len(r.limits) > 0))
}

func (r *recipe) count(ctx context.Context, blocks []int32) (n *big.Int, err error) {
	picks := r.PicksOf(blocks)
	countOf := func(spec frontier.Spec) error {
		d, err := frontier.Define("picks", nil, picks, spec)
		if err == nil {
			n, err = d.Count(ctx)
		}
		return err
	}
	if len(r.limits) == 0 {
		err = countOf(newStructureSpec(r.Choices, picks))
		return n, err
	}
	plans, err := r.unlimited(ctx, picks)
	if err == nil {
		err = r.withCapacities(ctx, plans, r.limits, countOf)
	}
	return n, err
}

package evac

import (
	"context"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

const (
	distanceAdvice = "lower max_detour or max_distance, so that fewer junctions have a choice of shelter"
	loadAdvice     = distanceAdvice + ", or raise max_load, so that fewer shelters can overflow"
)

// Plans returns every feasible assignment of vertices to shelters, as a family
// over [Pairs]. A map without one gives the empty family; see [Explain].
func Plans(ctx context.Context, g *graphs.Graph, rules Rules) (*zdd.Family, error) {
	p, err := newProblem(ctx, g, rules)
	if err != nil {
		return nil, err
	}
	pairs := &Pairs{g, rules}
	if p.choices == nil {
		return zdd.New(ctx, pairs, nil, nil)
	}
	limits, feasible := p.limits(rooms(p.shelters, p.weights, rules.MaxLoad))
	if !feasible {
		return zdd.New(ctx, pairs, nil, nil)
	}
	plans, err := p.unlimited(ctx, limits)
	if err == nil && len(limits) > 0 {
		err = p.withCapacities(ctx, plans, limits, func(spec frontier.Spec) (err error) {
			plans, err = frontier.Build(ctx, nil, plans.Order(), spec)
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	return p.spellOut(ctx, plans, pairs)
}

// unlimited returns the plans without capacities as sets of picks, in an order that suits the limits.
func (p *problem) unlimited(ctx context.Context, limits []limit) (*zdd.Family, error) {
	picks, err := p.order(ctx, limits)
	if err != nil {
		return nil, err
	}
	plans, err := frontier.Build(ctx, nil, picks, newStructureSpec(p.choices, picks))
	return plans, work.Advise(err, distanceAdvice)
}

// withCapacities calls use with the spec of those of the plans that keep the limits.
func (p *problem) withCapacities(ctx context.Context, plans *zdd.Family, limits []limit, use func(frontier.Spec) error) error {
	return work.Advise(dd.Query(ctx, (*dd.Root)(plans), func(j *work.Job, l *dd.Layers) {
		work.Must(use(newCapacitySpec(j, p.choices, l, limits)))
	}), loadAdvice)
}

// spellOut turns sets of picks into sets of pairs. Those of the settled vertices are the same in every plan.
func (p *problem) spellOut(ctx context.Context, plans *zdd.Family, pairs *Pairs) (*zdd.Family, error) {
	var settled []int
	for v, options := range p.options {
		if len(options) == 1 {
			settled = append(settled, pairs.Item(v, p.shelters[options[0].shelter].Vertex))
		}
	}
	var runs [][]int
	for _, i := range plans.Order() {
		var run []int
		for _, v := range p.blocks[p.picks[i].block].vertices {
			run = append(run, pairs.Item(v, p.shelters[p.picks[i].shelter].Vertex))
		}
		runs = append(runs, run)
	}
	root, err := dd.Expand(ctx, (*dd.Root)(plans), settled, runs, pairs)
	return (*zdd.Family)(root), work.Advise(err, loadAdvice)
}

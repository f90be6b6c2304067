package evac

import (
	"context"
	"math"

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
	picks, states, err := p.order(ctx, limits)
	if err != nil {
		return nil, err
	}
	plans, err := p.build(ctx, picks, limits, states)
	if err != nil {
		return nil, err
	}
	return p.spellOut(ctx, plans, pairs)
}

// A build is given up early when far more states are expected than any machine
// holds, and it has begun to bear that out. The estimate alone is often a thousand times too high.
const (
	hopelessStates = 1 << 46
	ominousWidth   = 1 << 19
)

// build returns the plans as sets of picks.
func (p *problem) build(ctx context.Context, picks []int, limits []limit, expected float64) (*zdd.Family, error) {
	ctx, release := work.Supervise(ctx, func(now work.Progress) error {
		if expected < hopelessStates || now.Width < ominousWidth {
			return nil
		}
		return work.Limitf("with %d shelters that can overflow, about 10^%.0f states lie ahead, so the search was given up", len(limits), math.Log10(expected))
	})
	defer release()
	plans, err := p.unlimited(ctx, picks, limits)
	if err == nil && len(limits) > 0 {
		err = p.withCapacities(ctx, plans, limits, func(spec frontier.Spec) (err error) {
			plans, err = frontier.Build(ctx, nil, picks, spec)
			return err
		})
	}
	return plans, err
}

// unlimited returns the plans without capacities, as sets of picks.
func (p *problem) unlimited(ctx context.Context, picks []int, limits []limit) (*zdd.Family, error) {
	plans, err := frontier.Build(ctx, nil, picks, newStructureSpec(p.choices, picks))
	if len(limits) > 0 { // They chose the order, so they are to blame too.
		return plans, work.Advise(err, loadAdvice)
	}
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

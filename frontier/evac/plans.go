package evac

import (
	"context"
	"math"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac/internal/model"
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
	pairs := &Pairs{g, rules}
	r, err := newRecipe(ctx, pairs)
	switch {
	case err != nil:
		return nil, err
	case r == nil:
		return zdd.New(ctx, pairs, nil, nil)
	}
	blocks, expected, err := orderBlocks(ctx, r.Choices, r.limits)
	if err != nil {
		return nil, work.Advise(err, distanceAdvice)
	}
	return r.plans(ctx, blocks, expected)
}

// A recipe is all that it takes to build the plans of some pairs, in any order of the blocks.
type recipe struct {
	*problem
	pairs  *Pairs
	limits []model.Limit
}

// newRecipe returns nil where it is plain that there is no plan.
func newRecipe(ctx context.Context, pairs *Pairs) (*recipe, error) {
	p, err := newProblem(ctx, pairs.graph, pairs.rules)
	if err != nil || p.Choices == nil {
		return nil, err
	}
	limits, feasible := p.Limits(p.Rooms(pairs.rules.MaxLoad))
	if !feasible {
		return nil, nil
	}
	return &recipe{p, pairs, limits}, nil
}

func (r *recipe) plans(ctx context.Context, blocks []int32, expected float64) (*zdd.Family, error) {
	picks := r.PicksOf(blocks)
	plans, err := r.build(ctx, picks, r.limits, expected)
	if err != nil {
		return nil, err
	}
	settled, runs := r.spellOut(picks)
	root, err := dd.Expand(ctx, (*dd.Root)(plans), settled, runs, r.pairs)
	return (*zdd.Family)(root), work.Advise(err, loadAdvice)
}

// A build is given up early when far more states are expected than any machine
// holds, and it has begun to bear that out. The estimate alone is often a thousand times too high.
const (
	hopelessStates = 1 << 46
	ominousWidth   = 1 << 19
)

// build returns the plans as sets of picks.
func (p *problem) build(ctx context.Context, picks []int, limits []model.Limit, expected float64) (*zdd.Family, error) {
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
func (p *problem) unlimited(ctx context.Context, picks []int, limits []model.Limit) (*zdd.Family, error) {
	plans, err := frontier.Build(ctx, nil, picks, newStructureSpec(p.Choices, picks))
	if len(limits) > 0 { // They chose the order, so they are to blame too.
		return plans, work.Advise(err, loadAdvice)
	}
	return plans, work.Advise(err, distanceAdvice)
}

// withCapacities calls use with the spec of those of the plans that keep the limits.
func (p *problem) withCapacities(ctx context.Context, plans *zdd.Family, limits []model.Limit, use func(frontier.Spec) error) error {
	return work.Advise(dd.Query(ctx, (*dd.Root)(plans), func(j *work.Job, l *dd.Layers) {
		work.Must(use(newCapacitySpec(j, p.Choices, l, limits)))
	}), loadAdvice)
}

// spellOut returns the pairs of the settled vertices, which every plan has, and those that each pick stands for.
func (r *recipe) spellOut(picks []int) (settled []int, runs [][]int) {
	for v, options := range r.Options {
		if len(options) == 1 {
			settled = append(settled, r.pairs.Item(v, r.Shelters[options[0].Shelter].Vertex))
		}
	}
	for _, i := range picks {
		var run []int
		for _, v := range r.Blocks[r.Picks[i].Block].Vertices {
			run = append(run, r.pairs.Item(v, r.Shelters[r.Picks[i].Shelter].Vertex))
		}
		runs = append(runs, run)
	}
	return settled, runs
}

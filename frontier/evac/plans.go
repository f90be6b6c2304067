package evac

import (
	"context"
	"errors"
	"fmt"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// Plans returns every feasible assignment of vertices to shelters, as a family
// over [Pairs]. A map without one gives the empty family; see [Explain].
func Plans(ctx context.Context, g *graphs.Graph, rules Rules) (*zdd.Family, error) {
	return PlansAmong(ctx, g, rules, nil, -1)
}

// PlansWithin is [Plans], but returns nil if the search meets more than so many
// states. A million take about a tenth of a second, and the outcome is the same on every machine.
func PlansWithin(ctx context.Context, g *graphs.Graph, rules Rules, states int) (*zdd.Family, error) {
	return PlansAmong(ctx, g, rules, nil, max(0, states))
}

// PlansAmong is [PlansWithin] for the plans that are members of a family, and builds no others.
// A nil family allows all, and a negative number of states is no limit.
func PlansAmong(ctx context.Context, g *graphs.Graph, rules Rules, among *zdd.Family, states int) (*zdd.Family, error) {
	f, err := plansWithin(ctx, g, rules, among, states)
	if f == nil || err != nil {
		return nil, err
	}
	if err := dd.MarkOrigin(ctx, door.Root(f), door.Root(among)); err != nil {
		return nil, err
	}
	return f, nil
}

func plansWithin(ctx context.Context, g *graphs.Graph, rules Rules, among *zdd.Family, states int) (*zdd.Family, error) {
	if states < 0 {
		return plans(ctx, g, rules, 0, among)
	}
	left := states
	limited, release := budgeted(ctx, &left)
	defer release()
	f, err := plans(limited, g, rules, max(1, states), among)
	if left < 0 && work.Err(ctx) == nil || errors.Is(err, work.ErrHopeless) {
		return nil, nil
	}
	return f, err
}

// plans is given about as many states as there will be, or 0 if that is unknown.
func plans(ctx context.Context, g *graphs.Graph, rules Rules, likely int, among *zdd.Family) (*zdd.Family, error) {
	pairs := NewPairs(g, rules)
	if among != nil {
		if merged, _, _ := pairs.Merge(among.Universe()); merged == nil {
			return nil, fmt.Errorf("a family over %v cannot lie within one over %v", pairs, among.Universe())
		}
	}
	p, err := newProblem(ctx, g, rules)
	if err != nil {
		return nil, work.Advise(err, fewerPlans(rules, false))
	}
	noteSafeEdges(ctx, p.Network, rules)
	r := p.recipe(pairs)
	if r == nil {
		return zdd.New(ctx, pairs, nil, nil)
	}
	var f *zdd.Family
	if among != nil {
		f, err = r.plansAmong(ctx, among, likely)
	} else {
		f, err = r.plansInAGoodOrder(ctx, likely)
	}
	return f, work.Advise(err, fewerPlans(rules, len(r.limits) > 0))
}

// A recipe is all that it takes to build the plans of some pairs, in any order of the blocks.
type recipe struct {
	*problem
	pairs  *Pairs
	limits []model.Limit
}

// recipe returns nil where it is plain that there is no plan.
func (p *problem) recipe(pairs *Pairs) *recipe {
	if p.Choices == nil {
		return nil
	}
	limits, feasible := p.Limits(p.Rooms(pairs.rules.MaxLoad))
	if !feasible {
		return nil
	}
	return &recipe{p, pairs, limits}
}

func (r *recipe) plans(ctx context.Context, blocks []int32) (*zdd.Family, error) {
	picks := r.PicksOf(blocks)
	plans, err := r.build(ctx, picks, r.limits)
	if err != nil {
		return nil, err
	}
	return r.spelled(ctx, plans, picks)
}

// spelled turns sets of picks into sets of pairs.
func (r *recipe) spelled(ctx context.Context, plans *zdd.Family, picks []int) (*zdd.Family, error) {
	settled, runs := r.spellOut(picks)
	root, err := dd.Expand(ctx, door.Root(plans), settled, runs, r.pairs)
	return door.Family(root), err
}

// build returns the plans as sets of picks.
func (p *problem) build(ctx context.Context, picks []int, limits []model.Limit) (*zdd.Family, error) {
	plans, err := p.unlimited(ctx, picks)
	if err != nil {
		return nil, err
	}
	return p.limited(ctx, plans, picks, limits)
}

// limited returns those of some plans, as sets of picks, that keep the limits.
func (p *problem) limited(ctx context.Context, plans *zdd.Family, picks []int, limits []model.Limit) (_ *zdd.Family, err error) {
	if len(limits) > 0 {
		err = p.withCapacities(ctx, plans, limits, func(spec frontier.Spec) (err error) {
			plans, err = frontier.Build(ctx, nil, picks, spec)
			return err
		})
	}
	return plans, err
}

// unlimited returns the plans without capacities, as sets of picks.
func (p *problem) unlimited(ctx context.Context, picks []int) (*zdd.Family, error) {
	return frontier.Build(ctx, nil, picks, newStructureSpec(p.Choices, picks))
}

// withCapacities calls use with the spec of those of the plans that keep the limits.
func (p *problem) withCapacities(ctx context.Context, plans *zdd.Family, limits []model.Limit, use func(frontier.Spec) error) error {
	return dd.Query(ctx, door.Root(plans), func(j *work.Job, l *dd.Layers) {
		work.Must(use(newCapacitySpec(j, p.Choices, l, limits)))
	})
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

// Package partition builds the ways to split a graph into connected parts, and
// bounds the weight of the parts of any family of edge sets.
//
// [Partitions], [MinPartWeight] and [MaxPartWeight] are the main path. They
// choose between two methods. Where a part can have few different weights,
// each component's weight is carried in the state of the search. Otherwise a
// finished diagram is filtered one part at a time, so that only one weight
// matters at once, and results are remembered for whole intervals of it.
//
// [LightComponents] and [WithCutsets] are the steps of Nakahata's method, to be
// composed with package tdd.
package partition

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// Partitions returns each split of the vertices into connected parts that
// keeps the bounds, as the set of the edges inside its parts. Bounds that
// contradict each other are an error, and those that merely cannot be met give
// the empty family.
func Partitions(ctx context.Context, g *graphs.Graph, bounds Bounds) (*zdd.Family, error) {
	return partitions(ctx, g, bounds, task.fewWeights)
}

func partitions(ctx context.Context, g *graphs.Graph, bounds Bounds, carries func(task) bool) (*zdd.Family, error) {
	t, possible, err := bounds.resolve(g)
	if err != nil {
		return nil, err
	}
	if !possible {
		noteGaps(ctx, g)
		return zdd.New(ctx, frontier.Edges{Graph: g}, nil, nil)
	}
	sweep, err := frontier.NewSweep(ctx, g)
	if err != nil {
		return nil, err
	}
	carry := (t.floored || t.capped) && carries(t)
	spec := newSpec(sweep, t, carry)
	if spec == nil {
		return zdd.New(ctx, frontier.Edges{Graph: g}, sweep.Order(), nil)
	}
	f, err := buildWithin(ctx, sweep, spec, bounds.Within)
	if err == nil && !carry && (t.floored || t.capped) {
		// The search for the ratio keeps the upper bound at no extra cost.
		bound := t
		bound.capped = t.capped && t.ratio == nil
		f, err = filtered(ctx, f, sweep, bound, mustTake)
	}
	if err == nil && t.ratio != nil {
		f, err = withinRatio(ctx, f, sweep, t, fewMembers)
	}
	return f, work.Advise(err, fewerStates(sweep))
}

func fewerStates(sweep *frontier.Sweep) string {
	return fmt.Sprintf("the graph is up to %d vertices across: merge small units, ask for fewer parts, or sample plans with sample.Recom", sweep.Slots-1)
}

// newSpec returns the whole of plainSpec, or a quicker spec of the same members.
func newSpec(sweep *frontier.Sweep, t task, carry bool) frontier.Spec {
	whole, split, regions := plainSpec(sweep, t, carry)
	if whole == nil {
		return nil
	}
	switch tight := newTightSpec(split, t); {
	case tight == nil:
		return whole
	case regions != nil:
		return frontier.Both(tight, regions)
	default:
		return tight
	}
}

// plainSpec returns the spec of a task's parts and regions, or nil if there can be no partition.
// Its state is that of split, and then that of regions, which is nil without a limit on splits.
func plainSpec(sweep *frontier.Sweep, t task, carry bool) (whole frontier.Spec, split *splitSpec, regions *regionSpec) {
	if split = newSplitSpec(sweep, t, carry); split == nil {
		return nil, nil, nil
	}
	if len(t.regions) == 0 {
		return split, split, nil
	}
	if regions = newRegionSpec(sweep, t.regions, t.maxSplits); regions == nil {
		return nil, nil, nil
	}
	return frontier.Both(split, regions), split, regions
}

func buildWithin(ctx context.Context, sweep *frontier.Sweep, spec frontier.Spec, within *zdd.Family) (*zdd.Family, error) {
	if within == nil {
		return sweep.Build(ctx, spec)
	}
	d, err := defineWithin(ctx, sweep, Kind, spec, within)
	if err != nil {
		return nil, err
	}
	return d.Build(ctx)
}

func defineWithin(ctx context.Context, sweep *frontier.Sweep, name string, spec frontier.Spec, within *zdd.Family) (*frontier.Definition, error) {
	d, err := sweep.Define(name, spec)
	if err != nil {
		return nil, err
	}
	return d.Within(ctx, within)
}

func noteGaps(ctx context.Context, g *graphs.Graph) {
	if err := g.CheckConnected(); err != nil {
		work.Note(ctx, "no partition keeps the bounds, and no part can span a gap: %v", err)
	}
}

// Kind is the kind of what [Define] returns, and of its sketches.
const Kind = "partitions"

// Define returns the family of [Partitions] unbuilt, to be sketched. Its one spec carries every bound.
func Define(ctx context.Context, g *graphs.Graph, bounds Bounds) (*frontier.Definition, error) {
	t, possible, err := bounds.resolve(g)
	if err != nil {
		return nil, err
	}
	sweep, err := frontier.NewSweep(ctx, g)
	if err != nil {
		return nil, err
	}
	var spec frontier.Spec
	if !possible {
		noteGaps(ctx, g)
	} else if whole, split, regions := plainSpec(sweep, t, t.floored || t.capped); whole != nil {
		if t.ratio != nil {
			whole = frontier.Both(whole, newWeighSpec(sweep, t))
		}
		if spec, err = newSketchSpec(ctx, whole, split, regions); err != nil {
			return nil, err
		}
	}
	name := fmt.Sprint(Kind+": ", t.parts, t.weights, t.window, t.ratio)
	if t.regions != nil {
		name += fmt.Sprint(t.regions, t.maxSplits)
	}
	return defineWithin(ctx, sweep, name, spec, bounds.Within)
}

// fewWeights reports whether carrying the weights in the state is likely to be the faster method.
func (t task) fewWeights() bool {
	if t.capped || t.high < 2*t.low {
		return t.parts != 2 && t.high <= 24
	}
	return t.low <= 12
}

// MinPartWeight returns the members of a family of edge sets whose every
// component, a lone vertex too, weighs at least low. The weight is named as for
// [graphs.Graph.Weights].
func MinPartWeight(ctx context.Context, f *zdd.Family, low *big.Rat, weight string) (*zdd.Family, error) {
	return partWeights(ctx, f, Bounds{MinWeight: low, Weight: weight}, task.fewWeights)
}

// MaxPartWeight is MinPartWeight for an upper bound.
func MaxPartWeight(ctx context.Context, f *zdd.Family, high *big.Rat, weight string) (*zdd.Family, error) {
	return partWeights(ctx, f, Bounds{MaxWeight: high, Weight: weight}, task.fewWeights)
}

func partWeights(ctx context.Context, f *zdd.Family, bounds Bounds, carries func(task) bool) (*zdd.Family, error) {
	edges, err := frontier.EdgesOf(f)
	if err != nil {
		return nil, err
	}
	t, err := bounds.scaled(edges.Graph)
	if err != nil || len(t.weights) == 0 {
		return f, err
	}
	sweep := frontier.SweepOf(edges.Graph, f.Order())
	if t.low > t.high || slices.Max(t.weights) > t.high || slices.ContainsFunc(loneWeights(sweep, t.weights), func(w int64) bool { return w < t.low }) {
		return zdd.New(ctx, edges, f.Order(), nil)
	}
	t.floored, t.capped = t.low > slices.Min(t.weights), t.high < t.total
	switch {
	case !t.floored && !t.capped:
		return f, err
	case carries(t):
		f, err = frontier.Narrow(ctx, f, newWeighSpec(sweep, t))
	case t.capped:
		f, err = filtered(ctx, f, sweep, t, takenJoins)
	default:
		if f, err = withFewParts(ctx, f, sweep, t); err == nil {
			f, err = filtered(ctx, f, sweep, t, alwaysJoins)
		}
	}
	return f, work.Advise(err, "narrow the family first, or round the weights so that fewer sums occur")
}

// loneWeights returns the weights of the vertices that have no edge in a sweep.
func loneWeights(sweep *frontier.Sweep, weights []int64) []int64 {
	lone := slices.Clone(weights)
	for _, step := range sweep.Steps {
		lone[step.Ends[0].Vertex], lone[step.Ends[1].Vertex] = -1, -1
	}
	return slices.DeleteFunc(lone, func(weight int64) bool { return weight < 0 })
}

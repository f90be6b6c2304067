package subgraph

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// trialStates is the most states of a trial, and a build that is too quick to be worth another order.
const trialStates = 1 << 17

// shortPaths says how to find an order for paths of a limited length.
type shortPaths struct {
	// ends are the fixed ones. The length is from shortest to limit.
	ends            []int
	shortest, limit int
	// upTo returns the request with a lower limit.
	upTo func(limit int) request
}

// goodOrder leaves the shared order if another is much better. Short paths stay in a small part of a
// map, and have few states where the frontier keeps one distance from an end. Each order is tried on
// longer and longer paths, until none can build them quickly.
func (r request) goodOrder(ctx context.Context, shared *frontier.Sweep) *frontier.Sweep {
	if r.states(ctx, shared) <= trialStates {
		return shared
	}
	g := beneath(shared)
	edges, err := order.Edges(ctx, g)
	work.Must(err)
	var narrow []int
	for _, e := range edges {
		narrow = append(narrow, g.Edge(e).U, g.Edge(e).V)
	}
	sweeps := []*frontier.Sweep{shared, shared.Along(sortedAlong(shared, narrow))}
	for _, end := range r.short.ends {
		_, outwards := breadthFirst(end, g.NumVertices(), g.Arcs)
		sweeps = append(sweeps, shared.Along(sortedAlong(shared, outwards)))
	}
	best, spare := shared, 0
	for left := sweeps; len(left) > 1 && r.short.shortest+spare <= r.short.limit; spare += max(2, spare/4) {
		trial, least := r.short.upTo(r.short.shortest+spare), math.MaxInt
		var quick []*frontier.Sweep
		for _, sweep := range left {
			states := trial.states(ctx, sweep)
			if states > trialStates {
				continue
			}
			if sweep == shared {
				states /= 2 // Families in one order combine much faster.
			}
			if quick = append(quick, sweep); states < least {
				best, least = sweep, states
			}
		}
		left = quick
	}
	// Far beyond the trials, it is the width of the frontier that counts.
	narrowest := slices.MinFunc(sweeps, func(a, b *frontier.Sweep) int { return a.Slots - b.Slots })
	if best.Slots > narrowest.Slots+1 && r.short.limit > r.short.shortest+3*spare {
		return narrowest
	}
	return best
}

var errTooMany = errors.New("the trial has too many states")

// states returns how many a build in some order meets, or any number above trialStates.
func (r request) states(ctx context.Context, sweep *frontier.Sweep) (met int) {
	limited, release := work.Supervise(ctx, func(now work.Progress) error {
		if now.Task == "building" {
			met += now.Width
		}
		if met > trialStates {
			return errTooMany
		}
		return nil
	})
	defer release()
	sweep = r.trimmed(sweep)
	if spec := r.prepare(sweep); spec != nil {
		if _, err := sweep.Build(limited, spec); met <= trialStates {
			work.Must(err)
		}
	}
	return met
}

// beneath returns the simple graph with only the edges that a sweep has links on.
func beneath(sweep *frontier.Sweep) *graphs.Graph {
	used := make([]bool, sweep.Graph.NumEdges())
	for _, step := range sweep.Steps {
		e, _ := sweep.Graph.EdgeBetween(step.Ends[0].Vertex, step.Ends[1].Vertex)
		used[e] = true
	}
	var unused []int
	for e, is := range used {
		if !is {
			unused = append(unused, e)
		}
	}
	return sweep.Graph.WithoutEdges(unused)
}

// sortedAlong puts each step where the later of its vertices first occurs in a list.
func sortedAlong(sweep *frontier.Sweep, vertices []int) []frontier.Step {
	places := make([]int, sweep.Graph.NumVertices())
	for place, v := range slices.Backward(vertices) {
		places[v] = place
	}
	return slices.SortedStableFunc(slices.Values(sweep.Steps), func(a, b frontier.Step) int {
		u, v, x, y := places[a.Ends[0].Vertex], places[a.Ends[1].Vertex], places[b.Ends[0].Vertex], places[b.Ends[1].Vertex]
		return cmp.Or(max(u, v)-max(x, y), min(u, v)-min(x, y))
	})
}

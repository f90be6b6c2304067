package subgraph

import (
	"cmp"
	"context"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
)

// quickStates is a build that takes too little time to be worth another order, and the effort of a forecast.
const quickStates = 1 << 18

// inAGoodOrder leaves the shared order if a forecast finds another much better. Short paths stay
// in a small part of a map, and have few states where the frontier keeps one distance from an end.
func (r request) inAGoodOrder(ctx context.Context, shared *frontier.Definition, sweep *frontier.Sweep) (*frontier.Definition, error) {
	least, err := shared.Forecast(ctx, quickStates)
	if err != nil || least < quickStates {
		return shared, err
	}
	least /= 2
	g := beneath(sweep)
	edges, err := order.Edges(ctx, g)
	if err != nil {
		return nil, err
	}
	var narrow []int
	for _, e := range edges {
		narrow = append(narrow, g.Edge(e).U, g.Edge(e).V)
	}
	orders := [][]int{narrow}
	for _, hub := range r.hubs {
		_, outwards := breadthFirst(hub, g.NumVertices(), g.Arcs)
		orders = append(orders, outwards)
	}
	best := shared
	for _, vertices := range orders {
		rival := sweep.Along(sortedAlong(sweep, vertices))
		d, err := rival.Define(r.name, r.prepare(rival))
		if err != nil {
			return nil, err
		}
		states, err := d.Forecast(ctx, quickStates)
		if err != nil {
			return nil, err
		}
		if states < least {
			best, least = d, states
		}
	}
	return best, nil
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

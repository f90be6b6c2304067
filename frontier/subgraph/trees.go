package subgraph

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
)

// Trees is the trees of at least one edge that touch all the terminals. They need not span.
type Trees struct{ Terminals []int }

func (t Trees) request(ctx context.Context, g graphs.Undirected) request {
	terminals := distinct(t.Terminals)
	if _, _, err := marked(g.Simple(), terminals); err != nil {
		return request{err: err}
	}
	r := joining(nil, 1, true)
	switch {
	case len(terminals) > 1:
		noteGaps(ctx, g.Simple(), terminals)
		r = joining([][]int{terminals}, 0, true)
	case len(terminals) == 1: // As a group, it would need no edge.
		r = r.and(withDegrees(g, touching(g, terminals[0])))
	}
	r.name = "trees: " + r.name
	return r
}

// touching allows one vertex any degree but 0.
func touching(g graphs.Undirected, vertex int) func(int) []int {
	return func(v int) []int {
		if v != vertex {
			return nil
		}
		degrees := make([]int, len(g.Arcs(v)))
		for i := range degrees {
			degrees[i] = i + 1
		}
		return degrees
	}
}

// Groups is the subgraphs that join the vertices of each group, and no two groups.
type Groups struct {
	// Vertices lists the groups. None is empty, and no vertex is in two.
	Vertices [][]int
	// Others is the number of components that have an edge and no group, or [AnyNumber].
	Others int
}

func (gs Groups) request(ctx context.Context, g graphs.Undirected) request {
	if gs.Others < AnyNumber {
		return request{err: fmt.Errorf("a subgraph cannot have %d other components", gs.Others)}
	}
	groups := make([][]int, len(gs.Vertices))
	for i, group := range gs.Vertices {
		if len(group) == 0 {
			return request{err: fmt.Errorf("group %d of %d has no vertex", i+1, len(groups))}
		}
		groups[i] = distinct(group)
	}
	all := slices.Concat(groups...)
	if _, _, err := marked(g.Simple(), all); err != nil {
		return request{err: err}
	}
	slices.Sort(all)
	for i := 1; i < len(all); i++ {
		if all[i] == all[i-1] {
			return request{err: fmt.Errorf("vertex %q is in two groups", g.ID(all[i]))}
		}
	}
	slices.SortFunc(groups, slices.Compare)
	noteBrokenGroup(ctx, g.Simple(), groups)
	return joining(groups, gs.Others, false)
}

// noteBrokenGroup is noteGaps for the first group that lies in several components.
func noteBrokenGroup(ctx context.Context, g *graphs.Graph, groups [][]int) {
	componentOf := make([]int, g.NumVertices())
	for i, component := range g.Components() {
		for _, v := range component {
			componentOf[v] = i
		}
	}
	for _, group := range groups {
		if slices.ContainsFunc(group, func(v int) bool { return componentOf[v] != componentOf[group[0]] }) {
			noteGaps(ctx, g, group)
			return
		}
	}
}

func distinct(vertices []int) []int { return slices.Compact(slices.Sorted(slices.Values(vertices))) }

func joining(groups [][]int, others int, acyclic bool) request {
	return request{name: fmt.Sprint("connected: ", groups, others, acyclic), prepare: func(sweep *frontier.Sweep) frontier.Spec {
		return newGroupSpec(sweep, groups, others, acyclic)
	}}
}

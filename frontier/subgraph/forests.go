package subgraph

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// SpanningTrees returns the spanning trees. A disconnected graph has none.
func SpanningTrees(ctx context.Context, g *graphs.Graph) (*zdd.Family, error) {
	return Forests(ctx, g, 1)
}

// Forests returns the spanning forests of so many trees, or of any number if
// that is 0. A vertex without an edge is a tree.
func Forests(ctx context.Context, g *graphs.Graph, trees int) (*zdd.Family, error) {
	return forests(ctx, g, trees).build(ctx)
}

// A Forest is the shape of a spanning forest. In a digraph, each tree grows away from a root.
type Forest struct {
	// Trees is their number, or 0 for any.
	Trees int
	// Roots, unless it is nil, has exactly one vertex of each tree, and then Trees is not read.
	Roots []int
	// Partial lets the trees of the Roots leave vertices out.
	Partial bool
}

func (f Forest) request(ctx context.Context, g graphs.Undirected) request {
	if f.Roots != nil && f.Partial {
		var apart Groups
		for _, root := range slices.Compact(slices.Sorted(slices.Values(f.Roots))) {
			apart.Vertices = append(apart.Vertices, []int{root})
		}
		return forests(ctx, g.Simple(), 0).and(apart.request(ctx, g))
	}
	if f.Roots != nil {
		return rootedForests(ctx, g.Simple(), f.Roots)
	}
	return forests(ctx, g.Simple(), f.Trees)
}

func (f Forest) directed(ctx context.Context, d *graphs.Digraph) request {
	return f.request(ctx, asEdges(d)).and(growing(d, f.Roots, f.Roots != nil && !f.Partial))
}

func (t Trees) directed(ctx context.Context, d *graphs.Digraph) request {
	return t.request(ctx, asEdges(d)).and(growing(d, t.Terminals[:min(1, len(t.Terminals))], false))
}

// asEdges returns the multigraph with an edge for each arc.
func asEdges(d *graphs.Digraph) *graphs.Multigraph {
	ids, edges := make([]string, d.NumVertices()), make([]graphs.Edge, d.NumArcs())
	for v := range ids {
		ids[v] = d.ID(v)
	}
	for arc := range edges {
		edges[arc] = d.Arc(arc)
	}
	m, _ := graphs.NewMultigraph(ids, edges) // Valid arcs are valid edges.
	return m
}

// growing returns the sets with no arc into a root and at most one into any other vertex, or exactly one.
// A tree among them grows away from its root.
func growing(d *graphs.Digraph, roots []int, exactly bool) request {
	isRoot, _, err := marked(d.Simple(), roots)
	if err != nil {
		return request{err: err}
	}
	return inDegrees(d, func(v int) []int {
		switch {
		case isRoot[v]:
			return []int{0}
		case exactly:
			return exactlyOne(v)
		}
		return atMostOne(v)
	})
}

func forests(ctx context.Context, g *graphs.Graph, trees int) request {
	if trees < 0 {
		return request{err: fmt.Errorf("a forest cannot have %d trees", trees)}
	}
	if trees > 0 && trees < len(g.Components()) {
		noteGaps(ctx, g, nil)
	}
	return request{g: g, name: fmt.Sprint("forests: ", trees), prepare: func(sweep *frontier.Sweep) frontier.Spec {
		sp := &forestSpec{sweep: sweep, labels: parts.New(sweep.Slots)}
		var ok bool
		if sp.quota, ok = sp.labels.NewQuota(sweep, trees); !ok {
			return nil
		}
		return sp
	}}
}

type forestSpec struct {
	sweep  *frontier.Sweep
	labels parts.Labels
	quota  parts.Quota
}

func (sp *forestSpec) Root() frontier.State { return make(frontier.State, sp.labels.Words()) }

func (sp *forestSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	ends := &sp.sweep.Steps[step].Ends
	a, b := sp.labels.Enter(s, &ends[0]), sp.labels.Enter(s, &ends[1])
	if branch == frontier.Take {
		if a == b {
			return false
		}
		sp.labels.Join(s, a, b)
	}
	return sp.quota.Allows(s, &sp.labels, step, sp.labels.Leave(s, ends))
}

// Class sorts states by their trees: those on the frontier, and those that are left.
func (sp *forestSpec) Class(s frontier.State, _ int) uint32 {
	return uint32(sp.quota.Left(s))<<16 | uint32(sp.labels.Count(s))
}

// RootedForests returns the spanning forests with exactly one of the roots in each tree.
func RootedForests(ctx context.Context, g *graphs.Graph, roots []int) (*zdd.Family, error) {
	return rootedForests(ctx, g, roots).build(ctx)
}

func rootedForests(ctx context.Context, g *graphs.Graph, roots []int) request {
	isRoot, _, err := marked(g, roots)
	if err != nil {
		return request{err: err}
	}
	return request{g: g, name: fmt.Sprint("rooted forests: ", isRoot), prepare: func(sweep *frontier.Sweep) frontier.Spec {
		if err := g.CheckJoined(roots); err != nil {
			work.Note(ctx, "some vertices can reach no root, so the family is empty: %v", err)
			return nil
		}
		return &rootedSpec{sweep, parts.New(sweep.Slots + 1), isRoot}
	}}
}

// rootedSpec finds the spanning trees of the graph with its roots made one
// vertex. That vertex is always in slot 0, and the sweep's slots follow it.
type rootedSpec struct {
	sweep  *frontier.Sweep
	labels parts.Labels
	isRoot []bool
}

func (sp *rootedSpec) Root() frontier.State {
	s := make(frontier.State, sp.labels.Words())
	sp.labels.Add(s, 0)
	return s
}

// Class sorts states by their trees.
func (sp *rootedSpec) Class(s frontier.State, _ int) uint32 { return uint32(sp.labels.Count(s)) }

func (sp *rootedSpec) label(s frontier.State, end frontier.End) int {
	if sp.isRoot[end.Vertex] {
		return 1
	}
	end.Slot++
	return sp.labels.Enter(s, &end)
}

func (sp *rootedSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	ends := &sp.sweep.Steps[step].Ends
	a, b := sp.label(s, ends[0]), sp.label(s, ends[1])
	if branch == frontier.Take {
		if a == b {
			return false
		}
		sp.labels.Join(s, a, b)
	}
	for i := range ends {
		if ends[i].Left == 0 {
			if before, after := sp.labels.Remove(s, ends[i].Slot+1); before != 0 && after == 0 {
				return false
			}
		}
	}
	return true
}

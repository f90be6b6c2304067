// Package subgraph builds the families of a graph's paths, cycles, forests,
// matchings and other subgraphs, as sets of edges.
//
// Vertices are given by their numbers. Graphs may be disconnected and have
// lone vertices. All families of one graph share an order, so they combine
// without being rebuilt.
//
// Each constructor has a twin whose name starts with Define. That returns the
// family unbuilt, to be sketched where it is too large. [Define] does so for
// any [Shape], also with parallel edges, and [DefineDirected] for arcs.
package subgraph

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// A request is a family that was asked for, or why it cannot be had.
type request struct {
	// The items are the arcs of d, unless that is nil, and else the edges of g.
	g graphs.Undirected
	d *graphs.Digraph
	// name tells it from the graph's other families.
	name string
	// keep, unless it is nil, says whether a member could hold a link from u to v.
	keep func(u, v int) bool
	// short is nil unless the family may need an order of its own.
	short *shortPaths
	// prepare returns its spec, or nil if it has no members.
	prepare func(*frontier.Sweep) frontier.Spec
	err     error
}

func (r request) sweep(ctx context.Context) (sweep *frontier.Sweep, err error) {
	switch {
	case r.err != nil:
		return nil, r.err
	case r.d != nil:
		sweep, err = frontier.NewArcSweep(ctx, r.d)
	default:
		sweep, err = frontier.NewLinkSweep(ctx, r.g)
	}
	if err != nil {
		return nil, err
	}
	return r.trimmed(sweep), nil
}

// trimmed returns a sweep without the links that no member could hold.
func (r request) trimmed(sweep *frontier.Sweep) *frontier.Sweep {
	if r.keep == nil {
		return sweep
	}
	return sweep.Along(slices.DeleteFunc(slices.Clone(sweep.Steps), func(s frontier.Step) bool { return !r.keep(s.Ends[0].Vertex, s.Ends[1].Vertex) }))
}

func (r request) build(ctx context.Context) (*zdd.Family, error) {
	d, err := r.define(ctx)
	if err != nil {
		return nil, err
	}
	return d.Build(ctx)
}

func (r request) define(ctx context.Context) (_ *frontier.Definition, err error) {
	defer work.Catch(&err)
	sweep, err := r.sweep(ctx)
	if err != nil {
		return nil, err
	}
	if r.short != nil {
		sweep = r.goodOrder(ctx, sweep)
	}
	return sweep.Define(r.name, r.prepare(sweep))
}

// and returns the members that two requests share.
func (r request) and(other request) request {
	both := r
	both.name, both.err = r.name+" and "+other.name, cmp.Or(r.err, other.err)
	both.prepare = func(sweep *frontier.Sweep) frontier.Spec {
		a, b := r.prepare(sweep), other.prepare(sweep)
		if a == nil || b == nil {
			return nil
		}
		spec := frontier.Both(a, b)
		_, guided := spec.(frontier.Guide)
		if first, ok := a.(frontier.Classifier); ok && !guided {
			return ledBy{spec, first}
		}
		return spec
	}
	return both
}

// ledBy is a spec whose state begins with that of a classifier, and has its classes.
type ledBy struct {
	frontier.Spec
	first frontier.Classifier
}

func (l ledBy) Class(s frontier.State, step int) uint32 { return l.first.Class(s, step) }

// noteGaps says so where the family is empty because the vertices, or all
// if those are nil, lie in different components.
func noteGaps(ctx context.Context, g *graphs.Graph, vertices []int) {
	components := g.Components()
	apart := len(components) > 1
	for _, component := range components {
		apart = apart && (vertices == nil || slices.ContainsFunc(vertices, func(v int) bool {
			_, inside := slices.BinarySearch(component, v)
			return !inside
		}))
	}
	if apart {
		work.Note(ctx, "nothing joins the vertices, so the family is empty: %v", g.CheckConnected())
	}
}

// marked returns which vertices of g are among the given ones, and how many are.
func marked(g *graphs.Graph, vertices []int) (is []bool, n int, err error) {
	is = make([]bool, g.NumVertices())
	for _, v := range vertices {
		if v < 0 || v >= len(is) {
			return nil, 0, fmt.Errorf("there is no vertex number %d in a %v", v, g)
		}
		if !is[v] {
			is[v], n = true, n+1
		}
	}
	return is, n, nil
}

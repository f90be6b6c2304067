// Package subgraph builds the families of a graph's paths, cycles, forests,
// matchings and other subgraphs, as sets of edges.
//
// Vertices are given by their numbers. Graphs may be disconnected and have
// lone vertices. All families of one graph share an order, so they combine
// without being rebuilt.
//
// Each constructor has a twin whose name starts with Define. That returns the
// family unbuilt, to be sketched where it is too large.
package subgraph

import (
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
	g *graphs.Graph
	// name tells it from the graph's other families.
	name string
	// prepare returns its spec, or nil if it has no members.
	prepare func(*frontier.Sweep) frontier.Spec
	err     error
}

func (r request) sweep(ctx context.Context) (*frontier.Sweep, frontier.Spec, error) {
	if r.err != nil {
		return nil, nil, r.err
	}
	sweep, err := frontier.NewSweep(ctx, r.g)
	if err != nil {
		return nil, nil, err
	}
	return sweep, r.prepare(sweep), nil
}

func (r request) build(ctx context.Context) (*zdd.Family, error) {
	sweep, spec, err := r.sweep(ctx)
	switch {
	case err != nil:
		return nil, err
	case spec == nil:
		return zdd.New(ctx, frontier.Edges{Graph: r.g}, sweep.Order(), nil)
	}
	f, err := sweep.Build(ctx, spec)
	return f, work.Advise(err, fmt.Sprintf("the graph is up to %d vertices across, and each one multiplies the states: take a smaller part of it", sweep.Slots-1))
}

func (r request) define(ctx context.Context) (*frontier.Definition, error) {
	sweep, spec, err := r.sweep(ctx)
	if err != nil {
		return nil, err
	}
	return sweep.Define(r.name, spec)
}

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

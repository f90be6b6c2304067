// Package subgraph builds the families of a graph's paths, cycles, forests,
// matchings and other subgraphs, as sets of edges.
//
// Vertices are given by their numbers. Graphs may be disconnected and have
// lone vertices. All families of one graph share an order, so they combine
// without being rebuilt.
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

// build sweeps g with the spec that prepare returns. A nil spec has no members.
func build(ctx context.Context, g *graphs.Graph, prepare func(*frontier.Sweep) frontier.Spec) (*zdd.Family, error) {
	sweep, err := frontier.NewSweep(ctx, g)
	if err != nil {
		return nil, err
	}
	spec := prepare(sweep)
	if spec == nil {
		return zdd.New(ctx, frontier.Edges{Graph: g}, sweep.Order(), nil)
	}
	f, err := sweep.Build(ctx, spec)
	return f, work.Advise(err, fmt.Sprintf("the graph is up to %d vertices across, and each one multiplies the states: take a smaller part of it", sweep.Slots-1))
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

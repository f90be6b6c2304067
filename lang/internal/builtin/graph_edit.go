package builtin

import (
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(graphTopic,
		&eval.Builtin{
			Signature: "triangular_grid(rows, cols)",
			Summary:   "A grid with, in each cell, the diagonal from its first vertex to its last.",
			Example:   `assert [0, 3] in edges(triangular_grid(2, 2))`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return lattice(c, graphs.TriangularGrid), nil
			},
		},
		&eval.Builtin{
			Signature: "add_edges(g, es)",
			Summary:   "`g` with more edges among its vertices, each `[a, b]` or `[a, b, length]`. Where lengths differ, a new edge needs one. Between the polygons of a file it is by default the way between their centres.",
			Example:   `assert count(cycles(grid(1, 3).add_edges([[0, 2]]))) == 1`,
			Run: func(c *eval.Call) (eval.Value, error) {
				if n := networkArg(c); n != nil {
					return addLinks(c, n, linksArg(c, "es")), nil
				}
				g, links := graphArg(c), linksArg(c, "es")
				return makeGraph(c, g.NumVertices(), func() (*graphs.Graph, error) { return g.WithEdges(links) }), nil
			},
		},
		&eval.Builtin{
			Signature: "remove_edges(g, es)",
			Summary:   "`g` less some edges, such as closed roads. Of a digraph it takes arcs, so the way back stays open unless it is listed too. Parallel links that remain are numbered anew.",
			Example:   `assert len(components(grid(1, 3).remove_edges([[1, 0]]))) == 2`,
			Run: func(c *eval.Call) (eval.Value, error) {
				g := simpleArg(c)
				es := arg[*eval.List](c, "es")
				if _, err := twoVertices(g, es, ""); err == nil {
					fail("es is a list of edges, so one edge is written [[a, b]]")
				}
				edges := must(findAll(linkKindArg(c), es.Items()))
				if n := networkArg(c); n != nil {
					return makeNetwork(c, n.NumVertices(), func() (graphs.Network, error) { return graphs.WithoutLinks(n, edges), nil }), nil
				}
				return makeGraph(c, g.NumVertices(), func() (*graphs.Graph, error) { return g.WithoutEdges(edges), nil }), nil
			},
		},
		&eval.Builtin{
			Signature: "subgraph(g, vs)",
			Summary:   "The vertices `vs` of `g`, with the edges among them.",
			Example:   `assert edges(grid(2, 2).subgraph([3, 1])) == [["1", "3"]]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return subgraphArg(c, verticesArg(c, simpleArg(c), "vs")), nil
			},
		},
		&eval.Builtin{
			Signature: "largest_component(g)",
			Summary:   "The connected component with the most vertices. A note names the vertices that are dropped.",
			Example:   `assert vertices(graph([["a", "b"]], vertices=["isle"]).largest_component()) == ["a", "b"]`,
			Run:       largestComponent,
		},
	)
}

// subgraphArg returns a part of the argument "g", of the same kind.
func subgraphArg(c *eval.Call, vertices []int) eval.Value {
	if n := networkArg(c); n != nil {
		return makeNetwork(c, len(vertices), func() (graphs.Network, error) { return graphs.Subnetwork(n, vertices), nil })
	}
	g := graphArg(c)
	return makeGraph(c, len(vertices), func() (*graphs.Graph, error) { return g.Subgraph(vertices), nil })
}

func largestComponent(c *eval.Call) (eval.Value, error) {
	g := componentsArg(c)
	part := subgraphArg(c, g.LargestComponent())
	h := beneath(part)
	var dropped []string
	for v := range g.NumVertices() {
		if _, err := h.Vertex(g.ID(v)); err != nil {
			dropped = append(dropped, g.ID(v))
		}
	}
	if len(dropped) > 0 {
		lost := prose.Count(len(dropped), "vertex", "vertices")
		all, _ := g.Total(graphs.Population) // It is nil without such numbers.
		if kept, err := h.Total(graphs.Population); err == nil && all != nil {
			lost += " with a population of " + exact.Text(new(big.Rat).Sub(all, kept))
		}
		work.Note(c.Context, "largest_component dropped %s: %s", lost, prose.Quoted(dropped, 10))
	}
	return part, nil
}

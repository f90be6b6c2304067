package builtin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/subgraph"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(familyTopic,
		constructor(&eval.Builtin{
			Signature: "paths(g, s=, t=, hamiltonian=false, max_edges=, through=)",
			Summary: "The simple paths from `s` to `t`. An end that is left out is free, and a path has at least one edge. " +
				"A path visits the vertices that `through` lists, or with `hamiltonian` all. In a directed graph it follows the arcs.",
			Example: `assert count(paths(grid(3, 3), 0, 8)) == 12
assert count(paths(grid(3, 3), 0, max_edges=2)) == 6
assert count(paths(digraph([[0, 1], [1, 2], [2, 0]]), t=0)) == 2`,
		}, func(c *eval.Call) recipe {
			return shapeRecipe(c, subgraph.Path{
				From: endArg(c, "s"), To: endArg(c, "t"), Hamiltonian: arg[bool](c, "hamiltonian"),
				Through: verticesArg(c, beneathArg(c), "through"), MaxEdges: countArg(c, "max_edges", 1),
			})
		}),
		constructor(&eval.Builtin{
			Signature: "cycles(g, hamiltonian=false, max_edges=, through=)",
			Summary:   "The single cycles, with the arguments of `paths`. In a directed graph they follow the arcs, and there and back is a cycle.",
			Example:   `assert count(cycles(grid(3, 3))) == 13 and count(cycles(grid(3, 3), max_edges=4, through=[1])) == 2`,
		}, func(c *eval.Call) recipe {
			return shapeRecipe(c, subgraph.Cycle{
				Hamiltonian: arg[bool](c, "hamiltonian"), Through: verticesArg(c, beneathArg(c), "through"), MaxEdges: countArg(c, "max_edges", 1),
			})
		}),
		constructor(&eval.Builtin{
			Signature: "spanning_trees(g)",
			Summary:   "The spanning trees. A disconnected graph has none. In a directed graph, each grows away from some vertex.",
			Example:   `assert count(spanning_trees(grid(3, 3))) == 192`,
		}, func(c *eval.Call) recipe { return shapeRecipe(c, subgraph.Forest{Trees: 1}) }),
		constructor(&eval.Builtin{
			Signature: "forests(g, parts=, roots=, spanning=true)",
			Summary: "The spanning forests: all, those of so many trees, or those with one of the `roots` in each tree. A lone vertex is a tree. " +
				"With `spanning=false`, the trees of the roots may leave vertices out. In a directed graph, each tree grows away from its root.",
			Example: `assert count(forests(grid(1, 4), parts=2)) == count(forests(grid(1, 4), roots=[0, 3]))`,
		}, forestsRecipe),
		constructor(&eval.Builtin{
			Signature: "matchings(g, perfect=false)",
			Summary:   "The sets of edges that share no vertex, or only those that cover every vertex.",
			Example:   `assert count(matchings(grid(4, 4), perfect=true)) == 36`,
		}, func(c *eval.Call) recipe {
			degrees := either(c, "perfect", []int{1}, []int{0, 1})
			return shapeRecipe(c, subgraph.Degrees{Allowed: func(int) []int { return degrees }})
		}),
		constructor(&eval.Builtin{
			Signature: "connected(g, terminals=, groups=, others=)",
			Summary: "The subgraphs in which the `terminals` are joined, whatever other edges they have. The default is all vertices. " +
				"With `groups`, a list of lists of vertices, each group is joined and no two groups are. " +
				"`others` is the number of components that have an edge and none of these vertices.",
			Example: `assert count(connected(grid(2, 2))) == 5
assert count(connected(grid(3, 3), groups=[[0, 2], [6, 8]])) == 112
assert count(connected(grid(1, 4), terminals=[0, 1], others=0)) == 3`,
		}, connectedRecipe),
		constructor(&eval.Builtin{
			Signature: "subgraphs(g, degree=, in_degree=, out_degree=, kind=, connected=, degree_counts=)",
			Summary: "All sets of edges, or those with the allowed degrees. `degree` is a map from vertex to a degree or a list of them, " +
				"and vertices that it leaves out are free. One degree or list holds for every vertex. `in_degree` and `out_degree` count arcs in the same way. " +
				"`kind` is `\"bipartite\"`, `\"chordal\"` or `\"regular\"`. A regular subgraph has an edge, and one degree at all the vertices that it touches. " +
				"`connected` asks for edges that form exactly one piece, which need not span. It is true by default for `\"regular\"` alone. " +
				"`degree_counts` maps a degree to the number of vertices that have it, or to `none` for any number. A degree that it leaves out does not occur, apart from 0.",
			Example: `assert count(subgraphs(grid(2, 2), degree={"0": [0, 2]})) == 8
assert count(subgraphs(digraph([[0, 1], [1, 0], [0, 2]]), out_degree={0: 1})) == 4
assert count(subgraphs(triangular_grid(2, 2), kind="chordal")) == 31
assert count(subgraphs(grid(2, 2), kind="regular")) == 5
assert count(subgraphs(grid(2, 2), kind="regular", connected=false)) == 7
assert subgraphs(grid(3, 3), connected=true, degree_counts={1: 2, 2: none}) == paths(grid(3, 3))`,
		}, subgraphsRecipe),
		&eval.Builtin{
			Signature: "reliability(g, p, terminals=)",
			Summary: "The exact chance that the `terminals` stay joined when each edge works with probability `p`, which is a number, an edge column or a map with a number for each edge. " +
				"In a directed graph, it is the chance that the first terminal reaches the others.",
			Example: `assert reliability(grid(1, 3), 0.9) == 0.81
assert reliability(grid(1, 3), {[0, 1]: 0.9, [2, 1]: 0.8}) == 0.72
assert reliability(graph([[0, 1], [0, 1]], parallel=true), 0.9) == 0.99`,
			Run: reliability,
		},
	)
}

// beneathArg returns the simple graph beneath the argument "g", which has the same vertices.
func beneathArg(c *eval.Call) *graphs.Graph {
	switch g := c.Arg("g").(type) {
	case digraph:
		return g.Simple()
	case multigraph:
		return g.Simple()
	}
	return graphArg(c)
}

// shapeRecipe is the recipe of the sets of links of the argument "g" that have a shape.
func shapeRecipe(c *eval.Call, shape subgraph.Shape) recipe {
	return recipe{define: func() (*frontier.Definition, error) {
		switch g := c.Arg("g").(type) {
		case digraph:
			d, err := subgraph.DefineDirected(c.Context, g.Digraph, shape)
			if !errors.Is(err, subgraph.ErrUndirected) {
				return d, err
			}
		case multigraph:
			return subgraph.Define(c.Context, g.Multigraph, shape)
		}
		return subgraph.Define(c.Context, graphArg(c), shape)
	}}
}

func endArg(c *eval.Call, name string) int {
	if !given(c, name) {
		return subgraph.Free
	}
	return vertexArg(c, beneathArg(c), name)
}

func reliability(c *eval.Call) (eval.Value, error) {
	terminals := verticesArg(c, beneathArg(c), "terminals")
	switch g := c.Arg("g").(type) {
	case digraph:
		if len(terminals) == 0 {
			fail("in a directed graph, terminals must list the vertex to start from, and then those to reach")
		}
		works := chanceArg(c, arcsOf(g.Digraph), nil)
		return eval.Number(must(subgraph.Reachability(c.Context, g.Digraph, works, terminals[0], terminals[1:]))), nil
	case multigraph:
		works := chanceArg(c, linksOf(g.Multigraph), nil)
		joined := must(subgraph.Define(c.Context, g.Multigraph, subgraph.Joined{Terminals: terminals}))
		return eval.Number(must(joined.Probability(c.Context, works))), nil
	}
	g := graphArg(c)
	return eval.Number(must(subgraph.Reliability(c.Context, g, chanceArg(c, edgesOf(g), nil), terminals))), nil
}

// either chooses by an argument that is true or false.
func either[T any](c *eval.Call, name string, ifTrue, ifFalse T) T {
	if arg[bool](c, name) {
		return ifTrue
	}
	return ifFalse
}

// verticesArg returns an argument that lists vertices, or nil if it was not given.
func verticesArg(c *eval.Call, g *graphs.Graph, name string) []int {
	if !given(c, name) {
		return nil
	}
	vertices := []int{}
	for _, id := range listArg[eval.ID](c, name) {
		vertices = append(vertices, must(g.Vertex(string(id))))
	}
	return vertices
}

func forestsRecipe(c *eval.Call) recipe {
	g, parts := beneathArg(c), countArg(c, "parts", 1)
	roots := verticesArg(c, g, "roots")
	if roots == nil && !arg[bool](c, "spanning") {
		fail("spanning=false needs roots; forests(g) has every set of edges without a cycle")
	}
	if roots == nil {
		return shapeRecipe(c, subgraph.Forest{Trees: parts})
	}
	slices.Sort(roots)
	if roots = slices.Compact(roots); parts != 0 && parts != len(roots) {
		fail("parts is %d, but with one root in each tree there are %d", parts, len(roots))
	}
	return shapeRecipe(c, subgraph.Forest{Roots: roots, Partial: !arg[bool](c, "spanning")})
}

// degreeArg returns the degrees that an argument allows each vertex, or nil if it was not given.
func degreeArg(c *eval.Call, g *graphs.Graph, name string) func(int) []int {
	degrees := func(what string, x eval.Value) []int {
		if isList(x) {
			return asList[int](c, what, x)
		}
		return []int{as[int](c, what, x)}
	}
	var everywhere []int
	byVertex := map[int][]int{}
	switch x := c.Arg(name).(type) {
	case nil:
		return nil
	case *eval.Map:
		ids, values := vertexMapArg(c, g, name)
		for i, id := range ids {
			byVertex[must(g.Vertex(id))] = degrees(fmt.Sprintf("%s[%q]", name, id), values[i])
		}
	default:
		everywhere = degrees(name, x)
	}
	return func(v int) []int {
		if allowed, ok := byVertex[v]; ok {
			return allowed
		}
		return everywhere
	}
}

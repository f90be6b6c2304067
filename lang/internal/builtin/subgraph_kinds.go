package builtin

import (
	"fmt"

	"github.com/kuwari/kuwari/frontier/subgraph"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

func init() {
	declare(familyTopic,
		constructor(&eval.Builtin{
			Signature: "trees(g, terminals=)",
			Summary: "The trees of at least one edge, which need not span. With `terminals`, those that touch them all: their Steiner trees, whose leaves may be any vertices. " +
				"In a directed graph, a tree grows away from the first terminal, or from any vertex.",
			Example: `assert count(trees(grid(3, 3))) == 1093
assert len(best(trees(grid(3, 3), terminals=[0, 2, 7]), 1)) == 4`,
		}, func(c *eval.Call) recipe {
			return shapeRecipe(c, subgraph.Trees{Terminals: verticesArg(c, beneathArg(c), "terminals")})
		}),
		constructor(&eval.Builtin{
			Signature: "without_induced(g, a)",
			Summary: "The subgraphs in which no member of `a` is induced. A set of edges is induced in a subgraph that holds it, " +
				"and has no other edge between two of the vertices that it touches.",
			Example: `mesh = triangular_grid(3, 3)
assert without_induced(mesh, cycles(mesh).cost_between(1, low=4)) == subgraphs(mesh, kind="chordal")`,
		}, withoutInducedRecipe),
	)
}

func withoutInducedRecipe(c *eval.Call) recipe {
	var g graphs.Undirected
	if m, ok := c.Arg("g").(multigraph); ok {
		g = m.Multigraph
	} else {
		g = graphArg(c)
	}
	shape := subgraph.WithoutInduced{Forbidden: as[family](c, "a", exactly(c.Arg("a"))).Family}
	r := shapeRecipe(c, shape)
	r.build, r.heedsWithin = func() (*zdd.Family, error) { return shape.Build(c.Context, g, withinArg(c)) }, true
	return r
}

func connectedRecipe(c *eval.Call) recipe {
	g := beneathArg(c)
	terminals := verticesArg(c, g, "terminals")
	shape := subgraph.Groups{Others: subgraph.AnyNumber}
	if given(c, "others") {
		shape.Others = countArg(c, "others", 0)
	}
	switch {
	case given(c, "groups") && terminals != nil:
		fail("give terminals or groups, not both")
	case given(c, "groups"):
		for i, x := range listArg[*eval.List](c, "groups") {
			var group []int
			for _, id := range asList[eval.ID](c, fmt.Sprintf("groups[%d]", i), x) {
				group = append(group, must(g.Vertex(string(id))))
			}
			if group == nil {
				fail("groups[%d] is empty; others= counts the components that belong to no group", i)
			}
			shape.Vertices = append(shape.Vertices, group)
		}
	case !given(c, "others"):
		return shapeRecipe(c, subgraph.Joined{Terminals: terminals})
	case terminals == nil:
		fail("others needs terminals or groups; with groups=[] it counts all components that have an edge")
	case len(terminals) > 0:
		shape.Vertices = [][]int{terminals}
	}
	return shapeRecipe(c, shape)
}

var subgraphKinds = map[string]subgraph.Kind{"bipartite": subgraph.Bipartite, "chordal": subgraph.Chordal, "regular": subgraph.Regular}

func subgraphsRecipe(c *eval.Call) recipe {
	g := beneathArg(c)
	degrees := subgraph.Degrees{Allowed: degreeArg(c, g, "degree"), In: degreeArg(c, g, "in_degree"), Out: degreeArg(c, g, "out_degree")}
	kind, known := subgraphKinds[arg[string](c, "kind")]
	if given(c, "kind") && !known {
		fail(`kind must be "bipartite", "chordal" or "regular", not %s`, eval.Brief(c.Context, c.Arg("kind")))
	}
	shape := subgraph.Subgraphs{Degrees: degrees.Allowed, Kind: kind, Connected: kind == subgraph.Regular, DegreeCounts: degreeCountsArg(c)}
	if given(c, "connected") {
		shape.Connected = arg[bool](c, "connected")
	}
	if !known && !shape.Connected && shape.DegreeCounts == nil {
		return shapeRecipe(c, degrees)
	}
	if _, directed := c.Arg("g").(digraph); directed || degrees.In != nil || degrees.Out != nil {
		fail("kind, connected and degree_counts need an undirected graph, and in_degree and out_degree a directed one")
	}
	return shapeRecipe(c, shape)
}

// degreeCountsArg returns the argument "degree_counts", or nil if it was not given.
func degreeCountsArg(c *eval.Call) map[int]int {
	if !given(c, "degree_counts") {
		return nil
	}
	m, counts := arg[*eval.Map](c, "degree_counts"), map[int]int{}
	values := m.Values()
	for i, key := range m.Keys() {
		degree := as[int](c, "a key of degree_counts", key)
		if degree < 0 {
			fail("degree_counts cannot have the degree %d", degree)
		}
		counts[degree] = subgraph.AnyNumber
		if values[i] != eval.None {
			what := fmt.Sprintf("degree_counts[%d]", degree)
			if counts[degree] = as[int](c, what, values[i]); counts[degree] < 0 {
				fail("%s must be at least 0, or none for any number, not %d", what, counts[degree])
			}
		}
	}
	return counts
}

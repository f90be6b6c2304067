package builtin

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/vertexset"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

func init() {
	declare(vertexTopic,
		constructor(&eval.Builtin{
			Signature: `independent_sets(g, farther_than=, length="length")`,
			Summary: "The sets of vertices of which no two are neighbours, the empty set among them. " +
				"With `farther_than`, any two are instead farther apart than that. `length` names an edge column, or is 1 to count edges.",
			Example: `assert count(independent_sets(grid(3, 4))) == 227
assert best(independent_sets(grid(1, 7), farther_than=2), -1) == ["0", "3", "6"]`,
		}, func(c *eval.Call) recipe {
			distance, length := reachArgs(c, "farther_than")
			if distance == nil {
				return onGraph(c, vertexset.Independent)
			}
			return onGraph(c, func(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
				return vertexset.Scattered(ctx, g, distance, length)
			})
		}),
		constructor(&eval.Builtin{
			Signature: "vertex_covers(g)",
			Summary:   "The sets of vertices that hold an end of every edge.",
			Example:   `assert best(vertex_covers(grid(1, 5)), 1) == ["1", "3"]`,
		}, func(c *eval.Call) recipe { return onGraph(c, vertexset.Covers) }),
		constructor(&eval.Builtin{
			Signature: "cliques(g)",
			Summary:   "The sets of vertices of which any two are neighbours. The empty set and single vertices are among them.",
			Example:   `assert count(maximal(cliques(triangular_grid(3, 3)))) == 8`,
		}, func(c *eval.Call) recipe { return onGraph(c, vertexset.Cliques) }),
		constructor(&eval.Builtin{
			Signature: `dominating_sets(g, max_distance=, candidates=, targets=, unreached=, length="length")`,
			Summary: "The sets of sites such that every vertex is a site or next to one. With `max_distance`, the way to the nearest site alone decides, and is at most that. " +
				"`candidates` lists the vertices that may be sites, and `targets` those that must be reached; both are all by default. " +
				"`length` names an edge column, or is 1 to count edges. " +
				"A note names the vertices that no candidate reaches. The family is then empty, unless `unreached=\"skip\"` leaves them out.",
			Example: `assert best(dominating_sets(grid(1, 6)), 1) == ["1", "4"]
town = grid(1, 5).set("price", {"0": 2, "2": 7, "4": 3})
sites = dominating_sets(town, max_distance=2, candidates=[0, 2, 4])
assert count(sites) == 5 and best(sites, "price") == ["0", "4"]`,
		}, func(c *eval.Call) recipe {
			coverage := vertexset.Coverage{Candidates: verticesArg(c, graphArg(c), "candidates"), Targets: verticesArg(c, graphArg(c), "targets")}
			coverage.SkipUnreached = given(c, "unreached")
			if coverage.SkipUnreached && arg[string](c, "unreached") != "skip" {
				fail(`unreached can only be "skip", not %s`, mention(c, c.Arg("unreached")))
			}
			coverage.MaxDistance, coverage.Length = reachArgs(c, "max_distance")
			return onGraph(c, func(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
				return vertexset.Dominating(ctx, g, coverage)
			})
		}),
		constructor(&eval.Builtin{
			Signature: `connected_sets(g, min_weight=, max_weight=, weight="population")`,
			Summary: "The connected sets of vertices, not empty, whose weight is within the bounds, inclusive. " +
				"`weight` names a vertex column, or is 1 to count vertices.",
			Example: `assert count(connected_sets(grid(1, 4))) == 10
assert count(connected_sets(grid(2, 2), min_weight=2, max_weight=3)) == 8`,
		}, func(c *eval.Call) recipe {
			bounds := vertexset.Bounds{MinWeight: arg[*big.Rat](c, "min_weight"), MaxWeight: arg[*big.Rat](c, "max_weight"), Weight: weightArg(c)}
			return onGraph(c, func(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
				return vertexset.Connected(ctx, g, bounds)
			})
		}),
		&eval.Builtin{
			Signature: "vertex_sets(a, sets=)",
			Also:      "vertex_sets(g, sets=)",
			Summary: "For each member of a family of edges or arcs, the set of the vertices that it touches. " +
				"`vertex_sets(g)` is every set of a graph's vertices, and `vertex_sets(g, sets)` the listed ones.",
			Example: `assert vertex_sets(paths(grid(2, 2), 0, 3)) == vertex_sets(grid(2, 2), [[0, 1, 3], [0, 2, 3]])
assert count(vertex_sets(grid(2, 2))) == 16`,
			Run: vertexSets,
		},
		deriving("with_vertices", func(a *zdd.Family, ctx context.Context) (*zdd.Family, error) { return vertexset.WithVertices(ctx, a) },
			"Each member of a family of edges or arcs together with the vertices that it touches, so that both can have a cost or a chance. "+
				"The result is a family of vertices, on the graph with one more in the middle of each edge. That is named `\"a-b\"`, or `\"a>b\"` for an arc, and has the edge's columns.",
			`assert members(with_vertices(paths(grid(1, 3), 0, 1))) == [["0", "1", "0-1"]]`),
		&eval.Builtin{
			Signature: "induced(a)",
			Summary:   "For each member of a family of vertices, the set of the edges that have both ends in it.",
			Example:   `assert members(induced(vertex_sets(grid(2, 2), [[0, 1, 3]]))) == [[["0", "1"], ["1", "3"]]]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return wrapFamily(vertexset.Induced(c.Context, familyArg(c)))
			},
		},
	)
}

// onGraph is the recipe of a function of the argument "g".
func onGraph(c *eval.Call, define func(context.Context, *graphs.Graph) (*frontier.Definition, error)) recipe {
	g := graphArg(c)
	return recipe{define: func() (*frontier.Definition, error) { return define(c.Context, g) }}
}

// reachArgs returns an argument that is a distance, or nil, and the argument "length" that measures it.
func reachArgs(c *eval.Call, name string) (distance *big.Rat, length string) {
	distance, length = arg[*big.Rat](c, name), lengthArg(c)
	switch {
	case distance == nil && length != graphs.Length && length != graphs.Unweighted:
		fail("length measures %s, which is not given", name)
	case distance != nil && distance.Sign() < 0:
		fail("%s must be 0 or more, not %s", name, mention(c, c.Arg(name)))
	}
	return distance, length
}

func vertexSets(c *eval.Call) (eval.Value, error) {
	var g *graphs.Graph
	switch x := c.Arg("a").(type) {
	case family:
		if given(c, "sets") {
			fail("sets goes with a graph, as in vertex_sets(g, sets), and this is a family")
		}
		return wrapFamily(vertexset.Touched(c.Context, x.Family))
	case graph:
		g = x.Graph
	case digraph:
		g = x.Simple()
	case multigraph:
		g = x.Simple()
	default:
		fail("a must be a family of edges or a graph, not %s", mention(c, x))
	}
	if given(c, "sets") {
		return wrapFamily(listedVertices(c, g, listArg[*eval.List](c, "sets")), nil)
	}
	return wrapFamily(must(vertexset.All(c.Context, g)).Build(c.Context))
}

package builtin

import (
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(planeTopic,
		&eval.Builtin{
			Signature: `median(g, weight="population", length=1)`,
			Summary: "The list of all vertices with the least weighted distance to the rest. `length` names an edge column, or is 1 to count edges. " +
				"The graph must be connected. A squaregraph or a trigraph with equal lengths takes linear time, " +
				"and any other graph a search from each vertex that has weight.",
			Example: `assert median(grid(3, 4)) == ["5", "6"]
assert median(graph([["a", "b", 1], ["b", "c", 1], ["a", "c", 5]]), length="length") == ["b"]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				g := graphArg(c)
				return vertexList(g, must(plane.Median(c.Context, g, weightArg(c), lengthArg(c)))), nil
			},
		},
		&eval.Builtin{
			Signature:  `medians(p, weight="population", length=1)`,
			Summary:    "A map from each zone of a plan to its `median`, by paths that stay within the zone. A zone in several pieces is an error.",
			Example:    `assert medians(plan(grid(1, 5), [1, 1, 1, 2, 2])) == {1: ["1"], 2: ["3", "4"]}`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				p := planArg(c, "p")
				sets := must(plane.Medians(c.Context, p.Plan, weightArg(c), lengthArg(c)))
				return zoneMap(c, p.Plan, func(zone int) eval.Value { return vertexList(p.Graph(), sets[zone]) }), nil
			},
		},
		&eval.Builtin{
			Signature: "plane_class(g)",
			Summary: "The first of `\"squaregraph\"`, `\"trigraph\"`, `\"planar\"` and `\"nonplanar\"` that `g` is. " +
				"A squaregraph is connected and can be drawn with four sides to each inner face and at least four edges at each inner vertex. " +
				"A trigraph has three sides and at least six edges.",
			Example: `assert plane_class(grid(3, 3)) == "squaregraph"
assert plane_class(triangular_grid(3, 3)) == "trigraph"`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return eval.Text(must(plane.Classify(c.Context, graphArg(c)))), nil
			},
		},
	)
}

// lengthArg returns the argument "length" as [graphs.Graph.Lengths] takes it.
func lengthArg(c *eval.Call) string {
	x := c.Arg("length")
	if name, ok := x.(eval.Text); ok && name != "" {
		return string(name)
	}
	if x != eval.Int(1) {
		fail("length must be the name of an edge column, or 1 to count edges, not %s", mention(c, x))
	}
	return graphs.Unweighted
}

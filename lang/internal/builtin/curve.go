package builtin

import (
	"errors"
	"fmt"

	"github.com/kuwari/kuwari/graphs/geo"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(planeTopic,
		&eval.Builtin{
			Signature: "well_arranged(g)",
			Summary: "A connected subgraph of a planar graph, with all its vertices and columns, in which no alternating path closes or crosses itself " +
				"and no two cross twice. It is `g` itself if that holds of `g`.",
			Example: `assert well_arranged(triangular_grid(4, 4)) == triangular_grid(4, 4)`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return graph{must(plane.WellArranged(c.Context, graphArg(c)))}, nil
			},
		},
		&eval.Builtin{
			Signature: "convex_cuts(g)",
			Summary: "The list of all two-zone plans of a well-arranged graph in which each zone holds every shortest path between its vertices. " +
				"Every edge counts as 1. `draw` shows their curves.",
			Example: `assert len(convex_cuts(grid(3, 4))) == 5`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return listOf(must(plane.ConvexCuts(c.Context, graphArg(c))), cutValue), nil
			},
		},
		&eval.Builtin{
			Signature: "curve_cuts(g)",
			Summary: "The distinct cuts of a connected planar graph by the extended alternating paths of a well-arranged subgraph, " +
				"as a list of plans with two connected zones. `draw` shows their curves.",
			Example: `cuts = curve_cuts(triangular_grid(3, 4))
assert len(cuts) == 10
draw(cuts, "curves.svg")`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return listOf(must(plane.CurveCuts(c.Context, graphArg(c))), cutValue), nil
			},
		},
		&eval.Builtin{
			Signature: "cube_labels(g)",
			Summary: "A map from each vertex of a well-arranged graph to a text of 0s and 1s. " +
				"Two labels differ in twice as many places as there are edges on a shortest path between their vertices.",
			Example:    `assert cube_labels(grid(1, 3)) == {"0": "0000", "1": "1100", "2": "1111"}`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				g := graphArg(c)
				labels := must(plane.CubeLabels(c.Context, g))
				return mapOf(c, len(labels), func(v int) (_, _ eval.Value) { return vertexValue(g, v), eval.Text(labels[v]) }), nil
			},
		},
		&eval.Builtin{
			Signature: `best_cut(g, tolerance, weight="population", rebalance=, parts=2)`,
			Summary: "The plan of `curve_cuts(g)` with the fewest cut edges whose zones are within `tolerance` of an even split, or `none`. " +
				"On a real map few curves are that even. `rebalance=true` moves vertices across the best curves until they are, and then shortens the border; " +
				"it also takes a graph that is not planar. Other numbers of `parts` than 2 are cut in turn, and always rebalanced. " +
				"All zones are connected, so the plan can start `improve`. It needs no seed.",
			Example: `assert cut_edges(best_cut(grid(4, 6), 0)) == 4
assert best_cut(grid(3, 3), 0.1) == none
assert cut_edges(best_cut(grid(3, 5), 0.1, rebalance=true)) == 4
assert cut_edges(best_cut(grid(6, 6), 0, parts=4)) == 12`,
			Run: runBestCut,
		},
	)
}

func runBestCut(c *eval.Call) (eval.Value, error) {
	g, tolerance, weight, parts := graphArg(c), toleranceArg(c), weightArg(c), countArg(c, "parts", 1)
	chosen, rebalance := given(c, "rebalance"), arg[bool](c, "rebalance")
	if parts != 2 && chosen && !rebalance {
		fail("a curve alone gives 2 parts, so parts=%d cannot go with rebalance=false", parts)
	}
	if rebalance || parts != 2 {
		if p := must(geo.Divide(c.Context, g, parts, tolerance, weight)); p != nil {
			return plan{p}, nil
		}
		return eval.None, nil
	}
	cut, err := plane.BestCut(c.Context, g, tolerance, weight)
	switch {
	case errors.Is(err, plane.ErrNonPlanar):
		return nil, fmt.Errorf("%w; rebalance=true cuts any connected graph", err)
	case err != nil:
		return nil, err
	case cut != nil:
		return cutValue(*cut), nil
	case !chosen:
		work.Note(c.Context, "%s: no curve is within the tolerance; rebalance=true moves vertices across the best ones", c.Pos)
	}
	return eval.None, nil
}

// cutValue returns the plan of a cut, with its curve.
func cutValue(cut plane.Cut) eval.Value { return cutPlan{plan{cut.Plan}, cut} }

package builtin

import (
	"math/big"

	"github.com/kuwari/kuwari/frontier/partition"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(familyTopic, constructor(&eval.Builtin{
		Signature: `partitions(g, parts=, min_weight=, max_weight=, tolerance=, ratio=, weight="population", regions=, max_splits=)`,
		Summary: "One member for each split of the vertices into connected parts: the edges inside the parts. " +
			"`tolerance` keeps each part within that share of an even split, and needs `parts`. " +
			"`ratio` keeps the heaviest part at most so many times the lightest. " +
			"`regions` names a vertex column, such as the county, and at most `max_splits` regions lie in more than one part. Partitions have the cost `\"cut_edges\"`.",
		Example: `halves = partitions(grid(4, 4), parts=2, tolerance=0)
assert count(halves) == 70 and cut_edges(best(halves, "cut_edges")) == 4`,
	}, partitionsRecipe))
	declare(signedTopic,
		&eval.Builtin{
			Signature: `min_part_weight(a, low, weight="population")`,
			Summary:   "The members of any family of edge sets whose every component, a lone vertex too, weighs at least `low`.",
			Example:   `assert count(forests(grid(1, 4)).min_part_weight(2)) == 2`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return arg[family](c, "a").narrowed(partition.MinPartWeight(c.Context, familyArg(c), arg[*big.Rat](c, "low"), weightArg(c)))
			},
		},
		&eval.Builtin{
			Signature: `max_part_weight(a, high, weight="population")`,
			Summary:   "The members of any family of edge sets whose every component, a lone vertex too, weighs at most `high`.",
			Example:   `assert forests(grid(2, 3)).max_part_weight(2) == matchings(grid(2, 3))`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return arg[family](c, "a").narrowed(partition.MaxPartWeight(c.Context, familyArg(c), arg[*big.Rat](c, "high"), weightArg(c)))
			},
		},
	)
	declare(planTopic,
		&eval.Builtin{
			Signature: "cut_edges(p)",
			Summary:   "The number of edges between different zones of a plan.",
			Example:   `assert cut_edges(plan(grid(2, 2), [1, 1, 2, 2])) == 2`,
			Run:       func(c *eval.Call) (eval.Value, error) { return eval.Int(planArg(c, "p").CutEdges()), nil },
		},
		&eval.Builtin{
			Signature: "tree_weight(p)",
			Summary:   "The exact product of the zones' numbers of spanning trees.",
			Example:   `assert tree_weight(plan(grid(2, 3), [1, 1, 2, 1, 1, 2])) == 4`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return eval.Integer(must(planArg(c, "p").TreeWeight(c.Context))), nil
			},
		},
		&eval.Builtin{
			Signature: "contiguous(p)",
			Summary:   "Whether every zone of a plan is connected.",
			Example:   `assert not contiguous(plan(grid(1, 3), [1, 2, 1]))`,
			Run:       func(c *eval.Call) (eval.Value, error) { return eval.Bool(planArg(c, "p").Contiguous()), nil },
		},
	)
}

func partitionsRecipe(c *eval.Call) recipe {
	bounds := partition.Bounds{
		Parts:     countArg(c, "parts", 1),
		MinWeight: arg[*big.Rat](c, "min_weight"),
		MaxWeight: arg[*big.Rat](c, "max_weight"),
		Tolerance: toleranceArg(c),
		Ratio:     arg[*big.Rat](c, "ratio"),
		Weight:    weightArg(c),
		Regions:   arg[string](c, "regions"),
		MaxSplits: countArg(c, "max_splits", 0),
	}
	if given(c, "regions") != given(c, "max_splits") || given(c, "regions") && bounds.Regions == "" {
		fail(`regions names a vertex column and max_splits limits how many of them are split, so they go together, as in regions="county", max_splits=2`)
	}
	r := recipe1(c, partition.Partitions, partition.Define, bounds)
	bounds.Within = withinArg(c)
	r.build, r.heedsWithin = recipe1(c, partition.Partitions, partition.Define, bounds).build, true
	r.count = func() (*big.Int, error) { return partition.Count(c.Context, graphArg(c), bounds) }
	return r
}

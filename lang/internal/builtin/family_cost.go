package builtin

import (
	"maps"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier/partition"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

func init() {
	declare(familyTopic,
		&eval.Builtin{
			Signature: "ranked(a, cost, n, descending=false)",
			Summary:   "The `n` cheapest members in order, or the dearest. The first few come at once, however many there are.",
			Example:   `assert [len(p) for p in ranked(paths(grid(3, 3), 0, 8), 1, 3, descending=true)] == [8, 8, 6]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				a, n := arg[family](c, "a"), countArg(c, "n", 0)
				cost := familyCostArg(c, a).each
				ranking := either(c, "descending", func(item int) *big.Rat { return new(big.Rat).Neg(cost(item)) }, cost)
				return memberList(c, a.kind, must(a.Ranked(c.Context, ranking, n))), nil
			},
		},
		&eval.Builtin{
			Signature: "cost_between(a, cost, low=, high=)",
			Summary:   "The members whose cost is within the bounds, inclusive. Costs may be large or negative.",
			Example:   `assert count(paths(grid(3, 3), 0, 8).cost_between("length", high=4)) == 6`,
			Run: func(c *eval.Call) (eval.Value, error) {
				a := arg[family](c, "a")
				cost := familyCostArg(c, a)
				return a.narrowed(a.CostBetween(c.Context, cost.each, cost.boundArg(c, "low"), cost.boundArg(c, "high")))
			},
			Narrows: true,
			Deferred: func(c *eval.Call) (eval.Value, error) {
				a := unbuiltArg(c, "a")
				cost := familyCostArg(c, a)
				return unbuilt{a.CostBetween(cost.each, cost.boundArg(c, "low"), cost.boundArg(c, "high"))}, nil
			},
		},
		&eval.Builtin{
			Signature: "histogram(a, cost, weighted=, " + scoringParameters + ", width=)",
			Summary: "A map from each cost to the exact number of members that have it, or for a sketch an estimate. " +
				"With `weighted=\"trees\"`, a partition counts as its `tree_weight`. " +
				"An ensemble has one for the name of each of the `scores`, with its own `regions`, `weight` and `shares` as the defaults. " +
				"A score is rounded to the nearest multiple of `width`, which is 1 for the counts, 0.0001 for `deviation` and 0.001 for the others.",
			Example: `assert histogram(paths(grid(3, 3), 0, 8), 1) == {4: 6, 6: 4, 8: 2}`,
			Run:     histogram,
		},
		&eval.Builtin{
			Signature: "marginals(a)",
			Summary: "A map from each item to the exact share of the members that hold it, or for a sketch an estimate. " +
				"For evacuation plans, it has only the pairs that some plan holds.",
			Example:    `assert marginals(family([[1], [1, 2]])) == {1: 1, 2: 0.5}`,
			Remembered: true,
			Run:        marginals,
		},
	)
}

func histogram(c *eval.Call) (eval.Value, error) {
	if e, ok := c.Arg("a").(ensemble); ok {
		return ensembleHistogram(c, e), nil
	}
	refuseScoring(c, "the scores of an ensemble", "width")
	a := collectionArg(c)
	cost := familyCostArg(c, a)
	var bins []zdd.Bin
	if f := weightedArg(c, a); f != nil {
		bins = must(partition.TreeHistogram(c.Context, f, cost.each))
	} else {
		bins = must(a.Histogram(c.Context, cost.each))
	}
	return mapOf(c, len(bins), func(i int) (key, value eval.Value) {
		return eval.Number(bins[i].Cost.Add(bins[i].Cost, cost.base)), eval.Integer(bins[i].Count)
	}), nil
}

func marginals(c *eval.Call) (eval.Value, error) {
	a := collectionArg(c)
	shares, err := a.Marginals(c.Context)
	if err != nil {
		return nil, explainEmpty(a, err)
	}
	kind := a.items()
	for item := range kind.listed() {
		if shares[item] == nil {
			shares[item] = new(big.Rat)
		}
	}
	sorted := slices.Sorted(maps.Keys(shares))
	return mapOf(c, len(sorted), func(i int) (key, value eval.Value) { return kind.value(sorted[i]), eval.Number(shares[sorted[i]]) }), nil
}

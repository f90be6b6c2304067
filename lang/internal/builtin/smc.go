package builtin

import (
	"github.com/kuwari/kuwari/graphs/sample"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(planTopic, &eval.Builtin{
		Signature: `smc(g, parts, tolerance, plans, weight="population", seed=, regions=, max_splits=, shares=)`,
		Summary: "An ensemble of `plans` equally weighted plans, by sequential Monte Carlo. It needs no start, and as `plans` grows its distribution tends to be in proportion to `tree_weight`. " +
			"The plans are related, so it prints their effective size, and notes when that is small or they have few ancestors. " +
			"At most `max_splits` of the `regions` lie in more than one zone, and `shares` gives the zones' relative sizes.",
		Example: `for p in smc(grid(4, 4), parts=4, tolerance=0, plans=100, seed=1) { assert contiguous(p) }`,
		Run: func(c *eval.Call) (eval.Value, error) {
			g, parts, plans := graphArg(c), countArg(c, "parts", 1), countArg(c, "plans", 1)
			options := withRules(c, sample.Options{Tolerance: toleranceArg(c), Weight: weightArg(c), Seed: seedArg(c)})
			return ensemble{must(sample.SMC(c.Context, g, parts, plans, options))}, nil
		},
	})
}

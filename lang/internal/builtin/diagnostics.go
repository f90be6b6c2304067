package builtin

import (
	"math"
	"math/big"
	"strconv"

	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(planTopic, &eval.Builtin{
		Signature: `diagnostics(e, score="cut_edges", ` + scoringParameters + ")",
		Summary: "A map that says how far an ensemble can be trusted about one of the `scores`: `acceptance`, the share of steps that changed the plan; " +
			"`effective_size`, the number of independent plans that would give its mean as closely; and `r_hat`, which is above 1.01 if the halves of the chains disagree. " +
			"A figure is `none` if the score changed too seldom. For `smc` it has the figures of the run as a whole, with `ancestors` and no `r_hat`.",
		Example: inHalves + `assert diagnostics(recom(start, steps=2000, tolerance=0.25, chains=2, seed=1))["r_hat"] < 1.01`,
		Run:     diagnostics,
	})
}

func diagnostics(c *eval.Call) (eval.Value, error) {
	e, score := arg[ensemble](c, "e"), arg[string](c, "score")
	names := []string{"acceptance", "effective_size", "r_hat"}
	var values []eval.Value
	if l, ok := e.Lineage(); ok {
		refuseScoring(c, "the diagnostics of a chain, and not of smc")
		if score != "cut_edges" {
			work.Note(c.Context, "the diagnostics of smc are of the run as a whole, and not of %q", score)
		}
		names, values = append(names, "ancestors"), []eval.Value{fiveDigits(l.Acceptance), eval.Int(l.EffectiveSize), eval.None, eval.Int(l.Ancestors)}
	} else {
		d := must(e.Diagnostics(c.Context, score, scoringArg(c)))
		values = []eval.Value{fiveDigits(d.Acceptance), fiveDigits(math.Floor(d.EffectiveSize)), fiveDigits(d.RHat)}
	}
	return mapOf(c, len(names), func(i int) (key, value eval.Value) { return eval.Text(names[i]), values[i] }), nil
}

// fiveDigits returns a figure to five digits, or none if it is NaN.
func fiveDigits(x float64) eval.Value {
	if rounded, ok := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', 4, 64)); ok {
		return eval.Number(rounded)
	}
	return eval.None
}

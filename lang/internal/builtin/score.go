package builtin

import (
	"io"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/draw"
	"github.com/kuwari/kuwari/graphs/sample"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// scoringParameters name the data that scores read.
const scoringParameters = "votes=, regions=, weight=, shares="

func init() {
	declare(planTopic,
		&eval.Builtin{
			Signature: "scores(p, " + scoringParameters + ")",
			Summary: "A map of a plan's scores: `cut_edges`; `deviation`, the largest relative departure from a zone's ideal weight; " +
				"`polsby_popper`, the mean over zones; `splits`, the `regions` that lie in more than one zone; `seats`; `efficiency_gap`; and `mean_median`. " +
				"`votes` lists two vertex columns, and the last two scores are positive when they favour the first. " +
				"`shares` gives the zones' relative sizes. A score that lacks its data is left out.",
			Example: `g = grid(1, 2).set("red", {"0": 6, "1": 2}).set("blue", {"0": 4, "1": 8})
assert scores(plan(g, [1, 2]), votes=["red", "blue"])["efficiency_gap"] == 0.2`,
			Run: func(c *eval.Call) (eval.Value, error) {
				scores := must(sample.Scores(c.Context, planArg(c, "p").Plan, scoringArg(c)))
				return mapOf(c, len(scores), func(i int) (key, value eval.Value) { return eval.Text(scores[i].Name), eval.Number(scores[i].Value) }), nil
			},
		},
		&eval.Builtin{
			Signature: "percentile(p, e, score, " + scoringParameters + ")",
			Summary: "The percentage of an ensemble's plans in which one of the `scores` is below that of the plan `p`. An equal score counts as a half. " +
				"The ensemble's own `regions`, `weight` and `shares` are the defaults.",
			Example: inHalves + `stripes = plan(grid(4, 4), [v % 2 for v in range(16)])
assert percentile(stripes, recom(start, steps=100, tolerance=0.25, seed=1), "cut_edges") == 100`,
			Run: func(c *eval.Call) (eval.Value, error) {
				if _, swapped := c.Arg("p").(ensemble); swapped {
					fail("percentile takes the plan first, and then the ensemble")
				}
				p, e := planArg(c, "p").Plan, arg[ensemble](c, "e")
				return eval.Number(must(e.Percentile(c.Context, p, arg[string](c, "score"), scoringArg(c)))), nil
			},
		},
	)
}

func scoringArg(c *eval.Call) (s sample.Scoring) {
	if given(c, "votes") {
		s.Party, s.Rival = votesArg(c)
	}
	if s.Regions = arg[string](c, "regions"); given(c, "regions") && s.Regions == "" {
		fail("regions must name a vertex column, such as the county")
	}
	if given(c, "weight") {
		s.Weight = weightArg(c)
	}
	if given(c, "shares") {
		s.Shares = append([]*big.Rat{}, listArg[*big.Rat](c, "shares")...)
	}
	return s
}

// refuseScoring fails if a call that scores no ensemble has an argument for that.
func refuseScoring(c *eval.Call, purpose string, more ...string) {
	for _, name := range append([]string{"votes", "regions", "weight", "shares"}, more...) {
		if given(c, name) {
			fail("%s is for %s", name, purpose)
		}
	}
}

func ensembleHistogram(c *eval.Call, e ensemble) eval.Value {
	if given(c, "weighted") {
		fail("weighted is for families; each plan of an ensemble counts once")
	}
	name, ok := eval.AsText(c.Arg("cost"))
	if !ok {
		fail(`an ensemble has a histogram of each of the scores, by a name such as "cut_edges"; for others, loop over it`)
	}
	bins := must(e.Histogram(c.Context, string(name), scoringArg(c), arg[*big.Rat](c, "width")))
	return mapOf(c, len(bins), func(i int) (key, value eval.Value) { return eval.Number(bins[i].Value), eval.Int(bins[i].Count) })
}

func saveScores(c *eval.Call, e ensemble, path string) error {
	scoring := scoringArg(c)
	return atomicfile.Write(path, func(w io.Writer) error { return e.WriteScores(c.Context, w, scoring) })
}

// voteShares draws an ensemble as box plots.
func (p picture) voteShares(e ensemble) error {
	if !given(p.Call, "votes") {
		fail(`an ensemble is drawn as box plots of its vote shares, so it needs two vertex columns, as in votes=["red", "blue"]`)
	}
	party, rival := votesArg(p.Call)
	var versus *graphs.Plan
	if given(p.Call, "versus") {
		versus = planArg(p.Call, "versus").Plan
	}
	return p.still(func(w io.Writer) error {
		shares := must(e.VoteShares(p.Context, party, rival, versus))
		return draw.VoteShares(p.Context, w, party, rival, shares.Spread, shares.Versus, p.options)
	})
}

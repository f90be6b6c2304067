package builtin

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/sample"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// ensemble is an ensemble as a value.
type ensemble struct{ *sample.Ensemble }

func (ensemble) Type() string { return "ensemble" }

func (e ensemble) Describe(context.Context) (string, error) {
	if l, ok := e.Lineage(); ok {
		return fmt.Sprintf("ensemble of %s, with an effective size of %d", prose.Count(e.Len(), "plan", "plans"), l.EffectiveSize), nil
	}
	return fmt.Sprintf("ensemble of %s, drawn as they are needed", prose.Count(e.Len(), "plan", "plans")), nil
}

func (e ensemble) Size(context.Context) (int, error) { return e.Len(), nil }

func (e ensemble) Iterate(ctx context.Context, yield func(eval.Value) error) error {
	return e.Each(ctx, func(p *graphs.Plan) error { return yield(plan{Plan: p}) })
}

// inHalves sets the scene for the examples.
const inHalves = `start = random_plan(grid(4, 4), parts=2, tolerance=0.25, seed=1)
`

func init() {
	declare(planTopic,
		&eval.Builtin{
			Signature: "random_tree(g, seed=)",
			Summary:   "A spanning tree, as a member. It is drawn from the uniform distribution.",
			Example:   `assert random_tree(grid(3, 3), seed=1) in spanning_trees(grid(3, 3))`,
			Run: func(c *eval.Call) (eval.Value, error) {
				g := graphArg(c)
				return newMember(edgesOf(g), must(sample.Tree(c.Context, g, seedArg(c)))), nil
			},
		},
		&eval.Builtin{
			Signature: `split(g, tolerance=0, weight="population", seed=)`,
			Summary: "One uniform spanning tree's balanced split into two, as a plan, or `none` if that tree has none. Among several it chooses uniformly. " +
				"Where a tree can have only one, a plan's chance is in proportion to its tree weight times its cut edges.",
			Example: `assert zones(split(grid(1, 4), seed=1)) == {1: ["0", "1"], 2: ["2", "3"]}`,
			Run: func(c *eval.Call) (eval.Value, error) {
				if p := must(sample.Split(c.Context, graphArg(c), toleranceArg(c), weightArg(c), seedArg(c))); p != nil {
					return plan{Plan: p}, nil
				}
				return eval.None, nil
			},
		},
		&eval.Builtin{
			Signature: `random_plan(g, parts, tolerance, weight="population", seed=, regions=, max_splits=, shares=)`,
			Summary: "A contiguous, balanced plan to start from. It cuts regions in two along uniform spanning trees; " +
				"that distribution favours compact plans and has no closed form. " +
				"With `regions`, a vertex column, it favours whole ones, and at most `max_splits` lie in more than one zone. `shares` gives the zones' relative sizes, in order.",
			Example: inHalves + `assert contiguous(start)`,
			Run: func(c *eval.Call) (eval.Value, error) {
				g, parts := graphArg(c), countArg(c, "parts", 1)
				p, err := sample.PlanWith(c.Context, g, parts, withRules(c, sample.Options{Tolerance: toleranceArg(c), Weight: weightArg(c), Seed: seedArg(c)}))
				return plan{Plan: p}, err
			},
		},
		&eval.Builtin{
			Signature: `recom(p, steps, tolerance, weight="population", reversible=false, chains=1, seed=, regions=, max_splits=, shares=)`,
			Summary: "An ensemble of `steps` plans for each chain, made by merging two zones and cutting a uniform spanning tree of them. " +
				"A step is an accepted split, and the distribution is near the tree-weighted one but has no closed form. " +
				"When `reversible`, a step is a proposal, a rejection repeats the plan, and the distribution is exactly in proportion to `tree_weight`. " +
				"Every plan keeps `max_splits` and `shares`, as in `random_plan`. `regions` alone favours whole ones, unless `reversible`.",
			Example: inHalves + `for p in recom(start, steps=10, tolerance=0.25, seed=1) { assert contiguous(p) }`,
			Run: func(c *eval.Call) (eval.Value, error) {
				run := either(c, "reversible", sample.ReversibleRecom, sample.Recom)
				return ensemble{must(run(c.Context, planArg(c, "p").Plan, chainArg(c)))}, nil
			},
		},
		&eval.Builtin{
			Signature: `flip(p, steps, tolerance, weight="population", holes=true, chains=1, seed=, regions=, max_splits=, shares=)`,
			Also:      "flip(a, item)",
			Summary: "An ensemble made by single moves. A step is a proposal, and the distribution is uniform over the plans that it can reach. " +
				"With `holes=false`, no zone may be surrounded by another. Every plan keeps `max_splits` and `shares`, as in `random_plan`. " +
				"`flip(a, item)` changes a family: the members that hold the item lose it, and the others gain it.",
			Example: inHalves + `assert len(flip(start, steps=100, tolerance=0.25, chains=2, seed=1)) == 200`,
			Run: func(c *eval.Call) (eval.Value, error) {
				if c.ByAlso {
					return flipItem(c, c.Arg("p"), c.Arg("steps"))
				}
				start, options := planArg(c, "p").Plan, chainArg(c)
				options.NoHoles = !arg[bool](c, "holes")
				return ensemble{must(sample.Flip(c.Context, start, options))}, nil
			},
		},
		&eval.Builtin{
			Signature: "last(e)",
			Summary:   "The last plan of an ensemble, or the last item of a list.",
			Example:   inHalves + `assert contiguous(last(recom(start, steps=10, tolerance=0.25, seed=1)))`,
			Run: func(c *eval.Call) (eval.Value, error) {
				if list, ok := c.Arg("e").(*eval.List); ok {
					if len(list.Items()) == 0 {
						fail("the list is empty")
					}
					return list.Items()[len(list.Items())-1], nil
				}
				return plan{Plan: must(arg[ensemble](c, "e").Last(c.Context))}, nil
			},
		},
		&eval.Builtin{
			Signature: "seats(p, votes)",
			Summary:   "The number of a plan's zones that one vertex column wins over another. `votes` lists the two. A tie is no win.",
			Example: `g = grid(1, 2).set("red", {"0": 6, "1": 2}).set("blue", {"0": 4, "1": 8})
assert seats(plan(g, [1, 2]), ["red", "blue"]) == 1`,
			Run: func(c *eval.Call) (eval.Value, error) {
				party, rival := votesArg(c)
				return eval.Int(must(sample.Seats(planArg(c, "p").Plan, party, rival))), nil
			},
		},
		&eval.Builtin{
			Signature: "variation(h1, h2)",
			Summary:   "The total variation distance of two histograms, each scaled to sum to 1.",
			Example:   `assert variation({1: 1, 2: 1}, {1: 10}) == 0.5`,
			Run:       variation,
		},
	)
}

func chainArg(c *eval.Call) sample.Options {
	return withRules(c, sample.Options{
		Steps: countArg(c, "steps", 0), Chains: countArg(c, "chains", 1),
		Tolerance: toleranceArg(c), Weight: weightArg(c), Seed: seedArg(c),
	})
}

// withRules adds the arguments regions, max_splits and shares to some options.
func withRules(c *eval.Call, o sample.Options) sample.Options {
	o.Regions, o.Shares = arg[string](c, "regions"), listArg[*big.Rat](c, "shares")
	if given(c, "regions") && o.Regions == "" {
		fail(`regions must name a vertex column, as in regions="county"`)
	}
	if given(c, "max_splits") {
		if o.Regions == "" {
			fail(`max_splits needs regions, the vertex column that says what may be split, as in regions="county"`)
		}
		limit := countArg(c, "max_splits", 0)
		o.MaxSplits = &limit
	}
	return o
}

func votesArg(c *eval.Call) (party, rival string) {
	votes := listArg[string](c, "votes")
	if len(votes) != 2 || slices.Contains(votes, "") {
		fail(`votes must name two vertex columns, as in votes=["red", "blue"]`)
	}
	return votes[0], votes[1]
}

func variation(c *eval.Call) (eval.Value, error) {
	first, second := arg[*eval.Map](c, "h1"), arg[*eval.Map](c, "h2")
	count := func(x eval.Value) *big.Rat { return as[*big.Rat](c, "a count of a histogram", x) }
	// The outcomes of the second come first, and then those that only the first has.
	var counts [2][]*big.Rat
	for _, x := range second.Values() {
		counts[0], counts[1] = append(counts[0], new(big.Rat)), append(counts[1], count(x))
	}
	for i, j := range must(first.Counterparts(c.Context, second)) {
		if j < 0 {
			j, counts[0], counts[1] = len(counts[0]), append(counts[0], nil), append(counts[1], new(big.Rat))
		}
		counts[0][j] = count(first.Values()[i])
	}
	return eval.Number(must(sample.Variation(counts[0], counts[1]))), nil
}

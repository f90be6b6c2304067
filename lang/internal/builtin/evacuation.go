package builtin

import (
	"errors"
	"math/big"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/advice"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

// twoShelters sets the scene for the examples.
const twoShelters = `road = grid(1, 5).set("capacity", {"0": 2, "4": 3})
`

func init() {
	declare(evacuationTopic,
		constructor(&eval.Builtin{
			Signature: `evacuation(g, max_distance=, max_detour=, max_load=, weight="population", capacity="capacity", risk=, max_risk=, max_states=)`,
			Summary: "The family of plans: each assignment of vertices to shelters in which everyone can walk a shortest path through their own zone. " +
				"Nobody walks more than `max_distance`, or more than `max_detour` times the way to the nearest shelter. " +
				"No shelter takes more than `max_load` times its capacity. A member is a list of `[vertex, shelter]` pairs. " +
				"`risk` names an edge column with the chance that each street is blocked. It gives the cost `\"blocked\"`, and nobody's route is blocked with a chance above `max_risk`. " +
				"With `max_states`, the result is `none` if the search would meet more states than that.",
			Example: twoShelters + `assert count(evacuation(road)) == 4
assert count(evacuation(road, max_load=1)) == 1`,
		}, evacuationRecipe),
		&eval.Builtin{
			Signature: "routes(plans)",
			Summary:   "The forests behind some plans, as sets of edges. Equally short routes make several forests for one plan.",
			Example: `plans = evacuation(grid(2, 2).set("capacity", {"0": 4}))
assert count(plans) == 1 and count(routes(plans)) == 2`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return wrapFamily(evac.Routes(c.Context, arg[family](c, "plans").Family))
			},
		},
		&eval.Builtin{
			Signature: `least_load(g, max_distance=, max_detour=, weight="population", capacity="capacity", risk=, max_risk=, effort=1)`,
			Summary: "The smallest `max_load` that has a plan, exactly, or `none` if no `max_load` has one. " +
				"It may print rounded down, so pass it on as a value, or write it with `exact`. " +
				"If its steps run out, it stops with the range that it has proved; `effort` multiplies them.",
			Example: twoShelters + `assert least_load(road) == 1`,
			Run: func(c *eval.Call) (eval.Value, error) {
				rules := rulesArg(c, distanceRules, weightRule, riskRule, riskLimit)
				if least := must(evac.LeastLoadWithin(c.Context, graphArg(c), rules, effortArg(c))); least != nil {
					c.Output.Threshold(least, "the least load")
					return eval.Number(least), nil
				}
				work.Note(c.Context, "%s: no max_load has a plan; explain(evacuation(…)) with the same limits says why", c.Pos)
				return eval.None, nil
			},
		},
		&eval.Builtin{
			Signature: "explain(plans)",
			Summary:   "A text with the limits in force. If there is no plan, it names the vertices or shelters that are the cause, and the limit to relax.",
			Example:   twoShelters + `assert "max_distance=2" in explain(evacuation(road, max_distance=1))`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return eval.Text(advice.Reword(must(evac.Explain(c.Context, arg[family](c, "plans").Family)))), nil
			},
		},
		constructor(&eval.Builtin{
			Signature: `sspf(g, max_distance=, max_detour=, capacity="capacity")`,
			Summary:   "The spanning shortest path forests within the limits on distance, as sets of edges.",
			Example:   twoShelters + `assert sspf(road, max_detour=1) == routes(evacuation(road, max_detour=1))`,
		}, func(c *eval.Call) recipe {
			return recipe1(c, evac.Forests, evac.DefineForests, rulesArg(c, distanceRules))
		}),
		constructor(&eval.Builtin{
			Signature: `overloaded_trees(g, max_load=, weight="population", capacity="capacity")`,
			Summary: "The trees that hold exactly one shelter and weigh more than `max_load` times its capacity, as sets of edges. " +
				"A shelter that its own vertex overloads is the empty set.",
			Example: twoShelters + `assert sspf(road).nonsupset(overloaded_trees(road, max_load=1)) == routes(evacuation(road, max_load=1))`,
		}, func(c *eval.Call) recipe {
			return recipe1(c, evac.OverloadedTrees, evac.DefineOverloadedTrees, rulesArg(c, loadRule, weightRule))
		}),
	)
}

func evacuationRecipe(c *eval.Call) recipe {
	g, rules := graphArg(c), rulesArg(c, distanceRules, loadRule, weightRule, riskRule, riskLimit)
	states := -1
	if given(c, "max_states") {
		states = countArg(c, "max_states", 1)
	}
	var count func() (*big.Int, error)
	if states < 0 && !given(c, "within") {
		count = func() (*big.Int, error) { return evac.CountPlans(c.Context, g, rules) }
	}
	return recipe{
		count:       count,
		build:       func() (*zdd.Family, error) { return evac.PlansAmong(c.Context, g, rules, withinArg(c), states) },
		heedsWithin: true,
		define: func() (*frontier.Definition, error) {
			if states >= 0 {
				return nil, errors.New("max_states limits an exact search, and does not apply in a sketch, which has effort")
			}
			return evac.DefinePlans(c.Context, g, rules)
		},
	}
}

// rulesArg reads "capacity", and the other arguments that a built-in has.
func rulesArg(c *eval.Call, readers ...func(*eval.Call, *evac.Rules)) evac.Rules {
	rules := evac.Rules{Capacity: arg[string](c, "capacity")}
	if rules.Capacity == "" {
		fail("capacity must be the name of a vertex column, such as %q", graphs.Capacity)
	}
	for _, read := range readers {
		read(c, &rules)
	}
	return rules
}

func distanceRules(c *eval.Call, r *evac.Rules) {
	r.MaxDistance, r.MaxDetour = arg[*big.Rat](c, "max_distance"), arg[*big.Rat](c, "max_detour")
}

func loadRule(c *eval.Call, r *evac.Rules) { r.MaxLoad = arg[*big.Rat](c, "max_load") }

func weightRule(c *eval.Call, r *evac.Rules) { r.Weight = weightArg(c) }

func riskRule(c *eval.Call, r *evac.Rules) {
	r.Risk = arg[string](c, "risk")
	if given(c, "risk") && r.Risk == "" {
		fail("risk must be the name of an edge column, and is empty")
	}
}

func riskLimit(c *eval.Call, r *evac.Rules) { r.MaxRisk = arg[*big.Rat](c, "max_risk") }

func effortArg(c *eval.Call) float64 {
	effort := arg[*big.Rat](c, "effort")
	if effort.Sign() <= 0 {
		fail("effort must be above 0, not %s", mention(c, c.Arg("effort")))
	}
	rounded, _ := effort.Float64()
	return min(max(rounded, 1e-9), 1e9)
}

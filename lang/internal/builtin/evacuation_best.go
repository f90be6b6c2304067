package builtin

import (
	"io"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// goalParameters say what makes a plan good.
const goalParameters = `max_distance=, max_detour=, max_load=1, overflow_cost=10000, crossing=false, risk=, risk_cost=0, weight="population", capacity="capacity"`

func init() {
	declare(evacuationTopic,
		&eval.Builtin{
			Signature: "best_evacuation(g, " + goalParameters + ", gap=0.001, effort=1, seed=0)",
			Summary: "A cheap plan for a map of any size, with a proof of how good it is. The result is a map of " +
				"`plan`, `person_distance`, `overflow`, `blocked`, `cost`, `bound`, `too_far` and `cut_off`. " +
				"The cost is the walking of all people, `overflow_cost` for each past `max_load` times a shelter's capacity, " +
				"and `risk_cost` for each who is expected to be blocked. No plan costs less than `bound`. " +
				"Routes stay apart as in `evacuation`, unless `crossing` is true. " +
				"The search ends when the bound is within `gap` of the cost, as a share, or when its `effort` is spent. With `gap=0` it goes on until the plan is proved best.",
			Example: `lane = graph([["home", "small", 10], ["small", "big", 10]]).set("capacity", {"small": 1, "big": 9})
assert best_evacuation(lane)["overflow"] == 1
assert best_evacuation(lane, crossing=true)["cost"] == 20`,
			Run: bestEvacuation,
		},
		&eval.Builtin{
			Signature: "save_model(g, path, " + goalParameters + ")",
			Summary:   "Writes the problem of `best_evacuation` to an `.lp` file, for a solver such as Gurobi, CPLEX or HiGHS.",
			Example:   twoShelters + `save_model(road, "road.lp", max_detour=2)`,
			Run: func(c *eval.Call) (eval.Value, error) {
				g, path := graphArg(c), pathArg(c, "path", access.Write)
				rules, goal := goalArg(c)
				if !strings.EqualFold(filepath.Ext(path), ".lp") {
					fail("save_model writes the LP format, so the path must end in .lp, and %q does not", path)
				}
				return nil, atomicfile.Write(path, func(w io.Writer) error { return evac.WriteModel(c.Context, w, g, rules, goal) })
			},
		},
		&eval.Builtin{
			Signature: "flows(p, weight=)",
			Summary: "For an evacuation plan, a map from each edge to the people who walk it. " +
				"Of equally short ways within its zone, a vertex takes the neighbour that comes first in the graph's order. `weight` is by default that of the plan.",
			Example:    twoShelters + `assert flows(best_evacuation(road)["plan"])[["3", "4"]] == 2`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				p, report := reportArg(c)
				edges := edgesOf(p.Graph())
				return mapOf(c, len(report.Flows), func(e int) (_, _ eval.Value) { return edges.value(e), eval.Number(report.Flows[e]) }), nil
			},
		},
		&eval.Builtin{
			Signature: "shelter_table(p, weight=)",
			Summary: "For an evacuation plan, a list with a map for each shelter: " +
				"its `id`, `name`, `capacity`, `people`, `overflow`, `junctions`, `person_distance` and `farthest`. `save` writes it as a table.",
			Example: twoShelters + `rows = shelter_table(best_evacuation(road)["plan"])
assert [row["people"] for row in rows] == [2, 3]
save(rows, "shelters.csv")`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				p, report := reportArg(c)
				return tabulate(c, len(report.Shelters), func(i int) eval.Value {
					s := report.Shelters[i]
					return record(c, []field{
						{"id", vertexValue(p.Graph(), s.Vertex)}, {"name", eval.Text(s.Name)}, {"capacity", eval.Number(s.Capacity)},
						{"people", eval.Number(s.People)}, {"overflow", eval.Number(s.Overflow)}, {"junctions", eval.Int(s.Junctions)},
						{"person_distance", eval.Number(s.PersonDistance)}, {"farthest", eval.Number(s.Farthest)},
					})
				}), nil
			},
		},
	)
}

func goalArg(c *eval.Call) (evac.Rules, evac.Goal) {
	return rulesArg(c, distanceRules, loadRule, weightRule, riskRule),
		evac.Goal{OverflowCost: arg[*big.Rat](c, "overflow_cost"), RiskCost: arg[*big.Rat](c, "risk_cost"), Crossing: arg[bool](c, "crossing")}
}

func bestEvacuation(c *eval.Call) (eval.Value, error) {
	g := graphArg(c)
	rules, goal := goalArg(c)
	goal.Gap, goal.Effort, goal.Seed = arg[*big.Rat](c, "gap"), effortArg(c), seedArg(c)
	found := must(evac.Best(c.Context, g, rules, goal))
	return record(c, []field{
		{"plan", evacuationPlan{plan{found.Plan}, rules}},
		{"person_distance", eval.Number(found.PersonDistance)}, {"overflow", eval.Number(found.Overflow)}, {"blocked", eval.Number(found.Blocked)},
		{"cost", eval.Number(found.Cost)}, {"bound", eval.Number(found.Bound)},
		{"too_far", eval.Number(found.TooFar)}, {"cut_off", eval.Number(found.CutOff)},
	}), nil
}

// reportArg returns the argument "p" and its report, in which everyone has a route.
func reportArg(c *eval.Call) (plan, *evac.Report) {
	var rules evac.Rules
	x := anyPlanArg(c, "p")
	if made, ok := x.(evacuationPlan); ok {
		rules = made.rules
	}
	p := x.bare()
	if given(c, "weight") {
		rules.Weight = weightArg(c)
	}
	report := must(evac.NewReport(c.Context, p.Plan, rules))
	if v := slices.Index(report.Distances, nil); v >= 0 {
		fail("no road leads from vertex %q to its shelter %q", p.Graph().ID(v), p.Zones()[p.ZoneOf(v)].Name)
	}
	return p, report
}

type field struct {
	name  string
	value eval.Value
}

// record returns a map from names.
func record(c *eval.Call, fields []field) *eval.Map {
	return mapOf(c, len(fields), func(i int) (_, _ eval.Value) { return eval.Text(fields[i].name), fields[i].value })
}

package builtin

import (
	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs/draw"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(fileTopic, &eval.Builtin{
		Signature: "handouts(p, folder, title=, credit=)",
		Summary: "Writes an SVG page of A4 for each shelter of an evacuation plan into a folder, and returns the list of their paths. " +
			"A page shows the shelter's zone, the way to the shelter, closed roads, and the shelter's load and capacity. All are written or none is.",
		Example: twoShelters + `assert len(handouts(best_evacuation(road)["plan"], "handouts", title="Where to go")) == 2`,
		Run: func(c *eval.Call) (eval.Value, error) {
			var rules evac.Rules
			p := anyPlanArg(c, "p")
			if made, ok := p.(evacuationPlan); ok {
				rules = made.rules
			}
			options := draw.Options{Title: arg[string](c, "title"), Credit: arg[string](c, "credit"), Weight: rules.Weight}
			folder := pathArg(c, "folder", access.Write)
			scene := draw.Scene{Plan: p.bare().Plan, Routes: must(evac.NewReport(c.Context, p.bare().Plan, rules)).Routes(), Capacity: rules.Capacity}
			paths := must(draw.SaveHandouts(c.Context, folder, scene, options))
			return tabulate(c, len(paths), func(i int) eval.Value { return eval.Text(access.AsGiven(c.Context, paths[i])) }), nil
		},
	})
}

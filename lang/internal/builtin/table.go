package builtin

import (
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(graphTopic,
		&eval.Builtin{
			Signature: "attach(g, path, on=, encoding=, decimal=)",
			Summary: "`g` with the columns of a CSV or `.xlsx` table. The table's column `on`, by default `id`, holds vertex ids. " +
				"Rows that match no vertex and vertices without a row are noted.",
			Example: `save(grid(1, 3).set("beds", {"0": 4, "2": 6}), "survey")
assert total(grid(1, 3).attach("survey/vertices.csv", on="id"), "beds") == 10`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return graph{must(format.Attach(c.Context, graphArg(c), arg[string](c, "path"), arg[string](c, "on"), tableOptionsArg(c)))}, nil
			},
		},
		&eval.Builtin{
			Signature: "place(g, path, encoding=, decimal=)",
			Summary: "`g` with points added to their nearest vertices. The file is GeoJSON, or a table with `x` and `y` or `lon` and `lat`. " +
				"Each numeric column, such as `capacity` or `population`, is added to the vertex's own. A point far off the map is an error.",
			Example: `save(grid(1, 2).set("capacity", {"1": 30}), "sites")
assert shelters(grid(1, 3).place("sites/vertices.csv")) == ["1"]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return graph{must(format.Place(c.Context, graphArg(c), arg[string](c, "path"), tableOptionsArg(c)))}, nil
			},
		},
	)
}

func tableOptionsArg(c *eval.Call) format.Options {
	return format.Options{Encoding: arg[string](c, "encoding"), Decimal: arg[string](c, "decimal")}
}

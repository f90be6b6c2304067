package builtin

import (
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/lang/eval"
)

func init() {
	declare(fileTopic, &eval.Builtin{
		Signature: "load(path, vertices=, encoding=, decimal=, network=, shelters=, population=, keep=)",
		Summary: "The graph in a folder of `vertices.csv` and `edges.csv`, an edge table, an edge list or OpenStreetMap XML. " +
			"Tables take `vertices` (the path of a vertex table), `encoding` (a code page) and `decimal` (`\".\"` or `\",\"`). " +
			"OpenStreetMap takes `network` (`\"streets\"` or `\"walk\"`), `shelters` (values of the amenity tag), " +
			"`population` (`\"junctions\"` or `\"buildings\"`) and `keep` (`\"largest\"` or `\"all\"`).",
		Example: `fn ward(path) { return load(path, shelters=["school", "community_centre"], population="buildings") }`,
		Run: func(c *eval.Call) (eval.Value, error) {
			return graph{must(format.Load(c.Context, arg[string](c, "path"), format.Options{
				Vertices:   arg[string](c, "vertices"),
				Encoding:   arg[string](c, "encoding"),
				Decimal:    arg[string](c, "decimal"),
				Network:    arg[string](c, "network"),
				Shelters:   amenitiesArg(c),
				Population: arg[string](c, "population"),
				Keep:       arg[string](c, "keep"),
			}))}, nil
		},
	})
}

// amenitiesArg returns the argument "shelters", which is one text or a list of them.
func amenitiesArg(c *eval.Call) []string {
	if amenity, ok := c.Arg("shelters").(eval.Text); ok {
		return []string{string(amenity)}
	}
	return listArg[string](c, "shelters")
}

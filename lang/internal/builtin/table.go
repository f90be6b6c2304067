package builtin

import (
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(graphTopic,
		&eval.Builtin{
			Signature: "attach(g, path, on=, encoding=, decimal=, sheet=)",
			Summary: "`g` with the columns of a CSV or `.xlsx` table, which may be zipped. `sheet` picks a sheet. The table's column `on`, by default `id`, holds vertex ids. " +
				"Rows that match no vertex and vertices without a row are noted.",
			Example: `save(grid(1, 3).set("beds", {"0": 4, "2": 6}), "survey")
assert total(grid(1, 3).attach("survey/vertices.csv", on="id"), "beds") == 10`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return withVertices(c, must(format.Attach(c.Context, simpleArg(c), pathArg(c, "path", access.Read), arg[string](c, "on"), tableOptionsArg(c)))), nil
			},
		},
		&eval.Builtin{
			Signature: "place(g, path, encoding=, decimal=, columns=, each=, outside=, spread=false, sheet=, layer=, crs=)",
			Summary: "`g` with the figures of points or polygons added to its vertices. The file is GeoJSON, TopoJSON, a shapefile, a GeoPackage, or a table with `x` and `y`, `lon` and `lat`, or Japan's mesh codes. " +
				"It is converted to the map's coordinate system; `crs` names its own where it does not. `sheet` and `layer` pick among several. " +
				"Each numeric column, such as `capacity` or `population`, is added to the vertex's own. " +
				"A point goes to the unit that holds it or to its nearest vertex, and a polygon shares its figures among the vertices inside, in whole numbers. " +
				"`columns` maps the file's headings to ours, and takes only those. `each` maps a column to a figure for every point that lacks it. " +
				"A point far off the map is an error, or with `outside=\"skip\"` a note. " +
				"With `spread=true`, a point shares its figures among the vertices nearer to it than to any other.",
			Example: `save(grid(1, 2).set("beds", {"1": 30}), "sites")
assert shelters(grid(1, 3).place("sites/vertices.csv", columns={"beds": "capacity"})) == ["1"]
town = grid(1, 3).place("sites/vertices.csv", each={"pupils": 5}, spread=true)
assert column(town, "pupils") == {"0": 5, "1": 3, "2": 2}`,
			Run: func(c *eval.Call) (eval.Value, error) {
				options := tableOptionsArg(c)
				options.Columns, options.Each = byNameArg[string](c, "columns"), byNameArg[*big.Rat](c, "each")
				options.Outside, options.Spread = arg[string](c, "outside"), arg[bool](c, "spread")
				options.Layer, options.CRS = arg[string](c, "layer"), arg[string](c, "crs")
				if given(c, "columns") && len(options.Columns) == 0 {
					fail("columns is empty; map a heading to one of ours, or leave it out to take them all")
				}
				return withVertices(c, must(format.Place(c.Context, simpleArg(c), pathArg(c, "path", access.Read), options))), nil
			},
		},
		&eval.Builtin{
			Signature: "vertices_in(g, path, encoding=, layer=, crs=)",
			Summary: "The list of vertices that lie in or on any polygon of a file, such as a flood. " +
				"The file is GeoJSON, TopoJSON, a shapefile or a GeoPackage, and `layer` and `crs` are as for `place`.",
			Example: `save(plan(grid(1, 2), [1, 1]), "flood.geojson")
assert vertices_in(grid(1, 4), "flood.geojson") == ["0", "1"]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				g := simpleArg(c)
				found := must(format.VerticesIn(c.Context, g, pathArg(c, "path", access.Read), layerOptionsArg(c)))
				return tabulate(c, len(found), func(i int) eval.Value { return vertexValue(g, found[i]) }), nil
			},
		},
		&eval.Builtin{
			Signature: "edges_in(g, path, encoding=, layer=, crs=)",
			Summary:   "The list of edges that have any point in or on a polygon of a file, which is as for `vertices_in`. A street follows its real shape.",
			Example: `save(plan(grid(1, 2), [1, 1]), "flood.geojson")
town = grid(1, 4)
wet = edges_in(town, "flood.geojson")
assert edges(town.remove_edges(wet)) == [["2", "3"]]
assert town.set("risk", {e: 0.5 for e in wet}).total("risk") == 1`,
			Run: func(c *eval.Call) (eval.Value, error) {
				edges, path := linkKindArg(c), pathArg(c, "path", access.Read)
				var found []int
				if n := networkArg(c); n != nil {
					found = must(format.LinksIn(c.Context, n, path, layerOptionsArg(c)))
				} else {
					found = must(format.EdgesIn(c.Context, graphArg(c), path, layerOptionsArg(c)))
				}
				return tabulate(c, len(found), func(i int) eval.Value { return edges.value(found[i]) }), nil
			},
		},
	)
}

// byNameArg returns an argument that is a map from texts to T, or nil if it was not given.
func byNameArg[T any](c *eval.Call, name string) map[string]T {
	if !given(c, name) {
		return nil
	}
	m := arg[*eval.Map](c, name)
	byName, values := map[string]T{}, m.Values()
	for i, key := range m.Keys() {
		text := as[string](c, "a key of "+name, key)
		byName[text] = as[T](c, fmt.Sprintf("%s[%q]", name, text), values[i])
	}
	return byName
}

func tableOptionsArg(c *eval.Call) format.Options {
	return format.Options{Encoding: arg[string](c, "encoding"), Decimal: arg[string](c, "decimal"), Sheet: arg[string](c, "sheet")}
}

func layerOptionsArg(c *eval.Call) format.Options {
	return format.Options{Encoding: arg[string](c, "encoding"), Layer: arg[string](c, "layer"), CRS: arg[string](c, "crs")}
}

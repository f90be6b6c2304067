package builtin

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/frontier/kwd"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

// graphOptions are the parameters of load that only graphs take.
var graphOptions = []string{"vertices", "encoding", "decimal", "network", "shelters", "population", "keep", "id", "adjacency", "merge", "sheet", "layer", "crs", "lengths", "directed", "parallel"}

func init() {
	declare(fileTopic, &eval.Builtin{
		Signature: "load(path, " + strings.Join(graphOptions, "=, ") + "=)",
		Summary: "The graph in a file, or the family, signed or not, or the sketch in a `.kwd` file. The content tells the format. " +
			"Tables (a folder or zip of `vertices.csv` and `edges.csv`, an edge table, an edge list, DIMACS or an `.xlsx` workbook) take " +
			"`vertices` (the path of a vertex table), `encoding` (a code page), `decimal` (`\".\"` or `\",\"`) and `sheet`. " +
			"OpenStreetMap XML, PBF and Overpass JSON take `network` (`\"streets\"` or `\"walk\"`), `shelters` (values of the amenity tag), " +
			"`population` (`\"junctions\"`, `\"buildings\"` or `\"none\"`), `keep` (`\"largest\"` or `\"all\"`) and `lengths` (`\"whole\"` or `\"exact\"`). " +
			"GraphML and NetworkX JSON take `id` (the attribute that holds the vertex ids), and GraphML `lengths`. " +
			"The files of a GIS (GeoJSON, TopoJSON, a shapefile or a GeoPackage, loose or zipped) take `layer` and `encoding`. " +
			"Their polygons take `id` (by default the row number from 1), `adjacency` (`\"rook\"` or `\"queen\"`) and `merge` (`true` makes one unit of the features that share an id). " +
			"Their road centre lines take `population`, `keep` and `lengths`. " +
			"All but OpenStreetMap take `crs`, a coordinate system such as `\"EPSG:6672\"`. " +
			"With `directed=true`, any but the files of a GIS give a digraph, and with `parallel=true` repeated edges or arcs are kept.",
		Example: `save(family([[1, 2], [3]]), "sets.kwd")
assert count(load("sets.kwd") | family([[4]])) == 3`,
		Run: load,
	})
}

func load(c *eval.Call) (eval.Value, error) {
	path := pathArg(c, "path", access.Read)
	if kwd.Detect(path) {
		for _, name := range graphOptions {
			if given(c, name) {
				fail("%s= does not apply to %s, which is a saved family and takes no options", name, path)
			}
		}
		return loadFamily(c, path)
	}
	options := format.Options{
		Vertices:   pathArg(c, "vertices", access.Read),
		Encoding:   arg[string](c, "encoding"),
		Decimal:    arg[string](c, "decimal"),
		Network:    arg[string](c, "network"),
		Shelters:   amenitiesArg(c),
		Population: arg[string](c, "population"),
		Keep:       arg[string](c, "keep"),
		ID:         arg[string](c, "id"),
		Adjacency:  arg[string](c, "adjacency"),
		Merge:      arg[bool](c, "merge"),
		Sheet:      arg[string](c, "sheet"),
		Layer:      arg[string](c, "layer"),
		CRS:        arg[string](c, "crs"),
		Lengths:    arg[string](c, "lengths"),
	}
	ctx, directed, parallel := c.Context, arg[bool](c, "directed"), arg[bool](c, "parallel")
	g, err := work.Detach(ctx, func() (eval.Value, error) { return loadGraph(ctx, path, options, directed, parallel) })
	if err != nil && strings.EqualFold(filepath.Ext(path), ".kwd") && isRegular(path) {
		// It was meant as a family and has lost its start, which that reader explains best.
		return loadFamily(c, path)
	}
	return g, err
}

func loadGraph(ctx context.Context, path string, options format.Options, directed, parallel bool) (eval.Value, error) {
	switch {
	case directed && parallel:
		d, err := format.LoadDirectedParallel(ctx, path, options)
		return digraph{d}, err
	case directed:
		d, err := format.LoadDirected(ctx, path, options)
		return digraph{d}, err
	case parallel:
		m, err := format.LoadParallel(ctx, path, options)
		return multigraph{m}, err
	}
	g, err := format.Load(ctx, path, options)
	return graph{g}, err
}

func loadFamily(c *eval.Call, path string) (eval.Value, error) {
	saved, err := kwd.Load(c.Context, path)
	if errors.Is(err, kwd.ErrSketch) {
		return sketch{must(kwd.LoadSketch(c.Context, path))}, nil
	}
	if t, ok := saved.(*tdd.Family); ok {
		return signedFamily{t}, nil
	}
	f, _ := saved.(*zdd.Family)
	return wrapFamily(f, err)
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// amenitiesArg returns the argument "shelters", which is one text or a list of them.
func amenitiesArg(c *eval.Call) []string {
	if amenity, ok := c.Arg("shelters").(eval.Text); ok {
		return []string{string(amenity)}
	}
	return listArg[string](c, "shelters")
}

package builtin

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/frontier/kwd"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/lang/eval"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

// graphOptions are the parameters of load that only graphs take.
var graphOptions = []string{"vertices", "encoding", "decimal", "network", "shelters", "population", "keep"}

func init() {
	declare(fileTopic, &eval.Builtin{
		Signature: "load(path, " + strings.Join(graphOptions, "=, ") + "=)",
		Summary: "The graph in a folder of `vertices.csv` and `edges.csv`, an edge table, an edge list or OpenStreetMap XML, or the family, signed or not, in a `.kwd` file. " +
			"Tables take `vertices` (the path of a vertex table), `encoding` (a code page) and `decimal` (`\".\"` or `\",\"`). " +
			"OpenStreetMap takes `network` (`\"streets\"` or `\"walk\"`), `shelters` (values of the amenity tag), " +
			"`population` (`\"junctions\"` or `\"buildings\"`) and `keep` (`\"largest\"` or `\"all\"`).",
		Example: `save(family([[1, 2], [3]]), "sets.kwd")
assert count(load("sets.kwd") | family([[4]])) == 3`,
		Run: load,
	})
}

func load(c *eval.Call) (eval.Value, error) {
	path := arg[string](c, "path")
	if kwd.Detect(path) {
		for _, name := range graphOptions {
			if given(c, name) {
				fail("%s= does not apply to %s, which is a saved family and takes no options", name, path)
			}
		}
		return loadFamily(c, path)
	}
	g, err := format.Load(c.Context, path, format.Options{
		Vertices:   arg[string](c, "vertices"),
		Encoding:   arg[string](c, "encoding"),
		Decimal:    arg[string](c, "decimal"),
		Network:    arg[string](c, "network"),
		Shelters:   amenitiesArg(c),
		Population: arg[string](c, "population"),
		Keep:       arg[string](c, "keep"),
	})
	if err != nil && strings.EqualFold(filepath.Ext(path), ".kwd") && isRegular(path) {
		// It was meant as a family and has lost its start, which that reader explains best.
		return loadFamily(c, path)
	}
	return graph{g}, err
}

func loadFamily(c *eval.Call, path string) (eval.Value, error) {
	saved, err := kwd.Load(c.Context, path)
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

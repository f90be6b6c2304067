// Package layout_test holds the module to its shape: the order of its packages, and the names that it exports.
package layout_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const (
	module = "github.com/kuwari/kuwari"
	root   = "../.."
)

// floors gives every package its place, from the roof down. A package imports only from lower lines.
// The helpers of tests stand above the roof, so that only tests can import them.
var floors = []string{
	"internal/golden internal/testkit internal/testkit/command internal/testkit/svg",
	"internal/testkit/brute",

	". bench",
	"cli",
	"repl internal/kernel internal/sweep",
	"internal/prompt internal/sweep/slurm internal/sweep/values",

	"lang",
	"lang/internal/builtin",
	"lang/internal/eval",
	"lang/internal/syntax",
	"lang/internal/advice",

	"frontier/kwd",
	"frontier/evac frontier/partition frontier/subgraph frontier/vertexset",
	"frontier/evac/internal/foresight frontier/evac/internal/priced",
	"frontier/evac/internal/model frontier/evac/internal/queue frontier/evac/internal/solve",
	"frontier/internal/strand",
	"frontier/internal/parts",
	"frontier",
	"frontier/order frontier/internal/door frontier/internal/runs frontier/internal/slots",
	"frontier/internal/ordering",

	"tdd",
	"zdd",
	"internal/dd",

	"graphs/draw graphs/format graphs/geo graphs/sample",
	"graphs/format/internal/overpass",
	"graphs/format/internal/geojson graphs/format/internal/geopackage graphs/format/internal/shapefile graphs/format/internal/streets",
	"graphs/format/internal/layer graphs/format/internal/workbook",
	"graphs/format/internal/adjacency graphs/format/internal/archive graphs/format/internal/jsonscan",
	"graphs/format/internal/pbf graphs/format/internal/sqlite graphs/format/internal/table",
	"graphs/format/internal/bounded graphs/format/internal/charset graphs/format/internal/expansion",
	"graphs/format/internal/globe graphs/format/internal/mesh graphs/format/internal/notes",
	"graphs/internal/flip graphs/internal/score",
	"graphs/internal/geograph",
	"graphs/internal/contact graphs/internal/cover",
	"graphs/plane",
	"graphs/plane/internal/median graphs/internal/chart graphs/internal/recent graphs/internal/zoning",
	"graphs",
	"graphs/internal/crs graphs/internal/determinant graphs/internal/mixing",
	"graphs/internal/nearest",

	"internal/console internal/sweep/ledger",
	"internal/display internal/zmtp",
	"internal/work internal/prose",
	"internal/access internal/atomicfile internal/exact internal/forest internal/mem internal/portable internal/random internal/spell",
}

// strangers lists, for a folder, those below it that it must still know nothing of.
var strangers = map[string][]string{
	"cli":      {"frontier", "tdd", "zdd", "internal/dd", "graphs"},
	"repl":     {"frontier", "tdd", "zdd", "internal/dd", "graphs"},
	"lang":     {"internal/console"},
	"frontier": {"internal/console"},
	"tdd":      {"internal/console", "graphs"},
	"zdd":      {"internal/console", "graphs"},
	"graphs":   {"internal/console"},

	"internal/dd": {"internal/console", "graphs"},
}

// A source is what the files of a package say, for every system and without its tests.
type source struct {
	imports    []string // of this module
	documented bool
}

func sources(t *testing.T) map[string]source {
	t.Helper()
	all := map[string]source{}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || entry.Name() == ".git" || entry.Name() == "node_modules"):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join(root, name), nil, parser.ImportsOnly|parser.ParseComments)
		if err != nil {
			return err
		}
		s := all[path.Dir(name)]
		s.documented = s.documented || file.Doc != nil
		for _, spec := range file.Imports {
			used, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module+"/")
			if ours && !slices.Contains(s.imports, used) {
				s.imports = append(s.imports, used)
			}
		}
		all[path.Dir(name)] = s
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestEachPackageHasAPlaceAndImportsPointDown(t *testing.T) {
	all, depth := sources(t), map[string]int{}
	for i, floor := range floors {
		for name := range strings.FieldsSeq(floor) {
			if _, twice := depth[name]; twice {
				t.Errorf("%s has two places", name)
			}
			if _, exists := all[name]; !exists {
				t.Errorf("%s has a place, but is no package", name)
			}
			depth[name] = i
		}
	}
	for name, s := range all {
		if _, placed := depth[name]; !placed {
			t.Errorf("%s has no place in floors; it imports %v", name, s.imports)
			continue
		}
		for _, used := range s.imports {
			if below, placed := depth[used]; placed && below <= depth[name] {
				t.Errorf("%s imports %s, which is not below it", name, used)
			}
		}
	}
}

func TestStrangersStayApart(t *testing.T) {
	within := func(name, folder string) bool { return strings.HasPrefix(name+"/", folder+"/") }
	for name, s := range sources(t) {
		for folder, others := range strangers {
			for _, used := range s.imports {
				if within(name, folder) && slices.ContainsFunc(others, func(other string) bool { return within(used, other) }) {
					t.Errorf("%s imports %s, of which %s should know nothing", name, used, folder)
				}
			}
		}
	}
}

func TestEachPackageHasAComment(t *testing.T) {
	for name, s := range sources(t) {
		if !s.documented {
			t.Errorf("%s has no package comment", name)
		}
	}
}

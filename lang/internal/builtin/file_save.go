package builtin

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/frontier/kwd"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// savers has an entry for each kind of value and each format that it can be saved in.
var savers = []saver{
	saveAs(".kwd", func(ctx context.Context, path string, f family) error { return kwd.Save(ctx, path, f.Family) }),
	saveAs(".dot", streamed(family.WriteDot)),
	saveAs(".kwd", func(ctx context.Context, path string, t signedFamily) error { return kwd.Save(ctx, path, t.Family) }),
	saveAs(".dot", streamed(signedFamily.WriteDot)),
	saveAs(".kwd", func(ctx context.Context, path string, s sketch) error { return kwd.SaveSketch(ctx, path, s.Sketch) }),
	savePlanAs(".csv", planWriter(format.WritePlanCSV, (*evac.Report).WriteCSV)),
	savePlanAs(".json", planWriter(format.WritePlanJSON, nil)),
	savePlanAs(".geojson", planWriter(format.WritePlanGeoJSON, (*evac.Report).WriteGeoJSON)),
	saveAs(".csv", vertexWriter(format.WriteVerticesCSV)),
	saveAs(".json", vertexWriter(format.WriteVerticesJSON)),
	saveAs(".geojson", vertexWriter(format.WriteVerticesGeoJSON)),
	saveAs(".json", streamed(func(g graph, ctx context.Context, w io.Writer) error { return format.WriteNetworkX(ctx, w, g.Graph) })),
	saveAs(".csv", streamed(writeRows)),
	saveAs(".csv", streamed(writeEntries)),
	saveAs(".jsonl", streamed(ensemble.WriteJSONL)),
	{kind: eval.Kind(ensemble{}), extension: ".csv"}, // It takes more arguments, so save calls saveScores.
	saveAs("", func(ctx context.Context, path string, g graph) error { return format.SaveTables(ctx, path, g.Graph) }),
	saverOf(eval.Kind(digraph{}), ".json", streamed(writeNetwork)),
	saverOf(eval.Kind(digraph{}), "", saveNetworkTables),
	saverOf(eval.Kind(multigraph{}), ".json", streamed(writeNetwork)),
	saverOf(eval.Kind(multigraph{}), "", saveNetworkTables),
}

func init() {
	declare(fileTopic, &eval.Builtin{
		Signature: "save(x, path, " + scoringParameters + ")",
		Summary: "Writes a value in the format that the path's extension names. " +
			"A family, signed or not, goes to `.kwd`, which holds its items or its graph too and which `load` opens, or to `.dot`, a Graphviz picture of its diagram. A sketch goes to `.kwd`. " +
			"A plan, or a member that stands for one, goes to `.csv`, `.json` or `.geojson`. " +
			"The `.csv` and `.geojson` of an evacuation plan also give each junction's shelter name, people and distance. " +
			"A set of vertices goes to `.csv` or `.geojson`, with their columns, or to `.json`, as a list of ids. " +
			"A list of maps, with one for each row, goes to `.csv`. So does one map, with a row for each key. " +
			"A graph goes to `.json`, in NetworkX's form, or to a path without an extension, as a folder of `vertices.csv` and `edges.csv`. " +
			"So does a digraph or a multigraph, which `load` gives back with `directed=true` or `parallel=true`. " +
			"An ensemble's plans go to `.jsonl`, and their `scores` to `.csv`, which alone takes the other arguments. " +
			"A save that fails leaves an earlier file whole.",
		Example: `plans = evacuation(grid(1, 5).set("capacity", {"0": 2, "4": 3}))
save(plans, "plans.kwd")
save(plans, "plans.dot")
assert load("plans.kwd") == plans`,
		Run: save,
	})
}

// A saver writes one kind of value in one format.
type saver struct {
	kind      string // as [eval.Kind] gives it
	extension string // in lower case; none means a folder
	save      func(ctx context.Context, path string, x eval.Value) error
}

func saveAs[T eval.Value](extension string, save func(ctx context.Context, path string, x T) error) saver {
	var zero T
	return saverOf(eval.Kind(zero), extension, save)
}

func savePlanAs(extension string, save func(ctx context.Context, path string, p anyPlan) error) saver {
	return saverOf(eval.Kind(plan{}), extension, save)
}

func saverOf[T eval.Value](kind, extension string, save func(ctx context.Context, path string, x T) error) saver {
	return saver{kind, extension, func(ctx context.Context, path string, x eval.Value) error {
		t, _ := x.(T) // Its kind has matched.
		return save(ctx, path, t)
	}}
}

// streamed makes a function that writes to a stream save a file.
func streamed[T any](write func(T, context.Context, io.Writer) error) func(context.Context, string, T) error {
	return func(ctx context.Context, path string, x T) error {
		return atomicfile.Write(path, func(w io.Writer) error { return write(x, ctx, w) })
	}
}

func writeNetwork(n anyNetwork, ctx context.Context, w io.Writer) error { //nolint:revive // The value comes first, as in a method.
	return format.WriteNetworkXLinks(ctx, w, n.network())
}

func saveNetworkTables(ctx context.Context, path string, n anyNetwork) error {
	return format.SaveLinkTables(ctx, path, n.network())
}

// planWriter saves an evacuation plan through its report, unless that writer is nil, and any other plan as it is.
func planWriter(plain func(context.Context, io.Writer, *graphs.Plan) error, reported func(*evac.Report, context.Context, io.Writer) error) func(context.Context, string, anyPlan) error {
	return streamed(func(x anyPlan, ctx context.Context, w io.Writer) error {
		p, ok := x.(evacuationPlan)
		if !ok || reported == nil {
			return plain(ctx, w, x.bare().Plan)
		}
		report, err := evac.NewReport(ctx, p.Plan, p.rules)
		if err != nil {
			return err
		}
		return reported(report, ctx, w)
	})
}

func save(c *eval.Call) (eval.Value, error) {
	x, path := savedForm(c, c.NamedArg("x")), pathArg(c, "path", access.Write)
	kind, extension := eval.Kind(x), strings.ToLower(filepath.Ext(path))
	if e, ok := x.(ensemble); ok && extension == ".csv" {
		return nil, saveScores(c, e, path)
	}
	refuseScoring(c, "the scores of an ensemble, which go to .csv")
	for _, s := range savers {
		if s.kind == kind && s.extension == extension {
			return nil, s.save(c.Context, path, x)
		}
	}
	if _, ok := x.(family); ok && slices.ContainsFunc(savers, func(s saver) bool { return s.kind == eval.Kind(plan{}) && s.extension == extension }) {
		return nil, fmt.Errorf("cannot save a family as %q; save it all as .kwd, or pick one plan with best or sample", path)
	}
	return nil, fmt.Errorf("cannot save %s as %q; %s", kind, path, saveChoices())
}

// saveChoices lists what each kind of value can be saved as.
func saveChoices() string {
	var kinds []string
	formats := map[string][]string{}
	for _, s := range savers {
		if !slices.Contains(kinds, s.kind) {
			kinds = append(kinds, s.kind)
		}
		formats[s.kind] = append(formats[s.kind], cmp.Or(s.extension, "a folder"))
	}
	for i, kind := range kinds {
		kinds[i] = kind + " can be saved as " + strings.Join(formats[kind], " or ")
	}
	return strings.Join(kinds, "; ")
}

package format_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

func awkwardGraph(columns ...*graphs.Column) *graphs.Graph {
	g := brute.Must(graphs.New([]string{"007", "=1+1", "'@x"}, []graphs.Edge{{U: 1, V: 0}, {U: 1, V: 2}}))
	return brute.Must(g.WithVertexColumns(columns...))
}

func TestSavedTablesLoadEqual(t *testing.T) {
	g := awkwardGraph(graphs.NewColumn("x", []string{"-1.234", "1/3", "2e3"}), graphs.TextColumn("+note", []string{"a,\"b\"\nc", "", "-区"}))
	var notes []string
	ctx, folder := work.With(t.Context(), work.Limits{Note: func(note string) { notes = append(notes, note) }}), filepath.Join(t.TempDir(), "g")
	if err := format.SaveTables(ctx, folder, g); err != nil || len(notes) > 0 || !brute.Must(format.Load(ctx, folder, format.Options{})).Equal(g) {
		t.Errorf("got %v and the notes %q", err, notes)
	}
	want := "id,x,'+note\n007,-1.234,\"a,\"\"b\"\"\nc\"\n'=1+1,1/3,\n''@x,2e3,'-区\n"
	if got := string(brute.Must(os.ReadFile(filepath.Join(folder, "vertices.csv")))); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	spaced := awkwardGraph(graphs.TextColumn("ward", []string{" a", "b", "c"}))
	if err := format.SaveTables(ctx, folder, spaced); err != nil || len(notes) != 1 || !strings.Contains(notes[0], "will load with changes") {
		t.Errorf("got %v and the notes %q", err, notes)
	}
}

func TestSavedTextsStayTexts(t *testing.T) {
	for want, g := range map[string]*graphs.Graph{
		"id,\"ward\",n\n007,\"12\",1\n'=1+1,,2\n''@x,\"-3\",3\n": awkwardGraph(
			graphs.TextColumn("ward", []string{"12", "", "-3"}), graphs.NewColumn("n", []string{"1", "2", "3"})),
		"id,\"code\",\"blank\"\n007,\"NA\",\n'=1+1,\"1,234\",\n''@x,\"007\",\n": awkwardGraph(
			graphs.TextColumn("code", []string{"NA", "1,234", "007"}), graphs.TextColumn("blank", []string{"", "", ""})),
		"id\n\"#1\"\nb\n": brute.Must(graphs.New([]string{"#1", "b"}, []graphs.Edge{{U: 0, V: 1}})),
	} {
		folder := t.TempDir()
		if err := format.SaveTables(t.Context(), folder, g); err != nil || !brute.Must(format.Load(t.Context(), folder, format.Options{})).Equal(g) {
			t.Errorf("got another graph or the error %v from %q", err, want)
		}
		if got := string(brute.Must(os.ReadFile(filepath.Join(folder, "vertices.csv")))); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestWritePlan(t *testing.T) {
	g := awkwardGraph(graphs.NewColumn("x", []string{"139.5", "139.6", ""}), graphs.NewColumn("y", []string{"35.1", "35.2", ""}))
	square := graphs.Shape{{{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 1, Y: 1}}}}
	shaped := brute.Must(awkwardGraph().WithShapes([]graphs.Shape{square, square, nil})).WithFrame(graphs.Frame{Units: graphs.Planar, Projection: "EPSG:6677"})
	plan := func(g *graphs.Graph) *graphs.Plan { return graphs.PlanOfEdges(g, []int{0}) }
	var table, object, streets, districts bytes.Buffer
	for out, err := range map[*bytes.Buffer]error{
		&table:     format.WritePlanCSV(t.Context(), &table, plan(g)),
		&object:    format.WritePlanJSON(t.Context(), &object, plan(g)),
		&streets:   format.WritePlanGeoJSON(t.Context(), &streets, plan(g)),
		&districts: format.WritePlanGeoJSON(t.Context(), &districts, plan(shaped)),
	} {
		if err != nil || out != &table && !json.Valid(out.Bytes()) {
			t.Errorf("got %v and\n%s", err, out)
		}
	}
	for want, out := range map[string]*bytes.Buffer{
		"id,zone\n007,1\n'=1+1,1\n''@x,2\n": &table,
		`"007": 1,`:                         &object,
		`{"id": "007", "zone": 1, "x": 139.5, "y": 35.1}, "geometry": {"type": "Point", "coordinates": [139.5,35.1]}`: &streets,
		`"zone": 1}, "geometry": {"type": "LineString", "coordinates": [[139.6,35.2],[139.5,35.1]]}`:                  &streets,
		`"zone": null}, "geometry": null`: &streets,
		`[[[[0,0],[1,0],[1,1],[0,0]]]]`:   &districts,
		`{"name": "EPSG:6677"}`:           &districts,
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("want %s in\n%s", want, out)
		}
	}
	if err := format.WritePlanGeoJSON(t.Context(), &streets, plan(awkwardGraph())); err == nil || !strings.Contains(err.Error(), "needs coordinates") {
		t.Errorf("a graph without coordinates gave %v", err)
	}
}

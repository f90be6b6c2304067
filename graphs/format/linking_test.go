package format_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/work"
)

type networkLoader func(context.Context, string, format.Options) (graphs.Network, error)

func anyLoader[N graphs.Network](load func(context.Context, string, format.Options) (N, error)) networkLoader {
	return func(ctx context.Context, path string, options format.Options) (graphs.Network, error) {
		return load(ctx, path, options)
	}
}

var (
	directed = anyLoader(format.LoadDirected)
	parallel = anyLoader(format.LoadParallel)
	allArcs  = anyLoader(format.LoadDirectedParallel)
)

// linksOf writes each link with its length.
func linksOf(n graphs.Network) string {
	words, sign := make([]string, n.NumLinks()), "-"
	if n.Directed() {
		sign = ">"
	}
	for i := range words {
		words[i] = n.ID(n.Ends(i).U) + sign + n.ID(n.Ends(i).V) + values(n.LinkColumn, []string{graphs.Length}, i)
	}
	return strings.Join(words, " ")
}

func graphMLOf(edgeDefault, edges string) string {
	return `<graphml><graph ` + edgeDefault + `><node id="a"/><node id="b"/><node id="c"/>` + edges + `</graph></graphml>`
}

func oneWay(pairs string) string { return extract(way(1, "highway=residential "+pairs, 1, 2)) }

const threeRows = "from,to,length\na,b,5\nb,a,2\na,b,3"

var linkCases = []struct {
	content          string
	load             networkLoader
	network          string
	want, note, fail string
}{
	{content: threeRows, load: directed, want: "a>b:3 b>a:2", note: "merged 1 repeated arc"},
	{content: threeRows, load: allArcs, want: "a>b:5 b>a:2 a>b:3"},
	{content: threeRows, load: parallel, want: "a-b:5 b-a:2 a-b:3"},
	{content: "1 2\n3 2\n", load: directed, want: "1>2 3>2"},
	{content: "u,v,OneWay\na,b,True\nb,c,-1\nc,d,no\nd,e,", load: directed, want: "a>b c>b c>d d>c d>e e>d", note: "an arc each way of 2"},
	{content: "u,v,oneway\na,b,False\nb,a,False\nb,c,True", load: allArcs, want: "a>b b>a b>c", note: "has a row back"},
	{content: "u,v,oneway\na,b,T", load: directed, fail: `row 2: the column "oneway" has "T"`},
	{content: "tail,head,oneway\na,b,no", load: directed, want: "a>b"},
	{content: "u,v\na,b\nb,a\nb,c\nc,b", load: parallel, want: "a-b b-a b-c c-b", note: "list it once"},
	{content: "p sp 3 3\na 1 2 4\na 2 1 4\na 3 2 1", load: directed, want: "1>2:4 2>1:4 3>2:1"},
	{content: "p sp 2 3\na 1 2 4\na 2 1 7\na 2 1 4", load: parallel, want: "1-2:4 2-1:7", note: "1 pair of opposite arcs"},
	{content: "p edge 2 1\ne 1 2", load: directed, want: "1>2 2>1", note: "an arc each way"},
	{content: graphMLOf(`edgedefault="directed"`, `<edge source="b" target="a"/><edge source="b" target="c" directed="false"/>`), load: directed, want: "b>a b>c c>b", note: "an arc each way"},
	{content: graphMLOf(`edgedefault="undirected"`, `<edge source="b" target="a" directed="true"/>`), load: directed, want: "b>a"},
	{content: graphMLOf(`edgedefault="undirected"`, `<edge source="b" target="a"/><edge source="a" target="b"/>`), load: parallel, want: "b-a a-b"},
	{content: `{"directed": true, "nodes": [{"id": 1}, {"id": 2}], "adjacency": [[], [{"id": 1}]]}`, load: directed, want: "2>1"},
	{content: `{"directed": false, "nodes": [{"id": 1}, {"id": 2}], "adjacency": [[{"id": 2}], [{"id": 1}]]}`, load: allArcs, want: "1>2 2>1", note: "an arc each way"},
	{content: `{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 2, "target": 1}]}`, load: directed, want: "2>1"},
	{content: `{"multigraph": true, "nodes": [{"id": 1}, {"id": 2}], "adjacency": [[{"id": 2, "key": 0}, {"id": 2, "key": 1}], [{"id": 1, "key": 0}, {"id": 1, "key": 1}]]}`, load: parallel, want: "1-2 1-2"},
	{content: pointFeatures, load: directed, fail: "gives no directions"},

	{content: oneWay(""), load: directed, want: "1>2:112 2>1:112"},
	{content: oneWay("oneway=yes"), load: directed, want: "1>2:112"},
	{content: oneWay("oneway=-1"), load: directed, want: "2>1:112"},
	{content: oneWay("junction=circular"), load: directed, want: "1>2:112"},
	{content: oneWay("junction=roundabout oneway=no"), load: directed, want: "1>2:112 2>1:112"},
	{content: oneWay("oneway=reversible"), load: directed, want: "1>2:112 2>1:112", note: "changes direction"},
	{content: oneWay("oneway=perhaps"), load: directed, want: "1>2:112 2>1:112", note: "not a known one: way 1"},
	{content: oneWay("oneway=yes"), load: directed, network: "walk", want: "1>2:112 2>1:112"},
	{content: oneWay("oneway:foot=yes"), load: directed, network: "walk", want: "1>2:112"},
	{content: oneWay("foot:forward=no"), load: directed, network: "walk", want: "2>1:112"},
	{content: extract(way(1, "highway=primary oneway=1", 3, 2), way(2, "highway=primary oneway=-1", 1, 2)), load: directed, want: "3>1:223"},
	{content: extract(way(1, "highway=primary oneway=1", 3, 2), way(2, "highway=primary oneway=1", 1, 2)), load: directed, want: "1>2:112 3>2:112"},
	{content: extract(way(1, "highway=primary oneway=1", 3, 2), street(2, 1, 2)), load: directed, want: "1>2:112 2>1:112 3>2:112"},
	{content: extract(way(1, "highway=primary junction=roundabout", 1, 4, 5, 2, 1)), load: directed, want: "1>4:112 4>5:112 5>1:223"},
	{content: extract(street(1, 7, 4, 5, 6), street(2, 4, 1, 2, 5)), load: parallel, want: "4-5:112 4-5:334 4-7:112 5-6:112"},
}

func TestDirectionsAndParallelLinks(t *testing.T) {
	writeFiles(t, nil)
	for _, c := range linkCases {
		if err := os.WriteFile("map", []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		notes := ""
		ctx := work.With(t.Context(), work.Limits{Note: func(note string) { notes += note }})
		switch n, err := c.load(ctx, "map", format.Options{Network: c.network}); {
		case err != nil || c.fail != "":
			if c.fail == "" || !strings.Contains(fmt.Sprint(err), c.fail) {
				t.Errorf("got the error %v from %s", err, c.content)
			}
		case linksOf(n) != c.want || !strings.Contains(notes, c.note) || c.note == "" && strings.Contains(notes, "arc"):
			t.Errorf("got %s and the notes %q, want %s and %q, from %s", linksOf(n), notes, c.want, c.note, c.content)
		}
	}
}

func TestTheBendsOfAnArcRunItsWay(t *testing.T) {
	writeFiles(t, files{"map": extract(street(1, 1, 4, 5, 2))})
	d, err := format.LoadDirected(t.Context(), "map", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	west, east := graphs.Point{Y: 0.001}, graphs.Point{X: 0.001, Y: 0.001}
	if !slices.Equal(d.Bends(0), []graphs.Point{west, east}) || !slices.Equal(d.Bends(1), []graphs.Point{east, west}) {
		t.Errorf("%s bend at %v and %v", linksOf(d), d.Bends(0), d.Bends(1))
	}
}

// FuzzLinks asserts that a file gives an error that names it, or a network that can be saved and loaded again.
func FuzzLinks(f *testing.F) {
	path := f.TempDir() + "/map"
	for i, c := range linkCases {
		f.Add(uint8(i), c.content)
	}
	f.Add(uint8(2), osmnxFile)
	f.Add(uint8(1), "u,v,key,id\na,b,7,8\na,b,x,y")
	f.Fuzz(func(t *testing.T, choice uint8, content string) {
		loader := []networkLoader{directed, parallel, allArcs}[choice%3]
		load := func(content string) (graphs.Network, error) {
			if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
			return loader(t.Context(), path, format.Options{})
		}
		n, err := load(content)
		if err != nil {
			if !strings.Contains(err.Error(), path) {
				t.Fatal(err)
			}
			return
		}
		var saved strings.Builder
		if err := format.WriteNetworkXLinks(t.Context(), &saved, n); err != nil {
			t.Fatal(err)
		}
		if back, err := load(saved.String()); err != nil || !back.Equal(n) {
			t.Fatalf("got another network or the error %v from\n%s", err, saved.String())
		}
	})
}

func TestASavedDigraphDoesNotPassForUndirected(t *testing.T) {
	writeFiles(t, files{"map": threeRows})
	d, err := format.LoadDirectedParallel(t.Context(), "map", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := result{t: t}
	ctx := work.With(t.Context(), work.Limits{Note: func(note string) { r.notes += note + "\n" }})
	if err := format.SaveLinkTables(ctx, "saved", d); err != nil {
		t.Fatal(err)
	}
	if back, err := format.LoadDirectedParallel(ctx, "saved", format.Options{}); err != nil || !back.Equal(d) {
		t.Errorf("got %v and the error %v", back, err)
	}
	r.noted()
	r.graph, r.err = format.Load(ctx, "saved", format.Options{})
	r.is("a b a-b:2", graphs.Length).noted("dropped the direction of 3 arcs", "format.LoadDirected")
}

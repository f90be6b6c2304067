package format_test

import (
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
)

const (
	adjacencyJSON = `{"directed": false, "multigraph": false, "graph": [],
"nodes": [{"id": 0, "code": "07", "pop": 5, "area": NaN, "geometry": {"type": "Polygon", "of": [1, "]NaN"]}},
 {"code": "08", "pop": 1e2, "area": -Infinity, "id": 1}, {"id": 2, "code": "09", "pop": null, "area": 0.10}],
"adjacency": [[{"id": 1, "length": 2.5}], [{"id": 0, "length": 2.5}, {"id": 2, "length": 3}], [{"id": 1, "length": 3}]]}`
	nodeLinkJSON = `{"nodes": [{"id": "a"}, {"id": "caf\u00e9"}], "multigraph": true, "links": [
{"source": "a", "target": "café", "key": 0, "length": 9}, {"source": "café", "target": "a", "key": 1, "length": 4}, {"source": "a", "target": "a"}]}`
)

func TestNetworkX(t *testing.T) {
	loadOne(t, adjacencyJSON, format.Options{}).
		is(`0:5:{"type":"Polygon","of":[1,"]NaN"]} 1:1e2 2:0.10 0-1:2.5 1-2:3`, "pop", "area", "geometry", "length").
		noted(`1 infinite value as missing: the area of node "1"`)
	loadOne(t, "\ufeff"+adjacencyJSON, format.Options{ID: "code"}).is("07 08 09 07-08 08-09")
	for _, key := range []string{"links", "edges"} {
		loadOne(t, strings.Replace(nodeLinkJSON, "links", key, 1), format.Options{}).is("a café a-café:4", "length", "key").
			noted(`shortest of each: ["café", "a"]`, `to itself: ["a", "a"]`)
	}
}

func TestBadNetworkX(t *testing.T) {
	for content, want := range map[string]string{
		adjacencyJSON[:150]:                                    "map: line 2, byte 151: the file is cut short",
		`{"nodes": [1,]}`:                                      "line 1, byte 12: found '1' where '{' should be",
		`{"nodes": [], "links": [], "edges": []}`:              `both "links" and "edges" list the edges`,
		`{"nodes": [], "links": []} {}`:                        "more follows the end",
		`{"nodes": [], "links": [{"source": 1}]}`:              "edge number 1 lacks",
		`{"nodes": [], "a": ` + strings.Repeat("[", 999):       "nested more than 200 deep",
		"{\"nodes\": [], // none\n}":                           "JSON has no comments",
		`{"nodes": [{"id": 1}]}`:                               `needs a list "adjacency"`,
		`{"nodes": [{}], "links": []}`:                         "node number 1 has no id",
		`{"nodes": [{"id": 1}, {"id": "1"}]}`:                  `nodes number 1 and 2 both have the id "1"`,
		`{"nodes": [{"id": 1}], "adjacency": []}`:              "0 lists for 1 node",
		`{"nodes": [{"id": 1}], "adjacency": [[{"id": "b"}]]}`: `names the node "b"`,
	} {
		loadOne(t, content, format.Options{}).fails(want)
	}
	loadOne(t, adjacencyJSON, format.Options{ID: "pop"}).fails(`1 node has no pop: "2"`)
	loadOne(t, adjacencyJSON, format.Options{ID: "geoid"}).fails(`it has "code", "pop"`)
	loadOne(t, strings.Replace(adjacencyJSON, "08", "07", 1), format.Options{ID: "code"}).fails(`"0" and "1" both have the code "07"`)
}

func TestBothEndsOfAnEdgeMustAgree(t *testing.T) {
	// The keys are sorted, so the edges come before all that explains them.
	read := func(atA, atB, flags string) result {
		return loadOne(t, `{"adjacency": [[`+atA+`], [`+atB+`]], `+flags+`"nodes": [{"id": "a"}, {"id": "b"}]}`, format.Options{})
	}
	const short, long = `{"id": "b", "length": 2}`, `{"id": "a", "length": 3}`
	read(short, long, "").fails(`the edge ["a", "b"] has the length "2" among the neighbours of "a", and "3" among those of "b"`)
	read(`{"id": "b", "code": "1"}`, `{"id": "a", "code": "01"}`, "").fails("make them agree")
	read(short, long, `"directed": true, `).is("a b a-b:2", "length").noted("keeping the shortest")
	read(short, `{"id": "a", "length": 2.0, "name": "Quay"}`, "").is("a b a-b:2:Quay", "length", "name").noted()
	read("", long, "").is("a b b-a:3", "length").noted()
	read(`{"id": "b", "key": 0, "length": 3}, {"id": "b", "key": 1, "length": 2}`, `{"id": "a", "key": 1, "length": 2}, {"id": "a", "key": 0, "length": 3}`,
		`"multigraph": true, `).is("a b a-b:2", "length", "key").noted("merged 1 repeated edge")
}

func TestJSONInCodePages(t *testing.T) {
	const western = "{\"nodes\": [\n{\"id\": \"caf\xe9\"}], \"links\": []}"
	loadOne(t, western, format.Options{Encoding: "latin1"}).is("café")
	loadOne(t, western, format.Options{Encoding: "shift_jis"}).fails("line 2, byte 24: the text is not valid in the code page")
	loadOne(t, "\ufeff"+western, format.Options{}).fails("is not UTF-8")
}

func checkRoundTrip(t *testing.T, g *graphs.Graph) {
	t.Helper()
	var saved strings.Builder
	if err := format.WriteNetworkX(t.Context(), &saved, g); err != nil {
		t.Fatal(err)
	}
	r := loadOne(t, saved.String(), format.Options{})
	if r.noted(); r.err != nil || !r.graph.Equal(g) || r.graph.Frame() != g.Frame() {
		t.Errorf("got another graph or the error %v from\n%s", r.err, saved.String())
	}
}

func TestNetworkXRoundTrip(t *testing.T) {
	for _, ids := range [][]string{{"3", "-1", "0"}, {"007", "7", "\"学\"\n"}} {
		g, err := graphs.New(ids, []graphs.Edge{{U: 2, V: 1}, {U: 0, V: 2}, {U: 1, V: 0}})
		if err != nil {
			t.Fatal(err)
		}
		columns := []*graphs.Column{
			graphs.NewColumn("exact", []string{"1/3", "+.50", "123456789012345678901234567890.1"}),
			graphs.NewColumn("id", []string{"", "2", ""}),
			graphs.TextColumn("id_", []string{"1", "NaN", "1/3"}),
			graphs.NewColumn("key", []string{"", "", ""}),
			graphs.TextColumn("blank", []string{"", "", ""}),
		}
		g, _ = g.WithVertexColumns(columns...)
		g, _ = g.WithEdgeColumns(columns...)
		checkRoundTrip(t, g.WithFrame(graphs.Frame{Units: graphs.Planar, Projection: "epsg:3857"}))
	}
}

package format_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func download(elements ...string) string {
	return `{"version": 0.6, "generator": "made up", "osm3s": {"copyright": "a \"{text}\""}, "elements": [` + "\n" + strings.Join(elements, ",\n") + "\n]}"
}

// positionOf places the nodes of [extract].
func positionOf(node int) string {
	return fmt.Sprintf(`"lat": 0.00%d, "lon": 0.00%d`, (node-1)/3, (node-1)%3)
}

func joinNodes(nodes []int, form func(node int) string) string {
	parts := make([]string, len(nodes))
	for i, node := range nodes {
		parts[i] = form(node)
	}
	return strings.Join(parts, ", ")
}

func skeleton(nodes ...int) string {
	return joinNodes(nodes, func(node int) string { return fmt.Sprintf(`{"type": "node", "id": %d, %s}`, node, positionOf(node)) })
}

func geometry(nodes ...int) string {
	return `"geometry": [` + joinNodes(nodes, func(node int) string { return "{" + positionOf(node) + "}" }) + "]"
}

func jsonWay(id int, members string, nodes ...int) string {
	return fmt.Sprintf(`{"type": "way", "id": %d, "nodes": [%s], %s}`, id, joinNodes(nodes, func(node int) string { return fmt.Sprint(node) }), members)
}

const residential = `"tags": {"highway": "residential"}`

// courses lists each edge with its columns and its line, whichever way it runs.
func courses(g *graphs.Graph) (lines []string) {
	places, _ := g.Points()
	for e := range g.NumEdges() {
		u, v := g.Edge(e).U, g.Edge(e).V
		line := slices.Concat(places[u:u+1], g.Bends(e), places[v:v+1])
		if g.ID(u) > g.ID(v) {
			slices.Reverse(line)
		}
		lines = append(lines, fmt.Sprint(line, values(g.EdgeColumn, []string{"length", "bridge"}, e)))
	}
	slices.Sort(lines)
	return lines
}

func TestOverpassGivesTheStreetsOfXMLWithEveryStretchOnce(outer *testing.T) {
	testkit.Check(outer, 100, func(t *rapid.T) {
		var xml, body, geom []string
		bridged := map[[2]int]bool{} // for each stretch
		for id, nodes := range rapid.SliceOfN(rapid.SliceOfNDistinct(rapid.IntRange(1, 9), 2, 5, rapid.ID), 1, 4).Draw(t, "ways") {
			bridge := rapid.SampledFrom([]string{"no", "no", "yes"}).Draw(t, "bridge")
			tags := fmt.Sprintf(`"tags": {"highway": "primary", "bridge": %q}`, bridge)
			xml = append(xml, way(id+1, "highway=primary bridge="+bridge, nodes...))
			body = append(body, jsonWay(id+1, tags, nodes...))
			geom = append(geom, jsonWay(id+1, geometry(nodes...)+", "+tags, nodes...))
			for i := 1; i < len(nodes); i++ {
				stretch := [2]int{min(nodes[i-1], nodes[i]), max(nodes[i-1], nodes[i])}
				bridged[stretch] = bridged[stretch] || bridge == "yes"
			}
		}
		read := func(content string) *graphs.Graph {
			r := loadOne(outer, content, format.Options{Keep: "all"})
			return brute.Must(r.graph, r.err)
		}
		want, got := read(extract(xml...)), read(zipped(download(append(body, skeleton(1, 2, 3, 4, 5, 6, 7, 8, 9))...)))
		if !got.Equal(want) || !slices.Equal(courses(got), courses(want)) {
			t.Fatalf("got %v; want %v", courses(got), courses(want))
		}
		for _, g := range []*graphs.Graph{got, read(download(geom...))} {
			checkStretches(t, g, bridged)
		}
	})
}

// checkStretches asserts that the edges pass each stretch once, and are bridges if any of theirs is.
func checkStretches(t *rapid.T, g *graphs.Graph, bridged map[[2]int]bool) {
	places, _ := g.Points()
	node := func(p graphs.Point) int { return 1 + int(1000*p.X+0.5) + 3*int(1000*p.Y+0.5) }
	seen := map[[2]int]bool{}
	for e := range g.NumEdges() {
		line, bridge := slices.Concat([]graphs.Point{places[g.Edge(e).U]}, g.Bends(e), []graphs.Point{places[g.Edge(e).V]}), false
		for i := 1; i < len(line); i++ {
			stretch := [2]int{min(node(line[i-1]), node(line[i])), max(node(line[i-1]), node(line[i]))}
			if _, exists := bridged[stretch]; !exists || seen[stretch] {
				t.Fatalf("the edge %s passes %v", g.EdgeName(e), stretch)
			}
			seen[stretch], bridge = true, bridge || bridged[stretch]
		}
		if got := values(g.EdgeColumn, []string{"bridge"}, e); (got == ":yes") != bridge {
			t.Fatalf("the edge %s has the bridge %q", g.EdgeName(e), got)
		}
	}
	if len(seen) != len(bridged) {
		t.Fatalf("the edges pass %v of %v", seen, bridged)
	}
}

func TestOverpassShelters(t *testing.T) {
	const school = `"tags": {"amenity": "school", "capacity": "5"}`
	streets := jsonWay(1, residential, 1, 2, 3) + "," + jsonWay(2, residential, 2, 5, 8) + "," + skeleton(1, 2, 3, 5, 8)
	for name, shelter := range map[string]string{
		"a node":                  `{"type": "node", "id": 20, ` + positionOf(9) + ", " + school + "}",
		"out center":              jsonWay(3, `"center": {`+positionOf(9)+"}, "+school, 1, 21, 22, 1),
		"out tags center":         `{"type": "relation", "id": 3, "center": {` + positionOf(9) + "}, " + school + "}",
		"out bb":                  jsonWay(3, `"bounds": {"minlat": 0.001, "minlon": 0, "maxlat": 0.003, "maxlon": 0.002}, `+school, 20, 21),
		"out tags geom":           `{"type": "way", "id": 3, ` + geometry(7, 9, 6, 7) + ", " + school + "}",
		"out geom for a relation": `{"type": "relation", "id": 3, "members": [{"type": "way", "ref": 9, "role": "outer", ` + geometry(7, 9, 6, 7) + `}, {"type": "way", "ref": 10, "role": "inner", ` + geometry(1, 2, 1) + "}], " + school + "}",
	} {
		t.Run(name, func(t *testing.T) {
			loadOne(t, download(shelter, streets, `{"type": "count", "id": 0, "tags": {"total": "3"}}`), format.Options{Shelters: []string{"school"}}).
				is("1 2 3 8:5 1-2 2-3 2-8", "capacity").noted()
		})
	}
}

func TestOverpassForms(t *testing.T) {
	whole := download(jsonWay(1, residential, 1, 2), skeleton(1, 2))
	remarked := func(remark string) string {
		return strings.TrimSuffix(whole, "}") + fmt.Sprintf(`, "remark": %q}`, remark)
	}
	loadOne(t, remarked("runtime remark: Timeout is 180"), format.Options{}).is("1 2 1-2").noted(`the server remarked "runtime remark: Timeout is 180"`)
	loadOne(t, download(jsonWay(1, residential, 1, 2), skeleton(1, 2), `{"type": "way", "id": 1, `+residential+"}"), format.Options{}).is("1 2 1-2").noted()
	loadOne(t, download(jsonWay(1, strings.Replace(geometry(1, 2), "]", ", null]", 1)+", "+residential, 1, 2, 3)), format.Options{}).
		is("1 2 1-2").noted("cut 1 street")
	loadOne(t, download(jsonWay(1, residential, 1, 2), jsonWay(2, `"visible": false, `+residential, 2, 3), skeleton(1, 2, 3)), format.Options{}).
		is("1 2 1-2").noted("marked as deleted: way 2")
	loadOne(t, strings.Replace(twoUnits, `"properties": {`, `"properties": {"elements": [], `, 1), format.Options{}).is("1 2 1-2")
	loadOne(t, download(jsonWay(1, residential, 1, 2), skeleton(1, 2), `{"type": "Way"}`, `{"type": "area"}`), format.Options{}).
		is("1 2 1-2").noted(`skipped 1 element of an unknown type: "Way" (element 4)`)
	for content, want := range map[string]string{
		remarked(`runtime error: Query timed out in "query"`):        `map is incomplete, because the server stopped with "runtime error: Query timed out`,
		`{"elements": [], "remark": "runtime error: out of memory"}`: "is incomplete",
		download():                            "has no streets",
		whole[:len(whole)-3]:                  "cut short",
		whole + whole:                         "more follows the end",
		download(`{"type": "node", "id": 4}`): "element 1, line 2, byte 121: node 4 lacks its lat or lon",
		download(`{"type": "node", "id": 4, "lat": 135, "lon": 35}`):                      "node 4 has latitude 135",
		download(`{"type": "way", "id": 4, "center": {"lat": 135, "lon": 35}}`):           "way 4 has latitude 135",
		download(`{"type": "way", "id": 1.5}`):                                            `the id "1.5" is not a whole number`,
		download(`{"type": "way"}`):                                                       `has no "id"`,
		download(`{"id": 1}`):                                                             `has no "type"`,
		download(jsonWay(1, geometry(1), 1, 2)):                                           "way 1 has 2 nodes and 1 positions",
		download(`{"type": "way", "id": 1, ` + geometry(1, 2) + ", " + residential + "}"): `not "out tags geom"`,
	} {
		loadOne(t, content, format.Options{}).fails(want)
	}
}

var overpassSample = download(jsonWay(1, geometry(1, 2, 3, 1)+", "+residential, 1, 2, 3, 1), skeleton(1),
	`{"type": "relation", "id": 2, "center": {"lat": 0, "lon": 0}, "members": [{"type": "way", "ref": 1, "role": ""}], "tags": {"amenity": "school"}}`)

func FuzzOverpass(f *testing.F) {
	fuzzText(f, func(ctx context.Context, path string) (*graphs.Graph, error) {
		return format.Load(ctx, path, format.Options{Shelters: []string{"school"}})
	}, overpassSample)
}

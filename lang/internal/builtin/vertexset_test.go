package builtin

import (
	"os"
	"strings"
	"testing"
)

const vertexPrelude = `h = g.set("price", {0: 5, 1: 1, 2: 2, 3: 4})
a = independent_sets(h)
m = best(a - vertex_sets(h, [[]]) - family(h, [[0], [1], [2], [3]]), "price")
`

func TestFamiliesOfVertices(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, code := range []string{
		`assert m == ["1", "2"] and 1 in m and "2" in m and [2, "1"] in a and not ([0, 1] in a) and graph_of(m) == h`,
		`assert a.including(0) == a.including("0") and count(a.excluding(m[0])) == 5`,
		`assert cost_of(m[:1], "price") == 1 and cost_of(m + [3], "price") == 7 and cost_of(m, {1: 10, "2": 20}) == 30`,
		`assert {m[0]: 7}[1] == 7 and {m[0]: 7}["1"] == 7 and column(h, "price")[m[1]] == 2 and m[0] + "!" == "1!"`,
		`assert marginals(a)[0] == 2 / 7 and histogram(a, 1) == {0: 1, 1: 4, 2: 2} and ranked(a, "price", 1, descending=true) == [["0", "3"]]`,
		`assert count(a.cost_between("price", low=3, high=4)) == 2 and sample(a, 1, seed=1)[0] in a`,
		`assert family(g, members(a)) == a and vertex_covers(g, within=a) == maximal(a) and hitting_sets(maximal(cliques(g))) == maximal(a)`,
		`assert a == independent_sets(graph([[3, 2], [1, 3], [2, 0], [0, 1]])) and a < independent_sets(remove_edges(g, [[0, 1]]))`,
		`assert best(dominating_sets(g.set("p", {0: 2, 1: 1}), max_distance=2, candidates=[0, 1]), "p") == ["1"]`,
		`assert count(dominating_sets(g, candidates=[0])) == 0 and count(dominating_sets(g, candidates=[0], unreached="skip")) == 1`,
		`assert count(dominating_sets(g, max_distance=0, targets=[1])) == 8 and count(dominating_sets(g, candidates=[])) == 0`,
		`assert count(connected_sets(h, max_weight=5, weight="price")) == 5 and count(sketch(connected_sets(g).excluding(0), seed=1)) == 6`,
		`assert probability(a, 0.5) == 7 / 16 and probability(dominating_sets(g, candidates=[0, 3]), 0.5) == 1 / 16`,
		`t = signed(g, [[["+", 0], ["-", 3]]]); assert a.restrict(t) == family(g, [[0]]) and count(upward(t)) == 4 and signed(g, members(t)) == t`,
		`d = digraph([[0, 1], [1, 0], [1, 2], [2, 0]]); assert vertex_sets(cycles(d)) == vertex_sets(d, [[0, 1], [0, 1, 2]])`,
		`two = graph([[0, 1], [0, 1], [1, 2]], parallel=true); assert vertex_sets(matchings(two)) == vertex_sets(two, [[], [0, 1], [1, 2]])`,
		`save(a, "a.kwd"); assert load("a.kwd") == a and best(load("a.kwd").including(3), "price") == ["3"]`,
		`t = signed(g, [[["-", 3]]]); save(t, "t.kwd"); assert load("t.kwd") == t`,
	} {
		if err := onSquare(t, vertexPrelude+code); err != nil {
			t.Errorf("%s: %v", code, err)
		}
	}
}

func TestSetsOfVerticesInFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ call, path, want string }{
		{"save(m", "m.csv", ",1\n2,"},
		{"save(m[1:]", "m.json", "[\n  \"2\"\n]\n"},
		{"save(m", "m.geojson", `"price": 2}, "geometry": {"type": "MultiPolygon"`},
		{"save(best(a, 1)", "none.json", "[\n]\n"},
		{"draw(m", "m.svg", "chosen vertices"},
		{"draw(m", "m.html", `"chosenVertices":[1,2]`},
		{"draw(a", "a.svg", "Share of members that hold it"},
		{"draw(a.including(0)", "a.html", `"vertexShares":[1,0,0,0.5]`},
		{"draw(sketch(independent_sets(grid(4, 4)), width=2, runs=9, seed=1)", "s.svg", "over the vertex sets that a sketch found"},
	} {
		err := onSquare(t, vertexPrelude+c.call+`, "`+c.path+`")`)
		if got, _ := os.ReadFile(c.path); err != nil || !strings.Contains(string(got), c.want) {
			t.Errorf("%s: got %v and %.500s, want %s", c.path, err, got, c.want)
		}
	}
}

func TestErrorsOfFamiliesOfVertices(t *testing.T) {
	for code, want := range map[string]string{
		`a & matchings(g)`:                                   "cannot combine a family over the vertices of a graph of 4 vertices and 4 edges with one over the edges",
		`a | cliques(grid(1, 3))`:                            "cannot combine",
		`cliques(g, within=matchings(g))`:                    "the edges of",
		`a.including([0, 1])`:                                "the items here are vertices, and this is a list",
		`a.excluding(9)`:                                     `"9"`,
		`[0.5] in a`:                                         "whose ids are texts or integers",
		`family(g, [[0], [[0, 1]]])`:                         "the items here are vertices",
		`signed(g, [[["+", 0], 1]])`:                         `a signed vertex is written ["+", v]`,
		`best(a.including(0), "length")`:                     "length",
		`best(cliques(g.set("p", {0: 1, 2: 1, 3: 1})), "p")`: `vertex "1" has no p`,
		`plan(m)`:                             "a set of vertices is no plan",
		`induced(matchings(g))`:               "needs sets of a graph's vertices",
		`vertex_sets(a)`:                      "needs sets of a graph's edges",
		`vertex_sets(3)`:                      "a must be a family of edges or a graph",
		`vertex_sets(matchings(g), [[0]])`:    "sets goes with a graph",
		`dominating_sets(g, max_distance=-1)`: "max_distance must be 0 or more, not -1",
		`dominating_sets(g, length="time")`:   "length measures max_distance, which is not given",
		`dominating_sets(g, unreached="no")`:  `unreached can only be "skip"`,
	} {
		if err := onSquare(t, vertexPrelude+code); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", code, err, want)
		}
	}
}

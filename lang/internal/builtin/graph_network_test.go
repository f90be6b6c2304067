package builtin

import (
	"strings"
	"testing"
)

const networks = `d = digraph([[0, 1, 5], [1, 0, 2], [1, 2]])
m = graph([[0, 1, 5], [1, 0, 2], [1, 2]], parallel=true)
`

func TestDigraphsAndMultigraphs(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, code := range []string{
		`assert str(d) == "digraph of 3 vertices and 3 arcs, with population and length"`,
		`assert edges(m) == [["0", "1", "#1"], ["1", "0", "#2"], ["1", "2"]] and [2, 1] in edges(m) and not ([2, 1] in edges(d))`,
		`assert d != m and undirected(d) == undirected(m) and total(d, "length") == 8 and columns(m) == ["population", "length"]`,
		`assert column(d, "length")[[1, 0]] == 2 and column(m, "length")[[1, 0, "#2"]] == 2`,
		`assert column(m.set("risk", {[0, 1, "#2"]: 0.5}), "risk") == {["1", "0", "#2"]: 0.5}`,
		`assert d.set("population", {1: 7}).total("population") == 9 and d.set("population", {1: 1}) == d`,
		`assert edges(d.remove_edges([[0, 1]])) == [["1", "0"], ["1", "2"]] and edges(d.subgraph([1, 2])) == [["1", "2"]]`,
		`assert m.remove_edges([[0, 1, "#1"]]).total("length") == 3 and len(edges(m.add_edges([[2, 1, 4]]))) == 4`,
		`assert len(components(m)) == 1 and largest_component(m) == m`,
		`assert total(graph(edges(m), parallel=true), "length") == 3`,
		`a = family(d, [[[0, 1]], [[1, 0]]]); assert best(a, "length") == [["1", "0"]] and graph_of(a) == d`,
		`assert cost_of([[0, 1], [1, 0]], column(d, "length")) == 7`,
		`assert count(upward(signed(m, [[["+", [0, 1, "#1"]], ["-", [2, 1]]]]))) == 2`,
		`save(d, "d"); save(m, "m.json"); assert load("d", directed=true) == d and load("m.json", parallel=true) == m`,
		`a = family(m, [[[0, 1, "#2"]]]); save(a, "a.kwd"); assert load("a.kwd") == a`,
		`a = family(d, [[[0, 1]]]); draw(d, "d.html"); draw(a, "a.svg", as="map"); draw(best(a, 1), "b.svg")`,
	} {
		if err := onSquare(t, networks+strings.ReplaceAll(code, "; ", "\n")); err != nil {
			t.Error(err)
		}
	}
	for code, want := range map[string]string{
		`digraph([[0, 1], [0, 1]])`:            "parallel=true",
		`d.remove_edges([[2, 1]])`:             `no arc ["2", "1"], only ["1", "2"]`,
		`m.remove_edges([[0, 1]])`:             `2 parallel edges ["0", "1"]; say which`,
		`m.remove_edges([[0, 1, 2]])`:          `[a, b, "#2"] for the second`,
		`m.remove_edges([[0, 1, "#3"]])`:       `the last is "#2"`,
		`partitions(d)`:                        "needs an undirected graph",
		`partitions(m)`:                        "needs a simple graph",
		`graph_of([edges(d)[2], edges(m)[2]])`: "two different graphs",
		`plan(best(family(d, [[[0, 1]]]), 1))`: "a plan is made on a simple undirected graph",
	} {
		if err := onSquare(t, networks+code); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %s", code, err, want)
		}
	}
}

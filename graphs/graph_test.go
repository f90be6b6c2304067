package graphs_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/work"
)

// valid unwraps the result of a call that a test relies on.
func valid[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func errorOf[T any](_ T, err error) error { return err }

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v; want one with %s", err, text)
	}
}

func wantPrinted(t *testing.T, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("got %v; want %s", got, want)
	}
}

func TestNewRefusesWhatIsNotSimple(t *testing.T) {
	ab := []string{"a", "b"}
	wantError(t, errorOf(graphs.New([]string{"a", ""}, nil)), "vertex number 2 has an empty id")
	wantError(t, errorOf(graphs.New([]string{"a", "b", "a"}, nil)), `"a" is repeated`)
	wantError(t, errorOf(graphs.New(ab, []graphs.Edge{{U: 0, V: 2}})), "there are only 2")
	wantError(t, errorOf(graphs.New(ab, []graphs.Edge{{U: 1, V: 1}})), `["b", "b"] joins a vertex to itself`)
	wantError(t, errorOf(graphs.New(ab, []graphs.Edge{{U: 0, V: 1}, {U: 1, V: 0}})), `["b", "a"] is repeated`)
}

func TestArcsAndComponentsAgreeWithAMatrix(t *testing.T) {
	testkit.Check(t, 300, func(t *rapid.T) {
		n := rapid.IntRange(0, 8).Draw(t, "n")
		var (
			ids   []string
			edges []graphs.Edge
			label [8]int // the least vertex that each is joined to
		)
		edgeOf := map[[2]int]int{}
		for v := range n {
			ids, label[v] = append(ids, strconv.Itoa(v)), v
			for u := range v {
				if rapid.IntRange(0, 3).Draw(t, "edge") == 0 {
					edgeOf[[2]int{u, v}], edges = len(edges), append(edges, graphs.Edge{U: v, V: u})
				}
			}
		}
		for range n {
			for _, e := range edges {
				least := min(label[e.U], label[e.V])
				label[e.U], label[e.V] = least, least
			}
		}
		g := valid(graphs.New(ids, edges))
		for u := range n {
			for v := range n {
				want, exists := edgeOf[[2]int{min(u, v), max(u, v)}]
				if e, ok := g.EdgeBetween(u, v); ok != exists || e != want {
					t.Fatalf("EdgeBetween(%d, %d) = %d, %v", u, v, e, ok)
				}
			}
		}
		for _, component := range g.Components() {
			n -= len(component)
			for _, v := range component {
				if label[v] != component[0] {
					t.Fatalf("vertex %d is in %v", v, component)
				}
			}
		}
		if n != 0 {
			t.Fatalf("the components miss %d vertices", n)
		}
	})
}

func TestGrid(t *testing.T) {
	g := valid(graphs.Grid(2, 3))
	wantPrinted(t, g, "graph of 6 vertices and 7 edges")
	wantPrinted(t, g.Arcs(1), "[{0 0} {2 2} {4 3}]")
	wantPrinted(t, []string{valid(g.VertexColumn("x")).Text(2), valid(g.VertexColumn("y")).Text(2)}, "[2 1]")
	wantPrinted(t, []*big.Rat{valid(g.Total("population")), valid(g.Total("length"))}, "[6/1 7/1]")
	wantPrinted(t, valid(graphs.Grid(1, 1)), "graph of 1 vertex and 0 edges")
	wantError(t, errorOf(graphs.Grid(0, 3)), "at least 1 row")
	for _, side := range []int{2049, math.MaxInt} {
		if _, err := graphs.Grid(side, side); !errors.Is(err, work.ErrLimit) {
			t.Errorf("a grid of side %d gave %v; want a limit", side, err)
		}
	}
}

func TestFromLinks(t *testing.T) {
	links := []graphs.Link{{From: "a", To: "b", Length: big.NewRat(1, 3)}, {From: "b", To: "c"}}
	g := valid(graphs.FromLinks(links, []string{"lone", "c"}))
	wantPrinted(t, []string{g.ID(0), g.ID(1), g.ID(2), g.ID(3)}, "[lone c a b]")
	wantPrinted(t, valid(g.Lengths("")), "[1/3 1/1]")
	wantPrinted(t, g.Components(), "[[0] [1 2 3]]")
	wantError(t, errorOf(graphs.FromLinks(links, []string{"c", "c"})), `"c" is repeated`)
	wantError(t, errorOf(graphs.FromLinks([]graphs.Link{{From: "a"}}, nil)), "empty vertex id")
	links[1].Length = new(big.Rat)
	wantError(t, errorOf(graphs.FromLinks(links, nil)), `the length of the edge ["b", "c"] is 0`)
}

func TestSubgraphKeepsColumnsAndOrder(t *testing.T) {
	g := valid(graphs.Grid(2, 3))
	h := g.Subgraph([]int{5, 0, 2})
	wantPrinted(t, []any{h, h.EdgeName(0), valid(h.Total("x"))}, `[graph of 3 vertices and 1 edge ["2", "5"] 4/1]`)
	if g.SameEdges(h) || !g.SameEdges(valid(graphs.Grid(2, 3))) || g.SameEdges(valid(graphs.Grid(3, 2))) {
		t.Error("SameEdges does not follow the edges")
	}
}

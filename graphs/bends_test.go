package graphs_test

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func TestBendsFollowTheirEdges(t *testing.T) {
	testkit.Check(t, 300, func(t *rapid.T) {
		g := brute.Graph(t, 7, 12)
		n := g.NumVertices()
		g = brute.Must(g.WithVertexColumns(brute.Column(t, "x", n, "1", "2"), brute.Column(t, "y", n, "1", "2")))
		bends, want := make([][]graphs.Point, g.NumEdges()), map[string][]graphs.Point{}
		for e := range bends {
			for i := range rapid.IntRange(0, 3).Draw(t, "bends") {
				bends[e] = append(bends[e], graphs.Point{X: float64(e), Y: float64(i)})
			}
			want[g.EdgeName(e)] = bends[e]
		}
		g = brute.Must(g.WithBends(bends))
		some := func(n int) (picked []int) {
			for i := range n {
				if rapid.IntRange(0, 3).Draw(t, "pick") > 0 {
					picked = append(picked, i)
				}
			}
			return picked
		}
		for step := 0; step < 4 && g.NumVertices() > 0; step++ {
			vertex := rapid.IntRange(0, g.NumVertices()-1)
			u, v := vertex.Draw(t, "u"), vertex.Draw(t, "v")
			switch rapid.IntRange(0, 4).Draw(t, "edit") {
			case 0:
				g = g.Subgraph(some(g.NumVertices()))
			case 1:
				g = g.WithoutEdges(some(g.NumEdges()))
			case 2:
				if h, err := g.WithEdges([]graphs.Link{{From: g.ID(u), To: g.ID(v)}}); err == nil {
					g, want[h.EdgeName(g.NumEdges())] = h, nil
				}
			case 3:
				g = brute.Must(g.WithNumbers("c"+strconv.Itoa(step), map[string]*big.Rat{g.ID(v): big.NewRat(1, 1)}))
			case 4:
				g = brute.Must(g.WithNumbers("x", map[string]*big.Rat{g.ID(v): big.NewRat(int64(10+step), 1)}))
				for _, arc := range g.Arcs(v) {
					want[g.EdgeName(int(arc.Edge))] = nil
				}
			}
			bent := false
			for e := range g.NumEdges() {
				if !slices.Equal(g.Bends(e), want[g.EdgeName(e)]) {
					t.Fatalf("the edge %s bends at %v; want %v", g.EdgeName(e), g.Bends(e), want[g.EdgeName(e)])
				}
				bent = bent || len(g.Bends(e)) > 0
			}
			if g.HasBends() != bent {
				t.Fatalf("HasBends is %t", !bent)
			}
		}
	})
}

func TestBadBends(t *testing.T) {
	g := brute.Must(graphs.Grid(1, 2))
	for _, bends := range [][][]graphs.Point{nil, {{{X: math.NaN()}}}, {{{Y: math.Inf(1)}}}} {
		if _, err := g.WithBends(bends); err == nil {
			t.Errorf("%v was taken", bends)
		}
	}
}

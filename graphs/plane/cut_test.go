package plane

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/work"
)

// curveGraph returns a connected plane graph of about the given size at most: a
// triangulation with some edges divided, or a lattice, and either less some edges.
func curveGraph(r *rand.Rand, size int) *graphs.Graph {
	var g *graphs.Graph
	if r.IntN(3) == 0 {
		rows := 1 + r.IntN(min(size/3, 7))
		g = must(graphs.TriangularGrid(rows, 1+r.IntN(size/rows)))
	} else {
		n := 4 + r.IntN(size-3)
		edges := triangulation(r, n)
		for spare := r.IntN(size - n + 1); spare > 0; spare-- {
			e := &edges[r.IntN(len(edges))]
			rest := graphs.Edge{U: n, V: e.V}
			e.V = n
			edges, n = append(edges, rest), n+1
		}
		g = unplaced(n, shuffled(r, n, edges))
	}
	for tries := r.IntN(1 + r.IntN(1+g.NumEdges())); tries > 0; tries-- {
		if h := g.WithoutEdges([]int{r.IntN(g.NumEdges())}); h.CheckConnected() == nil {
			g = h
		}
	}
	return g
}

func curveDistances(g *graphs.Graph) [][]int {
	n := g.NumVertices()
	d := make([][]int, n)
	for v := range d {
		d[v] = slices.Repeat([]int{n}, n)
		d[v][v] = 0
		for _, arc := range g.Arcs(v) {
			d[v][arc.To] = 1
		}
	}
	for via := range n {
		for u := range n {
			for v := range n {
				d[u][v] = min(d[u][v], d[u][via]+d[via][v])
			}
		}
	}
	return d
}

func cutIsConvex(d [][]int, side func(v int) int) bool {
	for u := range d {
		for v := range u {
			for via := 0; via < len(d) && side(u) == side(v); via++ {
				if side(via) != side(u) && d[u][via]+d[via][v] == d[u][v] {
					return false
				}
			}
		}
	}
	return true
}

// checkCuts checks that the cuts are distinct, have two connected sides, and have curves that run from face to face across their edges.
func checkCuts(t failer, g *graphs.Graph, cuts []Cut) {
	t.Helper()
	e, seen := must(Embed(context.Background(), g)), map[string]bool{}
	for _, cut := range cuts {
		sides := cut.Plan.Vertices()
		if seen[fmt.Sprint(sides)] || cut.Plan.ZoneOf(0) != 0 || len(g.Subgraph(sides[0]).Components()) != 1 || len(g.Subgraph(sides[1]).Components()) != 1 {
			t.Fatalf("%v: the cut %v is repeated, or a side is empty or in pieces", edgesOf(g), sides)
		}
		seen[fmt.Sprint(sides)] = true
		var between []int
		for edge, ends := range edgesOf(g) {
			if cut.Plan.ZoneOf(ends.U) != cut.Plan.ZoneOf(ends.V) {
				between = append(between, edge)
			}
		}
		if !slices.Equal(between, slices.Sorted(slices.Values(cutEdges(cut.Curve)))) {
			t.Fatalf("%v: the curve is %v, and the cut %v", edgesOf(g), cut.Curve, between)
		}
		faces := func(edge int) []int { return []int{e.Face(int32(2 * edge)), e.Face(int32(2*edge + 1))} }
		for i, edge := range cut.Curve[1:] {
			if before := faces(cut.Curve[i]); !slices.Contains(before, faces(edge)[0]) && !slices.Contains(before, faces(edge)[1]) {
				t.Fatalf("%v: the curve %v jumps", edgesOf(g), cut.Curve)
			}
		}
	}
}

func TestConvexCutsAndLabels(t *testing.T) {
	testkit.Check(t, testkit.Size(40, 400), func(t *rapid.T) {
		ctx := context.Background()
		whole := curveGraph(seeded(t), 45)
		g := must(WellArranged(ctx, whole))
		if _, err := ConvexCuts(ctx, whole); (err == nil) != (g == whole) || g.NumVertices() != whole.NumVertices() {
			t.Fatalf("%v became %v, and its error is %v", whole, g, err)
		}
		d, cuts, labels := curveDistances(g), must(ConvexCuts(ctx, g)), must(CubeLabels(ctx, g))
		checkCuts(t, g, cuts)
		for _, cut := range cuts {
			if !cutIsConvex(d, cut.Plan.ZoneOf) {
				t.Fatalf("%v: %v is not convex", edgesOf(g), cut.Plan.Vertices())
			}
		}
		for u := range labels {
			for v := range u {
				differ := 0
				for i := range labels[u] {
					differ += int(labels[u][i] ^ labels[v][i])
				}
				if differ != 2*d[u][v] {
					t.Fatalf("%v: %d and %d are %d apart, and have the labels %s and %s", edgesOf(g), u, v, d[u][v], labels[u], labels[v])
				}
			}
		}
	})
}

func TestNoConvexCutIsMissed(t *testing.T) {
	testkit.Check(t, testkit.Size(500, 5000), func(t *rapid.T) {
		r := seeded(t)
		g := must(WellArranged(context.Background(), curveGraph(r, 5+r.IntN(8))))
		d, want := curveDistances(g), 0
		for set := 1; set < 1<<(g.NumVertices()-1); set++ {
			if cutIsConvex(d, func(v int) int { return set >> v & 1 }) {
				want++
			}
		}
		if got := len(must(ConvexCuts(context.Background(), g))); got != want {
			t.Fatalf("%v: %d convex cuts, want %d", edgesOf(g), got, want)
		}
	})
}

func curveClique(n int) *graphs.Graph {
	var edges []graphs.Edge
	for u := range n {
		for v := range u {
			edges = append(edges, graphs.Edge{U: v, V: u})
		}
	}
	return unplaced(n, edges)
}

// Glantz and Meyerhenke claim that the alternating paths give all convex cuts. K4 is the smallest graph where they do not.
func TestConvexCutsThatDoNotAlternate(t *testing.T) {
	g := curveClique(4)
	if curves, convex := must(CurveCuts(t.Context(), g)), must(ConvexCuts(t.Context(), g)); len(curves) != 3 || len(convex) != 7 {
		t.Errorf("%d curve cuts and %d convex cuts, want 3 and 7", len(curves), len(convex))
	}
}

func TestCurveCutsAndBestCut(t *testing.T) {
	testkit.Check(t, testkit.Size(60, 600), func(t *rapid.T) {
		r := seeded(t)
		g := curveGraph(r, 45)
		cells := make([]string, g.NumVertices())
		for v := range cells {
			cells[v] = strconv.Itoa(r.IntN(4))
		}
		g = must(g.WithVertexColumns(graphs.NewColumn("w", cells)))
		cuts, tolerance := must(CurveCuts(context.Background(), g)), big.NewRat(r.Int64N(12), 10+r.Int64N(30))
		checkCuts(t, g, cuts)
		low, high := must(g.Weights("w")).Balanced(2, tolerance)
		var want *Cut
		for _, cut := range cuts {
			uneven := slices.ContainsFunc(must(cut.Plan.Weights("w")), func(w *big.Rat) bool { return w.Num().Int64() < low || w.Num().Int64() > high })
			if !uneven && (want == nil || len(cutEdges(cut.Curve)) < len(cutEdges(want.Curve))) {
				want = &cut
			}
		}
		if got := must(BestCut(context.Background(), g, tolerance, "w")); (got == nil) != (want == nil) || got != nil && !got.Plan.Equal(want.Plan) {
			t.Fatalf("%v: the best cut is %v, want %v", edgesOf(g), got, want)
		}
		n := 1 + r.IntN(6)
		near := must(CutsNear(context.Background(), g, must(g.Weights("w")).Of, low, high, n))
		checkCuts(t, g, near)
		if len(near) != min(n, len(cuts)) || want != nil && !near[0].Plan.Equal(want.Plan) {
			t.Fatalf("%v: the %d nearest cuts are %v, and the best is %v", edgesOf(g), n, near, want)
		}
	})
}

func TestCutsOfTreesAndHangingBlocks(t *testing.T) {
	// A triangle and a bridge hang inside a square.
	points := [][2]float64{{0, 0}, {9, 0}, {9, 9}, {0, 9}, {4, 1}, {1, 4}, {6, 6}}
	nested := placed(unplaced(7, []graphs.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 0}, {U: 0, V: 4}, {U: 4, V: 5}, {U: 5, V: 0}, {U: 2, V: 6}}),
		func(v int) (x, y float64) { return points[v][0], points[v][1] })
	for g, want := range map[*graphs.Graph]int{unplaced(0, nil): 0, unplaced(1, nil): 0, must(graphs.Grid(1, 5)): 4, nested: 6} {
		if got := len(must(ConvexCuts(t.Context(), g))); got != want || len(must(CubeLabels(t.Context(), g))) != g.NumVertices() {
			t.Errorf("%v has %d convex cuts, want %d", g, got, want)
		}
	}
}

func TestCutsRefuse(t *testing.T) {
	ctx := t.Context()
	apart := unplaced(5, []graphs.Edge{{U: 0, V: 1}, {U: 2, V: 3}})
	if _, err := CurveCuts(ctx, apart); err == nil || err.Error() != apart.CheckConnected().Error() {
		t.Errorf("a disconnected graph: %v", err)
	}
	if _, err := WellArranged(ctx, curveClique(5)); !errors.Is(err, ErrNonPlanar) {
		t.Errorf("K5: %v", err)
	}
	k23 := unplaced(5, []graphs.Edge{{U: 0, V: 2}, {U: 0, V: 3}, {U: 0, V: 4}, {U: 1, V: 2}, {U: 1, V: 3}, {U: 1, V: 4}})
	if _, err := CubeLabels(ctx, k23); !errors.Is(err, ErrNotWellArranged) || !strings.Contains(err.Error(), `"1"`) || !strings.Contains(err.Error(), "plane.CurveCuts") {
		t.Errorf("K2,3: %v", err)
	}
	if _, err := BestCut(ctx, k23, big.NewRat(-1, 10), graphs.Unweighted); err == nil || !strings.Contains(err.Error(), "at least 0") {
		t.Errorf("a negative tolerance: %v", err)
	}
	long, tight := must(graphs.Grid(1, 100_000)), work.With(ctx, work.Limits{Memory: 1 << 30, Threads: 1})
	_, cutsErr := CurveCuts(tight, long)
	_, labelsErr := CubeLabels(tight, long)
	if cutsErr == nil || labelsErr == nil || must(BestCut(tight, long, new(big.Rat), "")) == nil {
		t.Errorf("only the best cut of a long path fits in memory: %v, %v", cutsErr, labelsErr)
	}
}

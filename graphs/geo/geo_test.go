package geo_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/graphs/geo"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit"
)

// A tally counts what a test has seen, to show that it saw each kind.
type tally struct{ made, refused, pockets int }

// walk tries random moves across the borders of a contiguous plan, and holds the
// answers to a plain search. It compares pockets every so many moves, if touches is not nil.
func (seen *tally) walk(t *testing.T, p *graphs.Plan, touches [][]int32, moves, every int, r *random.Source) {
	t.Helper()
	if p.CutEdges() == 0 {
		return
	}
	g, s := must(geo.New(t.Context(), p)), newPlain(p)
	for move := 0; move < moves; {
		edge := s.graph.Edge(r.Below(s.graph.NumEdges()))
		if r.Below(2) == 0 {
			edge.U, edge.V = edge.V, edge.U
		}
		v, from, to := edge.U, s.zoneOf[edge.U], s.zoneOf[edge.V]
		if from == to {
			continue
		}
		if touches != nil && move%every == 0 {
			got, want := must(g.Pockets(t.Context())), s.pockets(touches)
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("after %d moves the pockets are %v, want %v", move, got, want)
			}
			seen.pockets += len(slices.Concat(got...))
		}
		move++
		want := s.connectedAfter(v, to, from)
		if g.CanMove(v, int(to)) != want {
			t.Fatalf("move %d, of vertex %s to zone %d: CanMove is %v", move, s.graph.ID(v), to, !want)
		}
		if !want {
			seen.refused++
			continue
		}
		if err := g.Move(v, int(to)); err != nil {
			t.Fatal(err)
		}
		s.move(v, to)
		seen.made++
	}
}

func (seen *tally) check(t *testing.T, pockets int) {
	t.Helper()
	if seen.made < 1000 || seen.refused < 1000 || seen.pockets < pockets {
		t.Errorf("the test saw too little: %+v", *seen)
	}
}

// nested returns the zones of a grid in rings, with single cells as zones of their own.
func nested(rows, cols int, r *random.Source) []int32 {
	zoneOf, width := make([]int32, rows*cols), 1+r.Below(3)
	for v := range zoneOf {
		zoneOf[v] = int32(min(v/cols, v%cols, rows-1-v/cols, cols-1-v%cols) / width)
	}
	for range r.Below(6) {
		zoneOf[r.Below(len(zoneOf))] = slices.Max(zoneOf) + 1
	}
	return zoneOf
}

// pieces returns the plan whose zones are the connected pieces of the given ones.
func pieces(g *graphs.Graph, zoneOf func(v int) int32) *graphs.Plan {
	var inside []int
	for e := range g.NumEdges() {
		if zoneOf(g.Edge(e).U) == zoneOf(g.Edge(e).V) {
			inside = append(inside, e)
		}
	}
	return graphs.PlanOfEdges(g, inside)
}

func TestNestedZonesOnGrids(t *testing.T) {
	t.Parallel()
	r, seen := random.New(1, 0), tally{}
	for i := range testkit.Size(300, 5000) {
		rows, cols := 3+r.Below(10), 3+r.Below(10)
		var cells []int
		for cell := range rows * cols {
			if r.Below(20) >= i%3*3 { // A third of the grids have no lakes.
				cells = append(cells, cell)
			}
		}
		g, zoneOf := must(graphs.Grid(rows, cols)).Subgraph(cells), nested(rows, cols, r)
		if i%6 == 0 { // Without shapes, pockets come from the embedding.
			g = must(g.WithShapes(make([]graphs.Shape, len(cells))))
		}
		seen.walk(t, pieces(g, func(v int) int32 { return zoneOf[cells[v]] }), cellTouches(rows, cols, cells), 300, 10, r)
	}
	if seen.check(t, testkit.Size(500, 10000)); testkit.IsSlow() && seen.made+seen.refused < 1_000_000 {
		t.Errorf("fewer than a million moves: %+v", seen)
	}
}

func TestCensusBlocks(t *testing.T) {
	testkit.Slow(t)
	for _, c := range []struct {
		city, adjacency string
		moves           int
	}{{"providence", "rook", 400_000}, {"denver", "rook", 400_000}, {"providence", "queen", 50_000}} {
		t.Run(c.city+" "+c.adjacency, func(t *testing.T) {
			t.Parallel()
			g := must(format.Load(t.Context(), testkit.Shared(t, "data", "maps", c.city+"-blocks.zip"), format.Options{Adjacency: c.adjacency}))
			r, seen, touches := random.New(2, 0), tally{}, shapeTouches(g)
			for range 10 {
				zoneOf := grown(g, g.NumVertices()/100, r)
				for i := range int32(60) {
					zoneOf[r.Below(len(zoneOf))] = -1 - i
				}
				seen.walk(t, pieces(g, func(v int) int32 { return zoneOf[v] }), touches, c.moves/10, 4000, r)
			}
			seen.check(t, 200)
		})
	}
}

func randomGraph(r *random.Source) *graphs.Graph {
	ids := make([]string, 2+r.Below(14))
	var edges []graphs.Edge
	degree := 1 + r.Below(6)
	for v := range ids {
		ids[v] = strconv.Itoa(v)
		for u := range v {
			if r.Below(len(ids)) < degree {
				edges = append(edges, graphs.Edge{U: u, V: v})
			}
		}
	}
	return must(graphs.New(ids, edges))
}

func TestAnyGraphAndAnyPlan(t *testing.T) {
	t.Parallel()
	r, seen := random.New(3, 0), tally{}
	var nonPlanar, disconnected, mended int
	for range 3000 {
		g := randomGraph(r)
		if _, err := plane.Embed(t.Context(), g); err != nil {
			nonPlanar++
		}
		if g.CheckConnected() != nil {
			disconnected++
		}
		zoneOf := grown(g, 1+r.Below(4), r)
		seen.walk(t, planOf(g, zoneOf), nil, 100, 0, r)

		for range r.Below(3) {
			zoneOf[r.Below(len(zoneOf))] = int32(r.Below(4))
		}
		p := planOf(g, zoneOf)
		s, all := newPlain(p), make([]int32, len(p.Zones()))
		for zone := range all {
			all[zone] = int32(zone)
		}
		geograph := must(geo.New(t.Context(), p))
		for range 40 {
			v, to := r.Below(len(zoneOf)), r.Below(len(all))
			want := s.connectedAfter(v, int32(to), all...)
			if geograph.CanMove(v, to) != want || (geograph.Move(v, to) == nil) != want {
				t.Fatalf("in %v, moving %d to %d should be %v", s.zoneOf, v, to, want)
			}
			if want {
				if !s.connectedAfter(v, s.zoneOf[v], all...) {
					mended++
				}
				s.move(v, int32(to))
			}
		}
	}
	if seen.check(t, 0); min(nonPlanar, disconnected, mended) < 100 {
		t.Errorf("only %d graphs were not planar, %d not connected, and %d plans mended", nonPlanar, disconnected, mended)
	}
}

func TestMoveSaysWhyNot(t *testing.T) {
	for _, c := range []struct {
		picture string
		v, zone int
		want    string
	}{
		{"001", 0, 1, `cannot move vertex "0" to zone 1: it has no neighbour in that zone`},
		{"001", 2, 0, "zone 1 would be empty"},
		{"000 111", 1, 1, "zone 0 would fall into 2 pieces"},
		{"01122.0", 2, 2, "zone 0 is not contiguous, and would still be in 2 pieces"},
		{"0022", 1, 2, "zone 1 is empty, and would stay so"},
		{"01", 2, 0, "there are 2 vertices and 2 zones"},
		{"01", 0, -1, "there are 2 vertices and 2 zones"},
	} {
		g := must(geo.New(t.Context(), drawn(c.picture)))
		if err := g.Move(c.v, c.zone); err == nil || !strings.Contains(err.Error(), c.want) || g.CanMove(c.v, c.zone) {
			t.Errorf("%s: got %v, want %s", c.picture, err, c.want)
		}
	}
}

// Were the lake taken for the outside, the top cell would seem to hold the ring together.
func TestLakeIsNotTheOutside(t *testing.T) {
	if !must(geo.New(t.Context(), drawn("111 000 0.0 000"))).CanMove(4, 1) {
		t.Error("the ring can spare any one cell")
	}
}

// A unit in two pieces is one vertex, through which its zone is connected. Its
// outline shows no way around the middle unit, but the graph has one.
func TestUnitInTwoPiecesJoinsItsZone(t *testing.T) {
	g := must(graphs.New(strings.Fields("ends west middle east north"), []graphs.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 0}, {U: 2, V: 4}}))
	g = must(g.WithShapes([]graphs.Shape{
		{{box(0, 0, 1, 1)}, {box(4, 0, 5, 1)}}, {{box(1, 0, 2, 1)}}, {{box(2, 0, 3, 1)}}, {{box(3, 0, 4, 1)}}, {{box(2, 1, 3, 2)}},
	}))
	if !must(geo.New(t.Context(), planOf(g, []int32{0, 0, 0, 0, 1}))).CanMove(2, 1) {
		t.Error("the zone can spare its middle unit")
	}
}

func box(west, south, east, north float64) graphs.Ring {
	return graphs.Ring{{X: west, Y: south}, {X: east, Y: south}, {X: east, Y: north}, {X: west, Y: north}}
}

func TestPocketsOfShapes(t *testing.T) {
	hole := func(ring graphs.Ring) graphs.Ring {
		slices.Reverse(ring)
		return ring
	}
	frame := graphs.Shape{{box(0, 0, 9, 9), hole(box(1, 1, 8, 8))}}
	for name, c := range map[string]struct {
		shapes []graphs.Shape
		want   string
	}{
		"an enclave in a unit on the coast": {[]graphs.Shape{frame, {{box(1, 1, 8, 8)}}}, "[[[1]] []]"},
		"islands in a lake and at sea":      {[]graphs.Shape{frame, {{box(2, 2, 3, 3)}}, {{box(5, 2, 6, 4)}}, {{box(11, 2, 12, 3)}}}, "[[[1 2]] [] [] []]"},
		"corners in the middle of sides":    {[]graphs.Shape{frame, {{box(1, 1, 4, 8)}}, {{box(4, 1, 8, 3)}}, {{box(4+1e-15, 3, 8, 8)}}}, "[[[1 2 3]] [] [] []]"},
		"a unit with a piece outside":       {[]graphs.Shape{frame, {{box(1, 1, 8, 8)}, {box(9, 0, 10, 1)}}}, "[[] []]"},
		"a unit without a shape":            {[]graphs.Shape{frame, nil}, "[[] []]"},
		"borders that cross":                {[]graphs.Shape{frame, {{box(0.5, 2, 3, 3)}}, {{box(8.5, 2, 12, 3)}}}, "[[[1]] [] []]"},
		"a gap that ends on the coast":      {[]graphs.Shape{{{box(0, 0, 9, 9), hole(graphs.Ring{{X: 4, Y: 0}, {X: 8, Y: 8}, {X: 1, Y: 8}})}}, {{box(4, 5, 5, 6)}}}, "[[] []]"},
	} {
		ids := strings.Fields("a b c d")[:len(c.shapes)]
		p := graphs.PlanOfEdges(must(must(graphs.New(ids, nil)).WithShapes(c.shapes)), nil)
		if got := fmt.Sprint(must(must(geo.New(t.Context(), p)).Pockets(t.Context()))); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestPocketsNeedShapesOrAPlane(t *testing.T) {
	k33 := must(must(graphs.TriangularGrid(2, 3)).WithEdges([]graphs.Link{{From: "0", To: "5"}, {From: "2", To: "3"}}))
	if _, err := must(geo.New(t.Context(), graphs.PlanOfEdges(k33, nil))).Pockets(t.Context()); !errors.Is(err, plane.ErrNonPlanar) {
		t.Errorf("got %v", err)
	}
}

// quarters returns four square zones with ragged borders, and the moves across those.
func quarters(tb testing.TB, side int) (g *geo.Graph, s *plain, moves [][2]int) {
	grid, r := must(graphs.Grid(2*side, 2*side)), random.New(4, 0)
	g = must(geo.New(tb.Context(), pieces(grid, func(v int) int32 { return int32(v/(2*side*side)*2 + v/side%2) })))
	for range 6 {
		for _, move := range moves {
			if r.Below(3) == 0 && g.CanMove(move[0], move[1]) {
				_ = g.Move(move[0], move[1])
			}
		}
		s, moves = newPlain(g.Plan()), nil
		for v, zone := range s.zoneOf {
			for _, arc := range grid.Arcs(v) {
				if s.zoneOf[arc.To] != zone {
					moves = append(moves, [2]int{v, int(s.zoneOf[arc.To])})
				}
			}
		}
	}
	return g, s, moves
}

func TestCanMoveAllocatesNothing(t *testing.T) {
	g, _, moves := quarters(t, 10)
	if n := testing.AllocsPerRun(1, func() {
		for _, move := range moves {
			g.CanMove(move[0], move[1])
		}
	}); n > 0 {
		t.Errorf("CanMove allocates %v times", n)
	}
}

// BenchmarkCanMove has 40,000 units in a zone, and reports how many times longer a search of the zone takes.
func BenchmarkCanMove(b *testing.B) {
	g, s, moves := quarters(b, 200)
	const searches = 200
	start := time.Now()
	for i := range searches {
		move := moves[i*len(moves)/searches]
		s.connectedAfter(move[0], int32(move[1]), s.zoneOf[move[0]])
	}
	search := float64(time.Since(start)) / searches
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		move := moves[i%len(moves)]
		g.CanMove(move[0], move[1])
	}
	b.ReportMetric(search, "ns/search")
	b.ReportMetric(search*float64(b.N)/float64(b.Elapsed()), "times-faster")
}

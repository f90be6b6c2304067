package geo_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/graphs/geo"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

// judge returns the cut edges of some zones by plain counting, and whether all are connected and balanced.
func judge(g *graphs.Graph, zoneOf []int32, zones int, tolerance *big.Rat, weight string) (edges int, valid bool) {
	weights, sums := must(g.Weights(weight)), make([]int64, zones)
	for v, zone := range zoneOf {
		sums[zone] += weights.Of[v]
	}
	for _, sum := range sums {
		if off := sum*int64(zones) - weights.Total; max(off, -off)*tolerance.Denom().Int64() > weights.Total*tolerance.Num().Int64() {
			return 0, false
		}
	}
	if int(slices.Max(zoneOf)) != zones-1 {
		return 0, false
	}
	s := newPlain(planOf(g, zoneOf))
	for zone := range int32(zones) {
		if !s.connected(zone) {
			return 0, false
		}
	}
	for e := range g.NumEdges() {
		if zoneOf[g.Edge(e).U] != zoneOf[g.Edge(e).V] {
			edges++
		}
	}
	return edges, true
}

// fewestEdges tries every plan, and returns -1 if none is valid.
func fewestEdges(g *graphs.Graph, zones int, tolerance *big.Rat) int {
	fewest, zoneOf := -1, make([]int32, g.NumVertices())
	var try func(v, used int)
	try = func(v, used int) {
		if v == len(zoneOf) {
			if edges, valid := judge(g, zoneOf, zones, tolerance, ""); valid && (fewest < 0 || edges < fewest) {
				fewest = edges
			}
			return
		}
		for zone := range min(used+1, zones) {
			zoneOf[v] = int32(zone)
			try(v+1, max(used, zone+1))
		}
	}
	try(0, 0)
	return fewest
}

func isSound(p *graphs.Plan, zones int, tolerance *big.Rat, weight string) bool {
	edges, valid := judge(p.Graph(), newPlain(p).zoneOf, zones, tolerance, weight)
	return valid && edges == p.CutEdges() && len(p.Zones()) == zones && p.ZoneOf(0) == 0
}

// The search promises no optimum, but on graphs this small it should miss none in two zones.
func TestDivideAgainstBruteForce(t *testing.T) {
	testkit.Check(t, testkit.Size(30, 200), func(t *rapid.T) {
		g := brute.Graph(t, 9, 24)
		if g = g.Subgraph(g.LargestComponent()); g.NumVertices() == 0 {
			return
		}
		g = must(g.WithVertexColumns(brute.Column(t, graphs.Population, g.NumVertices(), "1", "0", "2", "3.5", "7")))
		zones := min(rapid.SampledFrom([]int{2, 2, 3, 4, 1}).Draw(t, "zones"), g.NumVertices())
		tolerance := big.NewRat(rapid.SampledFrom([]int64{30, 10, 0, 60, 150}).Draw(t, "percent"), 100)
		p, fewest := must(geo.Divide(context.Background(), g, zones, tolerance, "")), fewestEdges(g, zones, tolerance)
		switch {
		case p == nil && fewest >= 0 && zones <= 2:
			t.Fatalf("no plan, but one has %d cut edges", fewest)
		case p == nil:
		case !isSound(p, zones, tolerance, "") || p.CutEdges() < fewest || zones == 2 && p.CutEdges() > fewest:
			t.Fatalf("the zones %v have %d cut edges, and the best have %d", p.Vertices(), p.CutEdges(), fewest)
		}
	})
}

// The grids have holes and dead ends, and some have overpasses.
func TestDivideIsSoundAndNoWorseThanACurve(t *testing.T) {
	r, tolerance := random.New(3, 0), big.NewRat(1, 10)
	for round := range testkit.Size(2, 8) {
		g := must(graphs.Grid(6+r.Below(3), 6+r.Below(3)))
		var gaps []int
		for range g.NumEdges() / 4 {
			gaps = append(gaps, r.Below(g.NumEdges()))
		}
		g = g.WithoutEdges(gaps)
		for range 4 * (round % 2) {
			if h, err := g.WithEdges([]graphs.Link{{From: g.ID(r.Below(18)), To: g.ID(18 + r.Below(18))}}); err == nil {
				g = h
			}
		}
		g = g.Subgraph(g.LargestComponent())
		zones := 2 + round%3
		p := must(geo.Divide(brute.Threads(1), g, zones, tolerance, graphs.Unweighted))
		if p == nil || !isSound(p, zones, tolerance, graphs.Unweighted) || !p.Equal(must(geo.Divide(brute.Threads(3), g, zones, tolerance, graphs.Unweighted))) {
			t.Fatalf("round %d: %v is not sound, or depends on the threads", round, p)
		}
		if cut, _ := plane.BestCut(t.Context(), g, tolerance, graphs.Unweighted); zones == 2 && cut != nil && cut.Plan.CutEdges() < p.CutEdges() {
			t.Errorf("round %d: %d cut edges, but a curve has %d", round, p.CutEdges(), cut.Plan.CutEdges())
		}
	}
}

// These are the least of all plans, by the diagram of the partitions.
func TestDivideRealMaps(t *testing.T) {
	for name, want := range map[string]int{"fl25": 10, "gunma": 10, "chiba": 8} {
		g, tolerance := must(format.Load(t.Context(), testkit.Shared(t, "data", "graphs", name), format.Options{})), big.NewRat(1, 100)
		if p := must(geo.Divide(t.Context(), g, 2, tolerance, "")); p == nil || !isSound(p, 2, tolerance, "") || p.CutEdges() != want {
			t.Errorf("%s: got %v, want %d cut edges", name, p, want)
		}
	}
}

func TestDivideSaysWhyNot(t *testing.T) {
	people := func(g *graphs.Graph, cells string) *graphs.Graph {
		return must(g.WithVertexColumns(graphs.NewColumn(graphs.Population, strings.Split(cells, ""))))
	}
	line, exactly := must(graphs.Grid(1, 4)), new(big.Rat)
	for _, c := range []struct {
		g         *graphs.Graph
		zones     int
		tolerance *big.Rat
		want      string
	}{
		{line, 3, exactly, "note: no plan is balanced: the tolerance is too tight"},
		{people(line, "1171"), 2, exactly, `note: no plan is balanced: vertex "2" weighs 7`},
		{people(line, "1122"), 2, exactly, "note: no curve led to 2 zones of 3 to 3"},
		{line, 5, exactly, "cannot have 5 zones"},
		{line, 2, nil, "needs a tolerance"},
		{line, 2, big.NewRat(-1, 2), "at least 0"},
		{line.WithoutEdges([]int{1}), 2, exactly, line.WithoutEdges([]int{1}).CheckConnected().Error()},
	} {
		var notes string
		p, err := geo.Divide(work.With(t.Context(), work.Limits{Note: func(note string) { notes += "note: " + note }}), c.g, c.zones, c.tolerance, "")
		if got := fmt.Sprint(err, notes); p != nil || !strings.Contains(got, c.want) {
			t.Errorf("got %v and %s, want %s", p, got, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := geo.Divide(ctx, line, 2, exactly, ""); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gave %v", err)
	}
}

package score

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

func planOf(g *graphs.Graph, zones int, zoneOf ...int32) *graphs.Plan {
	names := make([]graphs.Zone, zones)
	for i := range names {
		names[i] = graphs.Zone{Name: strconv.Itoa(i + 1), Numeric: true}
	}
	return brute.Must(graphs.NewPlan(g, names, zoneOf))
}

func cardOf(t *testing.T, p *graphs.Plan, d Data, kinds ...Kind) (c *Card) {
	t.Helper()
	s, err := New(t.Context(), p.Graph(), len(p.Zones()), d, kinds...)
	if err == nil {
		err = work.Do(t.Context(), func(j *work.Job) { c = s.Watch(zoning.New(j, p)) })
	}
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func compactness(t *testing.T, g *graphs.Graph, zoneOf ...int32) float64 {
	t.Helper()
	return cardOf(t, planOf(g, int(slices.Max(zoneOf))+1, zoneOf...), Data{}, PolsbyPopper).Float(PolsbyPopper)
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 2e-8) {
		t.Errorf("%s: got %.10f, want %.10f", what, got, want)
	}
}

// byDefinition scores a plan of a grid of unit squares from scratch.
func byDefinition(p *graphs.Plan, cols int, shares []*big.Rat) map[Kind]*big.Rat {
	g, zones := p.Graph(), len(p.Zones())
	rat := func(n int) *big.Rat { return big.NewRat(int64(n), 1) }
	add := func(xs ...*big.Rat) *big.Rat {
		sum := new(big.Rat)
		for _, x := range xs {
			sum.Add(sum, x)
		}
		return sum
	}
	sub := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
	quo := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
	want := map[Kind]*big.Rat{CutEdges: rat(p.CutEdges()), Deviation: rat(0)}

	weights := brute.Must(p.Weights("people"))
	slices.SortFunc(weights, (*big.Rat).Cmp)
	for i, share := range slices.SortedFunc(slices.Values(shares), (*big.Rat).Cmp) {
		x := sub(quo(quo(weights[i], add(weights...)), quo(share, add(shares...))), rat(1))
		if x.Abs(x).Cmp(want[Deviation]) > 0 {
			want[Deviation] = x
		}
	}

	red, blue := brute.Must(p.Weights("red")), brute.Must(p.Weights("blue"))
	seats, gap, voted := 0, rat(0), []*big.Rat(nil)
	for z := range zones {
		all := add(red[z], blue[z])
		switch half := quo(all, rat(2)); red[z].Cmp(blue[z]) {
		case 1:
			seats, gap = seats+1, add(gap, sub(blue[z], sub(red[z], half)))
		case -1:
			gap = add(gap, sub(sub(blue[z], half), red[z]))
		}
		if all.Sign() > 0 {
			voted = append(voted, quo(red[z], all))
		}
	}
	if want[Seats] = rat(seats); len(voted) > 0 {
		slices.SortFunc(voted, (*big.Rat).Cmp)
		want[EfficiencyGap] = quo(gap, add(add(red...), add(blue...)))
		want[MeanMedian] = sub(quo(add(voted[len(voted)/2], voted[(len(voted)-1)/2]), rat(2)), quo(add(voted...), rat(len(voted))))
	}

	county, split := brute.Must(g.VertexColumn("county")), map[string]bool{}
	area, around := make([]float64, zones), make([]float64, zones)
	for v := range g.NumVertices() {
		z := p.ZoneOf(v)
		area[z], around[z] = area[z]+1, around[z]+4
		for u := range v {
			if p.ZoneOf(u) != z && county.Text(u) == county.Text(v) {
				split[county.Text(v)] = true
			}
			if p.ZoneOf(u) == z && (u == v-cols || u == v-1 && v%cols > 0) {
				around[z] -= 2
			}
		}
	}
	sum, filled := 0.0, 0.0
	for z := range zones {
		if area[z] > 0 {
			sum, filled = sum+4*math.Pi*area[z]/around[z]/around[z], filled+1
		}
	}
	want[Splits], want[PolsbyPopper] = rat(len(split)), new(big.Rat).SetFloat64(sum/filled)
	return want
}

func TestScoresFollowMoves(t *testing.T) {
	testkit.Check(t, 150, func(r *rapid.T) {
		rows, cols, zones := rapid.IntRange(1, 4).Draw(r, "rows"), rapid.IntRange(2, 4).Draw(r, "cols"), rapid.IntRange(1, 5).Draw(r, "zones")
		n := rows * cols
		column := func(name string, cells ...string) *graphs.Column {
			return graphs.NewColumn(name, rapid.SliceOfN(rapid.SampledFrom(cells), n, n).Draw(r, name))
		}
		g := brute.Must(brute.Must(graphs.Grid(rows, cols)).WithVertexColumns(
			column("people", "1", "2.5", "7"), column("red", "0", "1", "2", "1/3"), column("blue", "0", "1", "2", "0.1"), column("county", "a", "b", "c")))
		g = g.WithoutEdges(rapid.SliceOfN(rapid.IntRange(0, g.NumEdges()-1), 0, 2).Draw(r, "closed"))
		shares := make([]*big.Rat, zones)
		for i := range shares {
			shares[i] = big.NewRat(rapid.Int64Range(1, 2).Draw(r, "share"), 1)
		}
		zone := rapid.Int32Range(0, int32(zones-1))
		c := cardOf(t, planOf(g, zones, rapid.SliceOfN(zone, n, n).Draw(r, "plan")...), Data{"red", "blue", "county", "people", shares})
		for range 8 {
			want := byDefinition(c.state.Plan(), cols, shares)
			if len(want) != len(c.scorer.Kinds) {
				r.Fatalf("has the scores %v, want %v", c.scorer.Kinds, want)
			}
			for k, x := range want {
				f, _ := x.Float64()
				if !(math.Abs(c.Float(k)-f) < Slack) || k != PolsbyPopper && c.Exact(k).Cmp(x) != 0 {
					r.Fatalf("%v is %v or %v, want %v", k, c.Float(k), c.Exact(k), x)
				}
			}
			c.state.Move(rapid.IntRange(0, n-1).Draw(r, "vertex"), zone.Draw(r, "to"))
		}
	})
}

func box(west, south, east, north float64) graphs.Ring {
	return graphs.Ring{{X: west, Y: south}, {X: east, Y: south}, {X: east, Y: north}, {X: west, Y: north}}
}

// mapOf returns units without any edges.
func mapOf(frame graphs.Frame, shapes ...graphs.Shape) *graphs.Graph {
	ids := make([]string, len(shapes))
	for v := range ids {
		ids[v] = strconv.Itoa(v)
	}
	return brute.Must(brute.Must(graphs.New(ids, nil)).WithShapes(shapes)).WithFrame(frame)
}

func ratio(area, around float64) float64 { return 4 * math.Pi * area / around / around }

func TestHolesPartsAndJunctions(t *testing.T) {
	hole := box(1, 1, 2, 2)
	slices.Reverse(hole)
	g := mapOf(graphs.Frame{Units: graphs.Planar},
		graphs.Shape{{box(0, 0, 3, 3), hole}},
		graphs.Shape{{box(1, 1, 2, 2)}, {box(7, 0, 8, 1)}},
		// Its two parts touch, and each ends in the middle of the first unit's side.
		graphs.Shape{{box(3, 0, 4, 1)}, {box(3, 1, 4, 2.5)}})
	near(t, "apart", compactness(t, g, 0, 1, 2), (ratio(8, 16)+ratio(2, 8)+ratio(2.5, 7))/3)
	near(t, "with the hole filled", compactness(t, g, 0, 0, 1), (ratio(10, 16)+ratio(2.5, 7))/2)
	near(t, "together", compactness(t, g, 0, 0, 0), ratio(12.5, 18))
	near(t, "in a subgraph", compactness(t, g.Subgraph([]int{0, 2}), 0, 0), ratio(10.5, 18))
}

func TestDegreesAreMeasuredOnTheEllipsoid(t *testing.T) {
	// An eighth of the ellipsoid, whose area, equator and meridian are known.
	want := ratio(510065621718491.0/8, 40075016.6856/4+2*10001965.7293)
	near(t, "an octant", compactness(t, mapOf(graphs.Frame{Units: graphs.Degrees}, graphs.Shape{{box(0, 0, 90, 90)}}), 0), want)

	mercator := func(lat float64) float64 { return 6378137 * math.Asinh(math.Tan(lat*math.Pi/180)) }
	projected := mapOf(graphs.Frame{Units: graphs.Planar, Projection: "EPSG:3857"}, graphs.Shape{{box(0, mercator(50), 6378137*math.Pi/18, mercator(60))}})
	near(t, "Web Mercator", compactness(t, projected, 0), compactness(t, mapOf(graphs.Frame{Units: graphs.Degrees}, graphs.Shape{{box(0, 50, 10, 60)}}), 0))
}

func TestGerryChainsColumnsOutlastEdits(t *testing.T) {
	// Three unit squares in a row.
	bare := brute.Must(graphs.New([]string{"a", "b", "c"}, []graphs.Edge{{U: 0, V: 1}, {U: 1, V: 2}}))
	g := brute.Must(bare.WithVertexColumns(graphs.NewColumn("area", []string{"1", "1", "1"}), graphs.NewColumn("boundary_perim", []string{"3", "2", "3"})))
	g = brute.Must(g.WithEdgeColumns(graphs.NewColumn("shared_perim", []string{"1", "1"})))
	link := func(g *graphs.Graph, from, to string) *graphs.Graph {
		return brute.Must(g.WithEdges([]graphs.Link{{From: from, To: to}}))
	}
	closed := g.WithoutEdges([]int{0})
	reopened := link(closed, "b", "a")
	for i, h := range []*graphs.Graph{g, closed, reopened, reopened.WithoutEdges([]int{0, 1}), link(g, "a", "c")} {
		near(t, fmt.Sprint("edit ", i), compactness(t, h, 0, 0, 1), (ratio(2, 6)+ratio(1, 4))/2)
		near(t, fmt.Sprint("the west of edit ", i), compactness(t, h.Subgraph([]int{0, 1}), 0, 0), ratio(2, 6))
		near(t, fmt.Sprint("the middle of edit ", i), compactness(t, h.Subgraph([]int{1, 2}).Subgraph([]int{0}), 0), ratio(1, 4))
	}
	if _, err := New(t.Context(), bare, 2, Data{}, PolsbyPopper); err == nil || !strings.Contains(err.Error(), "shared_perim") {
		t.Errorf("without the columns: %v", err)
	}
}

// The figures are from Shapely's unions, measured for Iowa by PROJ's geodesics.
func TestRealMapsAgreeWithShapely(t *testing.T) {
	for _, c := range []struct {
		file, column string
		want         float64
	}{{"iowa-counties.zip", "CD", 0.38778781}, {"iowa-networkx.json", "CD", 0.34953318}, {"denver-blocks.zip", "SLDL22", 0.27694064}} {
		if c.column != "CD" && !testkit.IsSlow() {
			continue
		}
		g := brute.Must(format.Load(t.Context(), testkit.Shared(t, "data", "maps", c.file), format.Options{}))
		if got := cardOf(t, brute.Must(graphs.PlanOfColumn(g, c.column)), Data{}, PolsbyPopper).Float(PolsbyPopper); math.Abs(got-c.want) > 1e-8 {
			t.Errorf("%s: got %v, want %v", c.file, got, c.want)
		}
	}
}

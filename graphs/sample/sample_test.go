package sample

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

// A specimen is a small map whose distributions can be listed.
type specimen struct {
	*graphs.Graph
	tolerance *big.Rat
}

func newSpecimen(edges, weights string, tolerance *big.Rat) specimen {
	var links []graphs.Link
	for _, edge := range strings.Fields(edges) {
		links = append(links, graphs.Link{From: edge[:1], To: edge[1:]})
	}
	g := brute.Must(graphs.FromLinks(links, strings.Split("abcdefghijkl"[:len(weights)], "")))
	return specimen{brute.Must(g.WithVertexColumns(graphs.NewColumn(graphs.Population, strings.Split(weights, "")))), tolerance}
}

const ladder = "ab bc cd ef fg gh ae bf cg dh"

var specimens = map[string]specimen{
	"exact balance":  newSpecimen("ab bc de ef gh hi ad be cf dg eh fi", "111121112", big.NewRat(1, 10)),
	"even":           newSpecimen(ladder+" af", "11111111", new(big.Rat)),
	"uneven weights": newSpecimen(ladder+" bg", "31241523", big.NewRat(3, 10)),
	"zero weights":   newSpecimen(ladder+" af bg", "10011001", new(big.Rat)),
	"wide tolerance": newSpecimen(ladder, "11111111", big.NewRat(3, 4)),
	"hole":           newSpecimen("ab bc cd de ef fg gh ha ai ib ej jf", "1111011112", big.NewRat(1, 4)),
	"cut vertex":     newSpecimen("ab bc cd da ac de ef fg gd eg gh", "21102111", big.NewRat(2, 5)),
	"non-planar":     newSpecimen("ad ae af bd be bf cd ce cf ab", "121120", big.NewRat(1, 2)),
}

// methods gives the size from which each draws on the dual.
var methods = map[string]int{"primal": 1 << 30, "dual": 0}

func (s specimen) forests(trees int) [][]int {
	return brute.Subsets(s.NumEdges(), func(edges []int) bool {
		return len(edges) == s.NumVertices()-trees && len(graphs.PlanOfEdges(s.Graph, edges).Zones()) == trees
	})
}

func (s specimen) balance(zones int) zoning.Balance {
	return brute.Must(zoning.NewBalance(s.Graph, "", zones, s.tolerance))
}

// key names a plan whatever its zones are called.
func key(p *graphs.Plan) string {
	if p == nil {
		return "none"
	}
	zones := p.Vertices()
	slices.SortFunc(zones, slices.Compare)
	return fmt.Sprint(zones)
}

// holds fails the test unless the true sampler fits and the biased one does not.
func holds(t *testing.T, expected map[string]float64, draws int, sample, biased func() string) {
	t.Helper()
	for want, draw := range map[bool]func() string{true: sample, false: biased} {
		if !want && !testkit.IsSlow() {
			continue // It takes all the draws to see a bias.
		}
		observed := map[string]int{}
		for range testkit.Size(draws/4, draws) {
			observed[draw()]++
		}
		if testkit.ChiSquared(observed, expected) != want {
			t.Errorf("a fit should be %v:\n got %v\nwant %v", want, observed, expected)
		}
	}
}

func eachCase(t *testing.T, test func(t *testing.T, s specimen, dualFrom int)) {
	for name, s := range specimens {
		for method, dualFrom := range methods {
			t.Run(name+"/"+method, func(t *testing.T) { test(t, s, dualFrom) })
		}
	}
}

// lopsided returns a region that is s with the first arc of each vertex doubled, so that its trees are not uniform.
func lopsided(s specimen, j *work.Job) *region {
	a := brute.Must(newAtlas(j.Context(), s.Graph, s.balance(2).Of, methods["primal"]))
	for v := range s.NumVertices() {
		a.arcs = slices.Insert(a.arcs, int(a.first[v]), a.arcs[a.first[v]])
		for w := v + 1; w < len(a.first); w++ {
			a.first[w]++
		}
	}
	r := a.newRegion(j)
	r.load(a.allVertices(), 0, nil)
	return r
}

func TestTreesAreUniform(t *testing.T) {
	eachCase(t, func(t *testing.T, s specimen, dualFrom int) {
		expected := map[string]float64{}
		for _, tree := range s.forests(1) {
			expected[fmt.Sprint(tree)] = 1
		}
		work.Must(onWhole(t.Context(), s.Graph, s.balance(2).Of, dualFrom, func(r *region) {
			source, other, biased := random.New(1, 0), random.New(2, 0), lopsided(s, r.job)
			holds(t, expected, 20000, func() string { return fmt.Sprint(r.tree(source)) }, func() string { return fmt.Sprint(biased.tree(other)) })
		}))
	})
}

// The outcome includes the number of balanced edges, which the reversible chain depends on.
func TestSplitsFollowUniformTrees(t *testing.T) {
	eachCase(t, func(t *testing.T, s specimen, dualFrom int) {
		b, expected := s.balance(2), map[string]float64{}
		for _, tree := range s.forests(1) {
			var splits []*graphs.Plan
			for i := range tree {
				if p := graphs.PlanOfEdges(s.Graph, slices.Delete(slices.Clone(tree), i, i+1)); zoning.CheckStart(p, b) == nil {
					splits = append(splits, p)
				}
			}
			for _, p := range splits {
				expected[fmt.Sprint(key(p), len(splits))] += 1 / float64(len(splits))
			}
			if splits == nil {
				expected[fmt.Sprint(key(nil), 0)]++
			}
		}
		sampler := func(r *region) func() string {
			source := random.New(1, 0)
			return func() string { return fmt.Sprint(key(r.split(halfOf(b, b.Total), source)), len(r.cuts)) }
		}
		work.Must(onWhole(t.Context(), s.Graph, b.Of, dualFrom, func(r *region) {
			holds(t, expected, 30000, sampler(r), sampler(lopsided(s, r.job)))
		}))
	})
}

// thinned returns a function that gives a chain's plan every so many steps.
func thinned(j *work.Job, e *Ensemble, steps int) func() string {
	c := e.begin(j, 0)
	return func() string {
		for range steps {
			c.step()
		}
		return key(c.Plan())
	}
}

func TestReversibleRecomIsTreeWeighted(t *testing.T) {
	eachCase(t, func(t *testing.T, s specimen, dualFrom int) {
		zones := 2
		if s.tolerance.Cmp(big.NewRat(1, 3)) > 0 {
			zones = 3
		}
		expected := map[string]float64{}
		var start *graphs.Plan
		for _, forest := range s.forests(zones) {
			if p := graphs.PlanOfEdges(s.Graph, forest); zoning.CheckStart(p, s.balance(zones)) == nil {
				start = p
				expected[key(p)]++
			}
		}
		chain := func(step func(*recom)) *Ensemble {
			return brute.Must(recombining(t.Context(), start, Options{Tolerance: s.tolerance, Seed: 1}, dualFrom, step))
		}
		work.Must(work.Do(t.Context(), func(j *work.Job) {
			holds(t, expected, 8000, thinned(j, chain((*recom).propose), 25), thinned(j, chain((*recom).step), 10))
		}))
	})
}

// Finishing a partly drawn tree shows which cuts it really has, on regions with blocks within blocks.
func TestTheRegionTreeFindsEveryBalancedEdge(t *testing.T) {
	found := 0
	testkit.Check(t, 1500, func(t *rapid.T) {
		g := brute.Must(rapid.SampledFrom([]func(int, int) (*graphs.Graph, error){graphs.Grid, graphs.TriangularGrid}).Draw(t, "lattice")(12, 11))
		g = g.WithoutEdges(rapid.SliceOfN(rapid.IntRange(0, g.NumEdges()-1), 0, 120).Draw(t, "gaps"))
		g = g.Subgraph(g.LargestComponent())
		weights := rapid.SliceOfN(rapid.SampledFrom([]int64{1, 0, 2, 9}), g.NumVertices(), g.NumVertices()).Draw(t, "weights")
		source := random.New(rapid.Uint64().Draw(t, "seed"), 0)
		work.Must(onWhole(context.Background(), g, weights, 0, func(r *region) {
			w := window{low: r.total * rapid.Int64Range(1, 5).Draw(t, "tenths") / 10}
			w.high = w.low + rapid.Int64Range(0, 12).Draw(t, "slack")
			var got, want []int
			r.attempt(w, source)
			for _, c := range r.cuts {
				got = append(got, int(r.darts[slices.Index(r.dual.ofArc, c.at)]/2))
			}
			tree := r.dual.finish(r, source)
			for i, e := range tree {
				var weight int64
				for _, v := range graphs.PlanOfEdges(g, slices.Delete(slices.Clone(tree), i, i+1)).Vertices()[0] {
					weight += weights[v]
				}
				if w.holds(weight) || w.holds(r.total-weight) {
					want = append(want, e)
				}
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Fatalf("found the edges %v of %v", got, want)
			}
			found += min(len(want), 1)
		}))
	})
	if !t.Failed() && found < 500 {
		t.Errorf("only %d trees had a balanced edge", found)
	}
}

func TestEnsemblesAreValidAndTheSameOnAnyThreads(t *testing.T) {
	g := brute.Must(graphs.Grid(24, 25)) // Pairs of zones are large enough for the dual.
	red, blue := make([]string, 600), make([]string, 600)
	for v := range red {
		red[v], blue[v] = fmt.Sprint(v%25), "11.5"
	}
	g = brute.Must(g.WithVertexColumns(graphs.NewColumn("red", red), graphs.NewColumn("blue", blue)))
	o := Options{Steps: 150, Chains: 3, Tolerance: big.NewRat(1, 20), Seed: 5}
	start := brute.Must(Plan(t.Context(), g, 4, o.Tolerance, "", 1))
	for name, e := range map[string]*Ensemble{
		"recom":      brute.Must(Recom(t.Context(), start, o)),
		"reversible": brute.Must(ReversibleRecom(t.Context(), start, o)),
		"flip":       brute.Must(Flip(t.Context(), start, o)),
	} {
		var plans []*graphs.Plan
		cuts, seats := map[int]int{}, map[int]int{}
		work.Must(e.Each(brute.Threads(1), func(p *graphs.Plan) error {
			plans = append(plans, p)
			cuts[p.CutEdges()]++
			seats[brute.Must(Seats(p, "red", "blue"))]++
			return zoning.CheckStart(p, e.balance)
		}))
		ctx := brute.Threads(3)
		if len(plans) != 450 || len(cuts) < 4 || !maps.Equal(cuts, brute.Must(e.CutEdges(ctx))) ||
			!maps.Equal(seats, brute.Must(e.Seats(ctx, "red", "blue"))) || !brute.Must(e.Last(ctx)).Equal(plans[449]) {
			t.Errorf("%s: the summaries differ from the %d plans, with cuts %v", name, len(plans), cuts)
		}
		var text strings.Builder
		work.Must(e.WriteJSONL(ctx, &text))
		for i, line := range strings.Split(strings.TrimSpace(text.String()), "\n") {
			var got struct {
				Assignment []int
				Sample     int
			}
			if err := json.Unmarshal([]byte(line), &got); err != nil || got.Sample != i+1 || len(got.Assignment) != 600 || got.Assignment[300] != plans[i].ZoneOf(300)+1 {
				t.Fatalf("%s: line %d is %s", name, i+1, line)
			}
		}
	}
}

func TestSamplersNameWhatStopsThem(t *testing.T) {
	ctx, none := t.Context(), new(big.Rat)
	failure := func(_ any, err error) error { return err }
	row := brute.Must(graphs.Grid(1, 4))
	zoned := func(zones ...int32) *graphs.Plan {
		return brute.Must(graphs.NewPlan(row, []graphs.Zone{{Name: "x"}, {Name: "y"}}, zones))
	}
	for want, err := range map[string]error{
		`vertex "b" weighs 9`:    failure(Plan(ctx, newSpecimen("ab bc", "192", nil).Graph, 2, none, "", 1)),
		"add up to 4":            failure(Plan(ctx, row, 3, none, "", 1)),
		"gave no plan":           failure(Plan(ctx, newSpecimen("ab ac ad", "1111", nil).Graph, 2, none, "", 1)),
		`["2", "1"] would join`:  failure(Plan(ctx, row.WithoutEdges([]int{1}), 2, none, "", 1)),
		"no spanning tree":       failure(Tree(ctx, row.WithoutEdges([]int{1}), 1)),
		"zone x is in 2 pieces":  failure(Recom(ctx, zoned(0, 1, 1, 0), Options{Tolerance: none})),
		"cannot forbid":          failure(Recom(ctx, zoned(0, 0, 1, 1), Options{NoHoles: true})),
		"and zone y weighs 3":    failure(Flip(ctx, zoned(0, 1, 1, 1), Options{Tolerance: none})),
		"tolerance must be at l": failure(Split(ctx, row, big.NewRat(-1, 2), "", 1)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRecomGivesUpWhereNoTreeSplits(t *testing.T) {
	// Each of 30 pairs of equal weights must be parted, which one tree in 2^30 does.
	links := []graphs.Link{{From: "a", To: "b"}}
	weights, zoneOf := []string{"1", "1"}, []int32{0, 1}
	for i := range 60 {
		links = append(links, graphs.Link{From: "a", To: fmt.Sprint(i)}, graphs.Link{From: "b", To: fmt.Sprint(i)})
		weights, zoneOf = append(weights, fmt.Sprint(int64(1)<<(i/2))), append(zoneOf, int32(i%2))
	}
	g := brute.Must(brute.Must(graphs.FromLinks(links, nil)).WithVertexColumns(graphs.NewColumn(graphs.Population, weights)))
	e := brute.Must(Recom(t.Context(), brute.Must(graphs.NewPlan(g, make([]graphs.Zone, 2), zoneOf)), Options{Steps: 5, Tolerance: new(big.Rat)}))
	if _, err := e.Last(t.Context()); err == nil || !strings.Contains(err.Error(), "too tight") {
		t.Errorf("got %v", err)
	}
}

func TestZonesOfOneNameStayApartInJSONL(t *testing.T) {
	start := brute.Must(graphs.PlanOfLabels(brute.Must(graphs.Grid(1, 2)), []graphs.Zone{{Name: "7", Numeric: true}, {Name: "7"}}))
	var text strings.Builder
	err := brute.Must(Flip(t.Context(), start, Options{Steps: 1})).WriteJSONL(t.Context(), &text)
	if want := `{"assignment":[1,2],"sample":1}` + "\n"; err != nil || text.String() != want {
		t.Errorf("got %q, %v", &text, err)
	}
}

package sample

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

func wholeShares(shares ...int64) (rats []*big.Rat) {
	for _, share := range shares {
		rats = append(rats, big.NewRat(share, 1))
	}
	return rats
}

// fillsShares reports whether some order of the weights puts each within its own zone's bounds.
func fillsShares(b zoning.Balance, weights []int64, zone int) bool {
	for i, weight := range weights {
		if b.Zone(zone).Holds(weight) && fillsShares(b, slices.Delete(slices.Clone(weights), i, i+1), zone+1) {
			return true
		}
	}
	return len(weights) == 0
}

// treeWeights counts the forests of each plan that keeps the rules.
func treeWeights(s specimen, zones int, o Options) map[string]float64 {
	b := brute.Must(zoning.NewSharedBalance(s.Graph, "", zones, o.Tolerance, o.Shares))
	regions := brute.Must(zoning.NewRegions(s.Graph, o.Regions, o.MaxSplits))
	expected := map[string]float64{}
	for _, forest := range s.forests(zones) {
		p, weights := graphs.PlanOfEdges(s.Graph, forest), make([]int64, zones)
		for v, weight := range b.Of {
			weights[p.ZoneOf(v)] += weight
		}
		if fillsShares(b, weights, 0) && regions.CheckStart(p) == nil {
			expected[key(p)]++
		}
	}
	return expected
}

func TestSMCIsTreeWeighted(t *testing.T) {
	const irregular = "ab bc cd ef fg gh ae bf cg dh af bg hi di"
	for _, c := range []struct {
		edges, weights string
		zones          int
		tolerance      *big.Rat
		shares         []*big.Rat
		regions        string
		splits         int
	}{
		{edges: irregular, weights: "100110012", zones: 2, tolerance: big.NewRat(1, 2)},
		{edges: irregular, weights: "312015230", zones: 3, tolerance: big.NewRat(1, 2)},
		{edges: irregular, weights: "210121021", zones: 4, tolerance: big.NewRat(3, 4)},
		{edges: irregular, weights: "222102221", zones: 5, tolerance: big.NewRat(1, 2)},
		{edges: "ab bc cd da ac de ef fg gd eg", weights: "2110211", zones: 4},
		{edges: "ad ae af bd be bf cd ce cf ab", weights: "121120", zones: 3, tolerance: big.NewRat(1, 1)},
		{edges: irregular, weights: "111101111", zones: 3, tolerance: new(big.Rat), shares: wholeShares(1, 2, 1)},
		// Bounds that overlap, so that a plan can fill the shares in several ways.
		{edges: irregular, weights: "312015230", zones: 2, tolerance: big.NewRat(1, 2), shares: wholeShares(3, 2)},
		{edges: irregular, weights: "212012210", zones: 4, tolerance: big.NewRat(1, 2), shares: wholeShares(3, 2, 4, 2)},
		{edges: irregular, weights: "100110012", zones: 2, tolerance: big.NewRat(1, 2), regions: "xxyyxxzzz", splits: 1},
		{edges: irregular, weights: "210121021", zones: 4, tolerance: big.NewRat(3, 4), regions: "xxyywwzzx", splits: 2},
		{edges: irregular, weights: "111111111", zones: 3, regions: "xxyywwzzv", splits: 0},
		{edges: irregular, weights: "212012210", zones: 3, tolerance: big.NewRat(1, 2), shares: wholeShares(3, 2, 4), regions: "xxyyxxzzz", splits: 2},
	} {
		s, o := newSpecimen(c.edges, c.weights, nil), Options{Tolerance: c.tolerance, Shares: c.shares, Seed: 1}
		if c.regions != "" {
			s.Graph = brute.Must(s.WithVertexColumns(graphs.NewColumn("county", strings.Split(c.regions, ""))))
			o.Regions, o.MaxSplits = "county", &c.splits
		}
		expected, total := treeWeights(s, c.zones, o), 0.0
		for _, weight := range expected {
			total += weight
		}
		for method, trees := range map[string]struct {
			dualFrom int
			choices  []lightness
		}{"primal": {methods["primal"], lightnesses}, "dual": {methods["dual"], lightnesses}, "light borders": {0, []lightness{2}}} {
			if method == "dual" && c.zones != 3 && !testkit.IsSlow() || method == "light borders" && c.regions == "" {
				continue
			}
			e := brute.Must(sequential(t.Context(), s.Graph, c.zones, testkit.Size(5000, 25000), o, trees.dualFrom, trees.choices))
			observed, keys := map[string]int{}, map[string]string{}
			work.Must(e.Each(t.Context(), func(p *graphs.Plan) error {
				labels := make([]byte, len(c.weights))
				for v := range labels {
					labels[v] = byte(p.ZoneOf(v))
				}
				if keys[string(labels)] == "" {
					keys[string(labels)] = key(p)
					work.Must(zoning.CheckStart(p, e.balance))
				}
				observed[keys[string(labels)]]++
				return nil
			}))
			// The plans are related, so the distance is held to what a quarter as many independent ones would give.
			var distance, noise float64
			n := float64(e.Len())
			for plan, weight := range expected {
				distance += math.Abs(float64(observed[plan])/n-weight/total) / 2
				noise += math.Sqrt(weight / total / (2 * math.Pi * n / 4))
				delete(observed, plan)
			}
			if len(expected) < 3 || len(observed) > 0 || distance > noise*1.2 {
				t.Errorf("%+v, %s: the distance over %d plans is %.4f, and chance gives %.4f; these break the rules: %v", c, method, len(expected), distance, noise, observed)
			}
		}
	}
}

func TestSMCIsTheSameOnAnyThreads(t *testing.T) {
	g, o := brute.Must(graphs.Grid(18, 18)), Options{Tolerance: big.NewRat(1, 20), Seed: 3}
	var files [2]strings.Builder
	for i, threads := range []int{1, 3} {
		ctx := brute.Threads(threads)
		e := brute.Must(SMC(ctx, g, 4, 150, o))
		work.Must(e.WriteJSONL(ctx, &files[i]))
		if lines := strings.Count(files[i].String(), "\n"); lines != 150 || !brute.Must(e.Last(ctx)).Contiguous() {
			t.Errorf("got %d plans", lines)
		}
		fmt.Fprint(&files[i], *e.lineage)
	}
	if files[0].String() != files[1].String() {
		t.Error("the plans depend on the threads")
	}
}

func TestSMCKeepsATightLimitOnSplits(t *testing.T) {
	// Few uniform trees part these counties along their borders.
	county, none := make([]string, 16*16), 0
	for v := range county {
		county[v] = fmt.Sprint(v/64, v%16/8)
	}
	g := brute.Must(brute.Must(graphs.Grid(16, 16)).WithVertexColumns(graphs.NewColumn("county", county)))
	e := brute.Must(SMC(t.Context(), g, 2, 20, Options{Tolerance: new(big.Rat), Regions: "county", MaxSplits: &none, Seed: 1}))
	if err := e.Each(t.Context(), e.regions.CheckStart); err != nil {
		t.Error(err)
	}
}

func TestSMCNotesFewAncestors(t *testing.T) {
	for zones, want := range map[int]string{1: "", 2: "", 32: "descend from only"} {
		var notes string
		ctx := work.With(t.Context(), work.Limits{Note: func(note string) { notes += note }})
		e := brute.Must(SMC(ctx, brute.Must(graphs.Grid(8, 8)), zones, 300, Options{Tolerance: new(big.Rat), Seed: 1}))
		brute.Must(e.CutEdges(ctx))
		l, ok := e.Lineage()
		if !ok || !strings.Contains(notes, want) || (notes == "") != (want == "") || (l.EffectiveSize > 100) != (want == "") {
			t.Errorf("%d zones: got %+v and the notes %q", zones, l, notes)
		}
	}
}

func TestSMCNamesWhatStopsIt(t *testing.T) {
	ctx, even, none := t.Context(), Options{Tolerance: new(big.Rat)}, 0
	failure := func(_ any, err error) error { return err }
	row := brute.Must(graphs.Grid(1, 4))
	counties := brute.Must(row.WithVertexColumns(graphs.NewColumn("county", []string{"x", "y", "y", "z"})))
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	for want, err := range map[string]error{
		`vertex "b" weighs 9`:       failure(SMC(ctx, newSpecimen("ab bc", "192", nil).Graph, 2, 5, even)),
		"add up to 4":               failure(SMC(ctx, row, 3, 5, even)),
		"cannot have 5 zones":       failure(SMC(ctx, row, 5, 5, even)),
		"at least 1 plan":           failure(SMC(ctx, row, 2, 0, even)),
		"no steps or chains":        failure(SMC(ctx, row, 2, 5, Options{Steps: 5})),
		`would join`:                failure(SMC(ctx, row.WithoutEdges([]int{1}), 2, 5, even)),
		"of the map had no cut":     failure(SMC(ctx, newSpecimen("ab ac ad", "1111", nil).Graph, 2, 5, even)),
		"what 1 zone had left":      failure(SMC(ctx, newSpecimen("ab ac ad de ef", "111111", nil).Graph, 3, 5, even)),
		"split more than 0 regions": failure(SMC(ctx, counties, 2, 5, Options{Tolerance: even.Tolerance, Regions: "county", MaxSplits: &none})),
		"canceled":                  failure(SMC(cancelled, row, 2, 5, even)),
		"memory":                    failure(SMC(work.With(ctx, work.Limits{Memory: 1 << 30}), row, 2, 1<<27, even)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

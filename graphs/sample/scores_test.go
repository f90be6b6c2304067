package sample

import (
	"encoding/csv"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// election is a small map with few votes, so that scores often tie and fall on the edges of bins.
func election() *graphs.Graph {
	column := func(name string, cell func(v int) int) *graphs.Column {
		cells := make([]string, 20)
		for v := range cells {
			cells[v] = strconv.Itoa(cell(v))
		}
		return graphs.NewColumn(name, cells)
	}
	return brute.Must(brute.Must(graphs.Grid(4, 5)).WithVertexColumns(
		column("red", func(v int) int { return v * v % 3 }), column("blue", func(v int) int { return 2 - v*v%3 }), column("county", func(v int) int { return v / 5 })))
}

func TestSummariesAgreeWithTheScoresOfEachPlan(t *testing.T) {
	ctx, g, votes := t.Context(), election(), Scoring{Party: "red", Rival: "blue"}
	o := Options{Steps: 201, Chains: 2, Tolerance: big.NewRat(2, 5), Seed: 1, Regions: "county"}
	start := brute.Must(graphs.PlanOfColumn(g, "county"))
	for _, e := range []*Ensemble{brute.Must(Flip(ctx, start, o)), brute.Must(Recom(ctx, start, o))} {
		var all [][]Score
		ranked := make([][]float64, 4)
		record := func(p *graphs.Plan) error {
			all = append(all, brute.Must(Scores(ctx, p, Scoring{Party: "red", Rival: "blue", Regions: "county"})))
			var shares []float64
			for zone, red := range brute.Must(p.Weights("red")) {
				shares = append(shares, float64(red.Num().Int64())/float64(2*len(p.Vertices()[zone])))
			}
			for rank, share := range slices.Sorted(slices.Values(shares)) {
				ranked[rank] = append(ranked[rank], share)
			}
			return nil
		}
		var file strings.Builder
		if err := e.Each(ctx, record); err != nil || e.WriteScores(ctx, &file, votes) != nil {
			t.Fatal(err)
		}
		rows, last := brute.Must(csv.NewReader(strings.NewReader(file.String())).ReadAll()), brute.Must(e.Last(ctx))
		if len(rows) != 403 || len(all[0]) != 7 || !slices.Equal(rows[402][:2], []string{"402", "2"}) {
			t.Fatalf("%d rows of %d scores, ending with %v", len(rows), len(all[0]), rows[len(rows)-1])
		}
		for k, own := range all[len(all)-1] {
			width, want, got, halves := big.NewRat(1, 20), map[string]int{}, map[string]int{}, 0
			for i, scores := range all {
				x := scores[k].Value
				steps := new(big.Rat).Quo(x, width)
				want[steps.Mul(steps.SetInt(exact.Floor(steps.Add(steps, big.NewRat(1, 2)))), width).String()]++
				halves += 1 - x.Cmp(own.Value)
				if f, _ := x.Float64(); rows[0][k+2] != own.Name || math.Abs(brute.Must(strconv.ParseFloat(rows[i+1][k+2], 64))-f) > 1e-12 {
					t.Fatalf("row %v, where %s is %v", rows[i+1], own.Name, x)
				}
			}
			for _, bin := range brute.Must(e.Histogram(ctx, own.Name, votes, width)) {
				got[bin.Value.String()] = bin.Count
			}
			if !maps.Equal(got, want) {
				t.Errorf("%s has the histogram %v, want %v", own.Name, got, want)
			}
			if got := brute.Must(e.Percentile(ctx, last, own.Name, votes)); got.Cmp(big.NewRat(int64(50*halves), 402)) != 0 {
				t.Errorf("%s has the percentile %v, want %d/402", own.Name, got, 50*halves)
			}
		}
		shares := brute.Must(e.VoteShares(ctx, "red", "blue", last))
		for rank, xs := range ranked {
			if shares.Versus[rank] != xs[401] {
				t.Errorf("the last plan has the shares %v, want %v at rank %d", shares.Versus, xs[401], rank)
			}
			slices.Sort(xs)
			for i, place := range []int{5, 101, 201, 302, 398} {
				if math.Abs(shares.Spread[rank][i]-xs[place-1]) > 0.000051 {
					t.Errorf("rank %d has the spread %v, want %v at %d", rank, shares.Spread[rank], xs[place-1], i)
				}
			}
		}
	}
}

func TestAScoreSaysWhatItLacks(t *testing.T) {
	ctx, g := t.Context(), election()
	start := brute.Must(graphs.PlanOfColumn(g, "county"))
	e := brute.Must(Flip(ctx, start, Options{Steps: 5}))
	for name, want := range map[string]string{"splits": "needs regions", "mean_median": "needs votes", "reock": `no score "reock"`} {
		if _, err := e.Histogram(ctx, name, Scoring{}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := e.Percentile(ctx, brute.Must(graphs.PlanOfColumn(g, "red")), "cut_edges", Scoring{}); err == nil || !strings.Contains(err.Error(), "4 zones") {
		t.Errorf("a plan of two zones: %v", err)
	}
}

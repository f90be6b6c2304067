package geo_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/geo"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// spread returns the least and the most that a zone weighs, and the largest deviation times the number of zones.
func spread(p *graphs.Plan) (least, most, deviation int64) {
	var weights []int64
	var total int64
	for _, weight := range must(p.Weights("")) {
		weights, total = append(weights, weight.Num().Int64()), total+weight.Num().Int64()
	}
	least, most = slices.Min(weights), slices.Max(weights)
	return least, most, max(total-least*int64(len(weights)), most*int64(len(weights))-total)
}

func TestImproveIsNeverWorse(t *testing.T) {
	r := random.New(5, 0)
	for seed := range uint64(300) {
		g := randomGraph(r)
		if seed%2 == 0 {
			g = must(graphs.Grid(2+r.Below(6), 2+r.Below(6)))
		}
		weights := make([]string, g.NumVertices())
		for v := range weights {
			weights[v] = strconv.Itoa(r.Below(1 + int(seed%7)))
		}
		g = must(g.WithVertexColumns(graphs.NewColumn(graphs.Population, weights)))
		start, options := planOf(g, grown(g, 1+r.Below(4), r)), geo.Options{Steps: 1 + r.Below(3000), Seed: seed}
		low, high, deviation := spread(start)

		p := must(geo.Improve(t.Context(), start, options))
		if least, most, _ := spread(p); slices.Max(p.Pieces()) != 1 || slices.Min(p.Pieces()) != 1 || p.CutEdges() > start.CutEdges() || least < low || most > high {
			t.Fatalf("seed %d: %d cut edges and weights %d to %d, from %d and %d to %d", seed, p.CutEdges(), least, most, start.CutEdges(), low, high)
		}
		if !p.Equal(must(geo.Improve(t.Context(), start, options))) {
			t.Fatalf("seed %d gives two results", seed)
		}
		options.Objective = geo.Balance
		p = must(geo.Improve(t.Context(), start, options))
		if _, _, after := spread(p); !p.Contiguous() || after > deviation || after == deviation && p.CutEdges() > start.CutEdges() {
			t.Fatalf("seed %d: the deviation went from %d to %d", seed, deviation, after)
		}
	}
}

func TestImproveBalancesAndThenTidies(t *testing.T) {
	g := must(graphs.Grid(12, 12))
	for seed := range uint64(5) {
		even := must(geo.Improve(t.Context(), planOf(g, grown(g, 4, random.New(seed, 0))), geo.Options{Objective: geo.Balance, Seed: seed}))
		// No single move keeps a tolerance of 0. The best plan has 24 cut edges.
		tidy := must(geo.Improve(t.Context(), even, geo.Options{Tolerance: new(big.Rat), Seed: seed}))
		if _, _, deviation := spread(tidy); deviation > 0 || tidy.CutEdges() > 26 {
			t.Errorf("seed %d: a deviation of %d and %d cut edges", seed, deviation, tidy.CutEdges())
		}
	}
}

func TestImproveWithoutHoles(t *testing.T) {
	start := drawn("00100 00100 00100 00000 00000")
	for seed := range uint64(20) {
		p := must(geo.Improve(t.Context(), start, geo.Options{Steps: 2000, Tolerance: big.NewRat(1, 1), NoHoles: true, Seed: seed}))
		if pockets := must(must(geo.New(t.Context(), p)).Pockets(t.Context())); len(slices.Concat(pockets...)) > 0 || p.CutEdges() > 3 {
			t.Errorf("seed %d: pockets %v and %d cut edges", seed, pockets, p.CutEdges())
		}
	}
}

func TestImproveRefuses(t *testing.T) {
	for _, c := range []struct {
		picture string
		options geo.Options
		want    string
	}{
		{"010", geo.Options{}, "zone 0 is in 2 pieces"},
		{"0001", geo.Options{Tolerance: big.NewRat(1, 10)}, "zone 0 weighs 3"},
		{"000 010 000", geo.Options{NoHoles: true}, "zone 0 surrounds zone 1"},
		{"01", geo.Options{Tolerance: big.NewRat(-1, 10)}, "tolerance must be at least 0"},
		{"01", geo.Options{Steps: -1}, "steps cannot be negative"},
		{"01", geo.Options{Objective: 7}, "no objective"},
		{"01", geo.Options{Weight: "votes"}, "votes"},
	} {
		if _, err := geo.Improve(t.Context(), drawn(c.picture), c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.picture, err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := geo.Improve(ctx, drawn("0011"), geo.Options{}); err == nil {
		t.Error("a cancelled search gave a plan")
	}
}

func TestCancelStopsImprove(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	ctx = work.With(ctx, work.Limits{Progress: func(work.Progress) {
		reports++
		cancel()
	}})
	g := must(graphs.Grid(10, 10))
	zoneOf := slices.Concat(make([]int32, 50), slices.Repeat([]int32{1}, 50))
	p := must(graphs.NewPlan(g, []graphs.Zone{{Name: "north"}, {Name: "south"}}, zoneOf))
	if _, err := geo.Improve(ctx, p, geo.Options{Steps: 1 << 40}); !errors.Is(err, context.Canceled) || reports != 1 {
		t.Errorf("got %v after %d reports", err, reports)
	}
}

// The faces and the sites of a graph are remembered for all goroutines.
func TestThreadsShareAGraph(t *testing.T) {
	p := must(graphs.NewPlan(must(graphs.Grid(3, 3)), []graphs.Zone{{Name: "ring"}, {Name: "centre"}}, []int32{0, 0, 0, 0, 1, 0, 0, 0, 0}))
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			if pockets := must(must(geo.New(t.Context(), p)).Pockets(t.Context())); fmt.Sprint(pockets) != "[[[1]] []]" {
				t.Errorf("got the pockets %v", pockets)
			}
		})
	}
	all.Wait()
}

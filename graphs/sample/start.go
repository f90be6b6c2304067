package sample

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/random"
)

const (
	// treesPerZone is how many trees Plan draws for each zone to halve regions, and then again to cut them unevenly.
	treesPerZone = 5000
	// treesPerRegion is how many it draws on one region before it goes back on the cut that made it.
	treesPerRegion = 200
	// cutsPerRegion is how many cuts of a region it follows up before it does so.
	cutsPerRegion = 4
)

// Plan returns a contiguous plan whose zones are within a tolerance of an even
// split, by cutting regions in two along uniform spanning trees: in half if it
// can, and else into any numbers of zones. It is a plan to start
// from: its distribution has no closed form. A nil tolerance allows any
// weights. The weight is named as for [graphs.Graph.Weights].
func Plan(ctx context.Context, g *graphs.Graph, zones int, tolerance *big.Rat, weight string, seed uint64) (*graphs.Plan, error) {
	return PlanWith(ctx, g, zones, Options{Tolerance: tolerance, Weight: weight, Seed: seed})
}

func halve(ctx context.Context, g *graphs.Graph, zones int, o Options) (*graphs.Plan, error) {
	if zones < 1 || zones > g.NumVertices() {
		return nil, fmt.Errorf("a %v cannot have %d zones", g, zones)
	}
	b, err := zoning.NewSharedBalance(g, o.Weight, zones, o.Tolerance, o.Shares)
	if err != nil {
		return nil, err
	}
	counties, err := zoning.NewRegions(g, o.Regions, o.MaxSplits)
	if err != nil {
		return nil, err
	}
	if err := b.CheckDivisible(zones); err != nil {
		return nil, err
	}
	if err := checkHeaviest(g, b); err != nil {
		return nil, err
	}
	if counties != nil || b.Targets != nil {
		plan, err := carve(ctx, g, zones, b, counties, random.New(o.Seed, 0))
		if plan == nil && err == nil {
			err = noPlan(zones, b, counties)
		}
		return plan, err
	}
	h := halver{balance: b, source: random.New(o.Seed, 0), trees: treesPerZone * zones}
	var found [][]int32
	err = onWhole(ctx, g, b.Of, smallRegion, func(r *region) {
		for h.region = r; found == nil && h.trees > 0; {
			found = h.divide(r.allVertices(), zones)
		}
		if found == nil {
			found = h.divideUnevenly(zones, treesPerZone*zones)
		}
	})
	if err != nil {
		return nil, err
	}
	if found == nil {
		return nil, noPlan(zones, b, nil)
	}
	return numbered(g, found), nil
}

func noPlan(zones int, b zoning.Balance, counties *zoning.Regions) error {
	rules, looser := "zones of "+b.String(), "tolerance"
	if b.Targets != nil {
		rules = "zones that fit the shares"
	}
	if counties.Limited() {
		rules, looser = rules+" and at most "+prose.Count(counties.MaxSplits, "split region", "split regions"), "tolerance or limit on splits"
	}
	return fmt.Errorf("%d spanning trees gave no plan with %s: the map may have none, or so few that another seed is needed; a larger %s allows more", 2*treesPerZone*zones, rules, looser)
}

func checkHeaviest(g *graphs.Graph, b zoning.Balance) error {
	if heaviest := slices.Max(b.Of); heaviest > b.High {
		return fmt.Errorf("vertex %q weighs %s, more than a whole zone may (%v); ask for fewer parts or raise tolerance",
			g.ID(slices.Index(b.Of, heaviest)), exact.Text(b.Exact(heaviest)), b)
	}
	return nil
}

type halver struct {
	*region
	balance zoning.Balance
	source  *random.Source
	trees   int // left to draw
}

// divide returns a region as so many zones, or nil.
func (h *halver) divide(vertices []int32, zones int) [][]int32 {
	if zones == 1 {
		return [][]int32{vertices}
	}
	loaded := false
	for tried, cuts := 0, 0; tried < treesPerRegion && cuts < cutsPerRegion && h.trees > 0; tried++ {
		if !loaded {
			h.load(vertices, vertices[len(vertices)/2], nil)
			loaded = true
		}
		h.trees--
		w := h.window(zones, tried < treesPerRegion/4)
		if h.attempt(w, h.source) == 0 {
			continue
		}
		h.choose(w, h.source)
		marked, others := h.halves(nil, nil)
		if len(marked) < zones/2 || len(others) < zones-zones/2 {
			continue
		}
		if first := h.divide(marked, zones/2); first != nil {
			if second := h.divide(others, zones-zones/2); second != nil {
				return append(first, second...)
			}
		}
		loaded, cuts = false, cuts+1
	}
	return nil
}

// window returns what the smaller half of the zones may weigh. To be thrifty is
// to use only some of the slack, and leave the rest to later cuts.
func (h *halver) window(zones int, thrifty bool) window {
	few, many := int64(zones/2), int64(zones-zones/2)
	most := func(n int64) int64 { return min(h.balance.High, h.total/n+1) * n }
	w := window{max(few*h.balance.Low, h.total-most(many)), min(most(few), h.total-many*h.balance.Low)}
	if thrifty && zones > 2 {
		even := h.total / int64(zones) * few
		even = min(max(even+h.total%int64(zones)*few/int64(zones), w.low), w.high)
		w = window{even - (even-w.low)/3, even + (w.high-even)/3}
	}
	return w
}

package evac_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

// drawPlans draws plans for a grid whose rows are shuffled and which may lack a road. They may be filtered.
func drawPlans(t *rapid.T, grid *graphs.Graph) *zdd.Family {
	ctx := t.Context()
	var links []graphs.Link
	for e := range grid.NumEdges() {
		links = append(links, graphs.Link{From: grid.ID(grid.Edge(e).U), To: grid.ID(grid.Edge(e).V)})
	}
	links = brute.Shuffled(t, links)[rapid.IntRange(0, 1).Draw(t, "closed"):]
	g, rules := drawTown(t, brute.Must(graphs.FromLinks(links, nil)), 4)
	rules.MaxDistance, rules.MaxDetour, rules.MaxLoad = nil, drawLimit(t, "loose detour", "", "3", "2"), drawLimit(t, "loose load", "", "4", "", "2")
	plans := brute.Must(evac.Plans(ctx, g, rules))
	if items := plans.Order(); len(items) > 0 && rapid.IntRange(0, 3).Draw(t, "filtered") == 3 {
		return brute.Must(plans.Excluding(ctx, items[len(items)-1]))
	}
	return plans
}

func TestAlignmentKeepsBothFamilies(t *testing.T) {
	grid, rebuilt := brute.Must(graphs.Grid(3, 4)), 0
	testkit.Check(t, 1000, func(t *rapid.T) {
		before := [2]*zdd.Family{drawPlans(t, grid), drawPlans(t, grid)}
		after := brute.Must(evac.Align(t.Context(), before, rapid.SampledFrom([]int{1 << 30, 1 << 30, 100}).Draw(t, "states")))
		for i, f := range after {
			brute.SameSets(t, "aligned", f, brute.Must(before[i].Members(t.Context(), 1<<30)))
			if !slices.Equal(f.Order(), before[i].Order()) {
				rebuilt++
			}
		}
	})
	if !t.Failed() && rebuilt < 200 {
		t.Errorf("only %d families got a new order", rebuilt)
	}
}

// Reordering either of these into the other's order takes over a gigabyte.
func TestPlansUnderDifferentLimitsCombineInLittleMemory(t *testing.T) {
	ctx := zdd.WithLimits(t.Context(), zdd.Limits{Memory: 512 << 20})
	g := brute.Must(format.Load(ctx, testkit.Shared(t, "data", "graphs", "waseda"), format.Options{}))
	tight := brute.Must(evac.Plans(ctx, g, evac.Rules{MaxDistance: number("1500"), MaxDetour: number("2"), MaxLoad: number("2")}))
	loose := brute.Must(evac.Plans(ctx, g, evac.Rules{MaxDistance: number("1500"), MaxDetour: number("2.5")}))
	if both := brute.Must(brute.Must(tight.Intersect(ctx, loose)).Count(ctx)); both.Cmp(brute.Must(tight.Count(ctx))) != 0 {
		t.Errorf("%v plans are in both, and the loose limits allow every tight plan", both)
	}
}

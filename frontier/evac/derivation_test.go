package evac_test

import (
	"context"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/kwd"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

// drawDerived draws plans that have been through up to so many filters and operations in a row.
func drawDerived(t *rapid.T, grid *graphs.Graph, depth int) *zdd.Family {
	if depth == 0 {
		return drawPlans(t, grid)
	}
	ctx, f := t.Context(), drawDerived(t, grid, depth-1)
	members := brute.Must(f.Members(ctx, 1<<30))
	if len(members) < 2 {
		return drawPlans(t, grid)
	}
	// What one member has and another lacks tells some plans from others.
	pair := rapid.SliceOfNDistinct(rapid.IntRange(0, len(members)-1), 2, 2, rapid.ID).Draw(t, "members")
	member := members[pair[0]]
	telling := slices.DeleteFunc(slices.Clone(member), func(item int) bool { return slices.Contains(members[pair[1]], item) })
	if len(telling) == 0 {
		return f
	}
	listed := func(sets ...[]int) *zdd.Family {
		return brute.Must(zdd.New(ctx, f.Universe(), brute.Shuffled(t, f.Order()), sets))
	}
	other := func() *zdd.Family {
		switch rapid.IntRange(0, 2).Draw(t, "other") {
		case 0:
			return listed(member, members[pair[1]])
		case 1:
			return brute.Must(f.Including(ctx, telling[0]))
		}
		return drawDerived(t, grid, depth-1)
	}
	switch rapid.IntRange(0, 8).Draw(t, "step") {
	case 0:
		return brute.Must(f.Including(ctx, telling[0]))
	case 1:
		return brute.Must(f.Excluding(ctx, telling[0]))
	case 2:
		return drawCostBetween(t, f, member)
	case 3:
		op := rapid.SampledFrom([]operation{(*zdd.Family).Restrict, (*zdd.Family).Nonsupset}).Draw(t, "pattern")
		return brute.Must(op(f, ctx, listed(telling)))
	case 4:
		pairs := brute.Must(evac.PairsOf(drawPlans(t, grid)))
		return brute.Must(evac.PlansAmong(ctx, pairs.Graph(), pairs.Rules(), f, -1))
	case 5:
		return forgotten(ctx, f)
	}
	op := rapid.SampledFrom([]operation{
		(*zdd.Family).Union, (*zdd.Family).Difference, (*zdd.Family).Intersect, (*zdd.Family).SymmetricDifference,
		(*zdd.Family).Restrict, (*zdd.Family).Nonsupset, (*zdd.Family).Permit, (*zdd.Family).Nonsubset, (*zdd.Family).Meet,
	}).Draw(t, "operation")
	if rapid.Bool().Draw(t, "swapped") {
		return brute.Must(op(other(), ctx, f))
	}
	return brute.Must(op(f, ctx, other()))
}

type operation = func(*zdd.Family, context.Context, *zdd.Family) (*zdd.Family, error)

// drawCostBetween bounds a cost by that of a member. Afterwards it spoils the numbers that it gave.
func drawCostBetween(t *rapid.T, f *zdd.Family, member []int) *zdd.Family {
	over := false
	cost := zdd.Cost(func(item int) *big.Rat {
		if over {
			t.Fatal("a cost was asked for after its call")
		}
		return big.NewRat(int64(item%7-2), int64(1+item%3))
	})
	pairs := brute.Must(evac.PairsOf(f))
	if distance, err := pairs.Distance(t.Context(), brute.Must(f.Support(t.Context()))); err == nil && rapid.Bool().Draw(t, "by distance") {
		cost = distance
	}
	bounds, side := [2]*big.Rat{}, rapid.IntRange(0, 1).Draw(t, "bound")
	bounds[side] = cost.Of(member)
	f = brute.Must(f.CostBetween(t.Context(), cost, bounds[0], bounds[1]))
	over = true
	bounds[side].SetInt64(-1000)
	return f
}

// forgotten returns a family without its lineage, as a file does.
func forgotten(ctx context.Context, f *zdd.Family) *zdd.Family {
	return door.Family(brute.Must(dd.Unary(ctx, door.Root(f), func(_ *dd.Op, f dd.Ref) dd.Ref { return f })))
}

func TestAlignmentKeepsDerivedFamilies(t *testing.T) {
	grid, rebuilt := brute.Must(graphs.Grid(3, 4)), 0
	testkit.Check(t, testkit.Size(150, 600), func(t *rapid.T) {
		before := [2]*zdd.Family{drawDerived(t, grid, rapid.IntRange(1, 3).Draw(t, "depth")), drawDerived(t, grid, 1)}
		if rapid.Bool().Draw(t, "forgotten") {
			before[0] = forgotten(t.Context(), before[0])
		}
		after := brute.Must(evac.Align(t.Context(), before, 1<<30))
		for i, f := range after {
			brute.SameSets(t, fmt.Sprint("side ", i), f, brute.Must(before[i].Members(t.Context(), 1<<30)))
			if !slices.Equal(f.Order(), before[i].Order()) {
				rebuilt++
			}
		}
	})
	if !t.Failed() && rebuilt < 40 {
		t.Errorf("only %d families got a new order", rebuilt)
	}
}

func TestWithinKeepsDerivedFamilies(t *testing.T) {
	grid, rebuilt := brute.Must(graphs.Grid(3, 4)), 0
	testkit.Check(t, testkit.Size(60, 300), func(t *rapid.T) {
		ctx, among, plans := t.Context(), drawDerived(t, grid, 2), drawPlans(t, grid)
		pairs := brute.Must(evac.PairsOf(plans))
		brute.SameSets(t, "arranged", evac.Arranged(ctx, among, pairs, plans.Order(), 1<<30), brute.Must(among.Members(ctx, 1<<30)))
		if f := evac.PlansAmongRebuilt(ctx, pairs, among); f != nil {
			all := brute.Must(evac.Plans(ctx, pairs.Graph(), pairs.Rules()))
			brute.SameSets(t, "among", f, brute.Must(brute.Must(all.Intersect(ctx, among)).Members(ctx, 1<<30)))
			rebuilt++
		}
	})
	if !t.Failed() && rebuilt < 10 {
		t.Errorf("only %d families were built anew", rebuilt)
	}
}

func TestALongLineageIsForgotten(t *testing.T) {
	ctx := t.Context()
	g := brute.Must(brute.Must(graphs.Grid(1, 3)).WithVertexColumns(graphs.NewColumn(graphs.Capacity, []string{"3", "", "3"})))
	f := brute.Must(evac.Plans(ctx, g, evac.Rules{}))
	for steps := 0; dd.LineageOf(door.Root(f)) != nil; steps++ {
		if steps > 2000 {
			t.Fatal("the lineage grows without bound")
		}
		f = brute.Must(f.Including(ctx, f.Order()[0]))
	}
	if count := brute.Must(f.Count(ctx)); count.Int64() != 2 {
		t.Errorf("there are %v plans, want 2", count)
	}
}

func TestFilteredPlansCombineWithoutReordering(t *testing.T) {
	testkit.Slow(t)
	ctx := zdd.WithLimits(t.Context(), zdd.Limits{Memory: 256 << 20})
	g := brute.Must(format.Load(ctx, testkit.Shared(t, "data", "graphs", "waseda"), format.Options{}))
	tight := brute.Must(evac.Plans(ctx, g, evac.Rules{MaxDistance: number("1500"), MaxDetour: number("2"), MaxLoad: number("2")}))
	loose := brute.Must(evac.Plans(ctx, g, evac.Rules{MaxDistance: number("1500"), MaxDetour: number("2.5")}))
	items := brute.Must(tight.Support(ctx))
	x, y := items[len(items)-1], items[len(items)-100]
	distance := func(f *zdd.Family) zdd.Cost {
		return brute.Must(brute.Must(evac.PairsOf(f)).Distance(ctx, brute.Must(f.Support(ctx))))
	}
	near := new(big.Rat).Add(distance(tight).Of(brute.Must(tight.Best(ctx, distance(tight)))), number("100"))
	filters := map[string]func(*zdd.Family) *zdd.Family{
		"excluding": func(f *zdd.Family) *zdd.Family { return brute.Must(f.Excluding(ctx, x)) },
		"nonsupset": func(f *zdd.Family) *zdd.Family {
			return brute.Must(f.Nonsupset(ctx, brute.Must(zdd.New(ctx, f.Universe(), []int{x, y}, [][]int{{x, y}}))))
		},
		"cost": func(f *zdd.Family) *zdd.Family { return brute.Must(f.CostBetween(ctx, distance(f), nil, near)) },
	}
	reloaded := func(f *zdd.Family) *zdd.Family {
		path := filepath.Join(t.TempDir(), "plans.kwd")
		if err := kwd.Save(ctx, path, f); err != nil {
			t.Fatal(err)
		}
		loaded, _ := brute.Must(kwd.Load(ctx, path)).(*zdd.Family)
		return loaded
	}
	for name, filter := range filters {
		few, many := filter(tight), filter(loose)
		for i, sides := range [][2]*zdd.Family{{few, many}, {reloaded(few), reloaded(many)}} {
			after := brute.Must(evac.Align(ctx, sides, 1<<24))
			if slices.Equal(after[0].Order(), few.Order()) && slices.Equal(after[1].Order(), many.Order()) {
				t.Fatalf("%s, %d: neither was built again", name, i)
			}
			if both := brute.Must(brute.Must(sides[0].Intersect(ctx, sides[1])).Count(ctx)); both.Cmp(brute.Must(few.Count(ctx))) != 0 {
				t.Errorf("%s, %d: %v plans are in both, and the loose limits allow every tight plan", name, i, both)
			}
		}
	}
}

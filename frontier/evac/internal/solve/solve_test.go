package solve

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/work"
)

const grain = 1 << 12

// randomProblem has a plan, which it returns. A pick's parents are in earlier blocks.
func randomProblem(source *random.Source, blocks, shelters int) (*Problem, Plan) {
	room, price := make([]int64, shelters), make([]int64, shelters)
	for s := range room {
		room[s], price[s] = int64(source.Below(8*blocks/shelters+1)), grain*[]int64{30, 30, 1000, 3, 0}[source.Below(5)]
	}
	p, plan := NewProblem(7*grain, room, price, 0, 0), Plan{}
	for range blocks {
		weight, taken, earlier := int64([]int{0, 1, 1, 2, 5, 13}[source.Below(6)]), source.Below(shelters), len(p.picks)
		p.AddBlock(weight)
		for s := range shelters {
			if s != taken && source.Below(shelters) > 2 {
				continue
			}
			var parents []int32
			for i := earlier - 1; i >= 0 && len(parents) < 2; i-- {
				if int(p.picks[i].shelter) == s && source.Below(2+2*len(parents)) == 0 && (s != taken || len(parents) > 0 || slices.Contains(plan, int32(i))) {
					parents = append(parents, int32(i))
				}
			}
			if s == taken {
				plan = append(plan, int32(len(p.picks)))
			}
			p.AddPick(int32(s), grain*weight*int64(source.Below(12)), parents)
		}
	}
	return p.Finish(), plan
}

// eachPlan visits every plan.
func eachPlan(p *Problem, plan Plan, b int32, visit func(Plan)) {
	if b == p.blocks() {
		visit(plan)
		return
	}
	for plan[b] = p.first[b]; plan[b] < p.first[b+1]; plan[b]++ {
		if p.supported(plan, plan[b]) {
			eachPlan(p, plan, b+1, visit)
		}
	}
}

func solveWith(p *Problem, start Plan, threads int, options Options) (result Result) {
	options.Grain, options.Walk = grain, 5*grain
	if options.Enough == nil {
		options.Enough = func(_, _ int64) bool { return false }
	}
	work.Must(work.Do(work.With(context.Background(), work.Limits{Threads: threads}), func(j *work.Job) { result = Solve(j, p, start, options) }))
	return result
}

func TestEveryBoundIsBelowTheBestPlanAndTheLastMeetsIt(t *testing.T) {
	testkit.Check(t, 600, func(t *rapid.T) {
		source := random.New(rapid.Uint64().Draw(t, "seed"), 0)
		p, start := randomProblem(source, 6+source.Below(9), 2+source.Below(4))
		least := int64(math.MaxInt64)
		eachPlan(p, make(Plan, p.blocks()), 0, func(plan Plan) { least = min(least, p.Cost(plan)) })
		result := solveWith(p, start, 1, Options{Effort: 1e-6 * float64(1+source.Below(200)), Prove: true, Enough: func(cost, bound int64) bool {
			if bound > least || cost < least {
				t.Fatalf("the cost is %d and the bound %d, but the best plan costs %d", cost, bound, least)
			}
			return false
		}})
		if !p.valid(result.Plan) || p.Cost(result.Plan) != least || result.Bound != least {
			t.Fatalf("got %v at %d with the bound %d, want %d", result.Plan, p.Cost(result.Plan), result.Bound, least)
		}
	})
}

// The bound must hold for multipliers that no ascent would reach, and however short the packer's lists are.
func TestRegretsHoldForAnyMultipliers(t *testing.T) {
	testkit.Check(t, 1500, func(t *rapid.T) {
		source := random.New(rapid.Uint64().Draw(t, "seed"), 0)
		p, _ := randomProblem(source, 3+source.Below(8), 2+source.Below(3))
		least := slices.Repeat([]int64{math.MaxInt64}, len(p.picks))
		eachPlan(p, make(Plan, p.blocks()), 0, func(plan Plan) {
			for _, i := range plan {
				least[i] = min(least[i], p.Cost(plan))
			}
		})
		work.Must(work.Do(t.Context(), func(j *work.Job) {
			d, size := newDual(p, alone{j}), []float64{grain, grain, 1e300}[source.Below(3)]
			d.packed, d.width, d.reach = source.Below(4) > 0, 1+source.Below(6), float64(source.Below(50*grain))
			for _, multipliers := range [][]multiplier{d.offers, d.fees, d.tolls} {
				for k := range multipliers {
					multipliers[k].at = size * float64(source.Below(40)) * max(1, multipliers[k].scale/4)
				}
			}
			for s := range d.tolls {
				d.tolls[s].at = min(d.tolls[s].at, float64(p.price[s]))
			}
			d.prove()
			for i, regret := range d.regrets() {
				if d.now+regret > least[i] {
					t.Fatalf("pick %d has the bound %d + %d, and a plan of %d", i, d.now, regret, least[i])
				}
			}
		}))
	})
}

func TestThePackerFindsTheBestZone(t *testing.T) {
	testkit.Check(t, 2000, func(t *rapid.T) {
		source := random.New(rapid.Uint64().Draw(t, "seed"), 0)
		n := 1 + source.Below(11)
		p := NewProblem(0, []int64{int64(source.Below(40))}, []int64{int64(source.Below(60))}, 0, 0)
		costs, offers := make([]int64, n), make([]int64, n)
		for b := range n {
			p.AddBlock(int64(source.Below(12)))
			p.AddPick(0, 0, []int32{int32(source.Below(max(b, 1)))}[:min(b, source.Below(4), 1)])
			offers[b] = int64(source.Below(300) - 80)
		}
		value := func(zone []int32) (sum int64) {
			load := int64(0)
			for _, b := range zone {
				sum, load = sum-offers[b], load+p.weight[b]
			}
			return sum + p.price[0]*max(0, load-p.room[0])
		}
		want := int64(0)
		for set := range 1 << n {
			zone := slices.DeleteFunc(upTo(int32(n)), func(b int32) bool { return set>>b&1 == 0 })
			if !slices.ContainsFunc(zone, func(b int32) bool { return len(p.parents.at(b)) > 0 && set>>p.parents.at(b)[0]&1 == 0 }) {
				want = min(want, value(zone))
			}
		}
		tr, toll, k := &p.Finish().trees()[0], int64(source.Below(int(p.price[0])+1)), &packer{width: 1 << 12}
		tr.grow(costs, offers, toll)
		misfit, contraries := k.pack(tr, toll, int64(source.Below(100)), int64(1+source.Below(60)), nil)
		if got, zone := tr.nodes[0].value-toll*tr.room+misfit, tr.zone(nil, contraries); got != want || value(zone) != want {
			t.Fatalf("got %d for the zone %v of %d, want %d", got, zone, value(zone), want)
		}
	})
}

func TestThreadsChangeNothing(t *testing.T) {
	p, start := randomProblem(random.New(1, 0), 1200, 30)
	options := Options{Effort: 0.04, Seed: 3}
	one, three := solveWith(p, start, 1, options), solveWith(p, start, 3, options)
	if !p.valid(one.Plan) || p.Cost(one.Plan) >= p.Cost(start) || !slices.Equal(one.Plan, three.Plan) || one.Bound != three.Bound {
		t.Errorf("from %d, one thread gives %d and %d, and three give %d and %d", p.Cost(start), p.Cost(one.Plan), one.Bound, p.Cost(three.Plan), three.Bound)
	}
}

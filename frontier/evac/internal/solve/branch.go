package solve

import (
	"slices"
)

// A brancher searches a problem by branch and bound, depth first.
type brancher struct {
	crew crew
	// grain divides the cost of every plan.
	grain int64
	// pace is the step with which each node starts to climb.
	pace float64
	// steps is how many are left. Once it is negative, the search is incomplete.
	steps int64
}

// nodeRounds is the rounds that a node climbs for each halving of its step.
const nodeRounds = 6

// A bestSoFar is the best plan found and its cost, or no plan and the cost that one must be below.
type bestSoFar struct {
	*Problem
	plan Plan
	cost int64
}

func (b *bestSoFar) consider(plan Plan) {
	if plan == nil {
		return
	}
	if cost := b.Cost(plan); cost < b.cost {
		b.plan, b.cost = plan, cost
	}
}

// rulesOut reports whether a bound leaves no cost below a cutoff.
func (br *brancher) rulesOut(bound, cutoff int64) bool { return bound > cutoff-br.grain }

// below returns the best plan that costs less than the cutoff, or nil if there is none.
func (br *brancher) below(d *dual, cutoff int64) Plan {
	if br.rulesOut(d.bound, cutoff) || br.steps < 0 {
		return nil
	}
	if d.blocks() == 0 {
		return Plan{}
	}
	if groups := d.components(); len(groups) > 1 {
		return br.apart(d, groups, cutoff)
	}
	best := &bestSoFar{Problem: d.Problem, cost: cutoff}
	floors := br.examine(d, best)
	if br.rulesOut(d.bound, best.cost) {
		return best.plan
	}
	search := func(allowed func(int32) bool) {
		if pt := d.keep(func(i int32) bool { return !br.rulesOut(floors[i], best.cost) && allowed(i) }); pt != nil {
			best.consider(pt.lifted(br.below(d.inherit(pt, br.crew), best.cost)))
		}
	}
	dead := 0
	for _, floor := range floors {
		if br.rulesOut(floor, best.cost) {
			dead++
		}
	}
	if dead > len(floors)/5 { // What is left may fall apart, or have a higher bound.
		search(func(int32) bool { return true })
		return best.plan
	}
	pick := d.mostDoubtful()
	likelier := d.share(pick) >= 0.5
	for _, take := range []bool{likelier, !likelier} {
		search(func(i int32) bool { return d.picks[i].block != d.picks[pick].block || (i == pick) == take })
	}
	return best.plan
}

// examine raises the bound of a node, and looks for plans on the way.
// It returns, for each pick, a cost that no plan which takes it is below.
func (br *brancher) examine(d *dual, best *bestSoFar) (floors []int64) {
	br.crew.Reserve(0)
	floors, proofs := slices.Repeat([]int64{d.bound}, len(d.picks)), 0
	step := min(br.pace, 5*float64(best.cost-d.bound)/float64(max(1, d.totalWeight())))
	d.ascend(schedule{step, step / 16, nodeRounds, br.steps}, func() bool {
		best.consider(d.agreed())
		proofs++
		if d.core != nil || proofs%8 == 0 || d.now == d.bound && proofs > 2*nodeRounds {
			for i, regret := range d.regrets() {
				floors[i] = max(floors[i], d.now+regret)
			}
		}
		return br.rulesOut(d.bound, best.cost)
	})
	if !br.rulesOut(d.bound, best.cost) {
		if plan := d.round(nil); plan != nil {
			best.consider(descend(d.Problem, plan, br.crew))
		}
	}
	br.steps, d.steps = br.steps-d.steps-10*int64(len(d.picks)), 0
	return floors
}

// apart is below for a problem whose groups of blocks are independent. It takes the small ones first.
func (br *brancher) apart(d *dual, groups [][]int32, cutoff int64) Plan {
	slices.SortStableFunc(groups, func(a, b []int32) int { return len(a) - len(b) })
	c, parts, duals := newCutter(d.Problem), make([]*part, len(groups)), make([]*dual, len(groups))
	least := d.base
	for g, blocks := range groups {
		parts[g] = c.cut(blocks, func(int32) bool { return true })
		if parts[g] == nil {
			return nil
		}
		duals[g] = d.inherit(parts[g], br.crew)
		duals[g].prove()
		least += duals[g].bound
	}
	plan := make(Plan, d.blocks())
	for g, pt := range parts {
		least -= duals[g].bound
		found := br.below(duals[g], cutoff-least)
		if found == nil {
			return nil
		}
		least += pt.Cost(found)
		pt.lift(found, plan)
	}
	return plan
}

// agreed returns the zones as a plan, if they are one.
func (d *dual) agreed() Plan {
	if slices.ContainsFunc(d.takers, func(n int32) bool { return n != 1 }) {
		return nil
	}
	plan := make(Plan, d.blocks())
	for _, o := range d.shelters {
		for _, i := range o.zone {
			plan[d.picks[i].block] = i
		}
	}
	if !d.valid(plan) {
		return nil
	}
	return plan
}

// mostDoubtful returns a pick that is taken about half of the time, and on which much weight hangs.
func (d *dual) mostDoubtful() (pick int32) {
	most := -1.0
	for i, stake := range d.stakes() {
		if score := stake * d.doubt(int32(i)); score > most && d.hasChoice(d.picks[i].block) {
			pick, most = int32(i), score
		}
	}
	return pick
}

func (p *Problem) hasChoice(block int32) bool { return p.first[block+1]-p.first[block] > 1 }

// doubt returns how far the share of a pick is from 0 and from 1.
func (d *dual) doubt(i int32) float64 { return float64(min(d.share(i), 1-d.share(i))) }

// stakes returns, for each pick, the doubtful weight that hangs on it.
func (d *dual) stakes() []float64 {
	stakes := make([]float64, len(d.picks))
	for _, t := range d.whole {
		for _, n := range slices.Backward(t.nodes[1:]) {
			stakes[n.pick] += float64(float64(n.weight+1) * d.doubt(n.pick))
			if n.up > 0 {
				stakes[t.nodes[n.up].pick] += stakes[n.pick]
			}
		}
	}
	return stakes
}

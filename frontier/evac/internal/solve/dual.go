package solve

import (
	"cmp"
	"math"
	"slices"
)

// A dual bounds the cost of every plan from below.
//
// Each block makes an offer, which it pays to every shelter that takes it, and
// each shelter takes the zone that is best for itself. A plan has each block in
// one zone, so its cost is the sum of the offers and of what the zones cost
// their shelters. It is therefore at least that sum for the best zones, whatever
// the offers. A fork, which is a pick with several parents, pays a fee that each
// parent earns, and that can only lower the cost of a plan. The sums are exact.
type dual struct {
	*Problem
	forks []int32
	// The multipliers are by block, fork and shelter.
	offers, fees, tolls []multiplier
	// whole has every pick, and core those that are likely to matter.
	whole, core []tree
	shelters    []outcome
	// offer and cost are the offers and the costs of the picks with their fees, as last evaluated.
	offer, cost []int64
	takers      []int32 // by block, the zones that hold it
	home        []int32 // by block, the last shelter that took it
	// A pick's tally over the total is its share: how often it was taken of late.
	tally       []float32
	total, gain float32
	taken       []bool

	// packed says that overflow has its true price in each zone, and not just a toll.
	packed bool
	// step is the last that was climbed, and reach how far a toll might sensibly change.
	step, reach float64
	// width is the longest list that a packer keeps.
	width   int
	packers []packer // by thread
	crew    crew

	// bound is the best that has been proved, and now that of the multipliers as last evaluated.
	bound, now int64
	steps      int64
}

// The widths of the packers for the whole problem, and for its parts.
const wholeWidth, partWidth = 400, 200

// An outcome is a shelter's part in an evaluation.
type outcome struct {
	zone, contraries []int32
	// value is what the zone costs the shelter at least, and misfit the part of that which the toll misses.
	value, misfit int64
	hint          int64 // about the misfit, for the next evaluation
	load, toll    int64 // of the best zone under the toll
	steps         int
}

// A crew runs tasks, perhaps on several threads. A [work.Job] is one.
type crew interface {
	Each(n int, task func(thread, i int))
	Threads() int
	Check()
	Reserve(bytes int64)
}

// alone is a crew of one thread, within another.
type alone struct{ crew }

func (alone) Threads() int { return 1 }

func (a alone) Each(n int, task func(thread, i int)) {
	a.Check()
	for i := range n {
		task(0, i)
	}
}

const (
	// noBound is below the cost of any plan, and far from overflow.
	noBound = -1 << 61
	// mostOffered is the most that the sizes of all offers and fees may come to.
	mostOffered = 1 << 60
)

// newDual starts from the offers that send each block to its cheapest pick.
func newDual(p *Problem, c crew) *dual {
	d := &dual{
		Problem: p, whole: p.trees(), shelters: make([]outcome, len(p.room)), crew: c, packers: make([]packer, c.Threads()),
		offers: make([]multiplier, p.blocks()), tolls: make([]multiplier, len(p.room)), offer: make([]int64, p.blocks()),
		cost: make([]int64, len(p.picks)), takers: make([]int32, p.blocks()), home: make([]int32, p.blocks()),
		tally: make([]float32, len(p.picks)), taken: make([]bool, len(p.picks)), gain: 1, width: wholeWidth, bound: p.base,
	}
	mean := p.meanWeight()
	for b := range p.blocks() {
		cheapest := slices.MinFunc(p.picks[p.first[b]:p.first[b+1]], func(x, y pick) int { return cmp.Compare(x.cost, y.cost) })
		d.offers[b], d.home[b] = multiplier{at: float64(cheapest.cost), scale: float64(p.weight[b]) + mean}, cheapest.shelter
		d.bound += cheapest.cost
	}
	for i, pk := range p.picks {
		d.cost[i] = pk.cost
		if len(p.parents.at(int32(i))) > 1 {
			d.forks, d.fees = append(d.forks, int32(i)), append(d.fees, multiplier{scale: d.offers[pk.block].scale})
		}
	}
	for s := range d.tolls {
		d.tolls[s].scale = 1
	}
	d.steps = 8 * int64(len(p.picks))
	return d
}

func (p *Problem) totalWeight() (total int64) {
	for _, w := range p.weight {
		total += w
	}
	return total
}

func (p *Problem) meanWeight() float64 {
	return float64(max(1, p.totalWeight())) / float64(max(1, p.blocks()))
}

// inherit returns the dual of a part, which starts where d stands.
func (d *dual) inherit(pt *part, c crew) *dual {
	e := newDual(pt.Problem, c)
	clear(e.offers)
	for _, m := range pt.members {
		if m.into >= 0 {
			e.offers[m.into].absorb(d.offers[m.block])
		}
	}
	for s, whole := range pt.shelters {
		e.tolls[s].at, e.tolls[s].spread = min(d.tolls[whole].at, float64(pt.price[s])), d.tolls[whole].spread
		e.shelters[s].hint = d.shelters[whole].hint
	}
	for k, i := range e.forks {
		if whole, ok := slices.BinarySearch(d.forks, pt.heads[i]); ok {
			e.fees[k] = d.fees[whole]
		}
	}
	e.total = 5 // The shares so far count as so many evaluations.
	for i, head := range pt.heads {
		e.tally[i] = e.total * d.share(head)
		if d.share(head) > 0.5 {
			e.home[pt.picks[i].block] = pt.picks[i].shelter
		}
	}
	e.packed, e.width, e.step, e.reach = d.packed, partWidth, d.step, d.reach
	return e
}

func (d *dual) share(i int32) float32 { return min(1, d.tally[i]/max(d.total, 1)) }

// evaluate finds the best zones in some trees. If those are the whole, the result is a bound.
func (d *dual) evaluate(trees []tree) {
	for _, o := range d.shelters {
		for _, i := range o.zone {
			d.taken[i] = false
		}
	}
	d.now = d.post()
	d.crew.Each(len(trees), func(thread, s int) { d.choose(&trees[s], s, &d.packers[thread]) })
	clear(d.takers)
	for s, o := range d.shelters {
		d.now, d.steps = max(d.now+o.value, noBound), d.steps+int64(o.steps)
		for _, i := range o.zone {
			b := d.picks[i].block
			d.taken[i] = true
			if d.takers[b] == 0 || d.share(i) > 0.5 {
				d.home[b] = int32(s)
			}
			d.takers[b]++
		}
	}
	d.steps += 3 * int64(len(d.offer))
}

// choose finds the best zone of one shelter.
func (d *dual) choose(t *tree, s int, k *packer) {
	o := &d.shelters[s]
	o.toll, o.contraries, o.misfit, o.steps = min(t.price, int64(d.tolls[s].at)), o.contraries[:0], 0, len(t.nodes)
	t.grow(d.cost, d.offer, o.toll)
	if d.packed {
		o.toll, o.steps = t.tune(d.cost, d.offer, o.toll, max(1, int64(d.step)))
		d.tolls[s].at, k.width = float64(o.toll), d.width
		o.misfit, o.contraries = k.pack(t, o.toll, o.hint+o.hint/2, max(1, int64(d.reach)), o.contraries)
		o.hint, o.steps = k.best, o.steps+k.steps
	}
	o.value, o.load = t.nodes[0].value-o.toll*t.room+o.misfit, t.nodes[0].load
	o.zone = t.zone(o.zone[:0], o.contraries)
}

// prove evaluates the whole, and raises the bound.
func (d *dual) prove() {
	d.evaluate(d.whole)
	d.bound = max(d.bound, d.now)
}

// post rounds the offers and the fees, and returns the base cost with all the offers.
func (d *dual) post() (sum int64) {
	size := 0.0
	for b := range d.offers {
		size += math.Abs(d.offers[b].at)
	}
	for k, i := range d.forks {
		size += float64(d.fees[k].at * float64(len(d.parents.at(i))+1))
		d.cost[i] = d.picks[i].cost
		for _, parent := range d.parents.at(i) {
			d.cost[parent] = d.picks[parent].cost
		}
	}
	shrink := min(1, mostOffered/max(size, 1))
	for b := range d.offers {
		d.offer[b] = int64(d.offers[b].at * shrink)
		sum += d.offer[b]
	}
	for k, i := range d.forks {
		fee := int64(d.fees[k].at * shrink)
		d.cost[i] += fee
		for _, parent := range d.parents.at(i) {
			d.cost[parent] -= fee
		}
	}
	return d.base + sum
}

// regrets returns, for each pick, how much more than d.now a plan that takes it must cost. It follows [dual.prove].
func (d *dual) regrets() []int64 {
	regrets, leaving := make([]int64, len(d.picks)), make([]int64, d.blocks())
	var join, quit []int64
	for s, t := range d.whole {
		// A zone that holds a node holds all above it, and one that lacks it lacks one of those.
		join, quit = append(join[:0], 0), append(quit[:0], mostOffered)
		misfit := d.shelters[s].misfit
		for _, n := range t.nodes[1:] {
			in, out := min(join[n.up]+max(0, n.value), mostOffered), min(quit[n.up], max(0, -n.value))
			join, quit = append(join, in), append(quit, out)
			lacking := min(max(0, out-misfit), mostOffered/int64(len(d.whole)))
			regrets[n.pick] = max(0, in-misfit) - lacking
			leaving[n.block] += lacking
		}
	}
	for i, pk := range d.picks {
		regrets[i] += leaving[pk.block]
	}
	d.steps += int64(len(d.picks))
	return regrets
}

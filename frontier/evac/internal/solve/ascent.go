package solve

import (
	"math"
	"slices"
)

// A multiplier climbs by its recent slopes, in steps that do not depend on their size.
// Each product is rounded before it is added, so that all machines agree.
type multiplier struct {
	at, scale float64
	// drift is the recent mean of the slope, and spread that of its square.
	drift, spread float64
}

// climb moves a multiplier, and returns how far.
func (m *multiplier) climb(slope, step float64) float64 {
	const (
		driftRate, spreadRate = 0.2, 0.05
		still                 = 1.0 / 64
		leastSize             = 0.05
	)
	if slope == 0 && math.Abs(m.drift) < still {
		return 0
	}
	m.drift += float64((slope - m.drift) * driftRate)
	m.spread += float64((float64(slope*slope) - m.spread) * spreadRate)
	rise := step * m.scale * m.drift / (math.Sqrt(m.spread) + leastSize)
	m.at += rise
	return rise
}

// absorb makes a multiplier stand for another too.
func (m *multiplier) absorb(other multiplier) {
	m.at, m.scale, m.spread = m.at+other.at, m.scale+other.scale, max(m.spread, other.spread)
}

// climb moves the multipliers after an evaluation. The step is a cost for each unit of weight.
//
// A shelter's toll and the offers of the blocks that it holds must rise
// together, or its zone would collapse. So they also move as one.
func (d *dual) climb(step float64) {
	d.step = step
	excess, rises := make([]int64, len(d.tolls)), make([]float64, len(d.tolls))
	for b := range d.offers {
		slope := int64(1 - d.takers[b])
		d.offers[b].climb(float64(slope), step)
		excess[d.home[b]] += slope * d.weight[b]
	}
	for k, i := range d.forks {
		slope := d.lack(i)
		if m := &d.fees[k]; slope > 0 || m.at > 0 {
			m.climb(float64(slope), step)
			m.at = max(0, m.at)
		}
	}
	for s := range d.tolls {
		m, off, before := &d.tolls[s], d.shelters[s].load-d.room[s], d.tolls[s].at
		if d.price[s] == 0 {
			continue
		}
		if !d.packed {
			excess[s] += off
		}
		rises[s] = m.climb(max(-3, min(3, 2*float64(excess[s])/float64(d.room[s]+1))), step)
		m.at = max(0, min(m.at, float64(d.price[s])))
		if !d.packed { // Otherwise the toll is only where the packer starts, and the offers are not tied to it.
			rises[s] = m.at - before
		}
	}
	for b := range d.offers {
		d.offers[b].at += float64(rises[d.home[b]] * float64(d.weight[b]))
	}
	d.count()
}

// lack returns whether a fork is taken, less how many of its parents are.
func (d *dual) lack(fork int32) (n int) {
	if d.taken[fork] {
		n++
	}
	for _, parent := range d.parents.at(fork) {
		if d.taken[parent] {
			n--
		}
	}
	return n
}

// count adds the zones to the shares. Each evaluation counts for more than the one before.
func (d *dual) count() {
	d.gain = float32(d.gain * 1.05)
	if d.gain > 0x1p40 {
		for i, tally := range d.tally {
			d.tally[i] = float32(int64(tally*0x1p-20)) * 0x1p-20 // Dust is dropped, since tiny floats are slow.
		}
		d.gain, d.total = d.gain*0x1p-40, d.total*0x1p-40
	}
	d.total += d.gain
	for _, o := range d.shelters {
		for _, i := range o.zone {
			d.tally[i] += d.gain
		}
	}
}

// A schedule says how the step shrinks: from one size to another, with so many
// rounds for each halving, or faster if that would take more than so many steps.
type schedule struct {
	from, to, rounds float64
	steps            int64
}

// ascend climbs by a schedule. After each proof of a bound it asks whether that is enough. It ends on a proof.
func (d *dual) ascend(by schedule, enough func() bool) {
	period := 1 // Between proofs, a large problem is evaluated on its core alone.
	if len(d.picks) > max(2000, 3*len(d.weight)) {
		period = 16
	}
	_, halvings := math.Frexp(max(1, min(by.from/by.to, 0x1p32)))
	for round, start := 0, d.steps; ; round++ {
		halved := max(float64(round)/by.rounds, float64(halvings)*float64(d.steps-start)/float64(max(1, by.steps)))
		last := halved >= float64(halvings)
		if round%period != 0 && !last {
			d.evaluate(d.core)
		} else {
			d.prove()
			if enough() || last {
				return
			}
			if period > 1 {
				d.chooseCore()
			}
		}
		whole, part := math.Modf(halved)
		d.climb(math.Ldexp(by.from/(1+part), -int(whole)))
	}
}

// chooseCore keeps the picks that are likely to be taken before the next proof.
func (d *dual) chooseCore() {
	wanted := d.nearest(3)
	if d.core == nil {
		d.core = make([]tree, len(d.whole))
	}
	d.crew.Each(len(d.core), func(_, s int) { d.core[s] = d.whole[s].prune(wanted, d.core[s]) })
	d.steps += int64(len(d.picks))
}

// nearest marks the picks that were taken of late, and the few of each block that have the least regret. It follows [dual.prove].
func (d *dual) nearest(few int) []bool {
	regrets, marked := d.regrets(), make([]bool, len(d.picks))
	var least []int64
	for b := range d.blocks() {
		least = least[:0]
		for _, regret := range regrets[d.first[b]:d.first[b+1]] {
			if len(least) < few || regret < least[few-1] {
				at, _ := slices.BinarySearch(least, regret)
				least = slices.Insert(least[:min(len(least), few-1)], at, regret)
			}
		}
		for i := d.first[b]; i < d.first[b+1]; i++ {
			marked[i] = regrets[i] <= least[len(least)-1] || d.taken[i] || d.share(i) > 0.01
		}
	}
	return marked
}

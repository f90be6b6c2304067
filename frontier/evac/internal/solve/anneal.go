package solve

import (
	"math"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/random"
)

// An annealer improves a plan by random moves, taking fewer and fewer of those that cost more.
//
// At the true prices, any move between two full shelters would cost too much.
// So each shelter starts by charging about its toll on both sides of its room,
// and its two rates part as the plan cools.
type annealer struct {
	*walker
	tolls []int64
	// arrivals lists the picks of each shelter.
	arrivals lists
}

const (
	// stepsPerTry is how many of the dual's steps take as long as one of a walker's.
	stepsPerTry = 5
	// mostMoved is the most blocks that one move may change.
	mostMoved = 20
	// mostSwaps is how many picks are tried in exchange for a move.
	mostSwaps = 300
)

// anneal returns a plan that is no dearer, after about so many steps. The heat is the cost that a move may add at first.
func anneal(p *Problem, plan Plan, tolls []int64, heat float64, steps int64, source *random.Source, c crew) Plan {
	shelters := lists{ends: upTo(int32(len(p.picks) + 1))}
	for _, pk := range p.picks {
		shelters.items = append(shelters.items, pk.shelter)
	}
	a := &annealer{newWalker(p, plan, source), tolls, shelters.inverse(len(p.room))}
	best, least := plan, p.Cost(plan)
	const stages = 64
	firmness := 0.25
	for stage := range int64(stages) {
		for s, toll := range tolls {
			a.rates[s].below = toll - int64(float64(toll)*firmness)
			a.rates[s].above = toll + int64(float64(p.price[s]-toll)*firmness)
		}
		for tries := 0; a.steps < steps/stepsPerTry/stages*(stage+1); tries++ {
			a.try(heat)
			if tries%(1<<14) == 0 {
				c.Check()
			}
		}
		if cost := p.Cost(a.plan); cost < least {
			best, least = slices.Clone(a.plan), cost
		}
		heat, firmness = heat*0.955, min(1, firmness*1.035)
	}
	return best
}

// try makes one random move, and takes it back if it costs too much.
func (a *annealer) try(heat float64) {
	a.steps++
	draw := a.source.Uint64()
	i := int32(draw >> 32 * uint64(len(a.picks)) >> 32)
	was := a.plan[a.picks[i].block]
	// Most moves are kept to the border of a zone, where they are cheap and often pay.
	if was == i || draw&7 != 0 && !a.supported(a.plan, i) {
		return
	}
	// The number of trailing zeros and a fraction are close enough to an exponential variate.
	limit := int64(min(heat*math.Ln2*(float64(bits.TrailingZeros16(uint16(draw>>3)))+float64(draw>>19&255)/256), MostCost))
	a.begin()
	moved := a.move(i, mostMoved)
	if moved && a.delta > limit && a.deltaAtTolls() < limit {
		if swap := a.bestSwap(a.picks[was].shelter, a.picks[i].block, limit-a.delta); swap >= 0 {
			moved = a.move(swap, mostMoved)
		}
	}
	if !moved || a.delta > limit {
		a.undo()
	}
}

// deltaAtTolls returns what the move under way would add if each shelter charged just its toll.
func (a *annealer) deltaAtTolls() (delta int64) {
	for _, c := range a.changes {
		from, to := a.picks[c.was], a.picks[a.plan[c.block]]
		delta += to.cost - from.cost + a.weight[c.block]*(a.tolls[to.shelter]-a.tolls[from.shelter])
	}
	return delta
}

// bestSwap returns a pick that refills a shelter which a block has just left, and seems to add less than the limit, or -1.
func (a *annealer) bestSwap(shelter, left int32, limit int64) int32 {
	best, arrivals := int32(-1), a.arrivals.at(shelter)
	if len(arrivals) > mostSwaps {
		arrivals = arrivals[a.source.Below(len(arrivals)-mostSwaps+1):][:mostSwaps]
	}
	for _, i := range arrivals {
		b := a.picks[i].block
		if was := a.plan[b]; was != i && b != left {
			delta := a.picks[i].cost - a.picks[was].cost + a.rates[shelter].add(a.weight[b]) + a.rates[a.picks[was].shelter].add(-a.weight[b])
			if delta < limit && a.supported(a.plan, i) {
				best, limit = i, delta
			}
		}
	}
	a.steps += int64(len(arrivals) / 4)
	return best
}

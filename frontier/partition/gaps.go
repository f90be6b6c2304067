package partition

import (
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/frontier"
)

// A gapTable holds, for each two slots, at most the weight that lies between their vertices on any path of some kind.
type gapTable [16][16]uint8

// farApart is a gap that no part of a tightSpec can span.
const farApart = 64

// gapsAhead returns, for after each step, the gaps of the paths that start and end with an undecided edge.
// Two components can become one part only along such a path.
func gapsAhead(sweep *frontier.Sweep, weights []int64) []gapTable {
	gaps := make([]gapTable, len(sweep.Steps))
	ahead := newRoads(sweep.Slots)
	for i, step := range slices.Backward(sweep.Steps) {
		gaps[i] = ahead.gaps
		ahead.add(step, weights)
		for _, end := range step.Ends {
			if end.First {
				ahead.forget(end.Slot)
			}
		}
	}
	behind := newRoads(sweep.Slots)
	for i, step := range sweep.Steps {
		behind.add(step, weights)
		for _, end := range step.Ends {
			if end.Left == 0 {
				behind.forget(end.Slot)
			}
		}
		// A path may turn back through the components of other vertices.
		all := behind
		for a := range all.slots {
			for b := range all.slots {
				all.gaps[a][b] = min(all.gaps[a][b], gaps[i][a][b])
			}
		}
		for via := range all.slots {
			all.shorten(&all.gaps, &all.gaps, via, &all.gaps)
		}
		leaving := gaps[i]
		for via := range all.slots {
			all.shorten(&leaving, &gaps[i], via, &all.gaps)
		}
		future := gaps[i]
		for via := range all.slots {
			all.shorten(&gaps[i], &leaving, via, &future)
		}
	}
	return gaps
}

// roads are the gaps among the vertices of a frontier, along the edges that have been added.
type roads struct {
	slots   int
	gaps    gapTable
	weights [16]uint8
}

func newRoads(slots int) roads {
	r := roads{slots: slots}
	for slot := range slots {
		r.forget(slot)
	}
	return r
}

func (r *roads) forget(slot int) {
	for other := range r.slots {
		r.gaps[slot][other], r.gaps[other][slot] = farApart, farApart
	}
}

func (r *roads) add(step frontier.Step, weights []int64) {
	a, b := step.Ends[0].Slot, step.Ends[1].Slot
	r.gaps[a][b], r.gaps[b][a] = 0, 0
	r.weights[a], r.weights[b] = uint8(weights[step.Ends[0].Vertex]), uint8(weights[step.Ends[1].Vertex])
	r.shorten(&r.gaps, &r.gaps, a, &r.gaps)
	r.shorten(&r.gaps, &r.gaps, b, &r.gaps)
}

// shorten lowers some gaps to those of a first path to a slot and a second from it.
func (r *roads) shorten(gaps, first *gapTable, via int, second *gapTable) {
	for a := range r.slots {
		for b := range r.slots {
			if a != via && b != via && a != b {
				gaps[a][b] = min(gaps[a][b], first[a][via]+r.weights[via]+second[via][b])
			}
		}
	}
}

// A reach is a gapTable for sets of slots, four slots at a time. Each entry has a nibble for the gap to each slot, which stops at 7.
type reach [3][16]uint64

func (g *gapTable) reach() (r reach) {
	for four := range r {
		r[four][0] = 7 * nibbles
		for set := 1; set < 16; set++ {
			from, rest := 4*four+bits.TrailingZeros(uint(set)), r[four][set&(set-1)]
			for to := range mostTightSlots {
				r[four][set] |= min(uint64(g[from][to]), rest>>(4*to)&15) << (4 * to)
			}
		}
	}
	return r
}

// exceeds reports whether every gap from some slots to some others is above a weight. A slot is the lowest bit of its nibble.
func (r *reach) exceeds(some, others uint64, weight int) bool {
	some |= some >> 3
	some |= some >> 6
	add := uint64(7-min(max(weight, -1), 7)) * nibbles
	return others&^((r[0][some%16]+add)&(r[1][some>>16%16]+add)&(r[2][some>>32%16]+add)>>3) == 0
}

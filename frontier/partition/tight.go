package partition

import (
	"math/bits"

	"github.com/kuwari/kuwari/frontier"
)

// A tightSpec is a splitSpec for a narrow frontier, with a low upper bound or no scales. It works in
// registers. With scales it knows how much weight it takes to join two components. So it forgets that they are
// apart where they are too heavy to meet, and drops a state whose components need too many parts.
type tightSpec struct {
	steps     []tightStep
	gaps      []reach // nil without scales
	low, high uint64
	parts     int // among the vertices that have edges, or 0 for any number
	// even says that all parts weigh the same, so that the number left follows from the open weight.
	even  bool
	words int
	// A state is the labels, the closed parts, the weights and the pairs. These are their places and masks.
	closedAt, weightsAt, pairsAt, width     uint
	labelMask, closedMask, weightsMask, one uint64
}

type tightStep struct {
	slots [2]uint
	// These are added to a state for the ends that enter.
	labels, weights uint64
	// stay has the labels of the slots that do not leave.
	stay uint64
	// leaving ranks the slots by when their vertices leave.
	leaving [16]int32
	// sealAbove is the weight past which a component can grow no more.
	sealAbove uint64
	unseen    uint64 // the weight that enters later
	mostNew   int    // parts among that
	leastLeft int    // parts that are open or still to come, without scales
	// counts says that the number of parts left may be wrong.
	counts bool
}

const (
	mostTightSlots  = 11 // so that the pairs fit a word
	mostTightWeight = 31
	nibbles         = 0x1111111111111111
)

// A cluster is a state laid out. A component is named by the slot that is the last of it to leave.
type cluster struct {
	labels  uint64 // four bits for each slot: 1 plus its component, or 0
	weights uint64 // by component
	pairs   uint64 // the components that are apart
}

// pairBits holds the bit of each two components, pairsWith all the bits of one, and pairAt the two of a bit.
var pairBits, pairsWith, pairAt = func() (bit [16][16]uint64, with [16]uint64, at [64][2]uint8) {
	n := 0
	for a := range uint8(mostTightSlots) {
		for b := range a {
			bit[a][b], bit[b][a], at[n] = 1<<n, 1<<n, [2]uint8{a, b}
			with[a] |= 1 << n
			with[b] |= 1 << n
			n++
		}
	}
	return bit, with, at
}()

// newTightSpec returns nil unless it can stand in for a spec.
func newTightSpec(split *splitSpec, t task) *tightSpec {
	sweep, sc := split.sweep, split.scales
	if sc != nil && sc.high > mostTightWeight || sweep.Slots > mostTightSlots || len(sweep.Steps) == 0 {
		return nil
	}
	if sc == nil {
		t.window, t.weights = window{}, make([]int64, len(t.weights))
	}
	sp := &tightSpec{low: uint64(t.low), high: uint64(t.high), parts: max(split.quota.Left(split.Root()), 0)}
	sp.even = t.low == t.high && t.low > 0 && sp.parts > 0
	slots := uint(sweep.Slots)
	sp.width, sp.closedAt = uint(bits.Len64(sp.high)), 4*slots
	sp.weightsAt = sp.closedAt
	if !sp.even {
		sp.weightsAt += uint(bits.Len(uint(sp.parts)))
	}
	if sp.weightsAt > 63 {
		return nil
	}
	sp.labelMask, sp.closedMask = 1<<sp.closedAt-1, 1<<(sp.weightsAt-sp.closedAt)-1
	sp.weightsMask, sp.one = 1<<(slots*sp.width)-1, 1<<sp.width-1
	switch before, pairs := sp.weightsAt+slots*sp.width, slots*(slots-1)/2; {
	case before+pairs <= 64:
		sp.words, sp.pairsAt = 1, before
	case max(before, 64)+pairs <= 128:
		sp.words, sp.pairsAt = 2, max(before, 64)-64
	default:
		sp.words = 3
	}
	if sc != nil {
		for _, gaps := range gapsAhead(sweep, t.weights) {
			sp.gaps = append(sp.gaps, gaps.reach())
		}
	}
	sp.steps = make([]tightStep, len(sweep.Steps))
	var unseen uint64
	vertices := 0
	leaving := leavingRanks(sweep)
	for i := len(sp.steps) - 1; i >= 0; i-- {
		at := &sp.steps[i]
		at.unseen, at.mostNew = unseen, min(split.ahead[i].mostNew, vertices)
		if sc != nil {
			at.sealAbove = uint64(sc.sealAbove[i])
		} else {
			at.leastLeft = max(split.ahead[i].leastLeft, split.parts-split.ahead[i].mostClosed, min(vertices, 1))
		}
		at.stay = sp.labelMask
		at.counts = sp.parts > 0 && (!sp.even || unseen < (fewParts-1)*sp.high)
		for k, end := range sweep.Steps[i].Ends {
			at.slots[k] = uint(end.Slot)
			if end.Left == 0 {
				at.stay &^= 15 << (4 * end.Slot)
			}
			if end.First {
				at.labels |= uint64(end.Slot+1) << (4 * end.Slot)
				at.weights |= uint64(t.weights[end.Vertex]) << (sp.width * uint(end.Slot))
				unseen, vertices = unseen+uint64(t.weights[end.Vertex]), vertices+1
			}
		}
		at.leaving = leaving[i]
	}
	return sp
}

func (sp *tightSpec) Root() frontier.State { return make(frontier.State, sp.words) }

// zeros returns the lowest bit of each nibble that is 0.
func zeros(x uint64) uint64 {
	x |= x >> 2
	return ^(x | x>>1) & nibbles
}

// slotsOf returns the lowest bit of the label of each slot of a component.
func slotsOf(labels uint64, component uint) uint64 {
	return zeros(labels ^ uint64(component+1)*nibbles)
}

// movePairs gives the pairs of one component to another.
func movePairs(pairs uint64, from, to uint) uint64 {
	moved := pairs & pairsWith[from%16]
	for pairs ^= moved; moved != 0; moved &= moved - 1 {
		pair := &pairAt[bits.TrailingZeros64(moved)%64]
		pairs |= pairBits[to%16][(uint(pair[0]^pair[1])^from)%16]
	}
	return pairs
}

func (sp *tightSpec) weight(weights uint64, component uint) uint64 {
	return weights >> (component * sp.width % 64) & sp.one
}

func (sp *tightSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	at, width := &sp.steps[step], sp.width
	labels, closed := s[0]&sp.labelMask|at.labels, s[0]>>(sp.closedAt%64)&sp.closedMask
	weights, pairs := s[0]>>(sp.weightsAt%64), s[len(s)-1]>>(sp.pairsAt%64)
	if len(s) > 1 {
		weights |= s[1] << (-sp.weightsAt % 64)
	}
	weights = weights&sp.weightsMask | at.weights
	a, b := uint(labels>>(4*at.slots[0]%64)&15), uint(labels>>(4*at.slots[1]%64)&15)
	grown := [2]uint{a, b}
	switch {
	case a == 0 || b == 0: // a sealed vertex
		if branch == frontier.Take {
			return false
		}
	case a == b:
		if branch == frontier.Skip {
			return false
		}
		grown[1] = 0
	case branch == frontier.Skip:
		pairs |= pairBits[(a-1)%16][(b-1)%16]
	default:
		a, b = a-1, b-1
		if at.leaving[a] < at.leaving[b] {
			a, b = b, a
		}
		moved := sp.weight(weights, b)
		if pairs&pairBits[a%16][b%16] != 0 || sp.weight(weights, a)+moved > sp.high {
			return false
		}
		labels ^= slotsOf(labels, b) * uint64((a+1)^(b+1))
		weights += moved<<(a*width%64) - moved<<(b*width%64)
		pairs, grown = movePairs(pairs, b, a), [2]uint{a + 1, 0}
	}
	labels &= at.stay
	for _, label := range grown {
		if own := label - 1; label != 0 && (at.stay>>(4*own%64)&1 == 0 || sp.weight(weights, own) > at.sealAbove) {
			weight := sp.weight(weights, own)
			if weight < sp.low {
				return false
			}
			labels, weights, pairs = labels&^(slotsOf(labels, own)*15), weights-weight<<(own*width%64), pairs&^pairsWith[own%16]
			closed++
		}
	}
	if sp.gaps != nil {
		pairs = sp.withinReach(cluster{labels, weights, pairs}, step)
	}
	switch {
	case !at.counts:
	case sp.gaps == nil && !sp.canCount(labels, pairs, at, sp.parts-int(closed)),
		sp.gaps != nil && !sp.canFinish(cluster{labels, weights, pairs}, step, int(closed)):
		return false
	}
	s[len(s)-1] = 0
	s[0] = labels | closed&sp.closedMask<<(sp.closedAt%64) | weights<<(sp.weightsAt%64)
	if len(s) > 1 {
		s[1] = weights >> (-sp.weightsAt % 64)
	}
	s[len(s)-1] |= pairs << (sp.pairsAt % 64)
	return true
}

// withinReach returns the pairs that are light enough to meet.
func (sp *tightSpec) withinReach(c cluster, step int) uint64 {
	gaps := &sp.gaps[step]
	for todo := c.pairs; todo != 0; todo &= todo - 1 {
		pair := &pairAt[bits.TrailingZeros64(todo)%64]
		x, y := uint(pair[0]), uint(pair[1])
		if gaps.exceeds(slotsOf(c.labels, x), slotsOf(c.labels, y), int(sp.high-sp.weight(c.weights, x)-sp.weight(c.weights, y))) {
			c.pairs &^= todo & -todo
		}
	}
	return c.pairs
}

// components returns the lowest bit of the label of each slot that names a component.
func (sp *tightSpec) components(labels uint64) uint64 {
	const ownLabels = 0xfedcba987654321
	return zeros(labels^ownLabels) & sp.labelMask
}

// canCount is canFinish without scales.
func (sp *tightSpec) canCount(labels, pairs uint64, at *tightStep, left int) bool {
	switch {
	case left < at.leastLeft || left > at.mostNew+bits.OnesCount64(sp.components(labels)):
		return false
	case left == 0:
		return labels == 0
	case left > fewParts || bits.OnesCount64(pairs) < left*(left+1)/2:
		return true
	}
	var (
		partners [64]uint64
		classes  [fewParts]uint64
		paired   uint64
	)
	for ; pairs != 0; pairs &= pairs - 1 {
		pair := &pairAt[bits.TrailingZeros64(pairs)%64]
		x, y := pair[0]%64, pair[1]%64
		partners[x] |= 1 << y
		partners[y] |= 1 << x
		paired |= 1<<x | 1<<y
	}
	return colour(&partners, paired, classes[:left])
}

// canFinish reports whether the components and the unseen vertices may make up the parts that are left.
func (sp *tightSpec) canFinish(c cluster, step, closed int) bool {
	at := &sp.steps[step]
	var p packing
	var open uint64
	var names [16]uint
	for todo := sp.components(c.labels); todo != 0; todo &= todo - 1 {
		own := uint(bits.TrailingZeros64(todo)) / 4
		weight := sp.weight(c.weights, own)
		names[p.n%16], p.weights[p.n%16] = own, int(weight)
		open += weight
		p.n++
	}
	left, rest := sp.parts-closed, open+at.unseen
	if sp.even {
		left = int(uint32(rest) / uint32(sp.high))
	}
	if left < 0 || left > p.n+at.mostNew || rest > uint64(left)*sp.high || rest < uint64(left)*sp.low {
		return false
	}
	if p.n <= left || left > fewParts {
		return true
	}
	gaps := &sp.gaps[step]
	var slots [16]uint64
	for i := range p.n {
		slots[i] = slotsOf(c.labels, names[i])
		for k := range i {
			if c.pairs&pairBits[names[i]%16][names[k]%16] != 0 || gaps.exceeds(slots[i], slots[k], int(sp.high)-p.weights[i]-p.weights[k]) {
				p.foes[i] |= 1 << k
			}
		}
	}
	p.left, p.high = left, int(sp.high)
	return p.fits(0, 0)
}

// A packing shares out some components among a number of parts.
type packing struct {
	n, left, high  int
	weights, loads [16]int
	foes, members  [16]uint16
}

// fits reports whether the components from one on find room, when so many parts are in use.
func (p *packing) fits(i, used int) bool {
	if p.n-i <= p.left-used {
		return true
	}
	for k := range used {
		if p.members[k]&p.foes[i] == 0 && p.loads[k]+p.weights[i] <= p.high {
			p.members[k] ^= 1 << i
			p.loads[k] += p.weights[i]
			if p.fits(i+1, used) {
				return true
			}
			p.members[k] ^= 1 << i
			p.loads[k] -= p.weights[i]
		}
	}
	if used == p.left {
		return false
	}
	p.members[used], p.loads[used] = 1<<i, p.weights[i]
	return p.fits(i+1, used+1)
}

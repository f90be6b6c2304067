package plane

import (
	"math"
	"math/bits"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// outlines lays the sides of all units end to end, ring after ring, each with
// its unit on the left. A place on them is a side's number plus a share of its length.
type outlines struct {
	*draft
	sides     []side
	firstSide []int32 // the sides of v are sides[firstSide[v]:firstSide[v+1]]
	// crossing is the place where each dart leaves its unit, or 0 until that is
	// known. Two units may meet several times, so both darts of an edge are
	// placed together, at the same meeting.
	crossing []float64
}

// A side runs from its start to that of the next in its ring.
type side struct {
	start      graphs.Point
	next, unit int32
}

// fromOutlines orders the darts along the outlines of their units, and reports whether that is an embedding.
func (d *draft) fromOutlines() bool {
	o := outlines{draft: d}
	if !d.g.HasShapes() || !o.gather() {
		return false
	}
	o.crossing = scratch[float64](d.job, len(d.head))
	o.crossSharedSides()
	if !o.crossFacingSides() {
		return false
	}
	for v := range d.component {
		d.sortAround(v, func(dart int32) float64 { return o.crossing[dart] })
	}
	if !d.traceFaces() {
		return false
	}
	o.markWestmost()
	return true
}

// gather lists the sides, and reports whether every vertex with an edge has some.
func (o *outlines) gather() bool {
	sides := work.NewArray[side](o.job, 0)
	o.firstSide = scratch[int32](o.job, len(o.component)+1)
	for v, component := range o.component {
		if component >= 0 {
			for _, polygon := range o.g.Shape(v) {
				for _, ring := range polygon {
					first := len(sides.S)
					for i, p := range ring {
						o.job.Tick()
						sides.Push(o.job, side{p, int32(first + (i+1)%len(ring)), int32(v)})
					}
				}
			}
			if len(sides.S) == int(o.firstSide[v]) || len(sides.S) >= math.MaxInt32/4 {
				return false
			}
		}
		o.firstSide[v+1] = int32(len(sides.S))
	}
	o.sides = sides.S
	return true
}

func (o *outlines) ends(s int32) (from, to graphs.Point) {
	return o.sides[s].start, o.sides[o.sides[s].next].start
}

// crossSharedSides places the darts between units that have a side in common, end for end.
func (o *outlines) crossSharedSides() {
	size := bits.Len(uint(2 * len(o.sides)))
	slots := scratch[int32](o.job, 1<<size) // a side's number plus 1
	find := func(from, to graphs.Point) *int32 {
		var hash uint64
		for _, x := range [...]float64{from.X, from.Y, to.X, to.Y} {
			hash = (bits.RotateLeft64(hash, 29) ^ math.Float64bits(x)) * 0x9e3779b97f4a7c15
		}
		for i := int(hash >> (64 - size)); ; i = (i + 1) & (len(slots) - 1) {
			o.job.Tick()
			if slots[i] == 0 {
				return &slots[i]
			}
			if p, q := o.ends(slots[i] - 1); p == from && q == to {
				return &slots[i]
			}
		}
	}
	for s := range int32(len(o.sides)) {
		from, to := o.ends(s)
		if from == to {
			continue
		}
		twin := *find(to, from) - 1
		if twin < 0 {
			*find(from, to) = s + 1
			continue
		}
		v := int(o.sides[s].unit)
		if e, ok := o.g.EdgeBetween(v, int(o.sides[twin].unit)); ok {
			dart := o.leaving(v, int32(e))
			o.crossing[dart], o.crossing[dart^1] = float64(s)+0.5, float64(twin)+0.5
		}
	}
}

// crossFacingSides places the other darts where their units face each other
// most closely, as at a T-junction or across a sliver. It compares all pairs of
// sides, so it gives up rather than take more than linear time.
func (o *outlines) crossFacingSides() bool {
	pairsLeft := 1<<20 + 64*int64(len(o.sides))
	for dart := int32(0); int(dart) < len(o.crossing); dart += 2 {
		if o.crossing[dart] != 0 {
			continue
		}
		u, v := o.Tail(dart), o.Head(dart)
		pairsLeft -= int64(o.firstSide[u+1]-o.firstSide[u]) * int64(o.firstSide[v+1]-o.firstSide[v])
		if pairsLeft < 0 {
			return false
		}
		least := math.Inf(1)
		for s := o.firstSide[u]; s < o.firstSide[u+1]; s++ {
			for t := o.firstSide[v]; t < o.firstSide[v+1]; t++ {
				o.job.Tick()
				if here, gap := o.facing(s, t); gap < least {
					if there, back := o.facing(t, s); back < math.Inf(1) {
						least, o.crossing[dart], o.crossing[dart^1] = gap, here, there
					}
				}
			}
		}
		if o.crossing[dart] == 0 {
			return false
		}
	}
	return true
}

// facing returns the middle of the stretch of side s along which side t runs
// the other way, and its squared distance from t. That is infinite if there is no such stretch.
func (o *outlines) facing(s, t int32) (place, gap float64) {
	a, b := o.ends(s)
	p, q := o.ends(t)
	b, p, q = minus(b, a), minus(p, a), minus(q, a)
	length := dot(b, b)
	from, to := max(0, dot(q, b)/length), min(1, dot(p, b)/length)
	const rounding = 1e-6 // Sides that only meet at their ends may seem to overlap by so much.
	if !(to-from > rounding) {
		return 0, math.Inf(1)
	}
	share := float64((from + to) / 2)
	middle, along := graphs.Point{X: float64(share * b.X), Y: float64(share * b.Y)}, minus(q, p)
	off := cross(along, minus(middle, p))
	return float64(s) + share, off * off / dot(along, along)
}

// markWestmost makes the face at each component's westmost corner its outer one.
func (o *outlines) markWestmost() {
	westmost := scratch[int32](o.job, o.components) // a side's number plus 1
	for s, side := range o.sides {
		if w := &westmost[o.component[side.unit]]; *w == 0 || side.start.X < o.sides[*w-1].start.X {
			*w = int32(s) + 1
		}
	}
	for _, w := range westmost {
		around := o.Around(int(o.sides[w-1].unit))
		before := around[len(around)-1]
		for _, dart := range around {
			if o.crossing[dart] < float64(w-1) {
				before = dart
			}
		}
		o.outer[o.face[before]] = true
	}
}

package geo

import (
	"math"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/geograph"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// A quota is what a cut into the zones 0 and 1 must meet.
type quota struct {
	weights   []int64
	total     int64
	typical   float64
	low, high int64  // the weight of zone 0
	least     [2]int // the vertices of each zone
}

// excess returns how far a weight of zone 0 is out of bounds.
func (q *quota) excess(weight int64) int64 { return max(q.low-weight, weight-q.high, 0) }

// A border lies between two connected zones, and moves so that they stay so.
type border struct {
	*quota
	job   *work.Job
	state *zoning.State
	geo   *geograph.Graph
	sums  []int64

	shifts []shift // by vertex
	moving []int32 // the vertex that was last examined, and its dependents
	step   int32
	effort int // vertices looked at
}

// A shift is what is known of moving a vertex across the border. It takes along
// whatever only it joins to its zone, such as a dead end or an enclave.
type shift struct {
	weight  int64
	cost    int32 // in cut edges
	size    int32 // the vertices that move, or 0 if they are too many to find
	expires int32 // the step from which it is guessed anew
	listed  int32 // the step at which it was last a candidate
	rests   int32 // the step until which it does not move back
}

// longestSearch limits the vertices searched for the dependents of one.
const longestSearch = 2048

func newBorder(j *work.Job, g *graphs.Graph, sides []int32, q *quota) *border {
	p, err := graphs.NewPlan(g, []graphs.Zone{{Name: "0"}, {Name: "1"}}, sides)
	work.Must(err)
	state := zoning.New(j, p)
	geo, err := geograph.New(j.Context(), state)
	work.Must(err)
	j.Reserve(mem.Bytes[shift](2 * len(q.weights))) // with the search and the record
	return &border{quota: q, job: j, state: state, geo: geo, sums: state.Tally(q.weights), shifts: make([]shift, len(q.weights))}
}

// settle returns the shortest cut within the quota that it finds from here. Its sides are nil if there is none.
func (b *border) settle(source *random.Source) bisection {
	b.rebalance()
	return b.refine(source)
}

// wanting returns the zone that must grow, or -1 if the quota is met.
func (b *border) wanting() int32 {
	switch {
	case b.state.Size[0] < b.least[0]:
		return 0
	case b.state.Size[1] < b.least[1], b.sums[0] > b.high:
		return 1
	case b.sums[0] < b.low:
		return 0
	}
	return -1
}

// guess returns the cost of moving a vertex alone. Dependents can only lower it.
func (b *border) guess(v int32) int32 {
	parted, joined := b.geo.Neighbours(int(v), 1-b.state.ZoneOf[v])
	return int32(parted - joined)
}

// examine makes the shift of a vertex on the border exact, and lists what would move.
func (b *border) examine(v int32) {
	moving, searched, ok := b.geo.Dependents(int(v), longestSearch, append(b.moving[:0], v))
	b.moving, b.effort = moving, b.effort+searched
	b.job.Check()
	s, zoneOf := &b.shifts[v], b.state.ZoneOf
	s.weight, s.cost, s.size = b.weights[v], b.guess(v), 0
	if ok {
		s.size = int32(len(moving))
	}
	for _, u := range moving[1:] {
		s.weight += b.weights[u]
		for _, arc := range b.state.Graph.Arcs(int(u)) {
			if arc.To == v || zoneOf[arc.To] != zoneOf[v] {
				s.cost--
			}
		}
	}
}

// outcome returns the excess after the shift of a vertex, and whether its zone could spare so many.
func (b *border) outcome(v int32) (excess int64, allowed bool) {
	s, from := &b.shifts[v], b.state.ZoneOf[v]
	return b.excess(b.sums[0] + int64(2*from-1)*s.weight), s.size > 0 && b.state.Size[from]-int(s.size) >= b.least[from]
}

// cross moves what was last examined.
func (b *border) cross() {
	to := 1 - b.state.ZoneOf[b.moving[0]]
	for _, v := range b.moving {
		b.geo.Move(int(v), to)
	}
}

// rebalance grows the zone that is too small, by the cheapest move first and the
// oldest among those, until it is large enough or every move would overshoot.
func (b *border) rebalance() {
	taker, g, zoneOf := b.wanting(), b.state.Graph, b.state.ZoneOf
	if taker < 0 {
		return
	}
	degree := 0
	for v := range zoneOf {
		degree = max(degree, len(g.Arcs(v)))
	}
	queues, cheapest := make([][]int32, 2*degree+1), 0 // by cost, plus the degree
	offer := func(v int32) {
		if zoneOf[v] != taker {
			at := degree + int(b.guess(v))
			queues[at], cheapest = append(queues[at], v), min(cheapest, at)
		}
	}
	for _, e := range b.state.Cut {
		offer(int32(g.Edge(int(e)).U))
		offer(int32(g.Edge(int(e)).V))
	}
	for cheapest < len(queues) && b.wanting() == taker {
		if len(queues[cheapest]) == 0 {
			cheapest++
			continue
		}
		v := queues[cheapest][0]
		if queues[cheapest] = queues[cheapest][1:]; zoneOf[v] == taker {
			continue
		}
		b.examine(v)
		if excess, allowed := b.outcome(v); !allowed || excess > b.excess(b.sums[0]) && b.state.Size[taker] >= b.least[taker] {
			continue
		}
		b.cross()
		for _, u := range b.moving {
			for _, arc := range g.Arcs(int(u)) {
				offer(arc.To)
			}
		}
	}
}

const (
	// A refinement ends after so many steps without a better cut, or so many for each vertex if those are fewer.
	mostPatience, patiencePerVertex = 1500, 12
	// It also ends once it has looked at so many vertices.
	mostEffort = 1 << 22
	// A shift is trusted for so many steps, unless a neighbour moves.
	shiftLife = 32
	// The price of a typical vertex's weight beyond the quota starts again from the lower once it passes the higher.
	lowPrice, highPrice = 1.0 / 4, 64
)

// refine returns the shortest cut within the quota that a tabu search
// meets. Each step makes the cheapest move of a vertex that
// has not just moved. It may leave the quota, at a price that rises until it is back.
func (b *border) refine(source *random.Source) bisection {
	best, fewest, price := newRecord(b.state), math.MaxInt, lowPrice
	patience := int32(min(mostPatience, patiencePerVertex*len(b.weights)))
	var candidates []int32
	b.effort = 0
	clear(b.shifts)
	for deadline := b.step + patience; ; {
		if b.wanting() >= 0 {
			if price *= priceChange; price > highPrice {
				price = lowPrice
			}
		} else if price = max(price/priceChange, lowPrice); len(b.state.Cut) < fewest {
			best.keep(b.state)
			fewest, deadline = len(b.state.Cut), b.step+patience
		}
		if b.step++; b.step > deadline || b.effort > mostEffort {
			break
		}
		b.job.Check()
		candidates = b.candidates(candidates[:0])
		v := b.choose(candidates, price, fewest, source)
		if v < 0 {
			continue
		}
		b.cross()
		rests := b.step + 2 + int32(source.Below(2+len(candidates)/2))
		for _, u := range b.moving {
			best.touch(int(u))
			b.shifts[u].rests, b.shifts[u].expires = rests, 0
			for _, arc := range b.state.Graph.Arcs(int(u)) {
				b.shifts[arc.To].expires = 0
			}
		}
	}
	if fewest == math.MaxInt {
		return bisection{}
	}
	return bisection{best.zoneOf, fewest}
}

// candidates appends the vertices on the border, and guesses the shifts that have expired.
func (b *border) candidates(list []int32) []int32 {
	for _, e := range b.state.Cut {
		ends := b.state.Graph.Edge(int(e))
		for _, v := range [2]int32{int32(ends.U), int32(ends.V)} {
			s := &b.shifts[v]
			if s.listed == b.step {
				continue
			}
			if s.listed, list = b.step, append(list, v); s.expires <= b.step {
				s.weight, s.cost, s.size, s.expires = b.weights[v], b.guess(v), 1, b.step+shiftLife
			}
		}
	}
	return list
}

// choose returns the vertex to move, which is the last one examined, or -1. A move
// to a cut within the quota of fewer edges than any so far comes before all others.
func (b *border) choose(candidates []int32, price float64, fewest int, source *random.Source) int32 {
	for last, rate := int32(-1), price/b.typical; ; {
		b.effort += len(candidates)
		chosen, least, ties := int32(-1), math.Inf(1), 0
		for _, v := range candidates {
			s := &b.shifts[v]
			excess, allowed := b.outcome(v)
			cost := float64(s.cost) + float64(rate*float64(excess))
			if excess == 0 && len(b.state.Cut)+int(s.cost) < fewest {
				cost -= 1 << 32
			} else if s.rests > b.step {
				continue
			}
			if !allowed || cost > least {
				continue
			}
			if ties++; cost < least {
				ties = 1
			}
			if ties == 1 || source.Below(ties) == 0 {
				chosen, least = v, cost
			}
		}
		if chosen == last || chosen < 0 {
			return chosen
		}
		before := b.shifts[chosen]
		b.examine(chosen)
		if s := b.shifts[chosen]; s.size == before.size && s.cost == before.cost && s.weight == before.weight {
			return chosen
		}
		last = chosen
	}
}

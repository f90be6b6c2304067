package graphs

import (
	"cmp"
	"fmt"
	"iter"
	"math/big"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/exact"
)

// A Distance is an exact sum of lengths, in the units of its [Metric]. It has
// 128 bits, enough for lengths that were saved with all the digits of a float.
type Distance struct{ high, low uint64 }

// Add returns the sum of two distances.
func (d Distance) Add(e Distance) Distance {
	low, carry := bits.Add64(d.low, e.low, 0)
	return Distance{d.high + e.high + carry, low}
}

// Compare returns -1, 0 or 1 as d is shorter than e, equal or longer.
func (d Distance) Compare(e Distance) int {
	return cmp.Or(cmp.Compare(d.high, e.high), cmp.Compare(d.low, e.low))
}

func (d Distance) less(e Distance) bool {
	return d.high < e.high || d.high == e.high && d.low < e.low
}

// Words returns the upper and the lower 64 bits.
func (d Distance) Words() (high, low uint64) { return d.high, d.low }

func (d Distance) bigInt() *big.Int {
	n := new(big.Int).SetUint64(d.high)
	return n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(d.low))
}

const distanceBits = 126

// distanceOf converts a number that is not negative. One too large becomes longer than any path.
func distanceOf(n *big.Int) Distance {
	if n.IsUint64() {
		return Distance{low: n.Uint64()}
	}
	if n.BitLen() > distanceBits {
		return Distance{high: 1 << (distanceBits - 64)}
	}
	high := new(big.Int).Rsh(n, 64)
	return Distance{high.Uint64(), new(big.Int).Sub(n, new(big.Int).Lsh(high, 64)).Uint64()}
}

// A Metric measures exact shortest distances in a graph.
type Metric struct {
	graph   *Graph
	lengths []Distance
	scale   *big.Int
}

// Metric returns the metric of an edge column, which is named as for [Graph.Lengths].
func (g *Graph) Metric(column string) (*Metric, error) {
	if c := matchColumn(g.edgeColumns, cmp.Or(column, Length)); c != nil && column != Unweighted {
		if scaled, scale, ok := c.decimals(); ok && !slices.Contains(scaled, 0) {
			m := &Metric{g, make([]Distance, len(scaled)), big.NewInt(scale)}
			for e, length := range scaled {
				m.lengths[e].low = uint64(length)
			}
			return m, nil
		}
	}
	lengths, err := g.Lengths(column)
	if err != nil {
		return nil, err
	}
	scaled, scale := exact.Scale(lengths)
	m := &Metric{g, make([]Distance, len(scaled)), scale}
	total := new(big.Int)
	for e, length := range scaled {
		m.lengths[e] = distanceOf(length)
		if total.Add(total, length).BitLen() > distanceBits {
			return nil, fmt.Errorf("at the edge %s, the lengths need more than 37 digits to be summed exactly; round them", g.edgeName(e))
		}
	}
	return m, nil
}

// Length returns the length of an edge.
func (m *Metric) Length(edge int) Distance { return m.lengths[edge] }

// Exact returns the number that a distance stands for.
func (m *Metric) Exact(d Distance) *big.Rat { return new(big.Rat).SetFrac(d.bigInt(), m.scale) }

// Floor returns the longest distance that is at most x, which is not negative.
func (m *Metric) Floor(x *big.Rat) Distance {
	n := new(big.Int).Mul(x.Num(), m.scale)
	return distanceOf(n.Quo(n, x.Denom()))
}

// A Search runs Dijkstra's algorithm again and again in the same memory. Each
// run takes time only in the vertices that it reaches.
type Search struct {
	metric  *Metric
	run     uint32
	reached []uint32 // the last run to reach each vertex
	best    []Distance
	queue   []reach // a binary heap
}

type reach struct {
	distance Distance
	vertex   int32
}

// NewSearch returns a search, for one goroutine at a time.
func (m *Metric) NewSearch() *Search {
	n := m.graph.NumVertices()
	return &Search{metric: m, reached: make([]uint32, n), best: make([]Distance, n)}
}

// From yields the vertices that the sources reach, nearest first, each with
// its distance from the nearest source.
func (s *Search) From(sources ...int) iter.Seq2[int, Distance] {
	return func(yield func(int, Distance) bool) {
		s.run++
		s.queue = s.queue[:0]
		for _, v := range sources {
			s.offer(reach{vertex: int32(v)})
		}
		for len(s.queue) > 0 {
			at := s.pop()
			if at.distance != s.best[at.vertex] {
				continue
			}
			if !yield(int(at.vertex), at.distance) {
				return
			}
			for _, arc := range s.metric.graph.Arcs(int(at.vertex)) {
				s.offer(reach{at.distance.Add(s.metric.lengths[arc.Edge]), arc.To})
			}
		}
	}
}

// Precedes reports whether an arc of v, which the current run has just
// yielded, leads back along a shortest path.
func (s *Search) Precedes(arc Arc, v int) bool {
	return s.reached[arc.To] == s.run && s.best[arc.To].Add(s.metric.lengths[arc.Edge]) == s.best[v]
}

func (s *Search) offer(r reach) {
	if s.reached[r.vertex] == s.run && !r.distance.less(s.best[r.vertex]) {
		return
	}
	s.reached[r.vertex], s.best[r.vertex] = s.run, r.distance
	s.queue = append(s.queue, r)
	i := len(s.queue) - 1
	for ; i > 0 && r.distance.less(s.queue[(i-1)/2].distance); i = (i - 1) / 2 {
		s.queue[i] = s.queue[(i-1)/2]
	}
	s.queue[i] = r
}

func (s *Search) pop() reach {
	queue := s.queue
	first, last := queue[0], queue[len(queue)-1]
	s.queue = queue[:len(queue)-1]
	i := 0
	for child := 1; child < len(s.queue); i, child = child, 2*child+1 {
		if queue[child+1].distance.less(queue[child].distance) {
			child++
		}
		if !queue[child].distance.less(last.distance) {
			break
		}
		queue[i] = queue[child]
	}
	queue[i] = last
	return first
}

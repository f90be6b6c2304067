package sample

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/portable"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// A vertexSet has a bit for each vertex of the graph.
type vertexSet []uint64

func newVertexSet(vertices int) vertexSet { return make(vertexSet, (vertices+63)/64) }

func (s vertexSet) add(v int32) { s[v>>6] |= 1 << (v & 63) }

func (s vertexSet) has(v int32) bool { return s[v>>6]>>(v&63)&1 != 0 }

// without visits, in rising order, the vertices that another set lacks. That may be nil.
func (s vertexSet) without(other vertexSet, visit func(v int32)) {
	for i, word := range s {
		if other != nil {
			word &^= other[i]
		}
		for ; word != 0; word &= word - 1 {
			visit(int32(i<<6 + bits.TrailingZeros64(word)))
		}
	}
}

// A piece is a finished zone, without its vertices.
type piece struct {
	weight int64
	first  int32 // its lowest vertex
	quota  int32
}

// agrees reports whether the heavier of two zones has the larger quota, or both
// have the same. Where bounds overlap, a plan can fill its quotas in several ways.
// Just one of those passes this test for every pair, so the plan counts once.
func (p piece) agrees(q piece) bool {
	return p.quota == q.quota || (p.quota < q.quota) == (cmp.Or(cmp.Compare(p.weight, q.weight), cmp.Compare(p.first, q.first)) < 0)
}

// A particle is a partial plan: some finished zones, and the connected rest of
// the map. It shares all but its newest zone with its parent.
type particle struct {
	parent *particle
	rest   vertexSet
	newest piece
	// lastQuota is that of the rest, once it is the last zone.
	lastQuota int32
	// splits is the number of counties that lie in more than one part, if that is limited.
	splits int32
	// ancestor tells apart the particles of the first split, and their descendants inherit it.
	ancestor int32
	cut      edgeCount
	// logWeight is what the particle counts for among those of its generation.
	logWeight float64
}

// A splitter cuts one more zone from particles. Each thread has its own.
type splitter struct {
	*region
	*territory

	parent  *particle // whose rest is loaded
	members []int32
	due     int      // the zones that the rest must make
	open    []int    // by quota, how many of those are of it
	windows []window // by quota, the weights of a zone that leave the rest enough and not too much
	hull    window
	options []option

	sides   [][2]int32 // by county, its vertices on either side of a cut
	refused int        // the cuts that split too many counties
	// excess is the logarithm of the rest's trees over their weight at some lightness. That is uniform until it is known.
	excess         float64
	excessFor      lightness
	marked, others []int32
}

func (t *territory) newSplitter(j *work.Job) *splitter {
	return &splitter{region: t.atlas.newRegion(j), territory: t, sides: resized[[2]int32](j, nil, len(t.countySize))}
}

// An option is a way to take a zone from a tree.
type option struct {
	cut
	beyond bool // the zone is the other side than the one whose weight the cut gives
	quota  int32
}

// take loads the rest of a particle.
func (s *splitter) take(p *particle) {
	if s.parent == p {
		return
	}
	s.parent, s.members = p, resized(s.job, s.members, len(s.weights))[:0]
	p.rest.without(nil, func(v int32) { s.members = append(s.members, v) })
	s.load(s.members, s.members[len(s.members)/2], nil)
	s.open, s.due, s.excessFor = s.open[:0], 0, uniform
	for _, q := range s.quotas {
		s.open, s.due = append(s.open, len(q.zones)), s.due+len(q.zones)
	}
	for ; p.parent != nil; p = p.parent {
		s.open[p.newest.quota]--
		s.due--
	}
	s.windows, s.hull = s.windows[:0], window{s.total + 1, -1}
	for i, q := range s.quotas {
		w := window{1, 0}
		if s.open[i] > 0 {
			others := s.besides(i)
			w = window{max(q.low, s.total-others.high), min(q.high, s.total-others.low)}
		}
		if s.windows = append(s.windows, w); w.low <= w.high {
			s.hull = window{min(s.hull.low, w.low), max(s.hull.high, w.high)}
		}
	}
}

// besides returns what the zones that are due may weigh together, without one of a quota.
func (s *splitter) besides(skipped int) (w window) {
	for i, q := range s.quotas {
		n := int64(s.open[i])
		if i == skipped {
			n--
		}
		// No more than the rest's total is of use, and the bounds alone could overflow.
		if w.low += n * q.low; n > 0 && q.high > (s.total-w.high)/n {
			w.high = s.total
		} else {
			w.high += n * q.high
		}
	}
	return w
}

// split draws one tree on the rest of a particle, and returns the child that a
// uniform choice among the tree's options gives, or nil.
//
// Take as the target a partial plan with a spanning tree of each zone and of the
// rest. A child could have come from joining its rest to any zone, by any edge
// on the rest's border, and that tree gave it with a chance of one in its options.
// So it weighs options / border, whatever the order in which its zones came.
// In a whole plan any zone could have been the rest, and the border is every cut edge.
// Where borders are light, the edges count by their weights, and [splitter.logCorrection] is still to be added.
func (s *splitter) split(p *particle, l lightness, source *random.Source) *particle {
	s.take(p)
	if s.hull.low > s.hull.high || s.attemptFavouring(s.hull, s.countyOf, l, source) == 0 {
		return nil
	}
	s.options = s.options[:0]
	for _, c := range s.cuts {
		for i, w := range s.windows {
			if w.holds(c.weight) {
				s.options = append(s.options, option{c, false, int32(i)})
			}
			if w.holds(s.total - c.weight) {
				s.options = append(s.options, option{c, true, int32(i)})
			}
		}
	}
	if len(s.options) == 0 {
		return nil
	}
	o := s.options[source.Below(len(s.options))]
	s.mark(o.cut, window{o.weight, o.weight})
	zone, rest := s.pieces(o)
	if !s.fits(zone) || s.due == 2 && (!s.fits(rest) || !zone.agrees(rest)) {
		return nil
	}
	splits, logFactor := p.splits, 0.0
	if s.countyOf != nil {
		var ok bool
		splits += s.newSplits()
		if logFactor, ok = s.admits(splits, source); !ok {
			s.refused++
			return nil
		}
	}
	child := &particle{parent: p, rest: newVertexSet(len(s.weights)), newest: zone, lastQuota: rest.quota, splits: splits, ancestor: p.ancestor, cut: p.cut}
	units := 0
	for i, v := range s.vertices {
		if s.side[i] == o.beyond {
			child.rest.add(v)
			units++
		}
	}
	if units < s.due-1 {
		return nil
	}
	border := s.measure(child)
	if s.due == 2 {
		border = child.cut
	}
	child.logWeight = logFactor + portable.Log(float64(len(s.options))/border.weight(l))
	return child
}

// An edgeCount is a number of edges, and how many of those join two counties.
type edgeCount struct{ all, crossing int32 }

func (c edgeCount) weight(l lightness) float64 {
	return float64(c.all-c.crossing) + float64(float64(c.crossing)*l.weight())
}

// measure adds a child's new cut edges to those of its parent, and returns the edges that leave its rest.
func (s *splitter) measure(child *particle) (border edgeCount) {
	child.rest.without(nil, func(v int32) {
		for _, arc := range s.arcs[s.first[v]:s.first[v+1]] {
			if child.rest.has(arc.to) {
				continue
			}
			var crossing int32
			if s.countyOf != nil && s.countyOf[v] != s.countyOf[arc.to] {
				crossing = 1
			}
			border = edgeCount{border.all + 1, border.crossing + crossing}
			if child.parent.rest.has(arc.to) {
				child.cut = edgeCount{child.cut.all + 1, child.cut.crossing + crossing}
			}
		}
	})
	return border
}

// pieces returns the two sides of the chosen option. The rest's quota holds only if it is the last zone.
func (s *splitter) pieces(o option) (zone, rest piece) {
	zone = piece{o.weight, s.vertices[slices.Index(s.side, !o.beyond)], o.quota}
	if o.beyond {
		zone.weight = s.total - o.weight
	}
	s.open[o.quota]--
	last := slices.IndexFunc(s.open, func(n int) bool { return n > 0 })
	s.open[o.quota]++
	return zone, piece{s.total - zone.weight, s.vertices[slices.Index(s.side, o.beyond)], int32(last)}
}

// fits reports whether a zone agrees with all that the loaded particle has.
func (s *splitter) fits(zone piece) bool {
	for p := s.parent; p.parent != nil && len(s.quotas) > 1; p = p.parent {
		if !zone.agrees(p.newest) {
			return false
		}
	}
	return true
}

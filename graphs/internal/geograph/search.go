package geograph

import "github.com/kuwari/kuwari/graphs/internal/zoning"

// A search answers questions of contiguity on any graph, in memory that it keeps.
type search struct {
	state *zoning.State
	// A vertex was reached by this search if its mark is at least base, and then from the source mark-base.
	marks   []uint64
	base    uint64
	queue   []int32
	sources []source
}

// A source is a neighbour that a search grows from. Sources that have met form a tree.
type source struct{ parent, queued int32 }

func newSearch(s *zoning.State) *search {
	degree := 0
	for v := range s.ZoneOf {
		degree = max(degree, len(s.Graph.Arcs(v)))
	}
	return &search{state: s, marks: make([]uint64, len(s.ZoneOf)), queue: make([]int32, 0, len(s.ZoneOf)), sources: make([]source, 0, degree)}
}

func (s *search) restart() { s.base += uint64(cap(s.sources)) + 1 }

// spares reports whether the neighbours of v in its zone are connected without it.
func (s *search) spares(v int) bool {
	_, shut, _ := s.grow(v, 1, len(s.marks))
	return shut == 0
}

// dependents appends the vertices that only v joins to the rest of its zone.
func (s *search) dependents(v, limit int, list []int32) (_ []int32, searched int, ok bool) {
	reached, shut, ok := s.grow(v, len(s.marks), limit)
	if ok && shut > 0 {
		for _, u := range reached {
			if s.sources[s.root(u)].queued == 0 {
				list = append(list, u)
			}
		}
	}
	return list, len(reached), ok
}

// grow searches the zone of v without it, from all its neighbours in step, until
// only one group of them is still growing or so many are shut in. It fails if it
// must first go on from more vertices than a limit.
func (s *search) grow(v, mostShut, limit int) (reached []int32, shut int, ok bool) {
	s.restart()
	g, zoneOf := s.state.Graph, s.state.ZoneOf
	zone, queue, sources := zoneOf[v], s.queue, s.sources[:0]
	for _, arc := range g.Arcs(v) {
		if zoneOf[arc.To] == zone {
			s.marks[arc.To] = s.base + uint64(len(sources))
			queue, sources = append(queue, arc.To), append(sources, source{int32(len(sources)), 1})
		}
	}
	s.sources = sources
	for head, growing := 0, len(sources); growing > 1 && shut < mostShut; head++ {
		if head == limit {
			return queue, shut, false
		}
		own := s.root(queue[head])
		for _, arc := range g.Arcs(int(queue[head])) {
			if zoneOf[arc.To] != zone || int(arc.To) == v {
				continue
			}
			if s.marks[arc.To] < s.base {
				s.marks[arc.To], queue = s.base+uint64(own), append(queue, arc.To)
				sources[own].queued++
			} else if other := s.root(arc.To); other != own {
				sources[other].parent = own
				sources[own].queued += sources[other].queued
				growing--
			}
		}
		if growing == 1 {
			break
		}
		if sources[own].queued--; sources[own].queued == 0 {
			growing, shut = growing-1, shut+1
		}
	}
	return queue, shut, true
}

// root returns the source that stands for all those that have met the one which reached u.
func (s *search) root(u int32) int32 {
	sources, i := s.sources, int32(s.marks[u]-s.base)
	for sources[i].parent != i {
		sources[i].parent = sources[sources[i].parent].parent
		i = sources[i].parent
	}
	return i
}

// piecesAfter returns the number of pieces that a zone would be in if v moved.
func (s *search) piecesAfter(zone int32, v int, to int32) (pieces int) {
	s.restart()
	waits := func(u int32) bool {
		if int(u) == v {
			return to == zone && s.marks[u] < s.base
		}
		return s.state.ZoneOf[u] == zone && s.marks[u] < s.base
	}
	for start := range int32(len(s.marks)) {
		if !waits(start) {
			continue
		}
		pieces++
		queue := s.queue[:1]
		s.marks[start], queue[0] = s.base, start
		for ; len(queue) > 0; queue = queue[1:] {
			for _, arc := range s.state.Graph.Arcs(int(queue[0])) {
				if waits(arc.To) {
					s.marks[arc.To], queue = s.base, append(queue, arc.To)
				}
			}
		}
	}
	return pieces
}

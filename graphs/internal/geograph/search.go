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
// It grows from all of them in step, until all have met or some have nowhere left to go.
func (s *search) spares(v int) bool {
	s.restart()
	g, zoneOf := s.state.Graph, s.state.ZoneOf
	zone, queue, sources := zoneOf[v], s.queue, s.sources
	for _, arc := range g.Arcs(v) {
		if zoneOf[arc.To] == zone {
			s.marks[arc.To] = s.base + uint64(len(sources))
			queue, sources = append(queue, arc.To), append(sources, source{int32(len(sources)), 1})
		}
	}
	root := func(u int32) int32 {
		i := int32(s.marks[u] - s.base)
		for sources[i].parent != i {
			sources[i].parent = sources[sources[i].parent].parent
			i = sources[i].parent
		}
		return i
	}
	for head, apart := 0, len(sources); apart > 1; head++ {
		own := root(queue[head])
		for _, arc := range g.Arcs(int(queue[head])) {
			if zoneOf[arc.To] != zone || int(arc.To) == v {
				continue
			}
			if s.marks[arc.To] < s.base {
				s.marks[arc.To], queue = s.base+uint64(own), append(queue, arc.To)
				sources[own].queued++
			} else if other := root(arc.To); other != own {
				sources[other].parent = own
				sources[own].queued += sources[other].queued
				apart--
			}
		}
		if sources[own].queued--; sources[own].queued == 0 && apart > 1 {
			return false
		}
	}
	return true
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

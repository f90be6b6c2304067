package median

import (
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// mostEarlier bounds the neighbours that come before a vertex in a sweep of a
// trigraph: two nearer the root, and two on its level. A squaregraph has only the first two.
const mostEarlier = 4

// A sweep is a graph renumbered breadth first from a root, which is number 0.
// Neighbours then lie close in memory, whatever order the graph came in.
//
// Each edge belongs to its later end. The first edge of a vertex leads to its
// parent in the breadth-first tree. Dart 2e is edge e at its later end, and
// dart 2e+1 is the edge at its earlier end.
type sweep struct {
	original []int32 // by vertex: its number in the graph
	degree   []int32
	first    []int32 // the edges of v are first[v] up to first[v+1]
	earlier  []int32 // by edge: its earlier end
}

// newSweep returns nil unless g is connected and no vertex has more than
// [mostEarlier] neighbours before it.
func newSweep(job *work.Job, g *graphs.Graph) *sweep {
	n, m := g.NumVertices(), g.NumEdges()
	if n == 0 || m > 3*n {
		return nil
	}
	job.Reserve(16*int64(n) + 4*int64(m))
	s := &sweep{make([]int32, 1, n), make([]int32, n), make([]int32, n+1), make([]int32, 0, m)}
	rank := make([]int32, n) // one more than the new number, or 0 before it has one
	rank[0] = 1
	for from, to := 0, 1; from < to; from, to = to, len(s.original) {
		// The loads of a whole level do not wait for one another, so their cache misses overlap.
		for v := from; v < to; v++ {
			s.degree[v] = int32(len(g.Arcs(int(s.original[v]))))
		}
		for v := from; v < to; v++ {
			job.Tick()
			if !s.visit(int32(v), g.Arcs(int(s.original[v])), rank) {
				return nil
			}
		}
	}
	if len(s.original) < n {
		return nil
	}
	return s
}

// visit numbers the new neighbours of v and records its edges to earlier ones.
// It reports whether those are few enough.
func (s *sweep) visit(v int32, arcs []graphs.Arc, rank []int32) bool {
	for _, arc := range arcs {
		if r := rank[arc.To]; r == 0 {
			s.original = append(s.original, arc.To)
			rank[arc.To] = int32(len(s.original))
		} else if r <= v {
			s.earlier = append(s.earlier, r-1)
		}
	}
	s.first[v+1] = int32(len(s.earlier))
	ends := s.earlier[s.first[v]:]
	for i := 1; i < len(ends); i++ {
		if ends[i] < ends[0] {
			ends[0], ends[i] = ends[i], ends[0]
		}
	}
	return len(ends) <= mostEarlier
}

// edge returns the edge from v to the earlier vertex u, or -1.
func (s *sweep) edge(v, u int32) int32 {
	for e := s.first[v]; e < s.first[v+1]; e++ {
		if s.earlier[e] == u {
			return e
		}
	}
	return -1
}

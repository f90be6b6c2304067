package subgraph

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
)

// A Kind is a class of graphs.
type Kind int

// The kinds. Each ignores the vertices that have no edge.
const (
	AnyKind Kind = iota
	// Bipartite graphs have no cycle of odd length.
	Bipartite
	// Regular graphs have an edge, and one degree at every vertex.
	Regular
	// Chordal graphs have a chord in every cycle of four or more vertices. The graph may be at most 63 vertices across.
	Chordal
)

// AnyNumber stands for a count that is left open.
const AnyNumber = -1

// Subgraphs is the sets of edges that meet some conditions. The zero value has them all.
type Subgraphs struct {
	// Degrees gives the allowed degrees of a vertex. Nil, for it or from it, allows any.
	Degrees func(vertex int) []int
	Kind    Kind
	// Connected asks for at least one edge, and for all edges to hang together. They need not touch every vertex.
	Connected bool
	// DegreeCounts, unless it is nil, gives the number of vertices of each degree, or [AnyNumber].
	// No vertex has a degree that it leaves out, apart from 0.
	DegreeCounts map[int]int
}

func (s Subgraphs) request(_ context.Context, g graphs.Undirected) request {
	var conditions []request
	if s.Connected {
		conditions = append(conditions, joining(nil, 1, false))
	}
	if s.Kind != AnyKind {
		conditions = append(conditions, ofKind(s.Kind))
	}
	if s.DegreeCounts != nil {
		conditions = append(conditions, withDegreeCounts(s.DegreeCounts))
	}
	if s.Degrees != nil || conditions == nil {
		conditions = append(conditions, withDegrees(g, s.Degrees))
	}
	r := conditions[0]
	for _, condition := range conditions[1:] {
		r = r.and(condition)
	}
	r.name = "subgraphs: " + r.name
	return r
}

func ofKind(kind Kind) request {
	switch kind {
	case Bipartite:
		return request{name: "bipartite", prepare: newBipartiteSpec}
	case Regular:
		return request{name: "regular", prepare: newRegularSpec}
	case Chordal:
		return request{name: "chordal", prepare: newChordalSpec}
	default:
		return request{err: fmt.Errorf("there is no kind of subgraph with the number %d", kind)}
	}
}

func withDegreeCounts(counts map[int]int) request {
	for _, degree := range slices.Sorted(maps.Keys(counts)) {
		if degree < 0 || counts[degree] < AnyNumber {
			return request{err: fmt.Errorf("a subgraph cannot have %d vertices of degree %d", counts[degree], degree)}
		}
	}
	return request{name: fmt.Sprint("degree counts: ", counts), prepare: func(sweep *frontier.Sweep) frontier.Spec {
		return newCensusSpec(sweep, counts)
	}}
}

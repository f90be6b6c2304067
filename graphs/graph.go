package graphs

import (
	"fmt"
	"math"
	"slices"

	"github.com/kuwari/kuwari/internal/prose"
)

// An Edge joins two vertices, given by their numbers.
type Edge struct{ U, V int }

// An Arc is an edge as seen from one of its ends.
type Arc struct{ To, Edge int32 }

// A Graph is an undirected simple graph with columns of data. It is immutable
// and safe for concurrent use.
type Graph struct {
	*topology
	vertexColumns []*Column
	edgeColumns   []*Column
	shapeOf       func(v int) Shape // nil without shapes
	moved         bool              // whether x or y was replaced after the shapes were given
	bends         bendTable
	closed        []ClosedEdge
	stranded      [][]Point // closed edges that have lost an end
	lostBorders   []Border  // those of edges that were taken out
	frame         Frame
}

// topology is shared by graphs that differ only in their columns.
type topology struct {
	linkage
	ids      []string
	vertexOf map[string]int32
	edges    []Edge
	firstArc []int32 // the arcs of v are arcs[firstArc[v]:firstArc[v+1]], sorted by To
	arcs     []Arc
}

// A linkage says what edges mean. Only the graph inside a [network] has other than the zero one.
type linkage struct {
	parallel bool // edges may be repeated
	directed bool // an edge is among the arcs of its U alone
}

// New returns a graph without columns. An empty or repeated id, a loop and a
// repeated edge are errors. The graph keeps both slices.
func New(ids []string, edges []Edge) (*Graph, error) { return newGraph(ids, edges, linkage{}) }

func newGraph(ids []string, edges []Edge, kind linkage) (*Graph, error) {
	if len(ids) > math.MaxInt32 || len(edges) > math.MaxInt32/2 {
		return nil, fmt.Errorf("a graph of %d vertices and %d edges is too large", len(ids), len(edges))
	}
	t := &topology{linkage: kind, ids: ids, edges: edges, vertexOf: make(map[string]int32, len(ids))}
	for v, id := range ids {
		if id == "" {
			return nil, fmt.Errorf("vertex number %d has an empty id", v+1)
		}
		if t.vertexOf[id] = int32(v); len(t.vertexOf) <= v {
			return nil, fmt.Errorf("the vertex id %q is repeated", id)
		}
	}
	if err := t.link(); err != nil {
		return nil, err
	}
	return &Graph{topology: t}, nil
}

// link checks the edges and builds the arcs.
func (t *topology) link() error {
	n := len(t.ids)
	t.firstArc = make([]int32, n+1)
	for i, e := range t.edges {
		if min(e.U, e.V) < 0 || max(e.U, e.V) >= n {
			return fmt.Errorf("edge number %d joins vertices %d and %d, but there are only %d", i+1, e.U, e.V, n)
		}
		if e.U == e.V {
			return fmt.Errorf("the edge %s joins a vertex to itself", t.edgeName(i))
		}
		t.firstArc[e.U+1]++
		if !t.directed {
			t.firstArc[e.V+1]++
		}
	}
	for v := range n {
		t.firstArc[v+1] += t.firstArc[v]
	}
	t.arcs = make([]Arc, t.firstArc[n])
	next := slices.Clone(t.firstArc)
	for i, e := range t.edges {
		t.arcs[next[e.U]] = Arc{int32(e.V), int32(i)}
		next[e.U]++
		if !t.directed {
			t.arcs[next[e.V]] = Arc{int32(e.U), int32(i)}
			next[e.V]++
		}
	}
	for v := range n {
		arcs := t.arcs[t.firstArc[v]:t.firstArc[v+1]]
		if t.parallel {
			slices.SortStableFunc(arcs, byEnd)
			continue
		}
		slices.SortFunc(arcs, byEnd)
		for i := 1; i < len(arcs); i++ {
			if arcs[i].To == arcs[i-1].To {
				return fmt.Errorf("the edge %s is repeated", t.edgeName(int(max(arcs[i].Edge, arcs[i-1].Edge))))
			}
		}
	}
	return nil
}

func byEnd(a, b Arc) int { return int(a.To - b.To) }

func (t *topology) edgeName(e int) string {
	if t.parallel && t.arcs != nil {
		if k, of := t.rank(e); of > 1 {
			return fmt.Sprintf("[%q, %q, \"#%d\"]", t.ids[t.edges[e].U], t.ids[t.edges[e].V], k)
		}
	}
	return fmt.Sprintf("[%q, %q]", t.ids[t.edges[e].U], t.ids[t.edges[e].V])
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return len(g.ids) }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.edges) }

// ID returns the id of vertex v.
func (g *Graph) ID(v int) string { return g.ids[v] }

// Vertex returns the number of the vertex with an id.
func (g *Graph) Vertex(id string) (int, error) {
	v, ok := g.vertexOf[id]
	if !ok {
		return 0, fmt.Errorf("the graph has no vertex %q", id)
	}
	return int(v), nil
}

// Edge returns the ends of edge e.
func (g *Graph) Edge(e int) Edge { return g.edges[e] }

// EdgeName writes edge e as a script would: ["a", "b"].
func (g *Graph) EdgeName(e int) string { return g.edgeName(e) }

// EdgeBetween returns the number of the edge that joins u and v, if there is one.
func (g *Graph) EdgeBetween(u, v int) (e int, ok bool) {
	arcs := g.Arcs(u)
	i, ok := slices.BinarySearchFunc(arcs, v, func(a Arc, v int) int { return int(a.To) - v })
	if !ok {
		return 0, false
	}
	return int(arcs[i].Edge), true
}

// Arcs returns the edges at v, sorted by their other end. The caller must not change them.
func (g *Graph) Arcs(v int) []Arc { return g.arcs[g.firstArc[v]:g.firstArc[v+1]:g.firstArc[v+1]] }

// SameEdges reports whether h has the same vertices and edges under the same
// numbers. Columns may differ.
func (g *Graph) SameEdges(h *Graph) bool {
	return g.topology == h.topology || slices.Equal(g.ids, h.ids) && slices.Equal(g.arcs, h.arcs) && slices.Equal(g.firstArc, h.firstArc)
}

// String describes the graph by its size.
func (g *Graph) String() string {
	return fmt.Sprintf("graph of %s and %s", prose.Count(len(g.ids), "vertex", "vertices"), prose.Count(len(g.edges), "edge", "edges"))
}

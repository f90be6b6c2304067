package graphs

import (
	"math/big"
	"slices"
	"sort"
	"sync"
)

// A Network is a [*Digraph] or a [*Multigraph], for code that serves both. Its
// links are the arcs of the one or the edges of the other. Links are parallel
// if they have the same ends, which for arcs means the same tail and the same head.
type Network interface {
	NumVertices() int
	ID(v int) string
	Vertex(id string) (int, error)
	String() string
	Simple() *Graph
	Directed() bool

	NumLinks() int
	Ends(link int) Edge
	LinkName(link int) string
	Leaving(v int) []Arc
	Between(u, v int) []Arc
	Rank(link int) (k, of int)
	Bends(link int) []Point

	VertexColumns() []*Column
	VertexColumn(name string) (*Column, error)
	LinkColumns() []*Column
	LinkColumn(name string) (*Column, error)
	Column(name string) (c *Column, onLinks bool, err error)
	Total(name string) (*big.Rat, error)
	Lengths(name string) ([]*big.Rat, error)
	Metric(column string) (*Metric, error)

	Equal(other Network) bool
	LinksIn(other Network) (links []int, ok bool)

	inner() *Graph
}

// network is the core of both kinds of [Network].
type network struct {
	all    *Graph // has every link as an edge, so it must never leave the package
	simple func() *Graph
}

func newNetwork(all *Graph) network { return network{all, sync.OnceValue(all.simplified)} }

func (n *network) inner() *Graph { return n.all }

// NumVertices returns the number of vertices.
func (n *network) NumVertices() int { return n.all.NumVertices() }

// ID returns the id of vertex v.
func (n *network) ID(v int) string { return n.all.ID(v) }

// Vertex returns the number of the vertex with an id.
func (n *network) Vertex(id string) (int, error) { return n.all.Vertex(id) }

// Simple returns the undirected simple graph beneath, with the same vertex
// numbers, vertex columns and geometry. Two vertices have an edge if any link
// joins them. It has the columns and bends of the shortest, or of the first such.
func (n *network) Simple() *Graph { return n.simple() }

// Directed reports whether the links are arcs.
func (n *network) Directed() bool { return n.all.directed }

// NumLinks returns the number of links.
func (n *network) NumLinks() int { return n.all.NumEdges() }

// Ends returns the ends of a link. U is the tail of an arc.
func (n *network) Ends(link int) Edge { return n.all.Edge(link) }

// LinkName writes a link as a script would: ["a", "b"], or ["a", "b", "#2"] for the second of several.
func (n *network) LinkName(link int) string { return n.all.edgeName(link) }

// Leaving returns the links by which one can leave v, sorted by their other
// end and then by number. The caller must not change them.
func (n *network) Leaving(v int) []Arc { return n.all.Arcs(v) }

// Between returns the links that lead from u to v, by number. The caller must not change them.
func (n *network) Between(u, v int) []Arc { return n.all.between(u, v) }

// Rank returns how many links have the ends of this one, and which of them it is, from 1.
func (n *network) Rank(link int) (k, of int) { return n.all.rank(link) }

// Bends is [Graph.Bends] for a link.
func (n *network) Bends(link int) []Point { return n.all.Bends(link) }

// VertexColumns returns the columns on the vertices.
func (n *network) VertexColumns() []*Column { return n.all.VertexColumns() }

// VertexColumn is as [Graph.VertexColumn].
func (n *network) VertexColumn(name string) (*Column, error) { return n.all.VertexColumn(name) }

// LinkColumns returns the columns on the links.
func (n *network) LinkColumns() []*Column { return n.all.EdgeColumns() }

// LinkColumn is [Graph.VertexColumn] for the links.
func (n *network) LinkColumn(name string) (*Column, error) { return n.all.EdgeColumn(name) }

// Column is as [Graph.Column].
func (n *network) Column(name string) (c *Column, onLinks bool, err error) { return n.all.Column(name) }

// Total is as [Graph.Total].
func (n *network) Total(name string) (*big.Rat, error) { return n.all.Total(name) }

// Lengths is [Graph.Lengths] for the links.
func (n *network) Lengths(name string) ([]*big.Rat, error) { return n.all.Lengths(name) }

// Metric is [Graph.Metric] for the links. Its searches follow arcs from tail to
// head, and [Search.Precedes] then takes an arc of [Digraph.In].
func (n *network) Metric(column string) (*Metric, error) { return n.all.Metric(column) }

// Equal is as [Graph.Equal]. No digraph equals a multigraph.
func (n *network) Equal(other Network) bool {
	return n.Directed() == other.Directed() && n.all.Equal(other.inner())
}

// LinksIn returns the number in another network of each link, if both have the
// same vertex ids and links of the same names.
func (n *network) LinksIn(other Network) (links []int, ok bool) {
	vertices, ok := n.all.VerticesIn(other.inner())
	if !ok || n.Directed() != other.Directed() || n.NumLinks() != other.NumLinks() {
		return nil, false
	}
	links = make([]int, n.NumLinks())
	for link, ends := range n.all.edges {
		k, of := n.Rank(link)
		theirs := other.Between(vertices[ends.U], vertices[ends.V])
		if len(theirs) != of {
			return nil, false
		}
		links[link] = int(theirs[k-1].Edge)
	}
	return links, true
}

func (t *topology) between(u, v int) []Arc {
	arcs := t.arcs[t.firstArc[u]:t.firstArc[u+1]]
	from := sort.Search(len(arcs), func(i int) bool { return int(arcs[i].To) >= v })
	to := sort.Search(len(arcs), func(i int) bool { return int(arcs[i].To) > v })
	return arcs[from:to:to]
}

func (t *topology) rank(e int) (k, of int) {
	alike := t.between(t.edges[e].U, t.edges[e].V)
	return 1 + sort.Search(len(alike), func(i int) bool { return int(alike[i].Edge) >= e }), len(alike)
}

// simplified returns g with one undirected edge for all those between two vertices.
func (g *Graph) simplified() *Graph {
	lengths := matchColumn(g.edgeColumns, Length)
	shorter := func(e, f int) bool {
		if lengths == nil || lengths.cells[e] == lengths.cells[f] {
			return false
		}
		x, known := lengths.Number(e)
		y, rivalKnown := lengths.Number(f)
		return known && (!rivalKnown || x.Cmp(y) < 0)
	}
	var rows []int
	edgeOf := make(map[Edge]int, len(g.edges))
	for e, ends := range g.edges {
		pair := Edge{min(ends.U, ends.V), max(ends.U, ends.V)}
		if i, seen := edgeOf[pair]; !seen {
			edgeOf[pair], rows = len(rows), append(rows, e)
		} else if shorter(e, rows[i]) {
			rows[i] = e
		}
	}
	edges := make([]Edge, len(rows))
	for i, e := range rows {
		edges[i] = g.edges[e]
	}
	h := *g
	h.topology = &topology{ids: g.ids, vertexOf: g.vertexOf, edges: slices.Clip(edges)}
	h.edgeColumns, h.bends = pickRows(g.edgeColumns, rows), g.bends.pick(rows)
	_ = h.link() // No two of these have the same ends.
	return &h
}

package graphs

import (
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs/internal/crs"
	"github.com/kuwari/kuwari/internal/exact"
)

// WithEdges returns g with more edges among its vertices. Where g has lengths,
// each link needs one, unless they are all 1 or it joins two shapes, whose
// centres it then spans. On a grid whose lengths are all 1, it is 1 too.
// Other edge columns get no value, and the new edges are straight.
// An edge that was closed is so no longer.
func (g *Graph) WithEdges(links []Link) (*Graph, error) {
	edges := slices.Clone(g.edges)
	for _, link := range links {
		u, err := g.Vertex(link.From)
		if err != nil {
			return nil, err
		}
		v, err := g.Vertex(link.To)
		if err != nil {
			return nil, err
		}
		edges = append(edges, Edge{u, v})
	}
	h := *g
	h.topology = &topology{linkage: g.linkage, ids: g.ids, vertexOf: g.vertexOf, edges: edges}
	if err := h.link(); err != nil {
		return nil, err
	}
	h.edgeColumns, h.closed = nil, h.stillClosed()
	for _, c := range g.edgeColumns {
		h.edgeColumns = append(h.edgeColumns, &Column{name: c.name, numeric: c.numeric, cells: slices.Concat(c.cells, make([]string, len(links)))})
	}
	lengths := matchColumn(h.edgeColumns, Length)
	uneven := lengths != nil && slices.ContainsFunc(lengths.cells[:len(g.edges)], func(cell string) bool { return cell != "1" })
	ruler := g.ruler()
	for i, link := range links {
		e := len(g.edges) + i
		from, to := g.Shape(edges[e].U).Centre(), g.Shape(edges[e].V).Centre()
		switch {
		case lengths == nil && link.Length == nil:
		case lengths == nil:
			return nil, fmt.Errorf("the edge %s has a length, but the graph's edges have none", h.edgeName(e))
		case link.Length == nil && from.finite() && to.finite() && (uneven || !g.isGridCell(edges[e].U)):
			lengths.cells[e] = ruler.Text(ruler.Between(from.X, from.Y, to.X, to.Y))
		case link.Length == nil && uneven:
			return nil, fmt.Errorf("the edge %s needs a length, as the others have; write it [a, b, length]", h.edgeName(e))
		case link.Length == nil:
			lengths.cells[e] = "1"
		case link.Length.Sign() <= 0:
			return nil, fmt.Errorf("the length of the edge %s is %s, and must be above 0", h.edgeName(e), exact.Text(link.Length))
		default:
			lengths.cells[e] = exact.Text(link.Length)
		}
	}
	return &h, nil
}

// isGridCell reports whether a vertex is a unit square in a plane without a name, as those of [Grid] are.
func (g *Graph) isGridCell(v int) bool {
	shape := g.Shape(v)
	return g.frame == Frame{Units: Planar} && len(shape) == 1 && len(shape[0]) == 1 && len(shape[0][0]) == 4 && shape[0][0].Area() == 1
}

// ruler measures between the shapes of g.
func (g *Graph) ruler() crs.Ruler {
	units := g.frame.Units
	if units == UnknownUnits && g.HasShapes() {
		_, units = g.Points()
	}
	return crs.OfMap(g.frame.Projection, units == Degrees).Ruler()
}

// WithoutEdges returns g less some edges. All vertices stay. The result
// remembers the edges as its [Graph.ClosedEdges].
func (g *Graph) WithoutEdges(edges []int) *Graph {
	gone := marks(len(g.edges), edges)
	kept, rows := make([]Edge, 0, len(g.edges)), make([]int, 0, len(g.edges))
	closed := slices.Grow(slices.Clip(g.closed), len(edges))
	for e, ends := range g.edges {
		if gone[e] {
			closed = append(closed, ClosedEdge{ends.U, ends.V, slices.Clone(g.Bends(e))})
		} else {
			kept, rows = append(kept, ends), append(rows, e)
		}
	}
	h := *g
	h.topology, h.edgeColumns = &topology{linkage: g.linkage, ids: g.ids, vertexOf: g.vertexOf, edges: kept}, pickRows(g.edgeColumns, rows)
	h.bends, h.closed = g.bends.pick(rows), closed
	h.lostBorders = slices.Concat(g.lostBorders, g.bordersOf(func(e int) bool { return gone[e] }))
	_ = h.link() // A part of a valid graph is valid.
	return &h
}

// Subgraph returns the given vertices, in g's order, with the edges among them
// and all columns.
func (g *Graph) Subgraph(vertices []int) *Graph {
	kept, renumbered := marks(len(g.ids), vertices), make([]int, len(g.ids))
	ids, vertexRows := make([]string, 0, len(vertices)), make([]int, 0, len(vertices))
	arcs := 0
	for v, id := range g.ids {
		if kept[v] {
			renumbered[v], arcs = len(ids), arcs+len(g.Arcs(v))
			ids, vertexRows = append(ids, id), append(vertexRows, v)
		}
	}
	edges, edgeRows := make([]Edge, 0, arcs/2), make([]int, 0, arcs/2)
	for e, ends := range g.edges {
		if kept[ends.U] && kept[ends.V] {
			edges, edgeRows = append(edges, Edge{renumbered[ends.U], renumbered[ends.V]}), append(edgeRows, e)
		}
	}
	h, _ := newGraph(ids, edges, g.linkage) // A part of a valid graph is valid.
	h.vertexColumns, h.edgeColumns, h.frame = pickRows(g.vertexColumns, vertexRows), pickRows(g.edgeColumns, edgeRows), g.frame
	h.bends, h.moved, h.stranded = g.bends.pick(edgeRows), g.moved, g.strandedBy(kept)
	h.lostBorders = g.bordersLostBy(kept, renumbered)
	for _, e := range g.closed {
		if kept[e.U] && kept[e.V] {
			h.closed = append(h.closed, ClosedEdge{renumbered[e.U], renumbered[e.V], e.Bends})
		}
	}
	if shapeOf := g.shapeOf; shapeOf != nil {
		h.shapeOf = func(v int) Shape { return shapeOf(vertexRows[v]) }
	}
	return h
}

// marks returns n flags, with the listed ones set.
func marks(n int, listed []int) []bool {
	marked := make([]bool, n)
	for _, i := range listed {
		marked[i] = true
	}
	return marked
}

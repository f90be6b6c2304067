package graphs

import (
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/internal/exact"
)

// WithEdges returns g with more edges among its vertices. Where g has lengths,
// each link needs one, unless they are all 1. Other edge columns get no value.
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
	h.topology = &topology{ids: g.ids, vertexOf: g.vertexOf, edges: edges}
	if err := h.link(); err != nil {
		return nil, err
	}
	h.edgeColumns = nil
	for _, c := range g.edgeColumns {
		h.edgeColumns = append(h.edgeColumns, &Column{name: c.name, numeric: c.numeric, cells: slices.Concat(c.cells, make([]string, len(links)))})
	}
	lengths := matchColumn(h.edgeColumns, Length)
	uneven := lengths != nil && slices.ContainsFunc(lengths.cells[:len(g.edges)], func(cell string) bool { return cell != "1" })
	for i, link := range links {
		e := len(g.edges) + i
		switch {
		case lengths == nil && link.Length == nil:
		case lengths == nil:
			return nil, fmt.Errorf("the edge %s has a length, but the graph's edges have none", h.edgeName(e))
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

// WithoutEdges returns g less some edges. All vertices stay.
func (g *Graph) WithoutEdges(edges []int) *Graph {
	gone := make([]bool, len(g.edges))
	for _, e := range edges {
		gone[e] = true
	}
	return g.filter(func(int) bool { return true }, func(e int) bool { return !gone[e] })
}

// LargestComponent returns the vertices of the component that has the most, or of the first such.
func (g *Graph) LargestComponent() (vertices []int) {
	for _, component := range g.Components() {
		if len(component) > len(vertices) {
			vertices = component
		}
	}
	return vertices
}

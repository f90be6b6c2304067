// Package order finds the order in which a diagram decides the edges of a graph, or its vertices.
//
// A good order is worth orders of magnitude. It comes from a beam search for a
// small frontier, and is the same on every machine.
package order

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"weak"

	"github.com/kuwari/kuwari/frontier/internal/ordering"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// In a problem of paths or connectivity, a frontier vertex about triples the
// states. With a single edge left it has fewer futures to tell apart.
const (
	vertexCost = ordering.Bit * 3 / 2
	busyCost   = ordering.Bit * 3 / 8
)

// Edges returns an order of a graph's edges with a small frontier. It depends
// only on the vertex ids and the edges, and not on the order of their rows, so
// all families of one map share it.
func Edges(ctx context.Context, g *graphs.Graph) ([]int, error) {
	found, err := ordersOf(ctx, g)
	if err != nil {
		return nil, err
	}
	return slices.Clone(found.edges), nil
}

// Vertices returns the order of all a graph's vertices along which [Edges] runs: each
// edge comes with the later of its ends. It too is shared by all families of one map.
func Vertices(ctx context.Context, g *graphs.Graph) ([]int, error) {
	found, err := ordersOf(ctx, g)
	if err != nil {
		return nil, err
	}
	vertices := make([]int, len(found.vertices))
	for i, v := range found.vertices {
		vertices[i] = int(v)
	}
	return vertices, nil
}

// orders are those of one graph. They never change.
type orders struct {
	vertices []int32
	edges    []int
}

func ordersOf(ctx context.Context, g *graphs.Graph) (*orders, error) {
	if found := recent.find(g); found != nil {
		return found, nil
	}
	return work.DetachLarge(ctx, g.NumEdges(), func() (*orders, error) { return search(ctx, g) })
}

// search finds the orders of a graph, and remembers them.
func search(ctx context.Context, g *graphs.Graph) (*orders, error) {
	const vertexBytes = 256 // about what the model and the first step of a beam take
	if err := work.Reserve(ctx, vertexBytes*int64(g.NumVertices())); err != nil {
		return nil, err
	}
	byID, rank := sortedByID(g)
	p := ordering.Problem{Links: make([][]int32, len(byID)), Costs: slices.Repeat([]int{vertexCost}, len(byID)), Busy: busyCost}
	all := make([]int32, 0, 2*g.NumEdges())
	for i, v := range byID {
		for _, arc := range g.Arcs(int(v)) {
			all = append(all, rank[arc.To])
		}
		p.Links[i] = all[len(all)-len(g.Arcs(int(v))):]
		slices.Sort(p.Links[i])
	}
	vertices, _, err := ordering.Find(ctx, p)
	if err != nil {
		return nil, err
	}
	for i, v := range vertices {
		vertices[i] = byID[v]
	}
	found := &orders{vertices, edgesAlong(g, vertices)}
	recent.add(g, found)
	return found, nil
}

// sortedByID returns the vertices with shorter ids first, and the place of each among them.
func sortedByID(g *graphs.Graph) (vertices, rank []int32) {
	vertices, rank = make([]int32, g.NumVertices()), make([]int32, g.NumVertices())
	for v := range vertices {
		vertices[v] = int32(v)
	}
	slices.SortFunc(vertices, func(a, b int32) int {
		x, y := g.ID(int(a)), g.ID(int(b))
		return cmp.Or(len(x)-len(y), cmp.Compare(x, y))
	})
	for i, v := range vertices {
		rank[v] = int32(i)
	}
	return vertices, rank
}

// edgesAlong lists, for each vertex in turn, its edges to earlier ones. Those
// that let a vertex leave the frontier come first.
func edgesAlong(g *graphs.Graph, vertices []int32) []int {
	place, left := make([]int, len(vertices)), make([]int, len(vertices))
	for i, v := range vertices {
		place[v], left[v] = i, len(g.Arcs(int(v)))
	}
	edges := make([]int, 0, g.NumEdges())
	var back []graphs.Arc
	for i, v := range vertices {
		back = back[:0]
		for _, arc := range g.Arcs(int(v)) {
			if place[arc.To] < i {
				back = append(back, arc)
				left[arc.To]--
				left[v]--
			}
		}
		slices.SortFunc(back, func(a, b graphs.Arc) int {
			return cmp.Or(min(left[a.To], 1)-min(left[b.To], 1), place[a.To]-place[b.To])
		})
		for _, arc := range back {
			edges = append(edges, int(arc.Edge))
		}
	}
	return edges
}

// recent remembers the orders of the last few graphs, without keeping the graphs alive.
var recent memory

type memory struct {
	mu     sync.Mutex
	graphs [8]weak.Pointer[graphs.Graph]
	orders [8]*orders
	next   int
}

func (m *memory) find(g *graphs.Graph) *orders {
	m.mu.Lock()
	defer m.mu.Unlock()
	for i, p := range m.graphs {
		if h := p.Value(); h == nil {
			m.orders[i] = nil
		} else if h.SameEdges(g) {
			return m.orders[i]
		}
	}
	return nil
}

func (m *memory) add(g *graphs.Graph, found *orders) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.graphs[m.next], m.orders[m.next] = weak.Make(g), found
	m.next = (m.next + 1) % len(m.graphs)
}

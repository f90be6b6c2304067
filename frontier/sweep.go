package frontier

import (
	"context"

	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/zdd"
)

// A Sweep is an order of a graph's edges, with its frontier: the vertices that
// have both a decided edge and an undecided one. Those are all that a state
// needs to remember. Each has a slot while it is on the frontier, and the slot
// passes to another vertex afterwards, so a spec zeroes it when its vertex leaves.
type Sweep struct {
	// Graph is the graph. In a sweep of arcs or parallel links, it is the simple graph beneath them.
	Graph *graphs.Graph
	Steps []Step
	// Slots is the number of slots.
	Slots int

	links zdd.Universe // nil where the items are the edges of Graph
}

// A Step is the decision about one edge.
type Step struct {
	// Edge is the number of the edge, or of the arc.
	Edge int
	// Ends has the tail of an arc first.
	Ends [2]End
}

// An End is a vertex at a step.
type End struct {
	Vertex, Slot int
	// First says that the vertex enters the frontier with this edge.
	First bool
	// Left is the number of its edges that come later. At 0 it leaves the frontier.
	Left int
}

// NewSweep finds an order of the edges that keeps the frontier small.
func NewSweep(ctx context.Context, g *graphs.Graph) (*Sweep, error) {
	edges, err := order.Edges(ctx, g)
	if err != nil {
		return nil, err
	}
	return SweepOf(g, edges), nil
}

// SweepOf returns the sweep of the given edges, in that order. Other edges are in no member.
func SweepOf(g *graphs.Graph, edges []int) *Sweep { return sweepAlong(g, edges, g.Edge) }

// sweepAlong returns the sweep of some links among the vertices of g.
func sweepAlong(g *graphs.Graph, edges []int, ends func(link int) graphs.Edge) *Sweep {
	s := &Sweep{Graph: g, Steps: make([]Step, len(edges))}
	lives, left := slots.NewLives(g.NumVertices()), make([]int, g.NumVertices())
	for i, e := range edges {
		for _, v := range [2]int{ends(e).U, ends(e).V} {
			lives.Use(v, i)
			left[v]++
		}
	}
	s.Slots = lives.Assign()
	for i, e := range edges {
		s.Steps[i].Edge = e
		for k, v := range [2]int{ends(e).U, ends(e).V} {
			left[v]--
			s.Steps[i].Ends[k] = End{Vertex: v, Slot: lives[v].Slot, First: lives[v].First == i, Left: left[v]}
		}
	}
	return s
}

// Along returns the sweep of some of its steps, in any order. The other items are in no member.
func (s *Sweep) Along(steps []Step) *Sweep {
	links, ends := make([]int, len(steps)), make(map[int]graphs.Edge, len(steps))
	for i, step := range steps {
		links[i], ends[step.Edge] = step.Edge, graphs.Edge{U: step.Ends[0].Vertex, V: step.Ends[1].Vertex}
	}
	some := sweepAlong(s.Graph, links, func(link int) graphs.Edge { return ends[link] })
	some.links = s.links
	return some
}

// Universe returns what the items of the steps stand for: [Edges], [Arcs] or [Links].
func (s *Sweep) Universe() zdd.Universe {
	if s.links != nil {
		return s.links
	}
	return Edges{s.Graph}
}

// Build returns the family of sets of edges that a spec defines. Step i of the spec is Steps[i].
func (s *Sweep) Build(ctx context.Context, spec Spec) (*zdd.Family, error) {
	return Build(ctx, s.Universe(), s.Order(), spec)
}

// Order returns the edges, step by step.
func (s *Sweep) Order() []int {
	edges := make([]int, len(s.Steps))
	for i, step := range s.Steps {
		edges[i] = step.Edge
	}
	return edges
}

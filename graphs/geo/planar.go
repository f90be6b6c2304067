package geo

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/forest"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// planarPart returns a connected graph if it is planar, and else a connected planar subgraph with all its vertices.
//
// That is a tree of short edges, and some of the others. A walk around the tree
// meets each of those twice, like a pair of brackets, and pairs that nest can be
// drawn without crossings. This holds for any order of the edges at a vertex, so
// the coordinates only help to keep more.
func planarPart(j *work.Job, g *graphs.Graph) *graphs.Graph {
	if _, err := plane.Embed(j.Context(), g); !errors.Is(err, plane.ErrNonPlanar) {
		work.Must(err)
		return g
	}
	j.Reserve(mem.Bytes[int64](8 * g.NumEdges()))
	points, _ := g.Points()
	if points == nil {
		points = make([]graphs.Point, g.NumVertices())
	}
	const closed = -1
	var open, dropped []int
	place := make([]int, g.NumEdges()) // in open, plus 1
	for _, e := range aroundTree(j, g, points, shortTree(j, g, points)) {
		j.Tick()
		switch at := place[e] - 1; {
		case place[e] == 0:
			open = append(open, e)
			place[e] = len(open)
		case place[e] == closed:
		case len(open)-at > 2: // It crosses several, so it alone gives way.
			dropped, open[at] = append(dropped, e), closed
		default:
			for _, crossed := range open[at+1:] {
				dropped, place[crossed] = append(dropped, crossed), closed
			}
			for open = open[:at]; len(open) > 0 && open[len(open)-1] == closed; {
				open = open[:len(open)-1]
			}
		}
	}
	return g.WithoutEdges(dropped)
}

// shortTree marks the edges of a spanning tree of least length.
func shortTree(j *work.Job, g *graphs.Graph, points []graphs.Point) []bool {
	order, squares := make([]int, g.NumEdges()), make([]float64, g.NumEdges())
	for e := range order {
		u, v := points[g.Edge(e).U], points[g.Edge(e).V]
		order[e], squares[e] = e, float64((u.X-v.X)*(u.X-v.X))+float64((u.Y-v.Y)*(u.Y-v.Y))
	}
	slices.SortFunc(order, func(a, b int) int {
		j.Tick()
		return cmp.Or(cmp.Compare(squares[a], squares[b]), a-b)
	})
	joined, inTree := forest.Of(make([]int32, g.NumVertices())), make([]bool, g.NumEdges())
	for _, e := range order {
		j.Tick()
		if u, v := joined.Root(int32(g.Edge(e).U)), joined.Root(int32(g.Edge(e).V)); u != v {
			joined.Join(u, v)
			inTree[e] = true
		}
	}
	return inTree
}

// aroundTree returns the edges outside a spanning tree, in the order that a walk around it meets their ends.
func aroundTree(j *work.Job, g *graphs.Graph, points []graphs.Point, inTree []bool) (met []int) {
	// onward returns the arcs of a vertex by their direction, from the one after an edge.
	onward := func(v int, entry int32) []graphs.Arc {
		arcs := slices.Clone(g.Arcs(v))
		slices.SortStableFunc(arcs, func(a, b graphs.Arc) int {
			return cmp.Compare(bearing(points[v], points[a.To]), bearing(points[v], points[b.To]))
		})
		if at := slices.IndexFunc(arcs, func(a graphs.Arc) bool { return a.Edge == entry }); at >= 0 {
			return slices.Concat(arcs[at+1:], arcs[:at])
		}
		return arcs
	}
	for stack := onward(0, -1); len(stack) > 0; {
		j.Tick()
		arc := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; inTree[arc.Edge] {
			stack = append(stack, onward(int(arc.To), arc.Edge)...)
		} else {
			met = append(met, int(arc.Edge))
		}
	}
	return met
}

// bearing rises with the angle from one point to another, and is the same on every machine.
func bearing(from, to graphs.Point) float64 {
	dx, dy := to.X-from.X, to.Y-from.Y
	across := dx / (math.Abs(dx) + math.Abs(dy))
	if dy < 0 {
		return across - 1
	}
	return 1 - across
}

package sample

import (
	"context"
	"errors"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// An atlas is a graph with its weights, laid out for cutting regions from. Chains share it.
type atlas struct {
	graph   *graphs.Graph
	weights []int64
	first   []int32
	arcs    []link // around each vertex in the plane, if the graph is planar
	// Regions of at least this many vertices are cut on their dual.
	dualFrom int
}

// A link is an arc to a vertex. Its dart is twice its edge, plus 1 if it runs backward.
type link struct{ to, dart int32 }

// smallRegion is the size below which a whole tree is drawn sooner than a dual is made.
const smallRegion = 256

func newAtlas(ctx context.Context, g *graphs.Graph, weights []int64, dualFrom int) (*atlas, error) {
	if err := work.Reserve(ctx, mem.Bytes[link](2*g.NumEdges()+g.NumVertices())); err != nil {
		return nil, err
	}
	a := &atlas{g, weights, make([]int32, 1, g.NumVertices()+1), make([]link, 0, 2*g.NumEdges()), g.NumVertices() + 1}
	var embedding *plane.Embedding
	if g.NumVertices() >= dualFrom {
		var err error
		if embedding, err = plane.Embed(ctx, g); err == nil {
			a.dualFrom = max(dualFrom, 2)
		} else if !errors.Is(err, plane.ErrNonPlanar) {
			return nil, err
		}
	}
	for v := range g.NumVertices() {
		if embedding != nil {
			for _, dart := range embedding.Around(v) {
				a.arcs = append(a.arcs, link{int32(embedding.Head(dart)), dart})
			}
		} else {
			for _, arc := range g.Arcs(v) {
				a.arcs = append(a.arcs, link{arc.To, 2 * arc.Edge})
			}
		}
		a.first = append(a.first, int32(len(a.arcs)))
	}
	return a, nil
}

func (a *atlas) allVertices() []int32 {
	vertices := make([]int32, a.graph.NumVertices())
	for v := range vertices {
		vertices[v] = int32(v)
	}
	return vertices
}

// A window is the weights, inclusive, that one side of a cut may have.
type window struct{ low, high int64 }

func (w window) holds(weight int64) bool { return w.low <= weight && weight <= w.high }

// A region is a connected part of an atlas, numbered afresh, that trees are drawn on.
type region struct {
	*atlas
	walker
	vertices []int32
	local    []int32 // by vertex of the graph; stale outside the region
	darts    []int32 // by arc
	weight   []int64
	total    int64
	root     int32

	dual    dual
	hasDual bool
	onDual  bool // whether the last tree was drawn there

	borders borders
	counter treeCounter

	// cuts are the balanced edges of the last tree.
	cuts []cut
	// side marks the vertices on one side of a chosen cut.
	side  []bool
	below []int64
}

// A cut is an edge of a tree, and the weight on one side of it.
type cut struct {
	at     int32 // the vertex beneath it, or its dart in the dual
	weight int64
}

func (a *atlas) newRegion(j *work.Job) *region {
	r := &region{atlas: a, local: resized[int32](j, nil, a.graph.NumVertices())}
	r.job, r.dual.job = j, j
	return r
}

func (r *region) has(v int32) bool {
	i := r.local[v]
	return int(i) < len(r.vertices) && r.vertices[i] == v
}

// load makes the region some vertices, with the edges among them that pass keep, or all if that is nil.
func (r *region) load(vertices []int32, root int32, keep func(from int32, l link) bool) {
	r.vertices, r.total, r.borders.found = vertices, 0, false
	r.nodes, r.weight, r.side = resized(r.job, r.nodes, len(vertices)), resized(r.job, r.weight, len(vertices)), resized(r.job, r.side, len(vertices))
	arcs := 0
	for i, v := range vertices {
		r.local[v], r.weight[i] = int32(i), r.weights[v]
		r.total += r.weights[v]
		arcs += int(r.first[v+1] - r.first[v])
	}
	to, darts := resized(r.job, r.to, arcs)[:0], resized(r.job, r.darts, arcs)[:0]
	for i, v := range vertices {
		r.pace(i)
		first := len(to)
		for _, l := range r.arcs[r.first[v]:r.first[v+1]] {
			if r.has(l.to) && (keep == nil || keep(v, l)) {
				to, darts = append(to, r.local[l.to]), append(darts, l.dart)
			}
		}
		r.nodes[i] = node{first: int32(first), degree: int32(len(to) - first)}
	}
	r.to, r.darts, r.root = to, darts, r.local[root]
	if r.hasDual = len(vertices) >= r.dualFrom; r.hasDual {
		r.dual.build(r)
	}
}

// attempt draws a uniform spanning tree, or enough of one, and returns the
// number of its edges that leave one side or the other within the window.
func (r *region) attempt(w window, source *random.Source) int {
	r.job.Check()
	if r.hasDual {
		r.cuts, r.onDual = r.cuts[:0], true
		r.dual.findCuts(r, w, source)
		return len(r.cuts)
	}
	r.span(r.root, source)
	return r.cutTree(w)
}

// cutTree finds the balanced edges of a whole tree, and returns their number.
func (r *region) cutTree(w window) int {
	r.cuts, r.onDual = r.cuts[:0], false
	r.below = resized(r.job, r.below, len(r.weight))
	copy(r.below, r.weight)
	for i := len(r.path) - 1; i > 0; i-- {
		v := r.path[i]
		r.below[r.to[r.nodes[v].exit]] += r.below[v]
		r.offer(v, r.below[v], w)
	}
	return len(r.cuts)
}

func (r *region) offer(at int32, weight int64, w window) {
	if w.holds(weight) || w.holds(r.total-weight) {
		r.cuts = append(r.cuts, cut{at, weight})
	}
}

// choose picks one of the last tree's cuts uniformly, and marks a side that is within the window.
func (r *region) choose(w window, source *random.Source) {
	r.mark(r.cuts[source.Below(len(r.cuts))], w)
}

// mark marks a side of a cut that is within the window.
func (r *region) mark(c cut, w window) {
	clear(r.side)
	if r.onDual {
		r.dual.markSide(r, c.at)
	} else {
		for _, v := range r.path[1:] {
			r.side[v] = v == c.at || r.side[r.to[r.nodes[v].exit]]
		}
	}
	if !w.holds(c.weight) {
		for v := range r.side {
			r.side[v] = !r.side[v]
		}
	}
}

// halves appends the vertices on the marked side to one list, and the others to another.
func (r *region) halves(marked, others []int32) ([]int32, []int32) {
	for i, v := range r.vertices {
		if r.side[i] {
			marked = append(marked, v)
		} else {
			others = append(others, v)
		}
	}
	return marked, others
}

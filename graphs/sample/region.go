package sample

import (
	"context"
	"errors"
	"slices"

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

// A sieve is a quick test that passes any weight which leaves one side or the other within a window.
type sieve struct {
	low, otherLow int64
	width         uint64
}

func (w window) sieve(total int64) sieve { return sieve{w.low, total - w.high, uint64(w.high - w.low)} }

func (s sieve) passes(weight int64) bool {
	return min(uint64(weight-s.low), uint64(weight-s.otherLow)) <= s.width
}

// one returns 1 for true and 0 for false, without a branch to mispredict.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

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
	// drawnOn has the arcs and the dual of this region. It is the region itself, or the whole map around an inset.
	drawnOn *region

	tiny   *tiny
	isTiny bool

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

// list makes the region some vertices, and leaves their edges to the caller.
func (r *region) list(vertices []int32, root int32) (arcs int) {
	r.vertices, r.borders.found = vertices, false
	r.weight, r.side = resized(r.job, r.weight, len(vertices)), resized(r.job, r.side, len(vertices))
	local, weight, weights, first := r.local, r.weight, r.weights, r.first
	var total int64
	for i, v := range vertices {
		local[v], weight[i] = int32(i), weights[v]
		total += weights[v]
		arcs += int(first[v+1] - first[v])
	}
	r.total, r.root = total, local[root]
	r.hasDual, r.isTiny = len(vertices) >= r.dualFrom, false
	return arcs
}

// load makes the region some vertices, with the edges among them that pass keep, or all if that is nil.
func (r *region) load(vertices []int32, root int32, keep func(from int32, l link) bool) {
	arcs := r.list(vertices, root)
	r.nodes, r.to, r.darts = resized(r.job, r.nodes, len(vertices)), resized(r.job, r.to, arcs), resized(r.job, r.darts, arcs)
	n := 0
	for i, v := range vertices {
		r.pace(i)
		first := n
		if keep == nil {
			n = r.linkAll(v, n)
		} else {
			for _, l := range r.arcs[r.first[v]:r.first[v+1]] {
				if r.has(l.to) && keep(v, l) {
					r.to[n], r.darts[n] = r.local[l.to], l.dart
					n++
				}
			}
		}
		r.nodes[i] = node{first: int32(first), degree: int32(n - first)}
	}
	r.to, r.darts, r.drawnOn = r.to[:n], r.darts[:n], r
	if r.hasDual {
		r.dual.build(r)
	} else if r.isTiny = len(vertices) <= tinyVertices && n <= tinyArcs; r.isTiny {
		if r.tiny == nil {
			r.tiny = &resized[tiny](r.job, nil, 1)[0]
		}
		r.tiny.load(r)
	}
}

// linkAll adds the arcs from a vertex into the region, after so many others, and returns their new number.
func (r *region) linkAll(v int32, n int) int {
	vertices, local, to, darts := r.vertices, r.local, r.to, r.darts
	for _, l := range r.arcs[r.first[v]:r.first[v+1]] {
		i := local[l.to]
		to[n], darts[n] = i, l.dart
		n += one(vertices[int(i)&-one(int(i) < len(vertices))] == l.to)
	}
	return n
}

// attempt draws a uniform spanning tree, or enough of one, and returns the
// number of its edges that leave one side or the other within the window.
func (r *region) attempt(w window, source *random.Source) int {
	r.job.Check()
	if r.hasDual {
		r.cuts, r.onDual = r.cuts[:0], true
		r.drawnOn.dual.findCuts(r, w, source)
		return len(r.cuts)
	}
	if r.isTiny && r.tiny.attempt(r, w, source) {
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
	below, near := r.below, w.sieve(r.total)
	for _, v := range slices.Backward(r.path[1:]) {
		below[r.to[r.nodes[v].exit]] += below[v]
		if near.passes(below[v]) {
			r.offer(v, below[v], w)
		}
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
	side, flip := r.side, !w.holds(c.weight)
	if !r.onDual {
		side[r.path[0]] = flip
		for _, v := range r.path[1:] {
			side[v] = side[r.to[r.nodes[v].exit]] != (v == c.at)
		}
		return
	}
	r.drawnOn.dual.markSide(r, c.at, !flip)
}

// halves appends the vertices on the marked side to one list, and the others to another.
func (r *region) halves(marked, others []int32) ([]int32, []int32) {
	count := 0
	for _, side := range r.side {
		count += one(side)
	}
	m, o := len(marked), len(others)
	// Each vertex is written to both lists, and stays in one. So both need a spare place.
	marked, others = slices.Grow(marked, count+1)[:m+count+1], slices.Grow(others, len(r.side)-count+1)[:o+len(r.side)-count+1]
	for i, side := range r.side {
		marked[m], others[o] = r.vertices[i], r.vertices[i]
		m, o = m+one(side), o+1-one(side)
	}
	return marked[:m], others[:o]
}

package median

import (
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// A Tiling is a squaregraph or a trigraph with its zips. A zip is the set of
// edges between a half-plane, which is a convex set of vertices, and its convex
// complement. In a squaregraph it crosses each cell between opposite sides, so
// an edge is in one zip. In a trigraph it cuts corners off its cells, to the
// left and right in turn, so an edge is in two.
type Tiling struct {
	*sweep
	zipsPerEdge int32
	zipOf       []int32 // the zips of edge e start at zipOf[e*zipsPerEdge]
	zips        int32
}

// Tile returns the tiling of g, or nil if g is neither a squaregraph nor a
// trigraph. A tree, which is both, counts as a squaregraph.
//
// It needs no embedding. In these classes each edge outside the breadth-first
// tree closes one cell with the edges before it. Cells found so leave no hole
// and no handle. They are therefore discs, joined as a tree at their rims,
// exactly if no edge is in three cells and any ring of cells around a vertex
// takes in all its edges. The vertices with such a ring are the inner ones.
func Tile(job *work.Job, g *graphs.Graph) *Tiling {
	s := newSweep(job, g)
	if s == nil {
		return nil
	}
	if s.startsWithTriangle() {
		return newTiler(job, s, 2, 6).run(job, (*tiler).addTriangles)
	}
	return newTiler(job, s, 1, 4).run(job, (*tiler).addSquare)
}

// HasTriangles reports whether the cells are triangles rather than squares.
func (t *Tiling) HasTriangles() bool { return t.zipsPerEdge == 2 }

// startsWithTriangle reports whether the first cycle that the sweep closes is a triangle.
func (s *sweep) startsWithTriangle() bool {
	for v := range s.original {
		if e := s.first[v]; s.first[v+1] > e+1 {
			return s.edge(s.earlier[e+1], s.earlier[e]) >= 0
		}
	}
	return false
}

// A tiler lays cells on a sweep. Its methods report whether the graph may still be in the class.
type tiler struct {
	*sweep
	zipsPerEdge int32
	innerDegree int32       // the least that an inner vertex may have
	cells       []uint8     // by edge
	corners     []int32     // by vertex
	fans        chains      // of darts, joined by the corners of cells
	zips        namedChains // of the indices of [Tiling.zipOf]
}

func newTiler(job *work.Job, s *sweep, zipsPerEdge, innerDegree int32) *tiler {
	n, m := len(s.original), len(s.earlier)
	job.Reserve(4*int64(n) + int64(9+8*zipsPerEdge)*int64(m))
	return &tiler{
		sweep: s, zipsPerEdge: zipsPerEdge, innerDegree: innerDegree,
		cells: make([]uint8, m), corners: make([]int32, n),
		fans: newChains(2 * m), zips: newNamedChains(int(zipsPerEdge) * m),
	}
}

// run calls addCells for each vertex that closes a cycle.
func (t *tiler) run(job *work.Job, addCells func(t *tiler, v int32) bool) *Tiling {
	for v := range int32(len(t.original)) {
		job.Tick()
		if t.first[v+1]-t.first[v] > 1 && !addCells(t, v) {
			return nil
		}
	}
	zipOf, zips := t.zips.number()
	return &Tiling{t.sweep, t.zipsPerEdge, zipOf, zips}
}

// addSquare adds the square whose last vertex is v. That has two earlier
// neighbours p and q, which share an earlier neighbour r.
func (t *tiler) addSquare(v int32) bool {
	vp, vq := t.first[v], t.first[v]+1
	if t.first[v+1] > vq+1 {
		return false
	}
	p, q := t.earlier[vp], t.earlier[vq]
	for pr := t.first[p]; pr < t.first[p+1]; pr++ {
		r := t.earlier[pr]
		qr := t.edge(q, r)
		if qr < 0 {
			continue
		}
		t.zips.join(vp, qr)
		t.zips.join(vq, pr)
		return t.addSide(vp) && t.addSide(vq) && t.addSide(pr) && t.addSide(qr) &&
			t.addCorner(v, 2*vp, 2*vq) && t.addCorner(p, 2*vp+1, 2*pr) &&
			t.addCorner(q, 2*vq+1, 2*qr) && t.addCorner(r, 2*pr+1, 2*qr+1)
	}
	return false
}

// addTriangles adds the triangles whose last vertex is v. There must be one for
// each edge of v but its first.
func (t *tiler) addTriangles(v int32) bool {
	from, to := t.first[v], t.first[v+1]
	missing := to - from - 1
	for a := from; a < to; a++ {
		for b := a + 1; b < to; b++ {
			vp, vq := a, b
			if t.earlier[vp] > t.earlier[vq] {
				vp, vq = vq, vp
			}
			if qp := t.edge(t.earlier[vq], t.earlier[vp]); qp >= 0 {
				if !t.addTriangle(v, vp, vq, qp) {
					return false
				}
				missing--
			}
		}
	}
	return missing == 0
}

func (t *tiler) addTriangle(v, vp, vq, qp int32) bool {
	if !t.addSide(vp) || !t.addSide(vq) || !t.addSide(qp) {
		return false
	}
	for _, c := range [3]struct{ vertex, x, y int32 }{
		{v, 2 * vp, 2 * vq}, {t.earlier[vq], 2*vq + 1, 2 * qp}, {t.earlier[vp], 2*vp + 1, 2*qp + 1},
	} {
		if !t.addCorner(c.vertex, c.x, c.y) {
			return false
		}
		t.zips.join(t.zipAt(c.x), t.zipAt(c.y))
	}
	return true
}

// zipAt returns the index of the zip that cuts off the corner at a dart, in the
// newest triangle on its edge. A zip that turns about one end of an edge in its
// first triangle turns about the other end in its second.
func (t *tiler) zipAt(dart int32) int32 { return dart ^ int32(t.cells[dart>>1]-1) }

func (t *tiler) addSide(edge int32) bool {
	t.cells[edge]++
	return t.cells[edge] <= 2
}

// addCorner records the corner of a cell between two darts of v.
func (t *tiler) addCorner(v, x, y int32) bool {
	t.corners[v]++
	return !t.fans.join(x, y) || t.corners[v] == t.degree[v] && t.degree[v] >= t.innerDegree
}

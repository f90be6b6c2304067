// Package cover finds which of many shapes hold a point or touch a segment, in
// the plane. A shape includes its border, also that of its holes, and the
// answers are exact for the coordinates as they are stored.
package cover

import (
	"math"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/chart"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// An Index holds shapes. It belongs to one job, which its methods abort at a limit.
type Index struct {
	job    *work.Job
	pieces []piece
	tree   *boxTree
}

// A piece is one polygon of a shape.
type piece struct {
	shape   int
	polygon graphs.Polygon
	sides   []segment // with their tree, made when first needed
	tree    *boxTree
}

type segment struct{ a, b graphs.Point }

func (s segment) box() chart.Box {
	return chart.Box{
		Min: graphs.Point{X: min(s.a.X, s.b.X), Y: min(s.a.Y, s.b.Y)},
		Max: graphs.Point{X: max(s.a.X, s.b.X), Y: max(s.a.Y, s.b.Y)},
	}
}

// NewIndex indexes shapes, whose coordinates are finite. It keeps them.
func NewIndex(j *work.Job, shapes []graphs.Shape) *Index {
	count := 0
	for _, shape := range shapes {
		count += len(shape)
	}
	j.Reserve(mem.Bytes[piece](count) + mem.Bytes[chart.Box](count))
	pieces, boxes := make([]piece, 0, count), make([]chart.Box, 0, count)
	for i, shape := range shapes {
		for _, polygon := range shape {
			box := chart.EmptyBox()
			for _, ring := range polygon {
				j.Tick()
				box.Add(ring...)
			}
			pieces, boxes = append(pieces, piece{shape: i, polygon: polygon}), append(boxes, box)
		}
	}
	return &Index{j, pieces, newBoxTree(j, count, func(i int) chart.Box { return boxes[i] })}
}

// Holders appends the numbers of the shapes that hold p, in no order. A shape comes once for each of its pieces that does.
func (x *Index) Holders(shapes []int, p graphs.Point) []int {
	x.tree.any(chart.Box{Min: p, Max: p}, func(i int) bool {
		if x.prepared(i).holds(p) {
			shapes = append(shapes, x.pieces[i].shape)
		}
		return false
	})
	return shapes
}

// Touches reports whether any shape shares a point with the segment from a to b, which may be equal.
func (x *Index) Touches(a, b graphs.Point) bool {
	s := segment{a, b}
	return x.tree.any(s.box(), func(i int) bool {
		piece := x.prepared(i)
		return piece.tree.any(s.box(), func(k int) bool { return meet(s, piece.sides[k]) }) || piece.holds(a)
	})
}

func (x *Index) prepared(i int) *piece {
	p := &x.pieces[i]
	if p.tree != nil {
		return p
	}
	count := 0
	for _, ring := range p.polygon {
		count += len(ring)
	}
	x.job.Reserve(mem.Bytes[segment](count))
	p.sides = make([]segment, 0, count)
	for _, ring := range p.polygon {
		for k, corner := range ring {
			x.job.Tick()
			p.sides = append(p.sides, segment{corner, ring[(k+1)%len(ring)]})
		}
	}
	p.tree = newBoxTree(x.job, count, func(k int) chart.Box { return p.sides[k].box() })
	return p
}

// holds counts the sides that cross the ray from q to the east.
func (p *piece) holds(q graphs.Point) bool {
	inside := false
	ray := chart.Box{Min: q, Max: graphs.Point{X: math.Inf(1), Y: q.Y}}
	onBorder := p.tree.any(ray, func(k int) bool {
		side := p.sides[k]
		turn := side.turn(q)
		if (side.a.Y > q.Y) != (side.b.Y > q.Y) && (turn > 0) == (side.b.Y > side.a.Y) {
			inside = !inside
		}
		return turn == 0 && side.box().Min.X <= q.X
	})
	return inside || onBorder
}

// meet reports whether two segments whose boxes meet share a point.
func meet(s, t segment) bool {
	return s.turn(t.a)*s.turn(t.b) <= 0 && t.turn(s.a)*t.turn(s.b) <= 0
}

// turn returns 1 if p lies to the left of the segment's line, -1 if to the right, and 0 if on it.
func (s segment) turn(p graphs.Point) int {
	dx, dy, px, py := s.b.X-s.a.X, s.b.Y-s.a.Y, p.X-s.a.X, p.Y-s.a.Y
	left, right := float64(dx*py), float64(dy*px)
	// This is more than rounding and underflow can have changed the difference by.
	doubt := 0x1p-50*(math.Abs(left)+math.Abs(right)) + 0x1p-1000
	switch {
	case left-right > doubt:
		return 1
	case right-left > doubt:
		return -1
	case p == s.b, (dx == 0 || py == 0) && (dy == 0 || px == 0):
		return 0
	}
	minus := func(x, y float64) *big.Rat {
		return new(big.Rat).Sub(new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(y))
	}
	times := func(x, y *big.Rat) *big.Rat { return x.Mul(x, y) }
	return times(minus(s.b.X, s.a.X), minus(p.Y, s.a.Y)).Cmp(times(minus(s.b.Y, s.a.Y), minus(p.X, s.a.X)))
}

// Package nearest finds the nearest of a fixed set of points, with a k-d tree.
package nearest

import (
	"cmp"
	"math"
	"slices"
)

// A Point lies in space. Points on a sphere are ordered by their straight
// distance as they are by their distance along it, so one index serves both the
// plane and the globe.
type Point [3]float64

// SquaredDistance returns the square of the straight distance to q.
func (p Point) SquaredDistance(q Point) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	// The conversions forbid fused multiply-adds, which round otherwise on some machines.
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// An Index is a balanced tree laid out in a slice: the root of a range is its
// middle entry.
type Index struct{ entries []entry }

type entry struct {
	point  Point
	number int32
	axis   uint8
}

// NewIndex indexes the points.
func NewIndex(points []Point) *Index {
	entries := make([]entry, len(points))
	for i, p := range points {
		entries[i] = entry{point: p, number: int32(i)}
	}
	arrange(entries)
	return &Index{entries}
}

// arrange splits on the widest axis, since a town is nearly flat along another.
func arrange(entries []entry) {
	if len(entries) <= 1 {
		return
	}
	axis, widest := 0, 0.0
	for a := range len(Point{}) {
		low, high := math.Inf(1), math.Inf(-1)
		for _, e := range entries {
			low, high = min(low, e.point[a]), max(high, e.point[a])
		}
		if high-low > widest {
			axis, widest = a, high-low
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.point[axis], b.point[axis]) })
	middle := len(entries) / 2
	entries[middle].axis = uint8(axis)
	arrange(entries[:middle])
	arrange(entries[middle+1:])
}

// Nearest returns the number of the point nearest to p: the lowest in a tie, and
// -1 if there are no points.
func (x *Index) Nearest(p Point) int {
	s := search{target: p, best: -1, squared: math.Inf(1)}
	s.visit(x.entries)
	return int(s.best)
}

type search struct {
	target  Point
	best    int32
	squared float64
}

func (s *search) visit(entries []entry) {
	if len(entries) == 0 {
		return
	}
	middle := len(entries) / 2
	root := entries[middle]
	if d := s.target.SquaredDistance(root.point); d < s.squared || d == s.squared && root.number < s.best {
		s.best, s.squared = root.number, d
	}
	near, far := entries[:middle], entries[middle+1:]
	gap := s.target[root.axis] - root.point[root.axis]
	if gap > 0 {
		near, far = far, near
	}
	s.visit(near)
	if gap*gap <= s.squared {
		s.visit(far)
	}
}

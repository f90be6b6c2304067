package layer

import (
	"cmp"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/internal/work"
)

// maxCoordinate bounds coordinates, so that no product of them overflows.
const maxCoordinate = 1e15

// InRange reports whether both coordinates are numbers within the bound.
func InRange(p graphs.Point) bool {
	return math.Abs(p.X) <= maxCoordinate && math.Abs(p.Y) <= maxCoordinate
}

// tidy removes repeated points, the closing one among them. It returns nil if fewer than three are left.
func tidy(ring graphs.Ring) graphs.Ring {
	ring = slices.Compact(ring)
	if n := len(ring); n > 1 && ring[0] == ring[n-1] {
		ring = ring[:n-1]
	}
	if len(ring) < 3 {
		return nil
	}
	return ring
}

// measure returns the area, which is negative for a clockwise ring, and the
// centroid. It works from the first point, to keep the digits of a small ring far from the origin.
func measure(ring graphs.Ring) (area float64, centroid graphs.Point) {
	var x, y float64
	o := ring[0]
	for i := 2; i < len(ring); i++ {
		px, py, qx, qy := ring[i-1].X-o.X, ring[i-1].Y-o.Y, ring[i].X-o.X, ring[i].Y-o.Y
		// The conversions forbid fused operations, so every processor gives the same digits.
		cross := float64(px*qy) - float64(py*qx)
		area, x, y = area+cross, x+float64((px+qx)*cross), y+float64((py+qy)*cross)
	}
	if area == 0 {
		return 0, o
	}
	return area / 2, graphs.Point{X: o.X + x/(3*area), Y: o.Y + y/(3*area)}
}

func orient(polygon graphs.Polygon) {
	for i, ring := range polygon {
		if area, _ := measure(ring); (area < 0) == (i == 0) {
			slices.Reverse(ring)
		}
	}
}

// crossings returns where the rings cross the horizontal line at y, from west to east.
func crossings(y float64, rings ...graphs.Ring) (xs []float64) {
	for _, ring := range rings {
		p := ring[len(ring)-1]
		for _, q := range ring {
			if (p.Y > y) != (q.Y > y) {
				xs = append(xs, p.X+(y-p.Y)*(q.X-p.X)/(q.Y-p.Y))
			}
			p = q
		}
	}
	slices.Sort(xs)
	return xs
}

func between(crossings []float64, x float64) bool {
	i, onBorder := slices.BinarySearch(crossings, x)
	return i%2 == 1 && !onBorder
}

// inside returns the centroid of the outer ring if the polygon holds it, and
// else the middle of the polygon's widest stretch at that height.
func inside(polygon ...graphs.Ring) graphs.Point {
	_, p := measure(polygon[0])
	xs := crossings(p.Y, polygon...)
	if len(xs) == 0 { // The ring is flat, or crosses itself.
		return polygon[0][0]
	}
	if between(xs, p.X) {
		return p
	}
	widest := -1.0
	for i := 0; i+1 < len(xs); i += 2 {
		if width := xs[i+1] - xs[i]; width > widest {
			widest, p.X = width, (xs[i]+xs[i+1])/2
		}
	}
	return p
}

// Representative returns a point in the largest piece of a shape that has one.
func Representative(shape graphs.Shape) graphs.Point {
	largest, most := shape[0], 0.0
	for _, polygon := range shape {
		total := 0.0
		for _, ring := range polygon {
			area, _ := measure(ring)
			total += area
		}
		if total > most {
			largest, most = polygon, total
		}
	}
	return inside(largest...)
}

// extent returns the corners of the box around a ring.
func extent(ring graphs.Ring) (low, high graphs.Point) {
	low, high = ring[0], ring[0]
	for _, p := range ring {
		low = graphs.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = graphs.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return low, high
}

// Nest groups the rings of one unit into polygons. A ring is a hole if the
// smallest ring around it is not one. Their directions are not used, since
// many writers get them wrong.
func Nest(j *work.Job, rings []graphs.Ring) (shape graphs.Shape) {
	if len(rings) == 1 {
		return graphs.Shape{rings}
	}
	type entry struct {
		ring      graphs.Ring
		area      float64
		low, high graphs.Point
		piece     int // of which this is the outer ring, or -1
	}
	var entries []entry
	for _, ring := range rings {
		j.Tick()
		if ring = tidy(ring); ring == nil {
			shape = append(shape, graphs.Polygon{nil}) // Layer.SetShape drops and notes it.
			continue
		}
		area, _ := measure(ring)
		low, high := extent(ring)
		entries = append(entries, entry{ring, math.Abs(area), low, high, -1})
	}
	bounded.Sort(j, entries, func(a, b entry) int { return cmp.Compare(b.area, a.area) })
	for i := range entries {
		j.Check()
		e := &entries[i]
		p, piece := inside(e.ring), -1
		for k := i - 1; k >= 0; k-- {
			around := &entries[k]
			if around.low.X <= e.low.X && around.low.Y <= e.low.Y && e.high.X <= around.high.X && e.high.Y <= around.high.Y &&
				between(crossings(p.Y, around.ring), p.X) {
				piece = around.piece
				break
			}
		}
		if piece < 0 {
			piece, e.piece = len(shape), len(shape)
			shape = append(shape, nil)
		}
		shape[piece] = append(shape[piece], e.ring)
	}
	return shape
}

package plane

import (
	"math"

	"github.com/kuwari/kuwari/graphs"
)

// fromCoordinates orders the darts by their angles, and reports whether that is an embedding.
func (d *draft) fromCoordinates() bool {
	d.job.Reserve(16 * int64(d.g.NumVertices()))
	points, units := d.g.Points()
	if points == nil {
		return false
	}
	if units == graphs.Degrees {
		joinAtDateLine(points)
	}
	directed := true
	for v, from := range points {
		d.sortAround(v, func(dart int32) float64 {
			a := angle(minus(points[d.head[dart]], from))
			directed = directed && !math.IsNaN(a)
			return a
		})
		if !directed {
			return false
		}
	}
	if !d.traceFaces() {
		return false
	}
	// Only an outer face runs clockwise, so only its area is negative.
	d.markOuter(func(boundary []int32) (area float64) {
		origin := points[d.head[boundary[0]]]
		var from graphs.Point
		for _, dart := range boundary[1:] {
			to := minus(points[d.head[dart]], origin)
			area += cross(from, to)
			from = to
		}
		return area
	})
	return true
}

// joinAtDateLine moves the western longitudes a full turn east if the map then spans less than half the globe.
func joinAtDateLine(points []graphs.Point) {
	west, east := math.Inf(-1), math.Inf(1) // the nearest to Greenwich on each side
	for _, p := range points {
		if p.X < 0 {
			west = max(west, p.X)
		} else if p.X >= 0 {
			east = min(east, p.X)
		}
	}
	if gap := east - west; gap <= 180 || math.IsInf(gap, 0) {
		return
	}
	for v, p := range points {
		if p.X < 0 {
			points[v].X += 360
		}
	}
}

// angle returns a number that grows with the angle of a vector, counterclockwise
// from the south, or NaN if it has no direction. Unlike an arc tangent, it is
// rounded alike on every machine.
func angle(p graphs.Point) float64 {
	rise := p.Y / (math.Abs(p.X) + math.Abs(p.Y))
	if p.X < 0 {
		return 2 - rise
	}
	return rise
}

func minus(p, q graphs.Point) graphs.Point { return graphs.Point{X: p.X - q.X, Y: p.Y - q.Y} }

// The conversions in cross and dot forbid a fused multiply-add, which only some machines have.

func cross(p, q graphs.Point) float64 { return float64(p.X*q.Y) - float64(p.Y*q.X) }

func dot(p, q graphs.Point) float64 { return float64(p.X*q.X) + float64(p.Y*q.Y) }

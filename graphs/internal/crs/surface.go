package crs

import "math"

// A Surface measures the outlines of a map: on the ellipsoid for degrees and for
// Mercator's projections, and otherwise in the plane, in the map's own unit.
type Surface struct {
	round     bool
	ellipsoid ellipsoid
	inverse   func(x, y float64) (lon, lat float64) // nil unless the map is projected
}

// Surface returns that on which the system's areas and perimeters are true.
func (s System) Surface() Surface {
	e := s.datum.ellipsoid
	if e.radius == 0 {
		e = grs80
	}
	switch {
	case s.Geographic:
		return Surface{round: true, ellipsoid: e}
	case s.unit != 0 && s.stretches():
		return Surface{round: true, ellipsoid: e, inverse: s.placed().inverse}
	}
	return Surface{}
}

// Side measures one side of a ring, whose first point has the height base. The
// sweeps of a counterclockwise ring add up to its area. On the ellipsoid a side
// is straight in longitude and latitude, as GeoJSON has it, so a border along a
// parallel follows that parallel.
func (s Surface) Side(x0, y0, x1, y1, base float64) (length, sweep float64) {
	if !s.round {
		dx, dy := x1-x0, y1-y0
		return math.Sqrt(float64(dx*dx) + float64(dy*dy)), float64(dx * ((base - y0) + (base - y1)) / 2)
	}
	return s.curvedSide(x0, y0, x1, y1)
}

// curvedSide integrates by Gauss's rule of two points, on pieces of at most a degree of latitude.
func (s Surface) curvedSide(x0, y0, x1, y1 float64) (length, sweep float64) {
	var east, south, north float64
	if s.inverse == nil {
		east, south, north = float64((x1-x0)*degree), float64(y0*degree), float64(y1*degree)
	} else {
		var from, to float64
		from, south = s.inverse(x0, y0)
		to, north = s.inverse(x1, y1)
		east = math.Remainder(to-from, 2*math.Pi)
	}
	south, north = max(min(south, north), -math.Pi/2), min(max(south, north), math.Pi/2)
	pieces := max(math.Ceil((north-south)/degree), 1)
	dLon, dLat := east/pieces, (north-south)/pieces
	a, e2 := s.ellipsoid.radius, float64(s.ellipsoid.flattening*(2-s.ellipsoid.flattening))
	for piece := range int(pieces) {
		for _, at := range [2]float64{0.21132486540518713, 0.7886751345948129} {
			sin := sine(south + float64((float64(piece)+at)*dLat))
			q := float64(e2 * float64(sin*sin))
			// The radii of the meridian and of the parallel are a(1-e²)/(1-q)^1.5 and a·cos/(1-q)^0.5.
			up, cos2 := float64(dLat*(1-e2))/(1-q), max(1-float64(sin*sin), 0)
			length += math.Sqrt((float64(up*up) + float64(cos2*float64(dLon*dLon))) / (1 - q))
			// The area between the equator and the parallel, as a series in q.
			series := 2.0/3 + float64(q*(3.0/5+float64(q*(4.0/7+float64(q*(5.0/9))))))
			sweep += float64(sin * (1 + float64(q*series)))
		}
	}
	return float64(length * a / 2), float64(-sweep * dLon * a * a * (1 - e2) / 2)
}

// sine is Taylor's series, for a latitude in radians. Unlike that of package math, it is the same on every machine.
func sine(x float64) float64 {
	square, sum := float64(x*x), 0.0
	for _, c := range sineTerms {
		sum = c - float64(square*sum)
	}
	return float64(x * sum)
}

var sineTerms = [...]float64{
	1.0 / 121645100408832000, 1.0 / 355687428096000, 1.0 / 1307674368000, 1.0 / 6227020800,
	1.0 / 39916800, 1.0 / 362880, 1.0 / 5040, 1.0 / 120, 1.0 / 6, 1,
}

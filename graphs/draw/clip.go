package draw

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs/internal/chart"
)

// bleed is how far shapes go past a crop, in pixels, so that the strokes along their cut sides stay hidden.
const bleed = 4.0

// add appends what the map shows of a line or a dot to a path, and reports whether there is any.
func (s *sheet) add(to *path, line ...point) bool {
	pieces := s.pieces(line)
	for _, piece := range pieces {
		to.add(piece...)
	}
	return len(pieces) > 0
}

// misses reports whether an edge lies wholly beyond one side of a cropped map. It is far quicker than [sheet.pieces].
func (s *sheet) misses(e int) bool {
	low, high := s.ends(e)
	low, high = xy(min(low.X, high.X), min(low.Y, high.Y)), xy(max(low.X, high.X), max(low.Y, high.Y))
	for _, bend := range s.graph.Bends(e) {
		p := s.project(bend)
		low, high = xy(min(low.X, p.X), min(low.Y, p.Y)), xy(max(high.X, p.X), max(high.Y, p.Y))
	}
	return s.cropped && (high.X < 0 || high.Y < 0 || low.X > s.width || low.Y > s.height)
}

// pieces returns the stretches of a line that the map shows.
func (s *sheet) pieces(line []point) (pieces [][]point) {
	if s.job.Tick(); slices.ContainsFunc(line, func(p point) bool { return !chart.Known(p) }) {
		return nil
	}
	if !slices.ContainsFunc(line, func(p point) bool { return !s.shows(p) }) {
		return [][]point{line}
	}
	inside := false // whether the last piece has reached this step
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		from, until := 0.0, 1.0
		for _, depth := range s.depths(0) {
			switch da, db := depth(a), depth(b); {
			case da < 0 && db < 0:
				until = 0
			case da < 0:
				from = max(from, da/(da-db))
			case db < 0:
				until = min(until, da/(da-db))
			}
		}
		if from < until {
			if !inside {
				pieces = append(pieces, []point{between(a, b, from)})
			}
			pieces[len(pieces)-1] = append(pieces[len(pieces)-1], between(a, b, until))
		}
		inside = from < until && until == 1
	}
	return pieces
}

// depths returns, for each side of the map moved out by spare, how far inside it a point is.
func (s *sheet) depths(spare float64) [4]func(point) float64 {
	return [...]func(point) float64{
		func(p point) float64 { return p.X + spare },
		func(p point) float64 { return p.Y + spare },
		func(p point) float64 { return s.width + spare - p.X },
		func(p point) float64 { return s.height + spare - p.Y },
	}
}

// addShape appends what the map shows of the shape of a vertex to a path.
func (s *sheet) addShape(to *path, v int) {
	s.job.Tick()
	var rings [][]point
	for _, polygon := range s.graph.Shape(v) {
		for _, ring := range polygon {
			points := make([]point, len(ring))
			for i, p := range ring {
				points[i] = s.project(p)
			}
			if s.cropped {
				points = s.clipRing(points)
			}
			if len(points) > 0 {
				rings = append(rings, points)
			}
		}
	}
	if len(rings) > 0 {
		to.spill()
	}
	for _, ring := range rings {
		to.trace(ring, true)
	}
}

// clipRing cuts a ring at one side of the map after another. It returns nil if no area is left.
func (s *sheet) clipRing(ring []point) []point {
	for _, depth := range s.depths(bleed) {
		var kept []point
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			da, db := depth(a), depth(b)
			if da >= 0 {
				kept = append(kept, a)
			}
			if (da < 0) != (db < 0) {
				kept = append(kept, between(a, b, da/(da-db)))
			}
		}
		ring = kept
	}
	twiceArea := 0.0
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		twiceArea += a.X*b.Y - a.Y*b.X
	}
	if math.Abs(twiceArea) < 1e-3 {
		return nil
	}
	return ring
}

package layer

import (
	"iter"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/globe"
)

// Frame says what the coordinates mean. It trusts the numbers over the CRS where they cannot be degrees.
func (l *Layer) Frame() graphs.Frame {
	switch frame := globe.Frame(l.CRS); {
	case frame.Units == graphs.Planar, frame.Units == graphs.Degrees && l.FitsGlobe():
		return frame
	case l.FitsGlobe():
		return graphs.Frame{Units: l.Assumed}
	}
	return graphs.Frame{Units: graphs.Planar}
}

// FitsGlobe reports whether the coordinates could be degrees.
func (l *Layer) FitsGlobe() bool {
	for p := range l.Corners() {
		if !globe.Holds(p) {
			return false
		}
	}
	return true
}

// Corners yields the points, and the corners of the outer rings.
func (l *Layer) Corners() iter.Seq[graphs.Point] {
	return func(yield func(graphs.Point) bool) {
		all := func(points []graphs.Point) bool {
			return !slices.ContainsFunc(points, func(p graphs.Point) bool { return !yield(p) })
		}
		for feature, shape := range l.shapes {
			if !all(l.Points(feature)) {
				return
			}
			for _, polygon := range shape {
				if !all(polygon[0]) {
					return
				}
			}
		}
	}
}

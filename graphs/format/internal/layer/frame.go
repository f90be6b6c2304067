package layer

import (
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/globe"
)

// frame trusts the numbers over the CRS where they cannot be degrees.
func (l *Layer) frame() graphs.Frame {
	switch frame := globe.Frame(l.CRS); {
	case frame.Units == graphs.Planar, frame.Units == graphs.Degrees && l.fitsGlobe():
		return frame
	case l.fitsGlobe():
		return graphs.Frame{Units: l.Assumed}
	}
	return graphs.Frame{Units: graphs.Planar}
}

func (l *Layer) fitsGlobe() bool {
	for _, shape := range l.shapes {
		for _, polygon := range shape {
			for _, p := range polygon[0] {
				if !globe.Holds(p) {
					return false
				}
			}
		}
	}
	return true
}

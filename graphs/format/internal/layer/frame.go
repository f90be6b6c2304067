package layer

import (
	"math"
	"regexp"
	"strings"

	"github.com/kuwari/kuwari/graphs"
)

var (
	projectedText = regexp.MustCompile(`(?i)\b(PROJCS|PROJCRS|PROJECTEDCRS|LOCAL_CS|ENGCRS)\s*[\[(]`)
	// Well-known text, PROJ's, OGC's names, and the EPSG codes of the usual geographic systems.
	geographic = regexp.MustCompile(`(?i)\b(GEOG(CS|CRS|RAPHICCRS)|GEOD(ETIC)?CRS)\s*[\[(]|longlat|(CRS|WGS):? ?(84|83|27)h?$|` +
		`(^|[:/])(4[1-3]\d\d|46\d\d|4490|4937|4979|6318|6668|6697|6706|7844)$`)
)

// frame trusts the numbers over the CRS where they cannot be degrees.
func (l *Layer) frame() graphs.Frame {
	crs := strings.TrimSpace(l.CRS)
	switch {
	case projectedText.MatchString(crs), crs != "" && !geographic.MatchString(crs):
		return graphs.Frame{Units: graphs.Planar, Projection: crs}
	case !l.fitsGlobe():
		return graphs.Frame{Units: graphs.Planar}
	case crs != "":
		return graphs.Frame{Units: graphs.Degrees}
	}
	return graphs.Frame{Units: l.Assumed}
}

// fitsGlobe allows longitudes from 0 to 360, and a pole that is off by rounding.
func (l *Layer) fitsGlobe() bool {
	for _, shape := range l.shapes {
		for _, polygon := range shape {
			for _, p := range polygon[0] {
				if math.Abs(p.X) > 360.001 || math.Abs(p.Y) > 90.001 {
					return false
				}
			}
		}
	}
	return true
}

// Package globe tells degrees from projected coordinates, and measures on the Earth.
package globe

import (
	"math"
	"regexp"
	"strings"
	"sync"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/nearest"
)

// FarMetres is the distance past which moving a point to its nearest vertex is noted.
const FarMetres = 500

// earthRadius is the mean radius in metres.
const earthRadius = 6371008.8

// Metres returns the great-circle distance between two points of the unit sphere.
func Metres(p, q nearest.Point) float64 {
	return 2 * earthRadius * math.Asin(min(1, math.Sqrt(p.SquaredDistance(q))/2))
}

// Holds reports whether a point could be in degrees. It allows longitudes from
// 0 to 360, and a pole that is off by rounding.
func Holds(p graphs.Point) bool { return math.Abs(p.X) <= 360.001 && math.Abs(p.Y) <= 90.001 }

var (
	projectedText = lazy(`(?i)\b(PROJCS|PROJCRS|PROJECTEDCRS|LOCAL_CS|ENGCRS)\s*[\[(]`)
	// Well-known text, PROJ's, OGC's names, and the EPSG codes of the usual geographic systems.
	geographic = lazy(`(?i)\b(GEOG(CS|CRS|RAPHICCRS)|GEOD(ETIC)?CRS)\s*[\[(]|longlat|latlong|(^|[^=])(CRS|WGS):? ?(84|83|27)h?\W*$|` +
		`(^|[:/]|EPSG\W+)(4[1-3]\d\d|46\d\d|4490|4937|4979|6318|6668|6697|6706|7844)\W*$`)
)

// lazy keeps the compiling of a pattern out of the program's start.
func lazy(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Frame returns the frame of a coordinate system, given as well-known text or
// by name. Without one, the units are unknown.
func Frame(crs string) graphs.Frame {
	switch crs = strings.TrimSpace(crs); {
	case crs == "":
		return graphs.Frame{}
	case geographic().MatchString(crs) && !projectedText().MatchString(crs):
		return graphs.Frame{Units: graphs.Degrees}
	}
	return graphs.Frame{Units: graphs.Planar, Projection: crs}
}

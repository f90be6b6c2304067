package nearest

import "math"

// OnGlobe returns a place on the unit sphere, where the 180th meridian and the
// poles need no special case.
func OnGlobe(lon, lat float64) Point {
	sinLat, cosLat := math.Sincos(lat * math.Pi / 180)
	sinLon, cosLon := math.Sincos(lon * math.Pi / 180)
	return Point{cosLat * cosLon, cosLat * sinLon, sinLat}
}

package streets

import (
	"math"

	"github.com/paulmach/osm"

	"github.com/kuwari/kuwari/graphs/internal/nearest"
)

// earthRadius is the mean radius in metres.
const earthRadius = 6371008.8

func (n node) point() nearest.Point { return nearest.OnGlobe(n.lon, n.lat) }

// Metres returns the great-circle distance between two points of the unit sphere.
func Metres(p, q nearest.Point) float64 {
	return 2 * earthRadius * math.Asin(min(1, math.Sqrt(p.SquaredDistance(q))/2))
}

// centre returns the mean of those nodes of a feature that are in the file, if any is.
func (b *Builder) centre(f feature) (centre nearest.Point, ok bool) {
	add := func(ids []osm.NodeID) {
		if len(ids) > 1 && ids[0] == ids[len(ids)-1] {
			ids = ids[1:]
		}
		for _, id := range ids {
			if i, found := b.find(id); found {
				for axis, x := range b.nodes[i].point() {
					centre[axis] += x
				}
			}
		}
	}
	switch f.kind {
	case osm.TypeNode:
		add([]osm.NodeID{osm.NodeID(f.id)})
	case osm.TypeWay:
		add(b.ways[osm.WayID(f.id)])
	default:
		for _, way := range f.outer {
			add(b.ways[way])
		}
	}
	norm := math.Sqrt(centre.SquaredDistance(nearest.Point{}))
	return nearest.Point{centre[0] / norm, centre[1] / norm, centre[2] / norm}, norm > 0
}

// Package chart says where the vertices of a graph are, for those who draw or export it.
package chart

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
)

// A Box is an upright rectangle.
type Box struct{ Min, Max graphs.Point }

// EmptyBox returns the box that holds nothing.
func EmptyBox() Box {
	far := math.Inf(1)
	return Box{graphs.Point{X: far, Y: far}, graphs.Point{X: -far, Y: -far}}
}

// Add grows the box to hold those of the points that are known.
func (b *Box) Add(points ...graphs.Point) {
	for _, p := range points {
		if Known(p) {
			b.Min, b.Max = graphs.Point{X: min(b.Min.X, p.X), Y: min(b.Min.Y, p.Y)}, graphs.Point{X: max(b.Max.X, p.X), Y: max(b.Max.Y, p.Y)}
		}
	}
}

// Size returns the width and the height.
func (b Box) Size() (width, height float64) { return b.Max.X - b.Min.X, b.Max.Y - b.Min.Y }

// Centre returns the middle of the box.
func (b Box) Centre() graphs.Point {
	return graphs.Point{X: (b.Min.X + b.Max.X) / 2, Y: (b.Min.Y + b.Max.Y) / 2}
}

// Meets reports whether two boxes share a point.
func (b Box) Meets(c Box) bool {
	return b.Min.X <= c.Max.X && c.Min.X <= b.Max.X && b.Min.Y <= c.Max.Y && c.Min.Y <= b.Max.Y
}

var nowhere = graphs.Point{X: math.NaN(), Y: math.NaN()}

// Known reports whether p is a place. The bound keeps differences finite, and NaN fails it.
func Known(p graphs.Point) bool { return math.Abs(p.X) < 1e100 && math.Abs(p.Y) < 1e100 }

// Places is [graphs.Graph.Points], but on a graph with shapes each point is
// inside its shape. It also returns the ids of the vertices whose points are not [Known].
func Places(g *graphs.Graph) (places []graphs.Point, units graphs.Units, missing []string) {
	if places, units = g.Points(); places == nil {
		places, units = slices.Repeat([]graphs.Point{nowhere}, g.NumVertices()), g.Frame().Units
	}
	for v := range places {
		if g.HasShapes() {
			places[v] = inside(g.Shape(v))
		}
		if !Known(places[v]) {
			missing = append(missing, g.ID(v))
		}
	}
	return places, units, missing
}

// Course returns the line of edge e from U to V, given the places of the vertices.
func Course(g *graphs.Graph, places []graphs.Point, e int) []graphs.Point {
	u, v := g.Edge(e).U, g.Edge(e).V
	return slices.Concat(places[u:u+1], g.Bends(e), places[v:v+1])
}

// inside returns the middle of the widest stretch that a piece has at half its height.
func inside(shape graphs.Shape) graphs.Point {
	best, widest := nowhere, -1.0
	for _, polygon := range shape {
		if len(polygon) == 0 || len(polygon[0]) == 0 {
			continue
		}
		if widest < 0 {
			best, widest = polygon[0][0], 0
		}
		box := EmptyBox()
		box.Add(polygon[0]...)
		y := box.Centre().Y
		var crossings []float64
		for _, ring := range polygon {
			for i, a := range ring {
				if b := ring[(i+1)%len(ring)]; (a.Y > y) != (b.Y > y) {
					crossings = append(crossings, a.X+(y-a.Y)/(b.Y-a.Y)*(b.X-a.X))
				}
			}
		}
		slices.Sort(crossings)
		for i := 1; i < len(crossings); i += 2 {
			if width := crossings[i] - crossings[i-1]; width > widest {
				best, widest = graphs.Point{X: crossings[i] - width/2, Y: y}, width
			}
		}
	}
	return best
}

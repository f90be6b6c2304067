package graphs

import (
	"fmt"
	"slices"
)

// A Ring is a closed line. Its first point is not repeated at its end.
type Ring []Point

// A Polygon is an outer ring that runs counterclockwise, and then its holes, which run clockwise.
type Polygon []Ring

// A Shape is the pieces of one unit. It is empty for a unit without geometry.
type Shape []Polygon

// WithShapes returns g with a shape for each vertex. It keeps the slice. A
// coordinate that is infinite or NaN is an error.
func (g *Graph) WithShapes(shapes []Shape) (*Graph, error) {
	if len(shapes) != len(g.ids) {
		return nil, fmt.Errorf("there are %d shapes for %d vertices", len(shapes), len(g.ids))
	}
	for v, shape := range shapes {
		for _, polygon := range shape {
			for _, ring := range polygon {
				if i := slices.IndexFunc(ring, func(p Point) bool { return !p.finite() }); i >= 0 {
					return nil, fmt.Errorf("the shape of vertex %q has the point (%g, %g), which is no place", g.ids[v], ring[i].X, ring[i].Y)
				}
			}
		}
	}
	h := *g
	h.shapeOf = func(v int) Shape { return shapes[v] }
	return &h, nil
}

// HasShapes reports whether the vertices are units of a map with outlines.
func (g *Graph) HasShapes() bool { return g.shapeOf != nil }

// Shape returns the outline of vertex v, if it has one. The caller must not change it.
func (g *Graph) Shape(v int) Shape {
	if g.shapeOf == nil {
		return nil
	}
	return g.shapeOf(v)
}

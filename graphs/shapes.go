package graphs

import "fmt"

// A Point is a place on a map, with X to the east and Y to the north.
type Point struct{ X, Y float64 }

// A Ring is a closed line. Its first point is not repeated at its end.
type Ring []Point

// A Polygon is an outer ring that runs counterclockwise, and then its holes, which run clockwise.
type Polygon []Ring

// A Shape is the pieces of one unit. It is empty for a unit without geometry.
type Shape []Polygon

// WithShapes returns g with a shape for each vertex. It keeps the slice.
func (g *Graph) WithShapes(shapes []Shape) (*Graph, error) {
	if len(shapes) != len(g.ids) {
		return nil, fmt.Errorf("there are %d shapes for %d vertices", len(shapes), len(g.ids))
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

// A Frame says what a graph's coordinates mean. The zero Frame is unknown.
type Frame struct {
	Units Units
	// Projection is the well-known text or the name of a projected coordinate system, if the file gave one.
	Projection string
}

// Units are those of coordinates.
type Units int

// The units.
const (
	UnknownUnits Units = iota // as in a table; to be judged from the numbers
	Degrees                   // longitude and latitude
	Planar                    // the same length on both axes
)

// Frame returns what the coordinates mean.
func (g *Graph) Frame() Frame { return g.frame }

// WithFrame returns g with its coordinates given a meaning.
func (g *Graph) WithFrame(frame Frame) *Graph {
	h := *g
	h.frame = frame
	return &h
}

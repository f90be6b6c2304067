package graphs

import (
	"math"
	"strconv"
)

// A Point is a place on a map, with X to the east and Y to the north.
type Point struct{ X, Y float64 }

func (p Point) finite() bool { return math.Abs(p.X+p.Y) <= math.MaxFloat64 }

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

// Points returns the columns x and y, with NaN for a vertex that lacks either,
// and their units. Unknown units are judged from the numbers. The points are
// nil if the graph has no such columns.
func (g *Graph) Points() (points []Point, units Units) {
	xs, ys := matchColumn(g.vertexColumns, X), matchColumn(g.vertexColumns, Y)
	if xs == nil || ys == nil {
		return nil, UnknownUnits
	}
	points = make([]Point, len(g.ids))
	onGlobe, whole := true, true
	for v := range points {
		p := Point{coordinate(xs, v), coordinate(ys, v)}
		if !p.finite() {
			points[v] = Point{math.NaN(), math.NaN()}
			continue
		}
		points[v] = p
		onGlobe = onGlobe && math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90
		whole = whole && p.X*8 == math.Trunc(p.X*8) && p.Y*8 == math.Trunc(p.Y*8)
	}
	if units = g.frame.Units; units == UnknownUnits {
		if units = Planar; onGlobe && !whole {
			units = Degrees
		}
	}
	return points, units
}

func coordinate(c *Column, v int) float64 {
	if x, err := strconv.ParseFloat(c.cells[v], 64); err == nil {
		return x
	}
	if exact, ok := c.Number(v); ok {
		x, _ := exact.Float64()
		return x
	}
	return math.NaN()
}

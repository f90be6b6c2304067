package kwd

import (
	"fmt"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// The units of a frame, by their number in a file.
var frameUnits = []graphs.Units{graphs.UnknownUnits, graphs.Degrees, graphs.Planar}

// hasGeometry reports whether a graph needs the section of its frame and shapes.
func hasGeometry(g *graphs.Graph) bool { return g.HasShapes() || g.Frame() != graphs.Frame{} }

func writeGeometry(w *writer, g *graphs.Graph) {
	w.section(geometryTag, func() {
		w.count(max(slices.Index(frameUnits, g.Frame().Units), 0))
		w.text(g.Frame().Projection)
		if !g.HasShapes() {
			w.Uint(0)
			return
		}
		w.Uint(1)
		var x, y uint64
		for v := range g.NumVertices() {
			writeList(w, g.Shape(v), func(polygon graphs.Polygon) {
				writeList(w, polygon, func(ring graphs.Ring) {
					writeList(w, ring, func(p graphs.Point) {
						writeCoordinate(w, &x, p.X)
						writeCoordinate(w, &y, p.Y)
					})
				})
			})
			if !wellFormed(g.Shape(v)) {
				work.Abort(fmt.Errorf("cannot save the shape of vertex %q: %s", g.ID(v), illFormed))
			}
		}
	})
}

func writeList[T any](w *writer, list []T, value func(T)) {
	w.count(len(list))
	for _, entry := range list {
		value(entry)
	}
}

// writeCoordinate writes the change in the bits, which is small between near points and loses nothing.
func writeCoordinate(w *writer, last *uint64, x float64) {
	bits := math.Float64bits(x)
	w.Int(int64(bits - *last))
	*last = bits
}

func readCoordinate(r *reader, last *uint64) float64 {
	*last += uint64(r.Int())
	return math.Float64frombits(*last)
}

const illFormed = "it has a polygon without a ring, a ring of fewer than three points, or a coordinate that is not finite"

func wellFormed(shape graphs.Shape) bool {
	infinite := func(p graphs.Point) bool { return !(max(math.Abs(p.X), math.Abs(p.Y)) <= math.MaxFloat64) }
	broken := func(ring graphs.Ring) bool { return len(ring) < 3 || slices.ContainsFunc(ring, infinite) }
	return !slices.ContainsFunc(shape, func(p graphs.Polygon) bool { return len(p) == 0 || slices.ContainsFunc(p, broken) })
}

func readGeometry(r *reader, g *graphs.Graph) *graphs.Graph {
	r.section(geometryTag, func() {
		g = g.WithFrame(graphs.Frame{Units: frameUnits[r.below(len(frameUnits), "the kind of units")], Projection: r.text()})
		if r.below(2, "the mark of shapes") == 1 {
			var err error
			g, err = g.WithShapes(readShapes(r, g.NumVertices()))
			r.check(err)
		}
		if !hasGeometry(g) {
			r.Damaged("the section %s has neither a frame nor shapes", geometryTag)
		}
	})
	return g
}

func readShapes(r *reader, n int) []graphs.Shape {
	var x, y uint64
	point := func() graphs.Point { return graphs.Point{X: readCoordinate(r, &x), Y: readCoordinate(r, &y)} }
	ring := func() graphs.Ring { return readList(r, r.count(), point) }
	polygon := func() graphs.Polygon { return readList(r, r.count(), ring) }
	return readList(r, n, func() graphs.Shape {
		shape := readList(r, r.count(), polygon)
		if !wellFormed(shape) {
			r.Damaged("a shape is not valid: %s", illFormed)
		}
		return shape
	})
}

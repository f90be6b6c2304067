package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/internal/chart"
	"github.com/kuwari/kuwari/graphs/internal/cover"
	"github.com/kuwari/kuwari/internal/work"
)

// VerticesIn returns the vertices, in g's order, whose x and y lie in or on any
// polygon of a file, such as a flood. The file is GeoJSON, TopoJSON, a
// shapefile or a GeoPackage, and is converted to the graph's coordinate system.
// Of the options, Encoding, Layer and CRS apply.
func VerticesIn(ctx context.Context, g *graphs.Graph, path string, options Options) ([]int, error) {
	return findWithin(ctx, g, path, options, g.NumVertices(), func(places []graphs.Point, v int) []graphs.Point {
		return []graphs.Point{places[v], places[v]}
	})
}

// EdgesIn is [VerticesIn] for the edges that have any point in or on a polygon. An edge follows its [graphs.Graph.Bends].
func EdgesIn(ctx context.Context, g *graphs.Graph, path string, options Options) ([]int, error) {
	return findWithin(ctx, g, path, options, g.NumEdges(), func(places []graphs.Point, e int) []graphs.Point {
		return chart.Course(g, places, e)
	})
}

// LinksIn is [EdgesIn] for a digraph or a multigraph.
func LinksIn(ctx context.Context, n graphs.Network, path string, options Options) ([]int, error) {
	return findWithin(ctx, n.Simple(), path, options, n.NumLinks(), func(places []graphs.Point, link int) []graphs.Point {
		return slices.Concat([]graphs.Point{places[n.Ends(link).U]}, n.Bends(link), []graphs.Point{places[n.Ends(link).V]})
	})
}

// findWithin returns those of n lines that touch the polygons of a file.
func findWithin(ctx context.Context, g *graphs.Graph, path string, options Options, n int, lineOf func(places []graphs.Point, i int) []graphs.Point) (found []int, err error) {
	if err := cmp.Or(checkOptions(path, "a file of polygons", layerOptions, options), checkCRS(options.CRS)); err != nil {
		return nil, err
	}
	areas, err := loadAreas(ctx, path, options)
	if err != nil {
		return nil, err
	}
	err = work.Do(ctx, func(job *work.Job) {
		located := locate(job, g)
		if !slices.ContainsFunc(located.points, chart.Known) {
			work.Abort(errors.New(`the graph has no columns "x" and "y" to compare with polygons`))
		}
		newOverlay(job, path, g, located).convertLayer(areas)
		notes.List(ctx, path, located.unplaced(job, g), "left out %s without coordinates, and the edges there", "vertex", "vertices")
		index := cover.NewIndex(job, areas.Shapes())
		for i := range n {
			job.Tick()
			if touches(index, lineOf(located.points, i), located.units) {
				found = bounded.Append(job, found, i)
			}
		}
		if len(found) == 0 {
			explainMiss(job, path, areas, newSnapper(job, g, located))
		}
	})
	if err != nil {
		return nil, err
	}
	return found, nil
}

// loadAreas returns a layer with a polygon, or else with no geometry at all.
func loadAreas(ctx context.Context, path string, options Options) (l *layer.Layer, err error) {
	src, err := openFeatures(ctx, path, &options)
	if err != nil {
		return nil, err
	}
	defer src.close()
	if !hasFeatures(src) {
		return nil, src.refusal("give polygons as GeoJSON, TopoJSON, a shapefile or a GeoPackage")
	}
	return l, src.do(ctx, func(job *work.Job) {
		l = readFeatures(job, src, options, layer.Polygons)
		l.NoteDropped(src.path)
		var thin []string
		for i := range l.Len() {
			job.Tick()
			if len(l.Points(i))+len(l.Lines(i)) > 0 {
				thin = bounded.Append(job, thin, strconv.Itoa(l.Row(i)))
			}
		}
		if len(thin) > 0 && !l.HasPolygons() {
			layer.Failf("it holds points or lines, which cover nothing; give polygons, which a GIS makes with a buffer")
		}
		notes.List(ctx, path, thin, "ignored the points and lines of %s", "feature", "features")
	})
}

// touches reports whether a line touches any shape. One with an unknown point does not.
func touches(index *cover.Index, line []graphs.Point, units graphs.Units) bool {
	if slices.ContainsFunc(line, func(p graphs.Point) bool { return !chart.Known(p) }) {
		return false
	}
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		if units == graphs.Degrees && math.Abs(a.X-b.X) > 180 { // It goes the short way round.
			b.X += math.Copysign(360, a.X-b.X)
		}
		for _, turn := range turns(units) {
			if index.Touches(graphs.Point{X: a.X + turn, Y: a.Y}, graphs.Point{X: b.X + turn, Y: b.Y}) {
				return true
			}
		}
	}
	return false
}

// explainMiss keeps an empty answer from passing for safety. Polygons that are
// all far off the map are noted, and refused if their numbers show a mistake.
func explainMiss(job *work.Job, path string, areas *layer.Layer, s *snapper) {
	var sample graphs.Point
	for _, shape := range areas.Shapes() {
		if anyCorner(job, shape, s.covers) {
			return
		}
		if len(shape) > 0 {
			sample = shape[0][0][0]
		}
	}
	if !areas.HasPolygons() {
		work.Note(job.Context(), "%s has no polygons, so it covers nothing", path)
		return
	}
	miss := fmt.Sprintf("%s: the polygons, one with a corner at x %.12g and y %.12g, are far off the map; %s", path, sample.X, sample.Y, s.explain(sample))
	if s.mistake(sample) != "" {
		work.Abort(errors.New(miss))
	}
	work.Note(job.Context(), "%s", miss)
}

// anyCorner reports whether a corner of any outer ring of a shape passes a test.
func anyCorner(job *work.Job, shape graphs.Shape, passes func(graphs.Point) bool) bool {
	return slices.ContainsFunc(shape, func(polygon graphs.Polygon) bool {
		return slices.ContainsFunc(polygon[0], func(corner graphs.Point) bool {
			job.Tick()
			return passes(corner)
		})
	})
}

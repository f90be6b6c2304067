package format

import (
	"context"
	"errors"
	"fmt"

	"github.com/kuwari/kuwari/graphs/format/internal/adjacency"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/graphs/format/internal/streets"
	"github.com/kuwari/kuwari/internal/work"
)

var (
	layerOptions   = []string{"Options.Encoding", "Options.Layer", "Options.CRS"}
	polygonOptions = append([]string{"Options.ID", "Options.Adjacency", "Options.Merge"}, layerOptions...)
	lineOptions    = append([]string{"Options.Population", "Options.Keep", "Options.Lengths"}, layerOptions...)
	mapOptions     = append([]string{"Options.ID", "Options.Adjacency", "Options.Merge"}, lineOptions...)
)

// mapReaders read the formats of a GIS.
var mapReaders = []reader{
	{"GeoJSON or TopoJSON", mapOptions, isGeoJSON, readMap},
	{"a shapefile", mapOptions, isShapefile, readMap},
	{"a GeoPackage", mapOptions, isGeoPackage, readMap},
	{"a zip archive", mapOptions, isZip, readMap},
}

var adjacencyRules = map[string]adjacency.Rule{"": adjacency.Rook, "rook": adjacency.Rook, "queen": adjacency.Queen}

// readMap returns the neighbours among a layer's polygons or, if it has none, the streets of its lines.
func readMap(ctx context.Context, src *source, options Options) (g *loaded, err error) {
	if !options.linking.isSimple() {
		return nil, fmt.Errorf("%s is the file of a GIS, which gives no directions and no parallel links; load it without %s, or give a table of edges, GraphML, NetworkX JSON or OpenStreetMap", src.path, options.linking.loader())
	}
	rule, ok := adjacencyRules[options.Adjacency]
	if !ok {
		return nil, fmt.Errorf(`Options.Adjacency must be "rook" or "queen", not %q`, options.Adjacency)
	}
	if options.Merge && options.ID == "" {
		return nil, errors.New("Options.Merge = true needs Options.ID, the attribute that the pieces of a unit share")
	}
	err = src.do(ctx, func(job *work.Job) {
		switch l := readFeatures(job, src, options, layer.Polygons|layer.Lines); {
		case l.HasPolygons():
			work.Must(checkOptions("it", "a map of polygons", polygonOptions, options))
			g = &loaded{graph: l.Graph(src.path, layer.UnitOptions{ID: options.ID, Rule: rule, Merge: options.Merge})}
		case l.Kinds()&layer.Lines != 0:
			work.Must(checkOptions("it", "a map of lines", lineOptions, options))
			g = &loaded{graph: streets.FromLines(job, src.path, l, options.forStreets())}
		case l.Kinds() == layer.Points:
			layer.Failf("it holds points, which have no neighbours; load a file of areas or roads, and put the points on it with format.Place")
		case l.Len() == 0:
			layer.Failf("it has no features")
		default:
			layer.Failf("none of its features has a polygon or a line")
		}
	})
	return g, err
}

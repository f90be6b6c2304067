package format

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/adjacency"
	"github.com/kuwari/kuwari/graphs/format/internal/charset"
	"github.com/kuwari/kuwari/graphs/format/internal/geojson"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/graphs/format/internal/shapefile"
	"github.com/kuwari/kuwari/internal/work"
)

var polygonReaders = []reader{
	polygonReader("GeoJSON or TopoJSON", isGeoJSON, geoJSONLayer),
	polygonReader("a shapefile", isShapefile, looseLayer),
	polygonReader("a zip archive", isZip, zippedLayer),
}

var adjacencyRules = map[string]adjacency.Rule{"": adjacency.Rook, "rook": adjacency.Rook, "queen": adjacency.Queen}

func polygonReader(name string, matches func(*source) bool, features func(j *work.Job, src *source, encoding string, want layer.Want) *layer.Layer) reader {
	read := func(ctx context.Context, src *source, options Options) (g *graphs.Graph, err error) {
		rule, ok := adjacencyRules[options.Adjacency]
		if !ok {
			return nil, fmt.Errorf(`adjacency= must be "rook" or "queen", not %q`, options.Adjacency)
		}
		if options.Encoding != "" {
			if _, err := charset.Named(options.Encoding); err != nil {
				return nil, err
			}
		}
		err = src.do(ctx, func(j *work.Job) {
			g = features(j, src, options.Encoding, layer.PolygonsOnly).Graph(src.path, options.ID, rule)
		})
		return g, err
	}
	return reader{name, []string{"id=", "adjacency=", "encoding="}, matches, read}
}

func isShapefile(src *source) bool { return shapefile.Detect(src.head) }

func isZip(src *source) bool { return bytes.HasPrefix(src.head, []byte("PK\x03\x04")) }

// geoJSONSign does not rely on "type" alone, which may come at the end of a large file.
var geoJSONSign = regexp.MustCompile(`"(features|geometry|geometries|coordinates|arcs|objects)"\s*:|"type"\s*:\s*"(Feature|FeatureCollection|Topology)"`)

func isGeoJSON(src *source) bool {
	return strings.HasPrefix(strings.TrimPrefix(src.text, "\x1e"), "{") && geoJSONSign.MatchString(src.text)
}

func geoJSONLayer(j *work.Job, src *source, encoding string, want layer.Want) *layer.Layer {
	return geojson.Read(j, src.inUTF8(encoding), want)
}

func looseLayer(j *work.Job, src *source, encoding string, want layer.Want) *layer.Layer {
	return shapefile.Read(j, src.path, shapefile.Loose(j, src.path, src), encoding, want)
}

func zippedLayer(j *work.Job, src *source, encoding string, want layer.Want) *layer.Layer {
	return shapefile.Read(j, src.path, shapefile.Zipped(j, src.readAll(j)), encoding, want)
}

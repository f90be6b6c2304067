package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/internal/chart"
	"github.com/kuwari/kuwari/graphs/internal/crs"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// planKeys are the fields that each vertex of a saved plan has.
var planKeys = []string{"id", "zone"}

// WritePlanCSV writes a table with the columns id and zone. A text that a
// spreadsheet would take for a formula gets a leading apostrophe, which [Load] drops.
func WritePlanCSV(ctx context.Context, w io.Writer, p *graphs.Plan) error {
	g := p.Graph()
	return writeCSV(ctx, w, planKeys, nil, g.NumVertices(), func(v int) []string { return []string{g.ID(v), p.Zones()[p.ZoneOf(v)].Name} })
}

// WritePlanJSON writes one object, from each vertex id to its zone.
func WritePlanJSON(ctx context.Context, w io.Writer, p *graphs.Plan) error {
	return writeJob(ctx, w, func(job *work.Job, out output) {
		g, zones := p.Graph(), jsonZones(job, p)
		out.put("{")
		for v := range g.NumVertices() {
			out.put(commaBefore(v), "\n  ", marshalled(g.ID(v)), ": ", zones[p.ZoneOf(v)])
		}
		out.put("\n}\n")
	})
}

func jsonZones(job *work.Job, p *graphs.Plan) []string {
	zones := bounded.Make[string](job, len(p.Zones()))
	for i, zone := range p.Zones() {
		job.Tick()
		if zones[i] = zone.Name; !zone.Numeric || !jsonNumberForm.MatchString(zone.Name) {
			zones[i] = marshalled(zone.Name)
		}
	}
	return zones
}

// WritePlanGeoJSON writes a feature for each vertex, with its id, zone and
// columns. It is the vertex's shape, or on a graph without shapes a point, and
// then each edge is a line as well, through its bends. Projected coordinates are
// written as they are, with a crs member. So are degrees on an old datum, unless they
// can be converted to WGS 84. A graph without coordinates is an error.
func WritePlanGeoJSON(ctx context.Context, w io.Writer, p *graphs.Plan) error {
	return writeJob(ctx, w, func(job *work.Job, to output) {
		g := p.Graph()
		out, places := startFeatures(job, to, g)
		zones := jsonZones(job, p)
		columns := g.VertexColumns()
		names := namesBeside(planKeys, columns)
		for v, place := range places {
			out.begin(fmt.Sprintf(`"id": %s, "zone": %s`, marshalled(g.ID(v)), zones[p.ZoneOf(v)]), names, columns, v)
			out.vertex(g, v, place)
		}
		if !g.HasShapes() {
			out.streets(p, places, zones)
		}
		fmt.Fprint(out, "\n]}\n")
	})
}

// startFeatures writes all that comes before the first feature, and returns the place of each vertex.
func startFeatures(job *work.Job, to output, g *graphs.Graph) (*featureWriter, []graphs.Point) {
	places, units := placesOf(job, g)
	out := &featureWriter{output: to}
	fmt.Fprint(out, `{"type": "FeatureCollection", `)
	if projection := g.Frame().Projection; units == graphs.Degrees && projection != "" {
		out.convert = toWGS84(job, projection, places)
	}
	if projection := g.Frame().Projection; projection != "" && out.convert == nil {
		fmt.Fprintf(out, `"crs": {"type": "name", "properties": {"name": %s}}, `, marshalled(projection))
	} else if units != graphs.Degrees {
		work.Note(job.Context(), "the coordinates are not longitude and latitude, and their projection is unknown; tell the GIS which it is")
	}
	fmt.Fprint(out, `"features": [`)
	return out, places
}

// toWGS84 returns the conversion from an old datum, or nil if there is none for some place.
func toWGS84(job *work.Job, projection string, places []graphs.Point) crs.Conversion {
	system := crs.Parse(projection)
	convert, err := system.To(crs.WGS84())
	fails := func(p graphs.Point) bool {
		job.Spend(16)
		_, _, ok := convert(p.X, p.Y)
		return chart.Known(p) && !ok
	}
	if err != nil || slices.ContainsFunc(places, fails) {
		work.Note(job.Context(), "the GeoJSON names its datum, %q, in a crs member; a GIS heeds that, and a web map does not and can be hundreds of metres off", system.Name)
		return nil
	}
	work.Note(job.Context(), "converted the GeoJSON's geometry from %q to WGS 84, to within about 10 m", system.Name)
	return convert
}

// placesOf returns a point for each vertex, and notes those that are unknown. It aborts if all are.
func placesOf(job *work.Job, g *graphs.Graph) ([]graphs.Point, graphs.Units) {
	n := g.NumVertices()
	located := bounded.Step(job, 8*n, mem.Bytes[graphs.Point](2*n), func() (l locations) { // A shape has several points.
		l.points, l.units, l.missing = chart.Places(g)
		return l
	})
	if len(located.missing) == n {
		work.Abort(errors.New("GeoJSON needs coordinates, and the graph has neither shapes nor numbers in the columns x and y; save it as .csv or .json"))
	}
	if missing := located.missing; len(missing) > 0 {
		work.Note(job.Context(), "the GeoJSON has no geometry for %s without coordinates: %s", prose.Count(len(missing), "vertex", "vertices"), prose.Quoted(missing, notes.MostNamed))
	}
	return located.points, located.units
}

// A featureWriter writes each feature as its properties and then its geometry, which closes it.
type featureWriter struct {
	output
	written int
	convert crs.Conversion // or nil
}

func (w *featureWriter) begin(keys string, names []string, columns []*graphs.Column, row int) {
	fmt.Fprintf(w, "%s\n"+`{"type": "Feature", "properties": {%s`, commaBefore(w.written), keys)
	for i, c := range columns {
		value := "null"
		if c.Text(row) != "" {
			value = jsonCell(c, c.Text(row))
		}
		fmt.Fprintf(w, ", %s: %s", marshalled(names[i]), value)
	}
	fmt.Fprint(w, `}, "geometry": `)
	w.written++
}

// vertex writes the geometry of a vertex.
func (w *featureWriter) vertex(g *graphs.Graph, v int, place graphs.Point) {
	switch {
	case !chart.Known(place):
		fmt.Fprint(w, "null}")
	case g.HasShapes():
		w.shape(g.Shape(v))
	default:
		fmt.Fprintf(w, `{"type": "Point", "coordinates": %s}}`, w.appendPosition(nil, place))
	}
}

// streets writes the edges. One between two zones has no zone.
func (w *featureWriter) streets(p *graphs.Plan, places []graphs.Point, zones []string) {
	g, columns := p.Graph(), p.Graph().EdgeColumns()
	names := namesBeside([]string{"from", "to", "zone"}, columns)
	for e := range g.NumEdges() {
		u, v, zone := g.Edge(e).U, g.Edge(e).V, "null"
		if p.ZoneOf(u) == p.ZoneOf(v) {
			zone = zones[p.ZoneOf(u)]
		}
		w.begin(fmt.Sprintf(`"from": %s, "to": %s, "zone": %s`, marshalled(g.ID(u)), marshalled(g.ID(v)), zone), names, columns, e)
		if chart.Known(places[u]) && chart.Known(places[v]) {
			fmt.Fprintf(w, `{"type": "LineString", "coordinates": %s}}`, w.positions(chart.Course(g, places, e)...))
		} else {
			fmt.Fprint(w, "null}")
		}
	}
}

// shape writes a MultiPolygon even for one piece, so that a GIS sees one layer.
func (w *featureWriter) shape(shape graphs.Shape) {
	fmt.Fprint(w, `{"type": "MultiPolygon", "coordinates": [`)
	for i, polygon := range shape {
		fmt.Fprint(w, commaBefore(i), "[")
		for k, ring := range polygon {
			fmt.Fprintf(w, "%s%s", commaBefore(k), w.positions(slices.Concat(ring, ring[:min(1, len(ring))])...))
		}
		fmt.Fprint(w, "]")
	}
	fmt.Fprint(w, "]}}")
}

func (w *featureWriter) positions(points ...graphs.Point) []byte {
	text := []byte{'['}
	for i, p := range points {
		text = w.appendPosition(append(text, commaBefore(i)...), p)
	}
	return append(text, ']')
}

func (w *featureWriter) appendPosition(text []byte, p graphs.Point) []byte {
	if w.convert != nil {
		p.X, p.Y, _ = w.convert(p.X, p.Y) // The places of the vertices were tried.
	}
	text = strconv.AppendFloat(append(text, '['), p.X, 'f', -1, 64)
	return append(strconv.AppendFloat(append(text, ','), p.Y, 'f', -1, 64), ']')
}

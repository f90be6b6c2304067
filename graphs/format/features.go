package format

import (
	"context"
	"fmt"
	"iter"
	"math"
	"os"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/charset"
	"github.com/kuwari/kuwari/graphs/format/internal/globe"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/internal/work"
)

// openFeatures opens a file to lay over a graph, or the one shapefile in a folder.
func openFeatures(ctx context.Context, path string) (*source, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return open(ctx, path)
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, readError(path, err)
	}
	shp, err := onlyShapefile(path, entries)
	if err != nil {
		return nil, err
	}
	if shp == "" {
		return nil, fmt.Errorf("%s is a folder without a shapefile; give the path of a file", path)
	}
	return open(ctx, shp)
}

// hasFeatures reports whether a file is for [readFeatures].
func hasFeatures(src *source) bool {
	return jsonStart.MatchString(src.text) || isShapefile(src) || isZip(src) && !isWorkbook(src)
}

// readFeatures reads the points and polygons of GeoJSON, TopoJSON or a shapefile, or aborts.
func readFeatures(job *work.Job, src *source, encoding string) *layer.Layer {
	if encoding != "" {
		_, err := charset.Named(encoding)
		work.Must(err)
	}
	read := geoJSONLayer
	switch {
	case isShapefile(src):
		read = looseLayer
	case isZip(src):
		read = zippedLayer
	}
	l := read(job, src, encoding, layer.PointsToo)
	l.NoteDropped(src.path)
	return l
}

// checkSystem aborts if a layer is known to be in another coordinate system than
// a graph, whose vertices lie as located says. What a file leaves unsaid, its numbers must show.
func checkSystem(job *work.Job, path string, l *layer.Layer, g *graphs.Graph, located locations) {
	declared, ours := globe.Frame(l.CRS), g.Frame()
	if declared.Units == graphs.UnknownUnits || declared.Units != l.Frame().Units {
		// It names no system, or its numbers belie the name.
		checkNotDegrees(path, l.Corners(), g, located)
		if ours.Units == graphs.Degrees && l.HasPolygons() && !l.FitsGlobe() { // Such a polygon could hold the whole map by chance.
			work.Abort(fmt.Errorf("%s has coordinates that cannot be degrees, which the map is in; give the polygons in degrees too", path))
		}
		return
	}
	const anyTarget = "followed by the map's system"
	theirs := globe.Identify(l.CRS)
	refuse := func(mapSystem, target string) {
		work.Abort(fmt.Errorf("%s is in the coordinate system %q, and the map is in %s; convert it with a GIS, or with ogr2ogr -t_srs %s", path, theirs.Name, mapSystem, target))
	}
	switch {
	case ours.Projection != "":
		mine := globe.Identify(ours.Projection)
		same, sure := theirs.Same(mine)
		if declared.Units == graphs.Degrees || sure && !same {
			refuse(fmt.Sprintf("%q", mine.Name), anyTarget)
		}
		if !sure {
			work.Note(job.Context(), "%s: took its coordinate system %q to be the map's %q; if it is another, convert the file", path, theirs.Name, mine.Name)
		}
	case declared.Units == graphs.Planar && located.units == graphs.Degrees && theirs.MayBeGeographic() && l.FitsGlobe():
		work.Note(job.Context(), "%s: took its coordinate system %q to be degrees like the map's; if it is another, convert the file", path, theirs.Name)
	case declared.Units == graphs.Planar:
		if ours.Units == graphs.Degrees || located.units == graphs.Degrees && !l.FitsGlobe() {
			refuse("degrees", "EPSG:4326")
		}
	case !located.fitGlobe():
		refuse("projected coordinates", anyTarget)
	case theirs.HasOldDatum() && ours.Units == graphs.Degrees:
		work.Abort(fmt.Errorf("%s is in the coordinate system %q, whose degrees can be hundreds of metres from those of WGS 84; "+
			"convert it with a GIS, or with ogr2ogr -t_srs EPSG:4326, and the map too if that is in the same system", path, theirs.Name))
	case theirs.HasOldDatum():
		work.Note(job.Context(), "%s: took the map to be in %q too, whose degrees can be hundreds of metres from those of WGS 84", path, theirs.Name)
	}
}

// checkNotDegrees aborts if the points of a file that names no system look like
// degrees, and the map is projected. A map around its origin would take them in silence.
func checkNotDegrees(path string, points iter.Seq[graphs.Point], g *graphs.Graph, located locations) {
	if g.Frame().Projection == "" || located.fitGlobe() {
		return
	}
	round := true // as the numbers of a sketch are
	for p := range points {
		if !globe.Holds(p) {
			return
		}
		round = round && math.Mod(p.X, 0.125) == 0 && math.Mod(p.Y, 0.125) == 0
	}
	if !round {
		work.Abort(fmt.Errorf("%s is in degrees, and the map is in %q; give it in the map's projection, not in degrees", path, globe.Identify(g.Frame().Projection).Name))
	}
}

// turns are what may be added to a longitude, so that maps from -180 to 180 and from 0 to 360 meet.
func turns(units graphs.Units) []float64 {
	if units == graphs.Degrees {
		return []float64{0, 360, -360}
	}
	return []float64{0}
}

package format

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/archive"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/charset"
	"github.com/kuwari/kuwari/graphs/format/internal/geojson"
	"github.com/kuwari/kuwari/graphs/format/internal/geopackage"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/format/internal/shapefile"
	"github.com/kuwari/kuwari/graphs/format/internal/sqlite"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// openFeatures opens a file to lay over a graph, or a shapefile in a folder. It
// clears the option Layer if that served to pick the shapefile.
func openFeatures(ctx context.Context, path string, options *Options) (*source, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		shp, err := shapefileIn(path, options.Layer)
		if err != nil {
			return nil, err
		}
		if shp == "" {
			return nil, fmt.Errorf("%s is a folder without a shapefile; give the path of a file", path)
		}
		path, options.Layer = shp, ""
	}
	return openKnown(ctx, path)
}

func isShapefile(src *source) bool { return shapefile.Detect(src.head) }

func isZip(src *source) bool { return bytes.HasPrefix(src.head, []byte("PK\x03\x04")) }

func isGeoPackage(src *source) bool { return geopackage.Detect(src.head) }

// geoJSONSign does not rely on "type" alone, which may come at the end of a large file.
var geoJSONSign = regexp.MustCompile(`"(features|geometry|geometries|coordinates|arcs|objects)"\s*:|"type"\s*:\s*"(Feature|FeatureCollection|Topology)"`)

func isGeoJSON(src *source) bool {
	return strings.HasPrefix(strings.TrimPrefix(src.text, "\x1e"), "{") && geoJSONSign.MatchString(src.text)
}

// hasFeatures reports whether a file is for [readFeatures].
func hasFeatures(src *source) bool {
	return jsonStart.MatchString(src.text) || isShapefile(src) || isGeoPackage(src) || isZip(src) && !isWorkbook(src) && !isZippedTable(src)
}

// readFeatures reads a layer of any of the GIS formats, or aborts.
func readFeatures(job *work.Job, src *source, options Options, useful layer.Kinds) (l *layer.Layer) {
	if options.Encoding != "" {
		_, err := charset.Named(options.Encoding)
		work.Must(err)
	}
	request := layer.Request{Path: src.path, Encoding: options.Encoding, Name: options.Layer, Useful: useful}
	switch {
	case isShapefile(src):
		request.OneLayer()
		l = shapefile.Read(job, shapefile.Loose(job, src.path, src), request)
	case isGeoPackage(src):
		l = looseGeoPackage(job, src, request)
	case isZip(src):
		l = zippedLayer(job, src, request)
	default:
		l = geojson.Read(job, src.inUTF8(options.Encoding), request)
	}
	if options.CRS != "" {
		l.CRS = options.CRS
	}
	return l
}

// looseGeoPackage reads a plain file in place, with the log of recent changes that may lie beside it.
func looseGeoPackage(job *work.Job, src *source, request layer.Request) *layer.Layer {
	head := make([]byte, len(src.head))
	if _, err := src.stored.ReadAt(head, 0); err != nil || !bytes.Equal(head, src.head) { // It is compressed, or a pipe.
		return readGeoPackage(job, bytes.NewReader(src.readAll(job)), nil, request)
	}
	for _, beside := range []string{src.path + "-journal", src.path + "-wal"} {
		if _, err := os.Lstat(beside); err == nil {
			work.Must(access.Check(job.Context(), access.Read, beside))
		}
	}
	if journal, err := os.Stat(src.path + "-journal"); err == nil && journal.Size() > 0 {
		layer.Failf("a program is changing it or was stopped while it did, as %s-journal shows; open and close it in a GIS first", src.path)
	}
	work.Must(access.Depend(job.Context(), src.path+"-wal"))
	log, err := os.Open(src.path + "-wal")
	if errors.Is(err, fs.ErrNotExist) {
		return readGeoPackage(job, src.stored, nil, request)
	}
	work.Must(err)
	defer func() { _ = log.Close() }() // It was only read.
	return readGeoPackage(job, src.stored, log, request)
}

func readGeoPackage(job *work.Job, file, log io.ReaderAt, request layer.Request) *layer.Layer {
	if request.Encoding != "" {
		layer.Failf("Options.Encoding does not apply to a GeoPackage, whose text is always Unicode")
	}
	return geopackage.Read(job, sqlite.Open(job, file, log), request)
}

// zippedLayer reads a shapefile out of an archive or, if it has none, a GeoPackage or GeoJSON.
func zippedLayer(job *work.Job, src *source, request layer.Request) *layer.Layer {
	data := src.readAll(job)
	zipped, err := archive.Open(bytes.NewReader(data), int64(len(data)))
	work.Must(err)
	open := func(name string) io.Reader {
		i := layer.FindName(zipped.Names, name)
		if i < 0 {
			return nil
		}
		content, err := zipped.File(zipped.Names[i])
		work.Must(err)
		return bounded.Reader(job.Context(), content)
	}
	choose := func(names []string) string {
		if request.Name == "" && len(names) == 1 {
			return names[0]
		}
		return names[request.Choose(job, layerNames(names), func(int) layer.Kinds { return layer.AnyKind })]
	}
	if names := zipped.Ending(".shp"); len(names) > 0 {
		shp := choose(names)
		return shapefile.Read(job, func(extension string) io.Reader { return open(strings.TrimSuffix(shp, path.Ext(shp)) + extension) }, request)
	}
	if names := zipped.Ending(".gpkg"); len(names) == 1 {
		var log io.ReaderAt
		if r := open(names[0] + "-wal"); r != nil {
			log = bytes.NewReader(readToEnd(job, r, 0))
		}
		return readGeoPackage(job, bytes.NewReader(readToEnd(job, open(names[0]), 0)), log, request)
	}
	names := zipped.Ending(".geojson", ".topojson")
	if len(names) == 0 {
		work.Abort(unreadArchive(src.path, zipped.Names))
	}
	inner := &source{path: src.path}
	work.Must(inner.start(job.Context(), open(choose(names))))
	request.Name = ""
	return geojson.Read(job, inner.inUTF8(request.Encoding), request)
}

// layerNames returns the names of files without their extensions, and without their folders if that leaves them distinct.
func layerNames(files []string) []string {
	long, short, seen := make([]string, len(files)), make([]string, len(files)), map[string]bool{}
	for i, file := range files {
		long[i] = strings.TrimSuffix(file, path.Ext(file))
		short[i] = path.Base(long[i])
		seen[short[i]] = true
	}
	if len(seen) < len(files) {
		return long
	}
	return short
}

// shapefileIn returns the path of a folder's shapefile of a name, or of its only
// one, or "" if it has none. It skips hidden files, such as the copies that macOS leaves.
func shapefileIn(folder, name string) (string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return "", readError(folder, err)
	}
	var files []string
	for _, entry := range entries {
		file := entry.Name()
		if file == "gdb" {
			return "", unread(folder, fileGeodatabase)
		}
		if strings.EqualFold(path.Ext(file), ".shp") && !strings.HasPrefix(file, ".") && !entry.IsDir() {
			files = append(files, file)
		}
	}
	i := layer.FindName(layerNames(files), name)
	switch {
	case len(files) == 0:
		return "", nil
	case len(files) == 1 && name == "":
		i = 0
	case i < 0:
		return "", fmt.Errorf("the folder %s has the shapefiles %s; give the path of one, or its name in Options.Layer", folder, prose.Quoted(layerNames(files), notes.MostNamed))
	}
	return filepath.Join(folder, files[i]), nil
}

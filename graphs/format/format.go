// Package format reads graphs from files, joins tables to them, and writes
// graphs and plans.
//
// [Load] tells the format from a file's content, not from its name. It reads
// tables of vertices and edges as CSV or a workbook, plain edge lists, DIMACS,
// OpenStreetMap XML, PBF and Overpass JSON, GraphML, NetworkX JSON, and the
// polygons or road centre lines of GeoJSON, TopoJSON, a shapefile or a GeoPackage.
// [LoadDirected], [LoadParallel] and [LoadDirectedParallel] keep the directions
// and the parallel links that Load drops.
// [Attach] and [Place] add a table's columns to a graph, by id and by position.
// [VerticesIn] and [EdgesIn] find what a file of polygons covers.
// [SaveTables] and [WriteNetworkX] write a graph, and [WritePlanCSV],
// [WritePlanJSON] and [WritePlanGeoJSON] a plan.
//
// Bad input is an error that names the file, the row and the vertex or edge.
// Whatever a reader drops or merges is reported as a note.
package format

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/prose"
)

// Options adjust a reader. The zero value asks for the defaults, and an option
// that does not apply to the file's format is an error.
type Options struct {
	// Vertices is the path of the vertex table that goes with an edge table.
	Vertices string
	// Encoding is the code page of a table, a shapefile or JSON that is not
	// Unicode, such as "windows-1252" or "shift_jis". Except in JSON, those two
	// are recognised without it where the text allows. A byte-order mark
	// overrides it.
	Encoding string
	// Decimal is the decimal mark of tables, "." or ",". It is needed only
	// where the numbers leave it open, as 1,234 does.
	Decimal string
	// Sheet names the sheet of a workbook that holds the table. For [Load],
	// that is the sheet of edges.
	Sheet string

	// Network picks OpenStreetMap's ways: "streets", the default, or "walk",
	// which takes all that is open to walkers, such as footways and steps.
	Network string
	// Shelters lists the values of OpenStreetMap's amenity tag that make a
	// shelter, such as "school".
	Shelters []string
	// Population is what counts as one person on an OpenStreetMap graph:
	// "junctions", the default, "buildings", or "none" to start with nobody.
	Population string
	// Keep picks the components of a street graph: "largest", the
	// default, or "all".
	Keep string

	// ID names the attribute whose values are the vertex ids, in GraphML,
	// NetworkX JSON and polygons. For polygons the default is the row number from 1.
	ID string
	// Adjacency says which polygons are neighbours: "rook", the default, for
	// those that share a border, or "queen", for those that share a point.
	Adjacency string
	// Merge makes one unit of the polygons that share an id, and sums their numbers.
	Merge bool
	// Layer names the layer of a GeoPackage, or the shapefile in an archive or a folder, where there are several.
	Layer string
	// CRS is the coordinate system of a file that names none or the wrong one, as in "EPSG:6672".
	CRS string
	// Lengths is "whole" to round the lengths of streets up to whole metres, or "exact"
	// to keep their fractions. OpenStreetMap and OSMnx's files are "whole" by default.
	Lengths string

	// Columns maps the headings of a file for [Place] to the graph's columns, and
	// no other figure is taken. Headings with one name are summed. The names "x"
	// and "y", or "mesh", pick a table's positions, and "name" the names of shelters.
	Columns map[string]string
	// Each gives every point or polygon the figures that the file lacks, by column.
	Each map[string]*big.Rat
	// Outside says what [Place] does with whatever is far off the map or has no
	// position: "error", the default, or "skip", which notes it.
	Outside string
	// Spread has a point share its figures among the vertices that are nearer to
	// it than to any other point.
	Spread bool

	// linking is set by the function that loads.
	linking linking
}

// given returns the options that are set, by the names that messages use.
func (o Options) given() []string {
	var names []string
	for _, option := range []struct {
		name string
		set  bool
	}{
		{"Options.Vertices", o.Vertices != ""},
		{"Options.Encoding", o.Encoding != ""},
		{"Options.Decimal", o.Decimal != ""},
		{"Options.Sheet", o.Sheet != ""},
		{"Options.Network", o.Network != ""},
		{"Options.Shelters", len(o.Shelters) > 0},
		{"Options.Population", o.Population != ""},
		{"Options.Keep", o.Keep != ""},
		{"Options.ID", o.ID != ""},
		{"Options.Adjacency", o.Adjacency != ""},
		{"Options.Merge", o.Merge},
		{"Options.Layer", o.Layer != ""},
		{"Options.CRS", o.CRS != ""},
		{"Options.Lengths", o.Lengths != ""},
		{"Options.Columns", len(o.Columns) > 0},
		{"Options.Each", len(o.Each) > 0},
		{"Options.Outside", o.Outside != ""},
		{"Options.Spread", o.Spread},
	} {
		if option.set {
			names = append(names, option.name)
		}
	}
	return names
}

// A reader reads one format.
type reader struct {
	name    string
	options []string
	matches func(*source) bool
	read    func(context.Context, *source, Options) (*loaded, error)
}

var (
	placeOptions  = []string{"Options.Encoding", "Options.Decimal", "Options.Sheet", "Options.Columns", "Options.Each", "Options.Outside", "Options.Spread", "Options.Layer", "Options.CRS"}
	streetOptions = []string{"Options.Network", "Options.Shelters", "Options.Population", "Options.Keep", "Options.Lengths"}
)

// readers are tried in order. Tables have no signature, so they come last.
var readers = slices.Concat([]reader{
	{"OpenStreetMap XML", streetOptions, isOSM, readOSM},
	{"OpenStreetMap PBF", streetOptions, isPBF, readPBF},
	{"Overpass JSON", append([]string{"Options.Encoding"}, streetOptions...), isOverpass, readOverpass},
}, graphReaders, mapReaders, textReaders)

// Load reads the graph in a file, or in a folder that holds vertices.csv and
// edges.csv, or one shapefile.
func Load(ctx context.Context, path string, options Options) (*graphs.Graph, error) {
	l, err := loadAs(ctx, path, options, linking{})
	if err != nil {
		return nil, err
	}
	return l.graph, nil
}

func loadAs(ctx context.Context, path string, options Options, wanted linking) (*loaded, error) {
	if path == "" {
		return nil, errors.New("the path of the file to load is empty")
	}
	if err := checkCRS(options.CRS); err != nil {
		return nil, err
	}
	options.linking = wanted
	l, err := load(ctx, path, options)
	if err == nil && options.CRS != "" {
		l.graph, err = inSystem(l.graph, path, options.CRS)
	}
	return l, err
}

func load(ctx context.Context, path string, options Options) (*loaded, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return readFolder(ctx, path, options)
	}
	src, err := openKnown(ctx, path)
	if err != nil {
		return nil, err
	}
	defer src.close()
	for _, r := range readers {
		if !r.matches(src) {
			continue
		}
		if err := checkOptions(path, r.name, r.options, options); err != nil {
			return nil, err
		}
		return r.read(ctx, src, options)
	}
	return nil, src.refusal("give CSV or .xlsx tables, an edge list, DIMACS, OpenStreetMap, GraphML, NetworkX JSON, GeoJSON, TopoJSON, a shapefile or a GeoPackage")
}

func checkOptions(path, format string, allowed []string, options Options) error {
	for _, name := range options.given() {
		if !slices.Contains(allowed, name) {
			return fmt.Errorf("%s does not apply to %s, which is %s; its options are %s", name, path, format, prose.List(allowed, len(allowed)))
		}
	}
	return nil
}

// Package format reads graphs from files.
//
// [Load] tells the format from a file's content, not from its name. It reads
// tables of vertices and edges, plain edge lists and OpenStreetMap XML, each
// plain or compressed with gzip or bzip2. Bad input is an error that names the
// file, the row and the vertex or edge. Whatever a reader drops or merges is
// reported as a note.
package format

import (
	"context"
	"errors"
	"fmt"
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
	// Encoding is the code page of tables that are not Unicode, such as
	// "windows-1252" or "shift_jis". A byte-order mark overrides it.
	Encoding string
	// Decimal is the decimal mark of tables, "." or ",". It is needed only
	// where the numbers leave it open, as 1,234 does.
	Decimal string

	// Network picks OpenStreetMap's ways: "streets", the default, or "walk",
	// which adds footways, paths, steps, tracks and service roads.
	Network string
	// Shelters lists the values of OpenStreetMap's amenity tag that make a
	// shelter, such as "school".
	Shelters []string
	// Population is what counts as one person on an OpenStreetMap graph:
	// "junctions", the default, or "buildings".
	Population string
	// Keep picks the components of an OpenStreetMap graph: "largest", the
	// default, or "all".
	Keep string

	// ID names the column or attribute whose values are the vertex ids. For
	// polygons the default is the row number from 1.
	ID string
	// Adjacency says which polygons are neighbours: "rook", the default, for
	// those that share a border, or "queen", for those that share a point.
	Adjacency string
}

// given returns the options that are set, by the names that scripts use.
func (o Options) given() []string {
	var names []string
	for _, option := range []struct {
		name string
		set  bool
	}{
		{"vertices=", o.Vertices != ""},
		{"encoding=", o.Encoding != ""},
		{"decimal=", o.Decimal != ""},
		{"network=", o.Network != ""},
		{"shelters=", len(o.Shelters) > 0},
		{"population=", o.Population != ""},
		{"keep=", o.Keep != ""},
		{"id=", o.ID != ""},
		{"adjacency=", o.Adjacency != ""},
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
	read    func(context.Context, *source, Options) (*graphs.Graph, error)
}

var tableOptions = []string{"vertices=", "encoding=", "decimal="}

// readers are tried in order. Tables have no signature, so they come last.
var readers = slices.Concat([]reader{
	{"OpenStreetMap XML", []string{"network=", "shelters=", "population=", "keep="}, isOSM, readOSM},
}, polygonReaders, []reader{
	{"a table", tableOptions, isTable, readTables},
})

// Load reads the graph in a file, or in a folder that holds vertices.csv and edges.csv.
func Load(ctx context.Context, path string, options Options) (*graphs.Graph, error) {
	if path == "" {
		return nil, errors.New("the path of the file to load is empty")
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		if err := checkOptions(path, "a folder of tables", tableOptions, options); err != nil {
			return nil, err
		}
		return readFolder(ctx, path, options)
	}
	src, err := open(ctx, path)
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
	return nil, fmt.Errorf("%s is %s, which cannot be loaded; give CSV tables, an edge list or OpenStreetMap XML", path, src.kind())
}

func checkOptions(path, format string, allowed []string, options Options) error {
	for _, name := range options.given() {
		if !slices.Contains(allowed, name) {
			return fmt.Errorf("%s does not apply to %s, which is %s; its options are %s", name, path, format, prose.List(allowed, len(allowed)))
		}
	}
	return nil
}

package format

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/internal/work"
)

// readFolder reads edges.csv and, unless another is named, any vertices.csv.
// Without edges.csv, it reads a shapefile of the folder.
func readFolder(ctx context.Context, folder string, options Options) (*loaded, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, readError(folder, err)
	}
	find := func(names ...string) string { return findFile(folder, entries, names) }
	if find("edges.csv") == "" {
		if err := checkNotHalfSaved(folder); err != nil {
			return nil, err
		}
	}
	edges := find("edges.csv", "edges.tsv", "edges.csv.gz")
	if edges == "" {
		shp, err := shapefileIn(folder, options.Layer)
		if err != nil {
			return nil, err
		}
		if shp != "" {
			options.Layer = ""
			return load(ctx, shp, options)
		}
	}
	if err := checkOptions(folder, "a folder of tables", tableOptions, options); err != nil {
		return nil, err
	}
	if edges == "" {
		return nil, fmt.Errorf("the folder %s has no edges.csv; give a folder with vertices.csv and edges.csv or with one shapefile, or a file", folder)
	}
	if options.Vertices == "" {
		if options.Vertices = find("vertices.csv", "vertices.tsv", "vertices.csv.gz", "nodes.csv"); options.Vertices == "" {
			work.Note(ctx, "%s has no vertices.csv, so the vertices have no columns", folder)
			if err := access.Depend(ctx, filepath.Join(folder, "vertices.csv")); err != nil {
				return nil, err
			}
		}
	}
	src, err := open(ctx, edges)
	if err != nil {
		return nil, err
	}
	defer src.close()
	g, err := readTables(ctx, src, options)
	if replaced(src) {
		return nil, fmt.Errorf("the folder %s was saved anew while it was read; load it again", folder)
	}
	return g, err
}

// findFile returns the path of the first of the names that a folder has, or "".
// A name in another letter case will do, where there is none in its own.
func findFile(folder string, entries []os.DirEntry, names []string) (path string) {
	for _, name := range names {
		for _, entry := range entries {
			if entry.Name() == name || path == "" && strings.EqualFold(entry.Name(), name) {
				path = filepath.Join(folder, entry.Name())
			}
		}
		if path != "" {
			break
		}
	}
	return path
}

// checkNotHalfSaved tells whether a folder lacks edges.csv because [SaveTables] was killed.
func checkNotHalfSaved(folder string) error {
	var renames []string
	for _, name := range []string{"edges.csv", "vertices.csv"} {
		aside := atomicfile.SetAside(filepath.Join(folder, name))
		if len(aside) == 0 {
			break
		}
		renames = append(renames, filepath.Base(aside[0])+" to "+name)
	}
	if len(renames) == 0 {
		return nil
	}
	return fmt.Errorf("a save to the folder %s did not finish; save it again, or get the earlier graph back by renaming %s", folder, strings.Join(renames, " and "))
}

// replaced reports whether a source's path has come to name another file, or none.
func replaced(src *source) bool {
	opened, err := src.file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(src.path)
	return err != nil || !os.SameFile(opened, named)
}

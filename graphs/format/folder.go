package format

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// readFolder reads edges.csv and, unless another is named, any vertices.csv.
// Without edges.csv, it reads the folder's one shapefile.
func readFolder(ctx context.Context, folder string, options Options) (*graphs.Graph, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, readError(folder, err)
	}
	find := func(names ...string) string {
		for _, name := range names {
			for _, entry := range entries {
				if strings.EqualFold(entry.Name(), name) {
					return filepath.Join(folder, entry.Name())
				}
			}
		}
		return ""
	}
	edges := find("edges.csv", "edges.tsv", "edges.csv.gz")
	if edges == "" {
		shp, err := onlyShapefile(folder, entries)
		if err != nil {
			return nil, err
		}
		if shp != "" {
			return Load(ctx, shp, options)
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
		}
	}
	src, err := open(ctx, edges)
	if err != nil {
		return nil, err
	}
	defer src.close()
	return readTables(ctx, src, options)
}

// onlyShapefile returns the path of the one .shp in a folder, or "" if it has
// none. It skips hidden files, such as the copies that macOS leaves.
func onlyShapefile(folder string, entries []os.DirEntry) (string, error) {
	var names []string
	for _, entry := range entries {
		if name := entry.Name(); strings.EqualFold(filepath.Ext(name), ".shp") && !strings.HasPrefix(name, ".") && !entry.IsDir() {
			names = append(names, name)
		}
	}
	switch len(names) {
	case 0:
		return "", nil
	case 1:
		return filepath.Join(folder, names[0]), nil
	}
	return "", fmt.Errorf("the folder %s has the shapefiles %s; give the path of one", folder, prose.Quoted(names, notes.MostNamed))
}

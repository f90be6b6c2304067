package format

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/archive"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

var (
	tableSuffixes = []string{".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".edgelist", ".edges", ".gr", ".co", ".col", ".clq", ".dimacs"}
	// paperNames start the names of the texts that come with data.
	paperNames = []string{"readme", "license", "licence", "copying", "copyright", "はじめに", "お読みください", "利用規約", "説明"}
)

// A zippedTable is a file of an archive, with its name in UTF-8.
type zippedTable struct {
	name string
	from *archive.Archive
}

// parts returns the file's name in lower case without its folder, and then its suffix.
func (z zippedTable) parts() (stem, suffix string) {
	base := strings.TrimSuffix(strings.ToLower(path.Base(z.name)), ".gz")
	return strings.TrimSuffix(base, path.Ext(base)), path.Ext(base)
}

// isNamed reports whether the name says that this is a kind's table, as edges.csv and town_edges.csv do.
func (z zippedTable) isNamed(kind tableKind) bool {
	stem, suffix := z.parts()
	last := stem[strings.LastIndexAny(stem, " _-.")+1:]
	return slices.Contains(kind.sheets, last) || suffix == ".gr" && slices.Contains(kind.sheets, "edges") || suffix == ".co" && slices.Contains(kind.sheets, "vertices")
}

// isPaper reports whether a text is no table: it has a name such as README, or no delimiter near its start.
func (z zippedTable) isPaper() bool {
	stem, _ := z.parts()
	if slices.ContainsFunc(paperNames, func(name string) bool { return strings.HasPrefix(stem, name) }) {
		return true
	}
	r, err := z.from.File(z.name)
	if err != nil {
		return false // It is explained when the file is read.
	}
	head, err := io.ReadAll(io.LimitReader(r, headSize))
	return err == nil && !bytes.ContainsAny(head, ",;|\t ")
}

// A tableArchive is the tables of a zip archive that have not been used yet.
type tableArchive struct {
	src    *source
	tables []zippedTable
}

// isZippedTable reports whether a file is a zip archive that holds tables, and no file of a GIS.
func isZippedTable(src *source) bool { return len(listTables(src).tables) > 0 }

// listTables leaves out texts such as README.txt.
func listTables(src *source) *tableArchive {
	a := &tableArchive{src: src}
	if !isZip(src) || isWorkbook(src) {
		return a
	}
	zipped, err := archive.Open(src.stored, src.size)
	if err != nil || len(zipped.Ending(".shp", ".gpkg", ".geojson", ".topojson")) > 0 {
		return a
	}
	for _, name := range zipped.Names {
		z := zippedTable{name, zipped}
		if _, suffix := z.parts(); slices.Contains(tableSuffixes, suffix) && (suffix != ".txt" || !z.isPaper()) {
			a.tables = append(a.tables, z)
		}
	}
	return a
}

func (a *tableArchive) filter(keep func(zippedTable) bool) []zippedTable {
	return slices.DeleteFunc(slices.Clone(a.tables), func(z zippedTable) bool { return !keep(z) })
}

// need opens the table with a kind's name, or else the only one that is not
// named as the rival kind. A .txt gives way to other tables.
func (a *tableArchive) need(ctx context.Context, kind, rival tableKind) (*source, error) {
	fitting := a.filter(func(z zippedTable) bool { return z.isNamed(kind) })
	if len(fitting) == 0 {
		fitting = a.filter(func(z zippedTable) bool { _, suffix := z.parts(); return suffix != ".txt" && !z.isNamed(rival) })
	}
	if len(fitting) == 0 {
		fitting = a.filter(func(z zippedTable) bool { return !z.isNamed(rival) })
	}
	if len(fitting) == 0 {
		fitting = a.tables
	}
	return a.take(ctx, fitting, kind)
}

// take removes and opens the one table that fits.
func (a *tableArchive) take(ctx context.Context, fitting []zippedTable, kind tableKind) (*source, error) {
	if len(fitting) > 1 {
		return nil, fmt.Errorf("%s: the files %s could each be the table; unpack the one that you need, or name only that one %s.csv",
			a.src.path, prose.Quoted(namesOf(fitting), notes.MostNamed), kind.sheets[0])
	}
	z := fitting[0]
	a.tables = a.filter(func(other zippedTable) bool { return other != z })
	src := &source{path: fmt.Sprintf("%s, file %q", a.src.path, z.name)}
	return src, src.do(ctx, func(job *work.Job) {
		r, err := z.from.File(z.name)
		work.Must(err)
		data := readToEnd(job, bounded.Reader(ctx, r), 0)
		src.stored, src.size = bytes.NewReader(data), int64(len(data))
		work.Must(src.start(ctx, bytes.NewReader(data)))
	})
}

func namesOf(tables []zippedTable) []string {
	names := make([]string, len(tables))
	for i, z := range tables {
		names[i] = z.name
	}
	return names
}

func (a *tableArchive) noteUnused(ctx context.Context) {
	if len(a.tables) > 0 {
		work.Note(ctx, "%s: skipped %s: %s", a.src.path, prose.Count(len(a.tables), "file", "files"), prose.Quoted(namesOf(a.tables), notes.MostNamed))
	}
}

// unzipTable opens the one table of a kind in an archive of tables.
func unzipTable(ctx context.Context, src *source, kind tableKind) (*source, error) {
	a := listTables(src)
	inner, err := a.need(ctx, kind, edgeTable)
	if err == nil {
		a.noteUnused(ctx)
	}
	return inner, err
}

// readZippedTables reads an archive's edges and, unless another table is named, any table with the name of vertices.
func readZippedTables(ctx context.Context, src *source, options Options) (*loaded, error) {
	a := listTables(src)
	edges, err := a.need(ctx, edgeTable, vertexTable)
	if err != nil {
		return nil, err
	}
	var vertices *table.Table
	if named := a.filter(func(z zippedTable) bool { return z.isNamed(vertexTable) }); len(named) > 0 && options.Vertices == "" {
		inner, err := a.take(ctx, named, vertexTable)
		if err != nil {
			return nil, err
		}
		if vertices, err = parseTable(ctx, inner, Options{Encoding: options.Encoding, Decimal: options.Decimal}, vertexTable); err != nil {
			return nil, err
		}
	}
	a.noteUnused(ctx)
	if isWorkbook(edges) {
		return readEdgeBook(ctx, edges, vertices, options)
	}
	return readEdgeFile(ctx, edges, vertices, options)
}

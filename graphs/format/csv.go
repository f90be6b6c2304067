package format

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

func isTable(src *source) bool { return src.kind() == plainText }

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
	if names := shapefilesAmong(entries); edges == "" && len(names) > 0 {
		if len(names) > 1 {
			return nil, fmt.Errorf("the folder %s has the shapefiles %s; give the path of one", folder, prose.Quoted(names, mostNamed))
		}
		return Load(ctx, filepath.Join(folder, names[0]), options)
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

// shapefilesAmong skips hidden files, such as the copies that macOS leaves.
func shapefilesAmong(entries []os.DirEntry) (names []string) {
	for _, entry := range entries {
		if name := entry.Name(); strings.EqualFold(filepath.Ext(name), ".shp") && !strings.HasPrefix(name, ".") && !entry.IsDir() {
			names = append(names, name)
		}
	}
	return names
}

// readTables reads an edge table or a plain edge list, with its vertex table if it has one.
func readTables(ctx context.Context, src *source, options Options) (*graphs.Graph, error) {
	edges, err := parseText(ctx, src, options, edgeTable)
	if err != nil {
		return nil, err
	}
	return joinTables(ctx, nil, edges, options)
}

// joinTables returns the graph of the edges and the vertex table that the
// options name, or else the one given, which may be nil.
func joinTables(ctx context.Context, vertices, edges *table.Table, options Options) (g *graphs.Graph, err error) {
	if isEdgeList(edges) {
		if err := headEdgeList(ctx, edges); err != nil {
			return nil, err
		}
	}
	if options.Vertices != "" {
		if vertices, err = loadTable(ctx, options.Vertices, options, vertexTable); err != nil {
			return nil, err
		}
		if len(vertices.Header.Cells) == 0 {
			return nil, noHeader(vertices, `a vertex table needs a header with the column "id"`)
		}
	}
	return fromTables(ctx, vertices, edges)
}

func loadTable(ctx context.Context, path string, options Options, kind tableKind) (*table.Table, error) {
	src, err := open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer src.close()
	return parseTable(ctx, src, options, kind)
}

// parseTable reads delimited text or one sheet of a workbook. The table has a header or a row.
func parseTable(ctx context.Context, src *source, options Options, kind tableKind) (*table.Table, error) {
	if !isWorkbook(src) {
		return parseText(ctx, src, options, kind)
	}
	sheets, err := readSheets(ctx, src)
	if err != nil {
		return nil, err
	}
	t, err := sheets.need(ctx, kind, options)
	if err == nil {
		sheets.noteUnused(ctx)
	}
	return t, err
}

func parseText(ctx context.Context, src *source, options Options, kind tableKind) (*table.Table, error) {
	if !isTable(src) {
		return nil, src.refusal("it must be a CSV table or an .xlsx workbook")
	}
	var data []byte
	if err := src.do(ctx, func(job *work.Job) { data = src.readAll(job) }); err != nil {
		return nil, err
	}
	t, err := table.Parse(ctx, src.path, data, options.forTable(), kind.isHeader)
	if err == nil && len(t.Header.Cells)+len(t.Rows) == 0 {
		return nil, fmt.Errorf("%s is empty", src.path)
	}
	return t, err
}

// noHeader shows the widest of the first rows, which is more likely the header than a title is.
func noHeader(t *table.Table, need string) error {
	row := slices.MaxFunc(t.Rows[:min(len(t.Rows), 5)], func(a, b table.Row) int { return len(a.Cells) - len(b.Cells) })
	return t.Errorf(row, "%s, and this row has %s", need, prose.Quoted(abridged(row.Cells), 12))
}

func abridged(cells []string) []string {
	short := make([]string, len(cells))
	for i, cell := range cells {
		if short[i] = fmt.Sprintf("%.40s", cell); short[i] != cell {
			short[i] += "…"
		}
	}
	return short
}

// isEdgeList reports whether a table has no header. A first row such as "u v"
// is an edge, not a header, if another edge meets it.
func isEdgeList(t *table.Table) bool {
	return len(t.Header.Cells) == 0 || len(t.Header.Cells) == 2 && meets(t.Header, t.Rows)
}

// meets reports whether any of the rows shares an end with an edge.
func meets(edge table.Row, rows []table.Row) bool {
	return slices.ContainsFunc(rows, func(row table.Row) bool {
		return slices.Contains(edge.Cells[:2], row.Cell(0)) || slices.Contains(edge.Cells[:2], row.Cell(1))
	})
}

// headEdgeList checks a list of "a b" or "a b length", and gives it the header that it implies.
func headEdgeList(ctx context.Context, t *table.Table) error {
	const need = `an edge table needs a header with the columns "from" and "to"`
	if len(t.Header.Cells) > 0 {
		t.Rows = slices.Insert(t.Rows, 0, t.Header)
	}
	first, rest := t.Rows[0], t.Rows[1:]
	if len(first.Cells) < 2 || len(first.Cells) > 3 {
		return noHeader(t, need)
	}
	if len(rest) > 0 && !slices.ContainsFunc(first.Cells, table.IsNumber) && !meets(first, rest) {
		if len(first.Cells) == 3 || slices.ContainsFunc(rest[0].Cells, table.IsNumber) {
			return noHeader(t, need)
		}
		work.Note(ctx, `%s: read row %d as the edge [%q, %q]; if it is a header, name the columns "from" and "to"`,
			t.Path, first.Number, first.Cells[0], first.Cells[1])
	}
	if words := strings.Fields(first.Cells[0]); len(first.Cells) == 2 && len(words) == 3 && table.IsNumber(words[2]+","+first.Cells[1]) {
		return t.Errorf(first, `the comma may part two ids or be a decimal mark; add a header: "from,to" or "from to length"`)
	}
	t.Header = table.Row{Cells: []string{"from", "to"}}
	for _, row := range t.Rows {
		switch len(row.Cells) {
		case 2:
		case 3:
			t.Header.Cells = []string{"from", "to", graphs.Length}
		default:
			return t.Errorf(row, "a row of an edge list holds two vertices and perhaps a length, and this one has %s", prose.Quoted(abridged(row.Cells), 12))
		}
	}
	return nil
}

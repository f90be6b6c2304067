package format

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

func isTable(src *source) bool { return src.kind() == plainText }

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
	return t.Errorf(row, "%s, and this row has %s", need, abridged(row.Cells, 12))
}

// abridged is [prose.Quoted] with long cells cut short.
func abridged(cells []string, most int) string {
	short := slices.Clone(cells)
	for i, cell := range cells[:min(most, len(cells))] {
		if short[i] = fmt.Sprintf("%.40s", cell); short[i] != cell {
			short[i] += "…"
		}
	}
	return prose.Quoted(short, most)
}

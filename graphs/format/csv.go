package format

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

func isTable(src *source) bool { return src.kind() == plainText }

// readTables reads an edge table or a plain edge list, with its vertex table if it has one.
func readTables(ctx context.Context, src *source, options Options) (*loaded, error) {
	return readEdgeFile(ctx, src, nil, options)
}

// readEdgeFile reads a text of edges. Its vertex table is the one that the options
// name, or else the one given, which may be nil. Sheet applies to the one named.
func readEdgeFile(ctx context.Context, src *source, vertices *table.Table, options Options) (*loaded, error) {
	if options.Sheet != "" && options.Vertices == "" {
		return nil, noSheets(src)
	}
	if isDIMACS(src) {
		return readDIMACS(ctx, src, vertices, options)
	}
	var (
		edges *table.Table
		err   error
	)
	if isNetworkXEdgeList(src) {
		edges, err = parseNetworkXEdgeList(ctx, src, options)
	} else if edges, err = parseText(ctx, src, options, edgeTable); err == nil && isEdgeList(edges) {
		err = headEdgeList(ctx, edges)
	}
	if err != nil {
		return nil, err
	}
	return joinTables(ctx, vertices, edges, options)
}

func noSheets(src *source) error {
	return fmt.Errorf("Options.Sheet does not apply to %s, which is no workbook", src.path)
}

// joinTables returns the graph of the edges and the vertex table that the
// options name, or else the one given, which may be nil.
func joinTables(ctx context.Context, vertices, edges *table.Table, options Options) (*loaded, error) {
	vertices, err := chooseVertices(ctx, vertices, options)
	if err != nil {
		return nil, err
	}
	return fromTables(ctx, vertices, edges, options.linking, nil)
}

func chooseVertices(ctx context.Context, given *table.Table, options Options) (t *table.Table, err error) {
	if t = given; options.Vertices != "" {
		if t, err = loadTable(ctx, options.Vertices, options, vertexTable); err != nil {
			return nil, err
		}
	}
	if t != nil && len(t.Header.Cells) == 0 {
		return nil, noHeader(t, `a vertex table needs a header with the column "id"`)
	}
	return t, nil
}

func loadTable(ctx context.Context, path string, options Options, kind tableKind) (*table.Table, error) {
	src, err := openKnown(ctx, path)
	if err != nil {
		return nil, err
	}
	defer src.close()
	return parseTable(ctx, src, options, kind)
}

// parseTable reads delimited text, DIMACS coordinates or one sheet of a workbook,
// which may be in a zip archive. The table has a header or a row.
func parseTable(ctx context.Context, src *source, options Options, kind tableKind) (t *table.Table, err error) {
	if isZippedTable(src) {
		if src, err = unzipTable(ctx, src, kind); err != nil {
			return nil, err
		}
	}
	switch {
	case isWorkbook(src):
		t, err = parseSheet(ctx, src, options, kind)
	case options.Sheet != "":
		return nil, noSheets(src)
	case isDIMACS(src):
		t, err = parseCoordinates(ctx, src, options, kind)
	default:
		t, err = parseText(ctx, src, options, kind)
	}
	if err == nil && startsWithoutPosition(t) {
		t.TakeTitles(ctx)
	}
	return t, err
}

// startsWithoutPosition reports whether the first row looks like titles, and has words for both coordinates.
func startsWithoutPosition(t *table.Table) bool {
	for _, m := range []meaning{xMeaning, yMeaning} {
		if i, err := m.find(t.Header.Cells); i < 0 || err != nil || len(t.Rows) == 0 || !table.IsWord(t.Rows[0].Cell(i)) {
			return false
		}
	}
	return t.MayStartWithTitles()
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

// scanLines visits the lines of a text that are not blank, trimmed. An error is placed as a row of the table.
func scanLines(ctx context.Context, src *source, t *table.Table, options Options, visit func(job *work.Job, number int, line string) error) error {
	var data []byte
	if err := src.do(ctx, func(job *work.Job) { data = src.readAll(job) }); err != nil {
		return err
	}
	return work.Do(ctx, func(job *work.Job) {
		number := 0
		for line := range strings.Lines(t.Decode(job, data, options.Encoding)) {
			job.Tick()
			number++
			if line = strings.TrimSpace(strings.Trim(line, "\ufeff\x1a")); line == "" {
				continue
			}
			if err := visit(job, number, line); err != nil {
				work.Abort(t.Errorf(table.Row{Number: number}, "%w", err))
			}
		}
	})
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

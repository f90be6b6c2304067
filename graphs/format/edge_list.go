package format

import (
	"context"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/work"
)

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
			return t.Errorf(row, "a row of an edge list holds two vertices and perhaps a length, and this one has %s", abridged(row.Cells, 12))
		}
	}
	return nil
}

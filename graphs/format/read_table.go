package format

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/prose"
)

// ReadTable returns the cells of a table, which is CSV or a workbook, as text. Its header is the first
// row that has one of some headings, in any case. Each row has a cell for every heading, and there is at least one row.
func ReadTable(ctx context.Context, path string, some []string) (headings []string, rows [][]string, err error) {
	isHeader := func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return slices.Contains(some, spelledAs(some, cell)) })
	}
	t, err := loadTable(ctx, path, Options{}, tableKind{isHeader, []string{"runs", "params"}})
	switch {
	case err != nil:
		return nil, nil, err
	case len(t.Header.Cells) == 0:
		return nil, nil, noHeader(t, "the table needs a header with some of "+prose.Quoted(some, 12))
	case len(t.Rows) == 0:
		return nil, nil, fmt.Errorf("%s has a header and no rows", t.Path)
	}
	for _, row := range t.Rows {
		rows = append(rows, padded(row, len(t.Header.Cells)))
	}
	for _, cell := range t.Header.Cells {
		headings = append(headings, spelledAs(some, cell))
	}
	return headings, rows, nil
}

// spelledAs returns the one name that a heading is but for its case, or else the heading.
func spelledAs(names []string, heading string) string {
	if like := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.EqualFold(name, heading) }); len(like) == 1 {
		return like[0]
	}
	return heading
}

func padded(row table.Row, n int) []string {
	return append(row.Cells, make([]string, n-len(row.Cells))...)
}

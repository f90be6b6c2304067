package format

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/graphs/format/internal/workbook"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

func isWorkbook(src *source) bool {
	return isZip(src) && workbook.Detect(src.file, src.size)
}

// A sheetRows is a sheet that is neither hidden nor empty.
type sheetRows struct {
	name string
	rows []table.Row
}

// A sheetSet is the sheets of a workbook that have not been used yet.
type sheetSet struct {
	path   string
	sheets []sheetRows
	hidden []string
}

func readSheets(ctx context.Context, src *source) (*sheetSet, error) {
	book, err := workbook.Open(ctx, src.file, src.size)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.path, err)
	}
	s := &sheetSet{path: src.path}
	for _, sheet := range book.Sheets {
		if sheet.Hidden {
			s.hidden = append(s.hidden, sheet.Name)
			continue
		}
		rows, err := book.Rows(ctx, sheet)
		if err != nil {
			return nil, fmt.Errorf("%s, sheet %q: %w", src.path, sheet.Name, err)
		}
		if len(rows) > 0 {
			s.sheets = append(s.sheets, sheetRows{sheet.Name, rows})
		}
	}
	if len(s.sheets) == 0 {
		return nil, fmt.Errorf("%s is empty", src.path)
	}
	return s, nil
}

// take removes and returns the sheet that has a kind's header, or nil if none
// has. Among several, the one with the kind's name wins.
func (s *sheetSet) take(ctx context.Context, kind tableKind, options Options) (*table.Table, error) {
	var fitting, named []string
	for _, sheet := range s.sheets {
		if table.HasHeader(sheet.rows, kind.isHeader) {
			if fitting = append(fitting, sheet.name); slices.Contains(kind.sheets, table.Key(sheet.name)) {
				named = append(named, sheet.name)
			}
		}
	}
	if len(named) > 0 {
		fitting = named
	}
	if len(fitting) > 1 {
		return nil, fmt.Errorf("%s: the sheets %s could each be the table; name one of them %q, or hide the others", s.path, prose.Quoted(fitting, notes.MostNamed), kind.sheets[0])
	}
	if len(fitting) == 0 {
		return nil, nil
	}
	return s.takeAt(ctx, slices.IndexFunc(s.sheets, func(sheet sheetRows) bool { return sheet.name == fitting[0] }), kind, options)
}

// need is take, but falls back on the first sheet, whose lack of a header the caller explains.
func (s *sheetSet) need(ctx context.Context, kind tableKind, options Options) (*table.Table, error) {
	if t, err := s.take(ctx, kind, options); t != nil || err != nil {
		return t, err
	}
	return s.takeAt(ctx, 0, kind, options)
}

func (s *sheetSet) takeAt(ctx context.Context, i int, kind tableKind, options Options) (*table.Table, error) {
	sheet := s.sheets[i]
	s.sheets = slices.Delete(s.sheets, i, i+1)
	return table.FromRows(ctx, fmt.Sprintf("%s, sheet %q", s.path, sheet.name), sheet.rows, options.forTable(), kind.isHeader)
}

func (s *sheetSet) noteUnused(ctx context.Context) {
	names := s.hidden
	for _, sheet := range s.sheets {
		names = append(names, sheet.name)
	}
	if len(names) > 0 {
		work.Note(ctx, "%s: skipped %s: %s", s.path, prose.Count(len(names), "sheet", "sheets"), prose.Quoted(names, notes.MostNamed))
	}
}

// readWorkbook reads an edge sheet and, unless another table is named, any vertex sheet.
func readWorkbook(ctx context.Context, src *source, options Options) (*graphs.Graph, error) {
	sheets, err := readSheets(ctx, src)
	if err != nil {
		return nil, err
	}
	edges, err := sheets.need(ctx, edgeTable, options)
	if err != nil {
		return nil, err
	}
	var vertices *table.Table
	if options.Vertices == "" {
		if vertices, err = sheets.take(ctx, vertexTable, options); err != nil {
			return nil, err
		}
	}
	sheets.noteUnused(ctx)
	return joinTables(ctx, vertices, edges, options)
}

package format

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/graphs/format/internal/workbook"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

func isWorkbook(src *source) bool {
	return isZip(src) && workbook.Detect(src.stored, src.size)
}

// A sheetRows is a sheet that is not empty.
type sheetRows struct {
	name string
	workbook.Contents
}

// A sheetSet is the sheets of a workbook that have not been used yet.
type sheetSet struct {
	path   string
	sheets []sheetRows
	unread []string
}

// readSheets reads the sheet that is chosen, if one is, and puts it first. With
// others set, or none chosen, it also reads those that are not hidden.
func readSheets(ctx context.Context, src *source, chosen string, others bool) (*sheetSet, error) {
	book, err := workbook.Open(ctx, src.stored, src.size)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.path, err)
	}
	at, err := findSheet(src.path, book.Sheets, chosen)
	if err != nil {
		return nil, err
	}
	s := &sheetSet{path: src.path}
	for i, sheet := range book.Sheets {
		if i != at && (sheet.Hidden || at >= 0 && !others) {
			s.unread = append(s.unread, sheet.Name)
			continue
		}
		contents, err := book.Read(ctx, sheet)
		switch isEmpty := len(contents.Rows)+len(contents.Unsolved) == 0; {
		case err != nil:
			return nil, fmt.Errorf("%s: %w", s.name(sheet.Name), err)
		case i == at && isEmpty:
			return nil, fmt.Errorf("%s is empty", s.name(sheet.Name))
		case i == at:
			s.sheets = slices.Insert(s.sheets, 0, sheetRows{sheet.Name, contents})
		case !isEmpty:
			s.sheets = append(s.sheets, sheetRows{sheet.Name, contents})
		}
	}
	if len(s.sheets) == 0 {
		return nil, fmt.Errorf("%s is empty", src.path)
	}
	return s, nil
}

// findSheet returns the sheet of a name, in any letter case, or -1 for no name.
func findSheet(path string, sheets []workbook.Sheet, name string) (int, error) {
	if name == "" {
		return -1, nil
	}
	names := make([]string, len(sheets))
	for i, sheet := range sheets {
		names[i] = sheet.Name
	}
	i := slices.Index(names, name)
	if i < 0 {
		i = slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(strings.TrimSpace(other), strings.TrimSpace(name)) })
	}
	if i < 0 {
		return 0, fmt.Errorf("%s has no sheet %q; it has %s", path, name, prose.Quoted(names, 60))
	}
	return i, nil
}

func (s *sheetSet) name(sheet string) string { return fmt.Sprintf("%s, sheet %q", s.path, sheet) }

// take removes and returns the sheet that has a kind's header, or nil if none
// has. Among several, the one with the kind's name wins.
func (s *sheetSet) take(ctx context.Context, kind tableKind, options Options) (*table.Table, error) {
	var fitting, named []string
	for _, sheet := range s.sheets {
		if table.HasHeader(sheet.Rows, kind.isHeader) {
			if fitting = append(fitting, sheet.name); slices.Contains(kind.sheets, table.Key(sheet.name)) {
				named = append(named, sheet.name)
			}
		}
	}
	if len(named) > 0 {
		fitting = named
	}
	if len(fitting) > 1 {
		return nil, fmt.Errorf("%s: the sheets %s could each be the table; name one of them %q, hide the others, or pick one with Options.Sheet", s.path, prose.Quoted(fitting, notes.MostNamed), kind.sheets[0])
	}
	if len(fitting) == 0 {
		return nil, nil
	}
	return s.takeAt(ctx, slices.IndexFunc(s.sheets, func(sheet sheetRows) bool { return sheet.name == fitting[0] }), kind, options)
}

// need is take, but gives the chosen sheet if there is one. It falls back on the first, whose lack of a header the caller explains.
func (s *sheetSet) need(ctx context.Context, kind tableKind, options Options) (*table.Table, error) {
	if options.Sheet != "" {
		return s.takeAt(ctx, 0, kind, options)
	}
	if t, err := s.take(ctx, kind, options); t != nil || err != nil {
		return t, err
	}
	return s.takeAt(ctx, 0, kind, options)
}

func (s *sheetSet) takeAt(ctx context.Context, i int, kind tableKind, options Options) (*table.Table, error) {
	sheet := s.sheets[i]
	s.sheets = slices.Delete(s.sheets, i, i+1)
	skipped := map[int]bool{}
	for _, row := range sheet.Rows {
		skipped[row.Number] = true
	}
	t, err := table.FromRows(ctx, s.name(sheet.name), sheet.Rows, options.forTable(), kind.isHeader)
	if err != nil {
		return nil, err
	}
	delete(skipped, t.Header.Number)
	for _, row := range t.Rows {
		delete(skipped, row.Number)
	}
	for _, formula := range sheet.Unsolved {
		if formula.Row >= t.Header.Number && !skipped[formula.Row] {
			return nil, fmt.Errorf("%s: the formula in cell %s has no stored result; %s", t.Path, formula.Cell, recalculate)
		}
	}
	if sheet.Zeroed {
		work.Note(ctx, "%s: every formula has the stored result 0, as when a program wrote them; if that is wrong, %s", t.Path, recalculate)
	}
	return t, nil
}

const recalculate = "open the workbook in a spreadsheet and save it"

func (s *sheetSet) noteUnused(ctx context.Context) {
	names := s.unread
	for _, sheet := range s.sheets {
		names = append(names, sheet.name)
	}
	if len(names) > 0 {
		work.Note(ctx, "%s: skipped %s: %s", s.path, prose.Count(len(names), "sheet", "sheets"), prose.Quoted(names, notes.MostNamed))
	}
}

// parseSheet reads the one sheet that is chosen, or else the one of a kind.
func parseSheet(ctx context.Context, src *source, options Options, kind tableKind) (*table.Table, error) {
	sheets, err := readSheets(ctx, src, options.Sheet, false)
	if err != nil {
		return nil, err
	}
	t, err := sheets.need(ctx, kind, options)
	if err == nil {
		sheets.noteUnused(ctx)
	}
	return t, err
}

func readWorkbook(ctx context.Context, src *source, options Options) (*loaded, error) {
	return readEdgeBook(ctx, src, nil, options)
}

// readEdgeBook reads an edge sheet and, unless another table is named or given, any vertex sheet.
func readEdgeBook(ctx context.Context, src *source, vertices *table.Table, options Options) (*loaded, error) {
	needsVertices := vertices == nil && options.Vertices == ""
	sheets, err := readSheets(ctx, src, options.Sheet, needsVertices)
	if err != nil {
		return nil, err
	}
	edges, err := sheets.need(ctx, edgeTable, options)
	if err == nil && isEdgeList(edges) {
		err = headEdgeList(ctx, edges)
	}
	if err == nil && needsVertices {
		sheets.passOverEdges()
		vertices, err = sheets.take(ctx, vertexTable, options)
	}
	if err != nil {
		return nil, err
	}
	sheets.noteUnused(ctx)
	options.Sheet = ""
	return joinTables(ctx, vertices, edges, options)
}

// passOverEdges sets aside the other sheets of edges, which may have a column "id" too.
func (s *sheetSet) passOverEdges() {
	s.sheets = slices.DeleteFunc(s.sheets, func(sheet sheetRows) bool {
		isEdges := table.HasHeader(sheet.Rows, isEdgeHeader) && !slices.Contains(vertexTable.sheets, table.Key(sheet.name))
		if isEdges {
			s.unread = append(s.unread, sheet.name)
		}
		return isEdges
	})
}

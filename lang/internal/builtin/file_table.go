package builtin

import (
	"context"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// A sheet is a table that a script's values are written into.
type sheet struct {
	job      *work.Job
	headings []string
	columnOf map[string]int
	rows     [][]string
	// rounded is the heading of the first number that no decimal holds.
	rounded string
}

// writeSheet writes the rows that fill adds.
func writeSheet(ctx context.Context, w io.Writer, fill func(*sheet)) error {
	return work.Do(ctx, func(j *work.Job) {
		s := &sheet{job: j, columnOf: map[string]int{}}
		fill(s)
		if len(s.headings) == 0 {
			fail("there is no column to save, since the table is empty")
		}
		work.Must(format.WriteTable(ctx, w, s.headings, len(s.rows), func(i int) []string {
			return append(s.rows[i], make([]string, len(s.headings)-len(s.rows[i]))...)
		}))
		if s.rounded != "" {
			work.Note(ctx, "a fraction in the column %q is saved rounded to about 16 digits, since a spreadsheet would take it for a date", s.rounded)
		}
	})
}

// writeRows writes a list with a map for each row. The keys are the headings, in the order in which they first appear.
func writeRows(list *eval.List, ctx context.Context, w io.Writer) error { //nolint:revive // The value comes first, as in a method.
	return writeSheet(ctx, w, func(s *sheet) {
		for i, item := range list.Items() {
			row, ok := item.(*eval.Map)
			if !ok {
				fail("a list is saved as a table if it has a map for each row, and item %d is %s", i, eval.Kind(item))
			}
			s.rows = append(s.rows, nil)
			s.putAll(row)
		}
	})
}

// writeEntries writes a map with a row for each key. A key that is a pair, such as an edge, takes two
// columns, and one of several parallel links a third. A value that is a map takes one for each of its own keys.
func writeEntries(m *eval.Map, ctx context.Context, w io.Writer) error { //nolint:revive // The value comes first, as in a method.
	return writeSheet(ctx, w, func(s *sheet) {
		for i, key := range m.Keys() {
			s.rows = append(s.rows, nil)
			if pair, ok := eval.AsList(key); ok && (len(pair.Items()) == 2 || len(pair.Items()) == 3 && rankOf(pair.Items()[2]) > 0) {
				s.put("from", pair.Items()[0])
				s.put("to", pair.Items()[1])
				if len(pair.Items()) == 3 {
					s.put("link", eval.Int(rankOf(pair.Items()[2])))
				}
			} else {
				s.put("key", key)
			}
			if row, ok := m.Values()[i].(*eval.Map); ok {
				s.putAll(row)
			} else {
				s.put("value", m.Values()[i])
			}
		}
	})
}

func (s *sheet) putAll(row *eval.Map) {
	for i, key := range row.Keys() {
		heading := s.cell("a heading", key)
		if strings.TrimSpace(heading) == "" {
			fail("row %d has a key that is blank, and a column needs a heading", len(s.rows))
		}
		s.put(heading, row.Values()[i])
	}
}

// put fills a cell of the last row.
func (s *sheet) put(heading string, x eval.Value) {
	s.job.Spend(4)
	column, known := s.columnOf[heading]
	if !known {
		column, s.headings = len(s.headings), append(s.headings, heading)
		s.columnOf[heading] = column
	}
	row := &s.rows[len(s.rows)-1]
	*row = append(*row, make([]string, len(s.headings)-len(*row))...)
	if (*row)[column] != "" {
		fail("row %d has two values for the column %q", len(s.rows), heading)
	}
	(*row)[column] = s.cell(heading, x)
}

func (s *sheet) cell(heading string, x eval.Value) string {
	if number, ok := eval.AsNumber(x); ok {
		if _, decimal := number.FloatPrec(); decimal {
			return exact.Text(number)
		}
		if s.rounded == "" {
			s.rounded = heading
		}
		return new(big.Float).SetPrec(64).SetRat(number).Text('g', 16)
	}
	switch x := eval.Plain(x).(type) {
	case eval.Text:
		return string(x)
	case eval.Bool:
		return strconv.FormatBool(bool(x))
	}
	if x != eval.None {
		fail("row %d has %s under %q, and a cell holds a number, a text, true, false or none", len(s.rows), eval.Kind(x), heading)
	}
	return ""
}

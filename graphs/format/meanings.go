package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// A meaning is a column that the engine understands, and the rule for its numbers.
type meaning struct {
	name     string
	synonyms []string
	required bool   // no cell may be empty
	minSign  int    // the least sign allowed
	signRule string // what a smaller sign is told
}

var (
	vertexMeanings = []meaning{
		{name: graphs.Population, synonyms: []string{"pop"}, required: true, signRule: "cannot be negative"},
		{name: graphs.Capacity, signRule: "cannot be negative"},
		xMeaning, yMeaning,
	}
	xMeaning     = meaning{name: graphs.X, synonyms: []string{"lon", "lng", "long", "longitude", "easting", "経度"}, minSign: -1}
	yMeaning     = meaning{name: graphs.Y, synonyms: []string{"lat", "latitude", "northing", "緯度"}, minSign: -1}
	edgeMeanings = []meaning{
		{name: graphs.Length, synonyms: []string{"lengthm", "len", "distance", "distancem", "dist"}, required: true, minSign: 1, signRule: "must be above 0"},
	}
)

// check returns an error for the first cell that breaks the rule. The function
// unit names the vertex or edge of a row.
func (m meaning) check(t *table.Table, c table.Column, unit func(table.Row) string) error {
	if c.Text {
		row := t.Rows[c.FirstText]
		advice := ""
		if table.IsNumber(c.Cells[c.FirstText]) {
			advice = " with the decimal mark of the rest"
		}
		return t.Errorf(row, "the %s of %s is %q, which is not a number%s", m.name, unit(row), c.Cells[c.FirstText], advice)
	}
	for i, cell := range c.Cells {
		switch row := t.Rows[i]; {
		case cell == "" && m.required:
			return t.Errorf(row, "%s has no %s; each needs a number", unit(row), m.name)
		case cell != "" && sign(cell) < m.minSign:
			return t.Errorf(row, "the %s of %s is %s, and %s", m.name, unit(row), cell, m.signRule)
		}
	}
	return nil
}

// sign returns the sign of a valid number without the cost of parsing it.
func sign(number string) int {
	digits := strings.TrimLeft(number, "+-0.")
	switch {
	case digits == "" || digits[0] == 'e' || digits[0] == 'E':
		return 0
	case number[0] == '-':
		return -1
	}
	return 1
}

// dataColumns returns the columns of a table other than its keys, or aborts. One
// that has a meaning is checked and takes that name; if its heading is a synonym,
// it keeps that name as well.
func dataColumns(job *work.Job, t *table.Table, keys []int, meanings []meaning, unit func(table.Row) string) []namedCells {
	var (
		indices  []int
		headings []string
	)
	for i, heading := range t.Header.Cells {
		switch {
		case slices.Contains(keys, i):
		case strings.TrimSpace(heading) != "":
			indices, headings = append(indices, i), append(headings, heading)
		case slices.ContainsFunc(t.Rows, func(row table.Row) bool { job.Tick(); return row.Cell(i) != "" }):
			work.Note(job.Context(), "%s: skipped column %d, which has no name", t.Path, i+1)
		}
	}
	found := make([]int, len(meanings))
	for k, m := range meanings {
		var err error
		if found[k], err = m.find(headings); err != nil {
			work.Abort(t.Errorf(t.Header, "%w", err))
		}
		if found[k] >= 0 {
			t.Unmark(indices[found[k]])
		}
	}
	values := t.Values(job, indices)
	columns := make([]namedCells, len(values))
	for i, c := range values {
		columns[i] = namedCells{headings[i], c.Cells, c.Text}
	}
	for k, m := range meanings {
		i := found[k]
		if i < 0 {
			continue
		}
		work.Must(m.check(t, values[i], unit))
		numbers := namedCells{name: m.name, cells: withoutPadding(job, values[i].Cells)}
		if table.Key(headings[i]) == m.name {
			columns[i] = numbers
			continue
		}
		columns = append(columns, numbers)
		if m.required {
			work.Note(job.Context(), "%s: took the column %q as the %s", t.Path, headings[i], m.name)
		}
	}
	return columns
}

// heads reports whether any of the headings has this meaning.
func (m meaning) heads(headings []string) bool {
	return table.Find(headings, m.name) >= 0 || table.Find(headings, m.synonyms...) >= 0
}

// find returns the index of the heading that has this meaning, or -1.
func (m meaning) find(headings []string) (int, error) {
	if i := slices.Index(headings, m.name); i >= 0 {
		return i, nil
	}
	for _, keys := range [][]string{{m.name}, m.synonyms} {
		i := table.Find(headings, keys...)
		if i < 0 {
			continue
		}
		others := slices.Delete(slices.Clone(headings), i, i+1)
		if j := table.Find(others, keys...); j >= 0 {
			return 0, fmt.Errorf("both %q and %q could be the %s; name one of them %q", headings[i], others[j], m.name, m.name)
		}
		return i, nil
	}
	return -1, nil
}

// withoutPadding rewrites numbers such as 007, which a column would take for codes.
func withoutPadding(job *work.Job, numbers []string) []string {
	for i, cell := range numbers {
		if job.Tick(); len(cell) > 1 && cell[0] == '0' && cell[1] != '.' {
			x, _ := exact.Parse(cell)
			numbers[i] = exact.Text(x)
		}
	}
	return numbers
}

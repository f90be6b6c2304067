package table

import (
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// marks is a set of decimal marks.
type marks uint8

const (
	point marks = 1 << iota
	comma
	either = point | comma
)

// absent holds what statistics programs and databases write for a missing number.
var absent = []string{"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", `\N`, "-", "–", "—"}

var typography = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")

// read returns a cell as [exact.Parse] takes it, given one decimal mark. The
// other mark, a space or an apostrophe may stand between thousands.
func read(cell string, mark marks) (number string, ok bool) {
	if (mark == point || !strings.Contains(cell, ".")) && exact.Valid(cell) {
		return cell, true
	}
	decimal, grouping := ".", ", '"
	if mark == comma {
		decimal, grouping = ",", ". '"
	}
	cell = width.Fold.String(typography.Replace(cell))
	number, fraction, hasFraction := strings.Cut(cell, decimal)
	if i := strings.IndexAny(number, grouping); i >= 0 {
		groups := strings.Split(number, number[i:i+1])
		first := strings.TrimLeft(groups[0], "+-")
		if len(first) < 1 || len(first) > 3 || first[0] == '0' || slices.ContainsFunc(groups[1:], notThousands) {
			return "", false
		}
		number = strings.Join(groups, "")
	}
	if hasFraction {
		number += "." + fraction
	}
	return number, exact.Valid(number)
}

func notThousands(group string) bool {
	return len(group) != 3 || strings.Trim(group, "0123456789") != ""
}

// fits returns the decimal marks under which a cell is a number.
func fits(cell string) (set marks) {
	if exact.Valid(cell) {
		// Most cells are settled here: only a point before three digits might be between thousands.
		switch i := strings.IndexByte(cell, '.'); {
		case i < 0:
			return either
		case len(cell)-i != 4:
			return point
		}
	}
	for _, mark := range []marks{point, comma} {
		if _, ok := read(cell, mark); ok {
			set |= mark
		}
	}
	return set
}

// IsNumber reports whether a cell is a number under either decimal mark.
func IsNumber(cell string) bool { return fits(cell) != 0 }

// A reading is what the cells of one column say about its numbers.
type reading struct {
	marks marks // those that fit every cell that is a number
	text  bool  // some cell is neither a number nor missing
	open  int   // the first row whose value depends on the mark, or -1
}

func (t *Table) survey(job *work.Job, column int) reading {
	r := reading{marks: t.decimal, text: t.isMarked(column), open: -1}
	for i, row := range t.Rows {
		job.Tick()
		cell := row.Cell(column)
		if cell == "" || row.isStored(column) {
			continue
		}
		if set := fits(cell); set&r.marks == 0 {
			r.text = r.text || !slices.Contains(absent, cell)
		} else if r.marks &= set; r.open < 0 && strings.ContainsAny(cell, ".,") {
			r.open = i
		}
	}
	return r
}

// A Column is the values under one heading.
type Column struct {
	// Cells has a cell for each row. Unless Text is set, each is empty or a
	// number that [exact.Parse] takes.
	Cells []string
	// Text says that the cells are as written, because some are not numbers
	// or the file marks them as texts.
	Text bool
	// FirstText is the index of the first cell that is not a number, if there is one.
	FirstText int
}

// Values reads columns as numbers where they can be. A column's decimal mark
// is the one given in the options, or else the only one that fits its cells, or
// else the one that the other columns use. If a value such as 1,234 is still
// in doubt then, the job is aborted.
func (t *Table) Values(job *work.Job, columns []int) []Column {
	readings, used := make([]reading, len(columns)), marks(0)
	for i, column := range columns {
		if readings[i] = t.survey(job, column); !readings[i].text && readings[i].marks != either {
			used |= readings[i].marks
		}
	}
	values := make([]Column, len(columns))
	for i, r := range readings {
		if r.marks == either && r.open >= 0 && !r.text {
			row := t.Rows[r.open]
			switch cell := row.Cell(columns[i]); {
			case !strings.Contains(cell, ",") && used != comma && (t.delimiter == ',' || t.delimiter == blanks):
				r.marks = point // Where commas are decimal marks, programs use other delimiters.
			case used == point || used == comma:
				r.marks = used
			default:
				work.Abort(t.Errorf(row, `%q may have a decimal mark or a thousands separator; name the decimal mark with decimal="." or decimal=","`, cell))
			}
		}
		values[i] = t.convert(job, columns[i], r.marks)
	}
	return values
}

func (t *Table) convert(job *work.Job, column int, set marks) Column {
	cells := t.Texts(job, column)
	if t.isMarked(column) {
		return Column{Cells: cells, Text: true}
	}
	for i, cell := range cells {
		if job.Tick(); cell == "" || t.Rows[i].isStored(column) {
			continue
		}
		number, ok := "", false
		for mark := point; mark <= comma && !ok; mark++ {
			if set&mark != 0 {
				number, ok = read(cell, mark)
			}
		}
		switch {
		case ok:
			cells[i] = number
		case slices.Contains(absent, cell):
			cells[i] = ""
		default:
			return Column{Cells: t.Texts(job, column), Text: true, FirstText: i}
		}
	}
	return Column{Cells: cells}
}

package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/kuwari/kuwari/internal/work"
)

// blanks, as a delimiter, stands for any run of spaces and tabs.
const blanks = ' '

// A splitter cuts delimited text into rows. Unlike encoding/csv it takes runs
// of blanks as a delimiter, spaces around quoted cells and stray quotes inside
// bare ones, yet still refuses a quote that is never closed.
type splitter struct {
	job       *work.Job
	rest      string // has only \n for line ends
	delimiter byte
	line      int      // the lines consumed
	cells     []string // a block that rows are carved from
	quoted    []bool   // for each cell of the last row
}

// next returns the next row that is neither blank nor a comment. At the end of
// the text, the row has no cells. A row that is too wide comes cut off, with an error.
func (s *splitter) next() (Row, error) {
	for s.rest != "" {
		s.job.Tick()
		s.line++
		if line, rest, _ := strings.Cut(s.rest, "\n"); s.isComment(line) {
			s.rest = rest
			continue
		}
		if row, err := s.row(); err != nil || len(row.Cells) > 0 {
			return row, err
		}
	}
	return Row{}, nil
}

func (s *splitter) row() (row Row, err error) {
	row.Number, s.quoted = s.line, s.quoted[:0]
	if cap(s.cells)-len(s.cells) < 64 {
		s.cells = make([]string, 0, 1024)
	}
	start := len(s.cells)
	for more := true; more && err == nil; {
		s.job.Tick()
		cell, quoted, bad := s.cell()
		if bad != nil {
			return row, bad
		}
		if cell = clean(cell); len(s.quoted) < MaxColumns {
			s.cells, s.quoted = append(s.cells, cell), append(s.quoted, quoted)
		} else if cell != "" {
			err = work.Limitf("the row has more than %d columns", MaxColumns)
		}
		if more = s.rest != "" && s.rest[0] != '\n'; s.rest != "" {
			s.rest = s.rest[1:]
		}
	}
	for len(s.cells) > start && s.cells[len(s.cells)-1] == "" {
		s.cells = s.cells[:len(s.cells)-1]
	}
	row.Cells = slices.Clip(s.cells[start:])
	if len(s.quoted) >= 64 { // Wider rows would outgrow each block, and copy those before them.
		row.Cells, s.cells = slices.Clone(row.Cells), s.cells[:start]
	}
	return row, err
}

// isComment spares a line with delimiters, since an id may start with #.
func (s *splitter) isComment(line string) bool {
	return strings.HasPrefix(line, "#") && (s.delimiter == blanks || strings.IndexByte(line, s.delimiter) < 0)
}

func (s *splitter) ends(b byte) bool {
	return b == s.delimiter || b == '\n' || b == '\t' && s.delimiter == blanks
}

// cell consumes one cell, up to its delimiter or line end.
func (s *splitter) cell() (cell string, quoted bool, err error) {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.delimiter != '\t') {
		s.rest = s.rest[1:]
	}
	if !strings.HasPrefix(s.rest, `"`) {
		return s.bare(), false, nil
	}
	end := 1
	for {
		i := strings.IndexByte(s.rest[end:], '"')
		if i < 0 {
			return "", true, errors.New("a quote is opened and never closed")
		}
		if end += i + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	cell = s.rest[1 : end-1]
	s.rest = s.rest[end:]
	s.line += strings.Count(cell, "\n")
	if after := clean(s.bare()); after != "" {
		return "", true, fmt.Errorf("%.30q follows a closing quote; a quote is unpaired, or one inside a cell is not doubled", after)
	}
	return strings.ReplaceAll(cell, `""`, `"`), true, nil
}

func (s *splitter) bare() string {
	end := 0
	for end < len(s.rest) && !s.ends(s.rest[end]) {
		end++
	}
	cell := s.rest[:end]
	s.rest = s.rest[end:]
	return cell
}

// clean strips what does not show in a spreadsheet: space around the cell, the
// end-of-file mark of DOS, the ="007" that guards leading zeros, and the apostrophe
// that keeps a text from being a formula. It also joins
// accents to their letters, so that ids which look the same are the same.
func clean(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
	})
	if len(cell) >= 3 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		cell = cell[2 : len(cell)-1]
	}
	if text := strings.TrimLeft(cell, "'"); text != cell && text != "" && strings.IndexByte("=+-@", text[0]) >= 0 {
		cell = cell[1:]
	}
	// Other cells are spared, since NFC would also replace some kanji of names.
	if strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxLatin1 && unicode.Is(unicode.Mn, r) }) {
		return norm.NFC.String(cell)
	}
	return cell
}

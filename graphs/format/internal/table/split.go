package table

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// blanks, as a delimiter, stands for any run of spaces and tabs.
const blanks = ' '

// A splitter cuts delimited text into rows. Unlike encoding/csv it takes runs
// of blanks as a delimiter, spaces around quoted cells and stray quotes inside
// bare ones, yet still refuses a quote that is never closed.
type splitter struct {
	rest      string // has only \n for line ends
	delimiter byte
	line      int      // the lines consumed
	cells     []string // a block that rows are carved from
}

// next returns the next row that is neither blank nor a comment. At the end of
// the text, the row has no cells.
func (s *splitter) next() (Row, error) {
	for s.rest != "" {
		s.line++
		if line, rest, _ := strings.Cut(s.rest, "\n"); s.isComment(line) {
			s.rest = rest
			continue
		}
		row := Row{Number: s.line}
		if cap(s.cells)-len(s.cells) < 64 {
			s.cells = make([]string, 0, 1024)
		}
		start := len(s.cells)
		for more := true; more; {
			cell, err := s.cell()
			if err != nil {
				return row, err
			}
			s.cells = append(s.cells, clean(cell))
			if more = s.rest != "" && s.rest[0] != '\n'; s.rest != "" {
				s.rest = s.rest[1:]
			}
		}
		for len(s.cells) > start && s.cells[len(s.cells)-1] == "" {
			s.cells = s.cells[:len(s.cells)-1]
		}
		if row.Cells = s.cells[start:len(s.cells):len(s.cells)]; len(row.Cells) > 0 {
			return row, nil
		}
	}
	return Row{}, nil
}

// isComment spares a line with delimiters, since an id may start with #.
func (s *splitter) isComment(line string) bool {
	return strings.HasPrefix(line, "#") && (s.delimiter == blanks || strings.IndexByte(line, s.delimiter) < 0)
}

func (s *splitter) ends(b byte) bool {
	return b == s.delimiter || b == '\n' || b == '\t' && s.delimiter == blanks
}

// cell consumes one cell, up to its delimiter or line end.
func (s *splitter) cell() (string, error) {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.delimiter != '\t') {
		s.rest = s.rest[1:]
	}
	if !strings.HasPrefix(s.rest, `"`) {
		return s.bare(), nil
	}
	end := 1
	for {
		i := strings.IndexByte(s.rest[end:], '"')
		if i < 0 {
			return "", fmt.Errorf("a quote is opened and never closed")
		}
		if end += i + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	cell := s.rest[1 : end-1]
	s.rest = s.rest[end:]
	s.line += strings.Count(cell, "\n")
	if after := clean(s.bare()); after != "" {
		return "", fmt.Errorf("%.30q follows a closing quote; a quote is unpaired, or one inside a cell is not doubled", after)
	}
	return strings.ReplaceAll(cell, `""`, `"`), nil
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

// sampleRows is how far down a header is looked for.
const sampleRows = 40

func sample(text string, delimiter byte) []Row {
	s := splitter{rest: text, delimiter: delimiter}
	var rows []Row
	for len(rows) < sampleRows {
		row, err := s.next()
		if err != nil || len(row.Cells) == 0 {
			break
		}
		rows = append(rows, row)
	}
	return rows
}

// layout finds the delimiter, and the number of the header's row or else 0.
func layout(text string, isHeader func([]string) bool) (delimiter byte, headerRow int) {
	// In a tie the earlier delimiter wins, because the later ones also occur inside cells.
	const delimiters = "\t;|, "
	var (
		header   Row
		fallback = byte(',')
		mostRows int
	)
	for _, d := range []byte(delimiters) {
		if d == blanks && header.Number > 0 {
			break // The words of a title would pass for a header.
		}
		rows := sample(text, d)
		if row := findHeader(rows, isHeader); len(row.Cells) > len(header.Cells) {
			header, delimiter = row, d
		}
		split := 0
		for _, row := range rows {
			if len(row.Cells) > 1 && !strings.HasPrefix(row.Cells[0], "#") {
				split++
			}
		}
		if split > mostRows {
			mostRows, fallback = split, d
		}
	}
	switch len(header.Cells) {
	case 0:
		return fallback, 0
	case 1:
		return ',', header.Number
	}
	return delimiter, header.Number
}

// findHeader returns the first header. One of a single cell may be a title, so
// it is the last resort.
func findHeader(rows []Row, isHeader func([]string) bool) (header Row) {
	for _, row := range rows[:min(len(rows), sampleRows)] {
		if !isHeader(row.Cells) {
			continue
		}
		if len(row.Cells) > 1 {
			return row
		}
		if header.Number == 0 {
			header = row
		}
	}
	return header
}

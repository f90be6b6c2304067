package table

import (
	"strings"

	"github.com/kuwari/kuwari/internal/work"
)

// sampleRows is how far down a header is looked for.
const sampleRows = 40

func sample(job *work.Job, text string, delimiter byte) []Row {
	s := splitter{job: job, rest: text, delimiter: delimiter}
	var rows []Row
	for len(rows) < sampleRows {
		row, err := s.next()
		if len(row.Cells) > 0 {
			rows = append(rows, row)
		}
		if err != nil || len(row.Cells) == 0 {
			break
		}
	}
	return rows
}

// layout finds the delimiter, and the number of the header's row or else 0.
func layout(job *work.Job, text string, isHeader func([]string) bool) (delimiter byte, headerRow int) {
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
		rows := sample(job, text, d)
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

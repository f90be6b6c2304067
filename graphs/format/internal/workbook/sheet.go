package workbook

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/work"
)

// Rows returns the tidy rows of a sheet. Numbers come as they are
// stored, except that a format such as 00000 keeps its zeros.
func (b *Book) Rows(ctx context.Context, sheet Sheet) (rows []table.Row, err error) {
	err = work.Do(ctx, func(job *work.Job) {
		var (
			row              table.Row
			column, previous int
			stored           strings.Builder
			formula          bool
		)
		b.walk(job, sheet.part, func(e element) {
			switch {
			case e.is("c", "v"):
				stored.Write(bytes.TrimSpace(e.text))
			case e.isRun():
				stored.Write(e.text)
			case e.is("c", "f"):
				formula = true
			case e.is("row", "c"):
				column = columnOf(e.get("r"), column+1)
				if formula && stored.Len() == 0 && e.get("t") != "str" {
					work.Abort(fmt.Errorf("the formula in cell %s has no stored result; open the workbook in a spreadsheet and save it", e.get("r")))
				}
				if stored.Len() > 0 {
					if gap := column - len(row.Cells); gap > 0 {
						job.Reserve(32 * int64(gap))
						row.Cells, row.Stored = append(row.Cells, make([]string, gap)...), append(row.Stored, make([]bool, gap)...)
					}
					row.Cells[column-1], row.Stored[column-1] = b.cell(e, stored.String())
				}
				stored.Reset()
				formula = false
			case e.is("sheetData", "row"):
				if row.Number, _ = strconv.Atoi(e.get("r")); row.Number <= previous {
					row.Number = previous + 1
				}
				if previous = row.Number; len(row.Cells) > 0 {
					rows = bounded.Append(job, rows, row)
				}
				row, column = table.Row{}, 0
			}
		})
		rows = table.Tidy(job, rows)
	})
	return rows, err
}

// columnOf returns the column of a reference such as AB12, from 1. A cell without one is in the next column.
func columnOf(reference string, next int) (column int) {
	for i := 0; i < len(reference) && reference[i] >= 'A' && reference[i] <= 'Z' && column <= table.MaxColumns; i++ {
		column = 26*column + int(reference[i]-'A') + 1
	}
	if column == 0 {
		column = next
	}
	if column > table.MaxColumns {
		work.Abort(fmt.Errorf("the workbook is damaged: cell %.20s lies past the last column", reference))
	}
	return column
}

func (b *Book) cell(e element, stored string) (text string, isNumber bool) {
	switch e.get("t") {
	case "s":
		i, err := strconv.Atoi(stored)
		if err != nil || i < 0 || i >= len(b.strings) {
			work.Abort(fmt.Errorf("the workbook is damaged: the text of cell %.20s is missing", e.get("r")))
		}
		return b.strings[i], false
	case "b":
		return strings.ToUpper(strconv.FormatBool(stored == "1" || stored == "true")), false
	case "", "n":
		x, err := strconv.ParseFloat(stored, 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return stored, false
		}
		if strings.ContainsAny(stored, ".eE") {
			stored = strconv.FormatFloat(x, 'f', -1, 64) // Excel stores 1.1 as 1.1000000000000001.
		}
		if style, _ := strconv.Atoi(e.get("s")); style >= 0 && style < len(b.masks) {
			if code, ok := pad(stored, b.masks[style]); ok {
				return code, false
			}
		}
		return stored, true
	}
	return unescape(stored), false
}

var escape = regexp.MustCompile(`(_x[[:xdigit:]]{4}_)+`)

// unescape reads the UTF-16 that is spelled as _x000A_, and drops carriage returns.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			if unit, _ := strconv.ParseUint(run[2:6], 16, 16); unit != '\r' { // The pattern allows only digits.
				units = append(units, uint16(unit))
			}
		}
		return string(utf16.Decode(units))
	})
}

// zeroMask returns a number format of zeros and inner hyphens, as for postcodes, or "" for any other.
func zeroMask(format string) string {
	format, _, _ = strings.Cut(format, ";")
	mask := strings.NewReplacer(`\`, "", `"`, "").Replace(format)
	if !strings.HasPrefix(mask, "00") || strings.Trim(mask, "0-") != "" || len(mask) > 40 {
		return ""
	}
	return mask
}

// pad writes a whole number into a mask, if it fits.
func pad(digits, mask string) (string, bool) {
	if strings.Trim(digits, "0123456789") != "" || len(digits) > strings.Count(mask, "0") {
		return "", false
	}
	code := []byte(mask)
	for i := len(code) - 1; digits != ""; i-- {
		if code[i] == '0' {
			code[i], digits = digits[len(digits)-1], digits[:len(digits)-1]
		}
	}
	return string(code), true
}

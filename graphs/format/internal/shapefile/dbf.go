package shapefile

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs/format/internal/layer"
)

const (
	descriptorSize = 32 // also that of the table's own header
	endOfFields    = 0x0d
	deletedMark    = '*'
)

// A column is a field's place in a row.
type column struct {
	field    *layer.Field
	kind     byte
	from, to int
}

// readTable adds a feature for each row, with its texts still in their code
// page. It returns each row's feature or -1, and the language driver's id.
func readTable(p *part, l *layer.Layer) (featureOf []int, driver byte) {
	header := p.next(descriptorSize)
	rows, headerSize, rowSize := little.Uint32(header[4:]), int(little.Uint16(header[8:])), int(little.Uint16(header[10:]))
	driver = header[29]
	if header[0]&7 == 4 {
		layer.Failf("the .dbf is a table of dBASE 7, and a shapefile's is of dBASE III or IV; export the layer again")
	}
	if headerSize < descriptorSize || rowSize == 0 {
		layer.Failf("the .dbf is not a dBASE table")
	}
	columns := readColumns(p.next(int64(headerSize-descriptorSize)), rowSize, l)
	for range rows {
		row := p.next(int64(rowSize))
		if row[0] == deletedMark {
			l.Skip()
			featureOf = append(featureOf, -1)
			continue
		}
		featureOf = append(featureOf, l.Len())
		l.Add()
		for _, c := range columns {
			l.Set(c.field, c.cell(row[c.from:c.to]))
		}
	}
	p.drain()
	return featureOf, driver
}

func readColumns(descriptors []byte, rowSize int, l *layer.Layer) (columns []column) {
	at := 1 // after the mark of deletion
	for ; len(descriptors) >= descriptorSize && descriptors[0] != endOfFields; descriptors = descriptors[descriptorSize:] {
		name, _, _ := bytes.Cut(descriptors[:11], []byte{0})
		c := column{l.NewField(string(bytes.Trim(name, " "))), descriptors[11], at, at + int(descriptors[16])}
		if c.to > rowSize {
			layer.Failf("the .dbf is damaged: its field %q ends past the %d bytes of a row", name, rowSize)
		}
		c.field.Text = !strings.ContainsRune("NFIB", rune(c.kind))
		columns, at = append(columns, c), c.to
	}
	return columns
}

// cell returns "" for each spelling of a missing value.
func (c column) cell(data []byte) string {
	switch {
	case c.kind == 'I' && len(data) == 4: // FoxPro's binary integer
		return strconv.Itoa(int(int32(little.Uint32(data))))
	case c.kind == 'B' && len(data) == 8: // and its double
		return strconv.FormatFloat(math.Float64frombits(little.Uint64(data)), 'g', -1, 64)
	}
	data, _, _ = bytes.Cut(data, []byte{0})
	text := string(bytes.Trim(data, " "))
	switch c.kind {
	case 'N', 'F':
		return number(text)
	case 'L':
		switch text {
		case "T", "t", "Y", "y":
			return "true"
		case "F", "f", "N", "n":
			return "false"
		}
		return ""
	case 'D':
		if strings.Trim(text, "0") == "" {
			return ""
		}
		if len(text) == len("20060102") {
			return text[:4] + "-" + text[4:6] + "-" + text[6:]
		}
	}
	return text
}

// number undoes padding with zeros, which would make a code of it, and a decimal comma.
func number(text string) string {
	if strings.Trim(text, "*") == "" || strings.EqualFold(text, "nan") {
		return ""
	}
	for len(text) > 1 && text[0] == '0' && text[1] >= '0' && text[1] <= '9' {
		text = text[1:]
	}
	return strings.Replace(text, ",", ".", 1)
}

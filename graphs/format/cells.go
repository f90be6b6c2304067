package format

import (
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/internal/work"
)

// A namedCells is a column before it is given to a graph.
type namedCells struct {
	name  string
	cells []string // may end before the last row
	text  bool     // the file marks them as texts, even if they look like numbers
}

func (c namedCells) cell(row int) string {
	if row >= len(c.cells) {
		return ""
	}
	return c.cells[row]
}

// pick returns the cells of the given rows.
func (c namedCells) pick(job *work.Job, rows []int) namedCells {
	cells := bounded.Make[string](job, len(rows))
	for i, row := range rows {
		cells[i] = c.cell(row)
	}
	return namedCells{c.name, cells, c.text}
}

func (c namedCells) column(job *work.Job) *graphs.Column {
	job.Check()
	if c.text {
		return graphs.TextColumn(c.name, c.cells)
	}
	return graphs.NewColumn(c.name, c.cells)
}

func cellsNamed(values []namedCells, name string) []string {
	if i := slices.IndexFunc(values, func(c namedCells) bool { return c.name == name }); i >= 0 {
		return values[i].cells
	}
	return nil
}

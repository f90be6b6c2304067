package format

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/globe"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/format/internal/streets"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// labelHeadings are those of columns that name a point, and so are never summed.
var labelHeadings = slices.Concat([]string{"name"}, idHeadings, []string{"fid", "objectid", "no", "zip", "zipcode", "postcode", "postalcode", "phone", "tel"})

// Place returns g with points, such as shelters or households, added to their
// nearest vertices. The file is a table with x and y, or GeoJSON points.
//
// Each numeric column is added to the vertex column of its name, so points that
// share a vertex are summed. In a new column the other vertices have 0, or for
// "capacity" no value. A point far off the map is an error. Of the options, only
// Encoding and Decimal apply.
func Place(ctx context.Context, g *graphs.Graph, path string, options Options) (h *graphs.Graph, err error) {
	if err := checkOptions(path, "a file of points", cellOptions, options); err != nil {
		return nil, err
	}
	t, err := loadPoints(ctx, path, options)
	if err != nil {
		return nil, err
	}
	err = work.Do(ctx, func(job *work.Job) {
		p := placement{job: job, graph: g, table: t, label: table.Find(t.Header.Cells, labelHeadings...)}
		values := dataColumns(job, t, nil, vertexMeanings, p.name)
		p.snap(values)
		p.noteShared()
		h, err = g.WithVertexColumns(p.columns(values)...)
		work.Must(err)
	})
	return h, err
}

// A placement puts the rows of a table on a graph. Its methods abort the job on bad input.
type placement struct {
	job      *work.Job
	graph    *graphs.Graph
	table    *table.Table
	label    int       // the column that names the points, or -1
	vertexOf []int     // for each row
	rowsAt   [][]int32 // for each vertex
}

func (p *placement) name(row table.Row) string {
	if p.label >= 0 && row.Cell(p.label) != "" {
		return fmt.Sprintf("the point %q", row.Cell(p.label))
	}
	return fmt.Sprintf("the point in %s %d", p.table.RowNoun(), row.Number)
}

func (p *placement) note(names []string, format, one, many string) {
	notes.List(p.job.Context(), p.table.Path, names, format, one, many)
}

func (p *placement) snap(values []namedCells) {
	snapper := newSnapper(p.job, p.graph)
	xs, ys := cellsNamed(values, graphs.X), cellsNamed(values, graphs.Y)
	var far []string
	for i, row := range p.table.Rows {
		p.job.Tick()
		if i%64 == 0 { // The search is slow from far off, or among vertices at one place.
			p.job.Check()
		}
		if xs[i] == "" || ys[i] == "" {
			work.Abort(p.table.Errorf(row, "%s lacks a coordinate; fill it in or delete the point", p.name(row)))
		}
		point := graphs.Point{X: nearestFloat(xs[i]), Y: nearestFloat(ys[i])}
		if !snapper.covers(point) {
			work.Abort(p.table.Errorf(row, "%s, at x %.20s and y %.20s, is far off the map; %s", p.name(row), xs[i], ys[i], snapper.explain(point)))
		}
		v, metres := snapper.nearest(point)
		if metres > globe.FarMetres {
			far = bounded.Append(p.job, far, fmt.Sprintf("%s (%.0f m)", p.name(row), metres))
		}
		p.vertexOf = bounded.Append(p.job, p.vertexOf, v)
	}
	p.note(far, fmt.Sprintf("moved %%s more than %d m to the nearest vertex", globe.FarMetres), "point", "points")
	p.rowsAt = bounded.Make[[]int32](p.job, p.graph.NumVertices())
	for i, v := range p.vertexOf {
		p.job.Tick()
		p.rowsAt[v] = append(p.rowsAt[v], int32(i))
	}
}

func (p *placement) noteShared() {
	var shared []string
	for v, rows := range p.rowsAt {
		if len(rows) < 2 {
			continue
		}
		names := make([]string, len(rows))
		for i, row := range rows {
			p.job.Tick()
			names[i] = p.name(p.table.Rows[row])
		}
		shared = append(shared, fmt.Sprintf("%q (%s)", p.graph.ID(v), prose.List(names, 3)))
	}
	p.note(shared, "summed the points that meet at %s", "vertex", "vertices")
}

func nearestFloat(number string) float64 {
	if f, err := strconv.ParseFloat(number, 64); err == nil {
		return f
	}
	x, _ := exact.Parse(number)
	f, _ := x.Float64()
	return f
}

// columns returns the sums of the numeric columns, and the names of any shelters.
func (p *placement) columns(values []namedCells) (columns []*graphs.Column) {
	var skipped []string
	for _, c := range values {
		switch {
		case isCoordinateHeading(c.name), slices.Contains(labelHeadings, table.Key(c.name)):
		case c.column(p.job).Numeric() && slices.ContainsFunc(c.cells, func(cell string) bool { return cell != "" }):
			columns = append(columns, p.sum(c))
		default:
			skipped = append(skipped, fmt.Sprintf("%q", c.name))
		}
	}
	if len(columns) == 0 {
		work.Abort(fmt.Errorf(`%s: the points have no numbers to add; give them a column such as "capacity" or "population"`, p.table.Path))
	}
	p.note(skipped, "skipped %s", "column that is not all numbers", "columns that are not all numbers")
	if capacities := cellsNamed(values, graphs.Capacity); capacities != nil {
		columns = append(columns, p.shelterNames(capacities)...)
	}
	taken := map[string]bool{}
	for _, c := range columns {
		if taken[c.Name()] {
			work.Abort(fmt.Errorf("%s: two columns of the points would go to the graph's %q; rename one", p.table.Path, c.Name()))
		}
		taken[c.Name()] = true
	}
	return columns
}

func (p *placement) sum(c namedCells) *graphs.Column {
	cells, name := p.existing(c.name)
	if hasColumn(p.graph, name) {
		work.Note(p.job.Context(), "%s: added to the %s that the vertices already had", p.table.Path, name)
	} else if name != graphs.Capacity {
		for v := range cells {
			cells[v] = "0"
		}
	}
	var blank []string
	for i, v := range p.vertexOf {
		p.job.Tick()
		x, ok := exact.Parse(c.cells[i])
		if !ok {
			blank = bounded.Append(p.job, blank, p.name(p.table.Rows[i]))
			continue
		}
		old, ok := new(big.Rat), true
		if cells[v] != "" {
			old, ok = exact.Parse(cells[v])
		}
		if !ok {
			work.Abort(p.table.Errorf(p.table.Rows[i], "the %s of vertex %q is %q, which is not a number to add to; rename the column", name, p.graph.ID(v), cells[v]))
		}
		cells[v] = exact.Text(x.Add(x, old))
	}
	p.note(blank, "%s no "+strings.ReplaceAll(name, "%", "%%"), "point has", "points have")
	return graphs.NewColumn(name, cells)
}

// existing returns a copy of a vertex column with the graph's spelling of its name, or empty cells.
func (p *placement) existing(name string) (cells []string, spelling string) {
	cells = bounded.Make[string](p.job, p.graph.NumVertices())
	c, err := p.graph.VertexColumn(name)
	if err != nil {
		return cells, name
	}
	for v := range cells {
		cells[v] = c.Text(v)
	}
	return cells, c.Name()
}

// shelterNames returns the column that names shelters, if the points have labels.
func (p *placement) shelterNames(capacities []string) []*graphs.Column {
	if p.label < 0 {
		return nil
	}
	cells, name := p.existing(streets.ShelterColumn)
	for v, rows := range p.rowsAt {
		var labels []string
		if cells[v] != "" {
			labels = append(labels, cells[v])
		}
		for _, i := range rows {
			p.job.Tick()
			if label := p.table.Rows[i].Cell(p.label); label != "" && capacities[i] != "" {
				labels = append(labels, label)
			}
		}
		cells[v] = strings.Join(labels, "; ")
	}
	return []*graphs.Column{graphs.TextColumn(name, cells)}
}

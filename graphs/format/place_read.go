package format

import (
	"context"
	"fmt"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/geojson"
	"github.com/kuwari/kuwari/graphs/format/internal/jsonscan"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/work"
)

var pointTable = tableKind{
	func(cells []string) bool { return xMeaning.heads(cells) && yMeaning.heads(cells) },
	[]string{"points", "shelters", "households"},
}

func isCoordinateHeading(heading string) bool {
	return xMeaning.heads([]string{heading}) || yMeaning.heads([]string{heading})
}

// loadPoints returns a table that has coordinates and at least one row.
func loadPoints(ctx context.Context, path string, options Options) (*table.Table, error) {
	src, err := open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer src.close()
	var t *table.Table
	if jsonStart.MatchString(src.text) {
		t, err = readPointFeatures(ctx, src, options)
	} else {
		t, err = parseTable(ctx, src, options, pointTable)
	}
	switch {
	case err != nil:
		return nil, err
	case len(t.Header.Cells) == 0:
		return nil, noHeader(t, `a table of points needs a header with the columns "x" and "y", or "lon" and "lat"`)
	case len(t.Rows) == 0:
		return nil, fmt.Errorf("%s has no points", t.Path)
	}
	return t, nil
}

// readPointFeatures reads GeoJSON as a table with a row for each feature.
func readPointFeatures(ctx context.Context, src *source, options Options) (*table.Table, error) {
	t, err := table.NewFeatures(src.path, options.forTable())
	if err != nil {
		return nil, err
	}
	t.Header.Cells = []string{graphs.X, graphs.Y}
	columnOf := map[string]int{} // -1 for a coordinate, since the geometry says where the point is
	addColumn := func(name string) {
		if columnOf[name] = -1; len(columnOf) > table.MaxColumns {
			work.Abort(work.Limitf("it has more than %d different properties", table.MaxColumns))
		}
		if !isCoordinateHeading(name) {
			columnOf[name], t.Header.Cells = len(t.Header.Cells), append(t.Header.Cells, name)
		}
	}
	return t, src.do(ctx, func(job *work.Job) {
		geojson.Points(job, src.inUTF8(options.Encoding), func(at graphs.Point, properties []geojson.Property) {
			width := 2
			for _, property := range properties {
				if _, known := columnOf[property.Name]; !known {
					addColumn(property.Name)
				}
				width = max(width, columnOf[property.Name]+1)
			}
			row := table.Row{Number: len(t.Rows) + 1, Cells: bounded.Make[string](job, width), Stored: make([]bool, width)}
			for i, x := range []float64{at.X, at.Y} {
				row.Cells[i], row.Stored[i] = strconv.FormatFloat(x, 'f', -1, 64), true
			}
			for _, property := range properties {
				if i := columnOf[property.Name]; i >= 0 {
					row.Cells[i], row.Stored[i] = property.Cell, property.Kind == jsonscan.Number
				}
			}
			t.Rows = bounded.Append(job, t.Rows, row)
		})
	})
}

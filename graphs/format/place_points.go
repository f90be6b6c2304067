package format

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/pyjson"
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
	document, err := wholeJSON(ctx, src, options.Encoding)
	if err != nil {
		return nil, err
	}
	features := document.Get("features")
	if document.Get("type").Text() == "Feature" {
		features = slices.Concat(pyjson.Value("["), document, pyjson.Value("]"))
	}
	if !features.IsList() {
		return nil, fmt.Errorf(`%s is JSON without a list of "features"; give GeoJSON points or a table`, src.path)
	}
	t, err := table.NewFeatures(src.path, options.forTable())
	if err != nil {
		return nil, err
	}
	t.Header.Cells = []string{graphs.X, graphs.Y}
	columnOf := map[string]int{}
	return t, work.Do(ctx, func(job *work.Job) {
		for i, feature := range features.Items() {
			row := table.Row{Number: i + 1}
			position, err := pointPosition(feature.Get("geometry"))
			if err != nil {
				work.Abort(t.Errorf(row, "%w", err))
			}
			job.Reserve(32 * int64(len(t.Header.Cells)))
			row.Cells, row.Stored = make([]string, len(t.Header.Cells)), make([]bool, len(t.Header.Cells))
			row.Cells[0], row.Cells[1], row.Stored[0], row.Stored[1] = position[0], position[1], true, true
			for key, value := range feature.Get("properties").Members() {
				job.Tick()
				column, known := columnOf[key]
				if !known {
					if column = -1; !isCoordinateHeading(key) { // The geometry says where the point is.
						column, t.Header.Cells = len(t.Header.Cells), append(t.Header.Cells, key)
						row.Cells, row.Stored = append(row.Cells, ""), append(row.Stored, false)
					}
					if columnOf[key] = column; len(columnOf) > table.MaxColumns {
						work.Abort(work.Limitf("%s has more than %d different properties", src.path, table.MaxColumns))
					}
				}
				if column >= 0 {
					row.Cells[column], row.Stored[column] = value.Text(), value.IsNumber()
				}
			}
			job.Tick()
			t.Rows = append(t.Rows, row)
		}
	})
}

// pointPosition returns the x and y of a Point, or of a MultiPoint that holds just one.
func pointPosition(geometry pyjson.Value) (position []string, err error) {
	coordinates := geometry.Get("coordinates")
	switch kind := geometry.Get("type").Text(); kind {
	case "":
		return nil, fmt.Errorf("the feature has no geometry; give it a point or delete it")
	case "Point":
	case "MultiPoint":
		for i, point := range coordinates.Items() {
			if coordinates = point; i > 0 {
				return nil, fmt.Errorf("the feature has several points; make a feature of each")
			}
		}
	default:
		return nil, fmt.Errorf("the feature is a %.40s, and must be a Point; a GIS can give its centroid", kind)
	}
	for i, number := range coordinates.Items() {
		if i < 2 && number.IsNumber() {
			position = append(position, number.Text())
		}
	}
	if len(position) < 2 {
		return nil, fmt.Errorf("the point needs two numbers as its coordinates")
	}
	return position, nil
}

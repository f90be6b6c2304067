package layer

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/adjacency"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// Graph returns a vertex for each feature and an edge for each pair of
// neighbours. The ids come from the attribute idName, or are the rows if it is
// empty. Notes start with path.
func (l *Layer) Graph(path, idName string, rule adjacency.Rule) *graphs.Graph {
	switch {
	case l.hasPolygons:
	case len(l.mixed) > 0:
		work.Abort(ErrPointsOrLines)
	case l.Len() == 0:
		Failf("it has no features")
	default:
		Failf("none of its features has a polygon")
	}
	columns, renamed := l.columns()
	ids := l.ids(columns, idName)
	edges, overlaps := adjacency.Find(l.job, l.shapes, rule)
	g, err := bounded.Graph(l.job, ids, edges, append(columns, l.positions(path, columns)...), nil).WithShapes(l.shapes)
	work.Must(err)
	l.note(path, "renamed %s with a blank or repeated name", "attribute", renamed)
	l.report(path, g, overlaps)
	return g.WithFrame(l.Frame())
}

func (l *Layer) ids(columns []*graphs.Column, name string) []string {
	ids := bounded.Make[string](l.job, l.Len())
	if name == "" {
		for i, row := range l.rows {
			ids[i] = strconv.Itoa(row)
		}
		return ids
	}
	column := find(columns, name)
	if column == nil {
		var names []string
		for _, c := range columns {
			names = append(names, c.Name())
		}
		Failf("it has no attribute %q for id=; it has %s", name, prose.Quoted(names, 60))
	}
	const wayOut = "name another attribute in id=, or leave id= out to number the features from 1"
	var empty []int
	for i := range ids {
		l.job.Tick()
		ids[i] = strings.TrimSpace(column.Text(i))
		// A table of reals spells the code 19127 as 19127.000.
		if whole, fraction, _ := strings.Cut(ids[i], "."); column.Numeric() && whole != "" && strings.Trim(fraction, "0") == "" {
			ids[i] = whole
		}
		if ids[i] == "" {
			empty = append(empty, l.rows[i])
		}
	}
	if len(empty) > 0 {
		Failf("the id %q is empty in %s; fill it in, %s", column.Name(), features(empty), wayOut)
	}
	seen := bounded.Map[string, bool](l.job, len(ids))
	for _, repeated := range ids {
		if l.job.Tick(); !seen[repeated] {
			seen[repeated] = true
			continue
		}
		var rows []int
		for k, id := range ids {
			if id == repeated {
				rows = append(rows, l.rows[k])
			}
		}
		Failf("%s have the same %s, %q; dissolve them into one, %s", features(rows), column.Name(), repeated, wayOut)
	}
	return ids
}

// FindName prefers the exact name to one in another letter case, and returns -1 for neither.
func FindName(names []string, want string) int {
	found := -1
	for i, name := range names {
		if name == want || found < 0 && strings.EqualFold(name, want) {
			found = i
		}
	}
	return found
}

func find(columns []*graphs.Column, name string) *graphs.Column {
	if i := FindName(words(columns, (*graphs.Column).Name), name); i >= 0 {
		return columns[i]
	}
	return nil
}

func features(rows []int) string {
	if len(rows) == 1 {
		return fmt.Sprint("feature ", rows[0])
	}
	return "features " + prose.List(words(rows, strconv.Itoa), notes.MostNamed)
}

func words[T any](items []T, word func(T) string) []string {
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = word(item)
	}
	return list
}

// positions returns the columns x and y, unless the file has its own.
func (l *Layer) positions(path string, columns []*graphs.Column) []*graphs.Column {
	if x, y := find(columns, graphs.X), find(columns, graphs.Y); x != nil || y != nil {
		if x == nil || y == nil {
			work.Note(l.job.Context(), "%s has only one of the attributes x and y, so its units get no position; rename that attribute to give them one", path)
		}
		return nil
	}
	xs, ys := bounded.Make[string](l.job, l.Len()), bounded.Make[string](l.job, l.Len())
	for i, shape := range l.shapes {
		l.job.Tick()
		if len(shape) > 0 {
			p := Representative(shape)
			xs[i], ys[i] = decimal(p.X), decimal(p.Y)
		}
	}
	return []*graphs.Column{graphs.NewColumn(graphs.X, xs), graphs.NewColumn(graphs.Y, ys)}
}

// decimal drops the last digits of a computed coordinate, which are noise.
func decimal(x float64) string { return strconv.FormatFloat(x+0, 'g', 13, 64) }

// report notes whatever a user would otherwise miss.
func (l *Layer) report(path string, g *graphs.Graph, overlaps []graphs.Edge) {
	var bare, islands []int
	for v, shape := range l.shapes {
		if len(shape) == 0 {
			bare = append(bare, v)
		} else if len(g.Arcs(v)) == 0 {
			islands = append(islands, v)
		}
	}
	id := func(v int) string { return strconv.Quote(g.ID(v)) }
	l.note(path, "skipped %s marked as deleted", "row", words(l.deleted, strconv.Itoa))
	l.note(path, "dropped the points and lines of %s", "unit", words(l.mixed, id))
	l.note(path, "dropped rings of fewer than three points from %s", "unit", words(l.collapsed, id))
	l.note(path, "kept %s without geometry, and so without a neighbour", "unit", words(bare, id))
	l.note(path, "kept %s without a neighbour", "island", words(islands, id))
	l.note(path, "took %s of overlapping units for neighbours", "pair", words(overlaps, func(e graphs.Edge) string {
		return "[" + id(e.U) + ", " + id(e.V) + "]"
	}))
}

// note lists any items, after a deed that has a place for their count.
func (l *Layer) note(path, deed, noun string, items []string) {
	notes.List(l.job.Context(), path, items, deed, noun, noun+"s")
}

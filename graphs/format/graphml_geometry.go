package format

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/internal/work"
)

// geometryColumn is where OSMnx writes the shape of a street, as well-known text.
const geometryColumn = "geometry"

// bend gives the links the bends of their column of lines, if they have that and the vertices have coordinates.
func (l *loaded) bend(job *work.Job, path string) {
	links := l.table()
	column, err := links.column(geometryColumn)
	if err != nil {
		return
	}
	places := locate(job, l.graph).points
	if places == nil {
		return
	}
	bends := bounded.Make[[]graphs.Point](job, links.n)
	var straight []string
	for e := range bends {
		job.Tick()
		if column.Text(e) == "" {
			continue
		}
		line := parseLineString(job, column.Text(e))
		if !alignLine(line, places[links.ends(e).U], places[links.ends(e).V]) {
			straight = bounded.Append(job, straight, links.name(e))
			continue
		}
		bends[e] = line[1 : len(line)-1]
	}
	notes.List(job.Context(), path, straight, "kept %s straight, since the geometry is no LINESTRING from end to end", "edge", "edges")
	if l.links != nil {
		l.links = bounded.WithLinkBends(job, l.links, bends)
	} else {
		l.graph = bounded.WithBends(job, l.graph, bends)
	}
}

// parseLineString reads a line such as LINESTRING (1 2, 3 4), without its heights and measures. It returns nil for any other text.
func parseLineString(job *work.Job, text string) (line []graphs.Point) {
	kind, rest, _ := strings.Cut(text, "(")
	body, closed := strings.CutSuffix(rest, ")")
	if !closed || strings.TrimRight(strings.ToUpper(kind), " ZM") != "LINESTRING" {
		return nil
	}
	for position := range strings.SplitSeq(body, ",") {
		job.Tick()
		numbers := strings.Fields(position)
		if len(numbers) < 2 || len(numbers) > 4 {
			return nil
		}
		x, xErr := strconv.ParseFloat(numbers[0], 64)
		y, yErr := strconv.ParseFloat(numbers[1], 64)
		p := graphs.Point{X: x, Y: y}
		if xErr != nil || yErr != nil || !layer.InRange(p) {
			return nil
		}
		line = bounded.Append(job, line, p)
	}
	return line
}

// alignLine turns a line to run from u to v, and reports whether it then does.
// Its ends may miss by a tenth of its length, since writers round them.
func alignLine(line []graphs.Point, u, v graphs.Point) bool {
	if len(line) < 2 {
		return false
	}
	apart := func(p, q graphs.Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }
	first, last := line[0], line[len(line)-1]
	forward, backward := apart(first, u)+apart(last, v), apart(first, v)+apart(last, u)
	if backward < forward {
		slices.Reverse(line)
	}
	length := 0.0
	for i := 1; i < len(line); i++ {
		length += apart(line[i-1], line[i])
	}
	return min(forward, backward) <= length/10
}

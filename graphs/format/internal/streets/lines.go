package streets

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/internal/crs"
	"github.com/kuwari/kuwari/internal/work"
)

// A drawing is the centre lines of roads. Points with equal coordinates are one node.
type drawing struct {
	job    *work.Job
	path   string
	layer  *layer.Layer
	ruler  crs.Ruler
	points []graphs.Point // of the nodes
	lines  []line
}

type line struct {
	feature int32
	nodes   []int32
}

// FromLines returns the graph of a layer of centre lines. It has a vertex where
// a line ends or meets another, and each edge has the attributes of its line.
// Of the options, Population, Keep and Lengths apply.
func FromLines(job *work.Job, path string, l *layer.Layer, options Options) *graphs.Graph {
	work.Must(options.check())
	if options.Population == "buildings" {
		layer.Failf(`Options.Population = "buildings" needs OpenStreetMap; add people to a file of lines with format.Place`)
	}
	d := &drawing{job: job, path: path, layer: l, ruler: l.Ruler()}
	d.readLines()
	d.joinEnds()
	n := d.network(true)
	d.noteUnjoined(n)
	isEnd := bounded.Make[bool](job, len(d.points))
	for _, l := range d.lines {
		isEnd[l.nodes[0]], isEnd[l.nodes[len(l.nodes)-1]] = true, true
	}
	roads := simple(job, n.roads(job, d.between, func(node int32) bool { return isEnd[node] }), false)
	if len(roads) == 0 {
		layer.Failf("none of its lines has two different points")
	}
	if !d.ruler.Metres {
		work.Note(job.Context(), "%s: the lengths are in the unit of its coordinates, which is unknown; Options.CRS names their system", path)
	}
	count := 0
	course := course{
		nodes: len(d.points),
		id:    func(int32) string { count++; return strconv.Itoa(count) },
		point: func(node int32) graphs.Point { return d.points[node] },
		text:  d.ruler.Text,
	}
	if options.Lengths == "whole" {
		course.text = wholeMetres
	}
	g := course.graph(job, roads, d.attributes(n, roads)).WithFrame(l.Frame())
	if options.Keep != "all" {
		points, _ := g.Points()
		g = largest(job, path, g, func(v int) string { return placeName(points[v]) })
	}
	if people, wanted := map[string]string{"junctions": "1", "none": "0"}[options.Population]; wanted {
		var err error
		g, err = g.WithVertexColumns(graphs.NewColumn(graphs.Population, slices.Repeat([]string{people}, g.NumVertices())))
		work.Must(err)
	}
	return g
}

func (d *drawing) note(names []string, format, one, many string) {
	notes.List(d.job.Context(), d.path, names, format, one, many)
}

func placeName(p graphs.Point) string { return fmt.Sprintf("(%.9g, %.9g)", p.X, p.Y) }

func (d *drawing) name(feature int32) string { return strconv.Itoa(d.layer.Row(int(feature))) }

func (d *drawing) between(a, b int32) float64 {
	p, q := d.points[a], d.points[b]
	return d.ruler.Between(p.X, p.Y, q.X, q.Y)
}

func (d *drawing) readLines() {
	nodeAt := map[graphs.Point]int32{}
	var bare []string
	for feature := range int32(d.layer.Len()) {
		before := len(d.lines)
		for _, points := range d.layer.Lines(int(feature)) {
			nodes := bounded.Make[int32](d.job, len(points))
			for i, p := range points {
				d.job.Tick()
				node, known := nodeAt[p]
				if !known {
					node = int32(len(d.points))
					nodeAt[p], d.points = node, bounded.Append(d.job, d.points, p)
				}
				nodes[i] = node
			}
			if nodes = slices.Compact(nodes); len(nodes) > 1 {
				d.lines = bounded.Append(d.job, d.lines, line{feature, nodes})
			}
		}
		if len(d.lines) == before {
			bare = bounded.Append(d.job, bare, d.name(feature))
		}
	}
	d.layer.NoteDropped(d.path)
	d.note(bare, "skipped %s without a line", "feature", "features")
}

func (d *drawing) network(noteOverlaps bool) *network {
	n := newNetwork(d.job, len(d.points))
	var overlapping []string
	for _, l := range d.lines {
		overlaps := false
		for i := 1; i < len(l.nodes); i++ {
			d.job.Tick()
			isNew := n.add(d.job, l.feature, between(l.nodes[i-1], l.nodes[i]))
			overlaps = overlaps || !isNew
		}
		if overlaps && noteOverlaps {
			overlapping = bounded.Append(d.job, overlapping, d.name(l.feature))
		}
	}
	d.note(slices.Compact(overlapping), "merged the stretches where %s along an earlier one, whose attributes are kept", "feature runs", "features run")
	n.link(d.job)
	return n
}

// attributes gives each road those of its line. A line's own length is kept under another name, since the line may be cut.
func (d *drawing) attributes(n *network, roads []road) (columns []*graphs.Column) {
	own := d.layer.Columns(d.path)
	for _, c := range own {
		cells := bounded.Make[string](d.job, len(roads))
		for e, r := range roads {
			d.job.Tick()
			cells[e] = c.Text(int(n.wayOf[between(r.nodes[0], r.nodes[1])]))
		}
		name := c.Name()
		if strings.EqualFold(name, graphs.Length) {
			for slices.ContainsFunc(slices.Concat(own, columns), func(c *graphs.Column) bool { return c.Name() == name }) {
				name += "_"
			}
			work.Note(d.job.Context(), "%s: measured the lengths along the lines, and kept the attribute %q as %q", d.path, c.Name(), name)
		}
		if c.Numeric() {
			columns = append(columns, graphs.NewColumn(name, cells))
		} else {
			columns = append(columns, graphs.TextColumn(name, cells))
		}
	}
	return columns
}

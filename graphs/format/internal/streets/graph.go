package streets

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/internal/work"
)

// A course says where the nodes of roads lie, and how a graph writes them.
type course struct {
	nodes int
	id    func(node int32) string // is called once for each vertex, in order
	point func(node int32) graphs.Point
	text  func(length float64) string
}

func wholeMetres(length float64) string {
	return strconv.FormatFloat(max(1, math.Ceil(length)), 'f', 0, 64)
}

// graph has an edge for each road, with its bends, its length and the other columns. Its vertices have x and y.
func (c course) graph(job *work.Job, roads []road, ofRoads []*graphs.Column) *graphs.Graph {
	m := c.lay(job, roads, ofRoads)
	return bounded.WithBends(job, bounded.Graph(job, m.ids, m.edges, m.places, m.columns), m.bends)
}

// A streetMap is the parts of a graph, with an edge for each road.
type streetMap struct {
	ids             []string
	edges           []graphs.Edge
	places, columns []*graphs.Column
	bends           [][]graphs.Point
}

func (c course) lay(job *work.Job, roads []road, ofRoads []*graphs.Column) streetMap {
	isVertex := bounded.Make[bool](job, c.nodes)
	for _, r := range roads {
		for _, node := range r.ends() {
			isVertex[node] = true
		}
	}
	var ids, xs, ys []string
	vertexOf := bounded.Make[int32](job, c.nodes)
	for node := range int32(c.nodes) {
		if job.Tick(); isVertex[node] {
			p := c.point(node)
			vertexOf[node], ids = int32(len(ids)), bounded.Append(job, ids, c.id(node))
			xs, ys = bounded.Append(job, xs, strconv.FormatFloat(p.X, 'f', -1, 64)), bounded.Append(job, ys, strconv.FormatFloat(p.Y, 'f', -1, 64))
		}
	}
	edges, lengths := bounded.Make[graphs.Edge](job, len(roads)), bounded.Make[string](job, len(roads))
	bends := bounded.Make[[]graphs.Point](job, len(roads))
	for e, r := range roads {
		job.Tick()
		ends := r.ends()
		edges[e] = graphs.Edge{U: int(vertexOf[ends[0]]), V: int(vertexOf[ends[1]])}
		lengths[e], bends[e] = c.text(r.length()), c.bendsOf(job, r)
	}
	places := []*graphs.Column{graphs.NewColumn(graphs.X, xs), graphs.NewColumn(graphs.Y, ys)}
	ofRoads = slices.Insert(ofRoads, 0, graphs.NewColumn(graphs.Length, lengths))
	return streetMap{ids, edges, places, ofRoads, bends}
}

// bendsOf returns the inner nodes of a road, from the first of its ends to the second.
func (c course) bendsOf(job *work.Job, r road) []graphs.Point {
	bends := bounded.Make[graphs.Point](job, len(r.nodes)-2)
	for i := range bends {
		bends[i] = c.point(r.nodes[i+1])
	}
	if r.nodes[0] != r.ends()[0] {
		slices.Reverse(bends)
	}
	return bends
}

// largest returns the component with the most vertices, the first in a tie.
func largest(job *work.Job, path string, g *graphs.Graph, place func(v int) string) *graphs.Graph {
	size, bytes := g.NumVertices()+g.NumEdges(), bounded.GraphBytes(g.NumVertices(), g.NumEdges())
	components := bounded.Step(job, size, bytes/4, g.Components)
	if len(components) == 1 {
		return g
	}
	bounded.Sort(job, components, func(a, b []int) int { return len(b) - len(a) })
	var dropped []string
	for _, c := range components[1:] {
		job.Tick()
		dropped = append(dropped, fmt.Sprintf("%d junctions at %s", len(c), place(c[0])))
	}
	notes.List(job.Context(), path, dropped, `dropped %s off from the largest (Options.Keep = "all" keeps everything)`, "component cut", "components cut")
	return bounded.Step(job, size, 2*bytes, func() *graphs.Graph { return g.Subgraph(components[0]) })
}

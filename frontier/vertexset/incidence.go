package vertexset

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// WithVertices returns each member of a family of edges or arcs together with the vertices that it touches.
//
// Both are vertices of the graph with a new one in the middle of each edge. That has the edge's
// columns, and the id "a-b" with the ends' ids in rising order, or "a>b" for an arc. The second of
// some parallel links has "a-b#2".
func WithVertices(ctx context.Context, f *zdd.Family) (both *zdd.Family, err error) {
	g, ends, err := endsIn(f.Universe())
	if err != nil {
		return nil, err
	}
	divided, err := subdivided(f.Universe(), g, ends)
	if err != nil {
		return nil, err
	}
	err = work.Do(ctx, func(j *work.Job) {
		sp := &incidenceSpec{source: dd.Copy(j, door.Root(f))}
		items := sp.plan(g, ends)
		both, err = frontier.Build(ctx, frontier.Vertices{Graph: divided}, items, sp)
		work.Must(err)
	})
	return both, err
}

// subdivided returns g with a vertex for each link of a universe, after its own.
func subdivided(universe zdd.Universe, g *graphs.Graph, ends func(int) graphs.Edge) (*graphs.Graph, error) {
	var network graphs.Network
	links, columns := g.NumEdges(), g.EdgeColumns()
	switch u := universe.(type) {
	case frontier.Arcs:
		network = u.Digraph
	case frontier.Links:
		network = u.Multigraph
	}
	if network != nil {
		links, columns = network.NumLinks(), network.LinkColumns()
	}
	n := g.NumVertices()
	ids, halves := make([]string, n, n+links), make([]graphs.Edge, 0, 2*links)
	for v := range ids {
		ids[v] = g.ID(v)
	}
	for link := range links {
		e := ends(link)
		ids, halves = append(ids, middleID(network, link, ids[e.U], ids[e.V])), append(halves, graphs.Edge{U: e.U, V: n + link}, graphs.Edge{U: n + link, V: e.V})
	}
	divided, err := graphs.New(ids, halves)
	if err != nil {
		return nil, fmt.Errorf("an edge cannot be named by its ends, since %w", err)
	}
	return divided.WithFrame(g.Frame()).WithVertexColumns(stacked(g, columns, links, ends)...)
}

func middleID(network graphs.Network, link int, a, b string) string {
	id := min(a, b) + "-" + max(a, b)
	if network == nil {
		return id
	}
	if network.Directed() {
		id = a + ">" + b
	}
	if rank, of := network.Rank(link); of > 1 {
		id += "#" + strconv.Itoa(rank)
	}
	return id
}

// stacked returns the columns of the vertices and beneath them those of the links, which stand midway between their ends.
func stacked(g *graphs.Graph, onLinks []*graphs.Column, links int, ends func(int) graphs.Edge) (columns []*graphs.Column) {
	n := g.NumVertices()
	var names []string
	cells, texts := map[string][]string{}, map[string]bool{}
	fill := func(name string, first, count int, cell func(int) string) {
		if cells[name] == nil {
			names, cells[name] = append(names, name), make([]string, n+links)
		}
		for i := range count {
			cells[name][first+i] = cell(i)
		}
	}
	for _, c := range g.VertexColumns() {
		fill(c.Name(), 0, n, c.Stored)
		texts[c.Name()] = !c.Numeric()
	}
	for _, c := range onLinks {
		fill(c.Name(), n, links, c.Stored)
		texts[c.Name()] = texts[c.Name()] || !c.Numeric()
	}
	if points, _ := g.Points(); points != nil && cells[graphs.X] != nil && cells[graphs.Y] != nil {
		middle := func(a, b float64) string { return strconv.FormatFloat(a/2+b/2, 'f', -1, 64) }
		fill(graphs.X, n, links, func(i int) string { return middle(points[ends(i).U].X, points[ends(i).V].X) })
		fill(graphs.Y, n, links, func(i int) string { return middle(points[ends(i).U].Y, points[ends(i).V].Y) })
	}
	for _, name := range names {
		if texts[name] {
			columns = append(columns, graphs.TextColumn(name, cells[name]))
		} else {
			columns = append(columns, graphs.NewColumn(name, cells[name]))
		}
	}
	return columns
}

// incidenceSpec follows a diagram of links, and decides each vertex after its last link.
// It has a bit for each touched vertex that is still to be decided, and its last word is the node.
type incidenceSpec struct {
	source *dd.Layers
	steps  []incidenceStep
	words  int
}

type incidenceStep struct {
	level uint32 // of a link in the source, or 0 for a vertex
	bits  mask   // of the link's ends, or of the vertex
}

// plan fills the steps, and returns their items.
func (sp *incidenceSpec) plan(g *graphs.Graph, ends func(int) graphs.Edge) (items []int) {
	links := sp.source.Order.Items()
	steps := make([]frontier.Step, len(links))
	for i, link := range links {
		steps[i] = frontier.Step{Edge: link, Ends: [2]frontier.End{{Vertex: ends(link).U}, {Vertex: ends(link).V}}}
	}
	sweep := frontier.SweepOf(g, nil).Along(steps)
	sp.words = (sweep.Slots + 63) / 64
	for i, step := range sweep.Steps {
		items = append(items, g.NumVertices()+step.Edge)
		sp.steps = append(sp.steps, incidenceStep{uint32(len(links) - i), mask{}.with(step.Ends[0].Slot).with(step.Ends[1].Slot)})
		for _, end := range slices.DeleteFunc(step.Ends[:], func(end frontier.End) bool { return end.Left > 0 }) {
			items, sp.steps = append(items, end.Vertex), append(sp.steps, incidenceStep{bits: mask{}.with(end.Slot)})
		}
	}
	return items
}

func (sp *incidenceSpec) Root() frontier.State {
	if sp.source.Root == dd.Empty {
		return nil
	}
	return append(make(frontier.State, sp.words), uint64(sp.source.Root))
}

func (sp *incidenceSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	at, node, take := &sp.steps[step], &s[sp.words], branch == frontier.Take
	if at.level == 0 {
		touched := at.bits[0].meets(s)
		at.bits.clear(s)
		return take == touched
	}
	if take {
		at.bits.set(s)
	}
	*node = uint64(dd.Step(sp.source.Nodes, dd.Ref(*node), at.level, take))
	return *node != uint64(dd.Empty)
}

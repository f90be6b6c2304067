package kwd

import "github.com/kuwari/kuwari/graphs"

// The kinds of column.
const (
	textColumn = iota
	numberColumn
	columnKinds
)

// What a graph takes beyond its lists of ids and edges, roughly, in bytes.
const vertexBytes, edgeBytes = 64, 16

func writeGraph(w *writer, g *graphs.Graph) {
	w.section(graphTag, func() {
		w.count(g.NumVertices())
		for v := range g.NumVertices() {
			w.text(g.ID(v))
		}
		w.count(g.NumEdges())
		for e := range g.NumEdges() {
			w.count(g.Edge(e).U)
			w.count(g.Edge(e).V)
		}
		writeColumns(w, g.VertexColumns(), g.NumVertices())
		writeColumns(w, g.EdgeColumns(), g.NumEdges())
	})
	if hasGeometry(g) {
		writeGeometry(w, g)
	}
	if g.HasBends() {
		writeBends(w, g)
	}
	if len(g.ClosedEdges()) > 0 {
		writeClosed(w, g)
	}
}

func writeColumns(w *writer, columns []*graphs.Column, rows int) {
	w.count(len(columns))
	for _, c := range columns {
		w.text(c.Name())
		if c.Numeric() {
			w.Uint(numberColumn)
		} else {
			w.Uint(textColumn)
		}
		for row := range rows {
			w.text(c.Stored(row))
		}
	}
}

func readGraph(r *reader) (g *graphs.Graph) {
	r.section(graphTag, func() {
		ids := readList(r, r.count(), r.text)
		end := func() int { return r.below(len(ids), "the vertex at the end of an edge") }
		edges := readList(r, r.count(), func() graphs.Edge { return graphs.Edge{U: end(), V: end()} })
		r.job.Reserve(vertexBytes*int64(len(ids)) + edgeBytes*int64(len(edges)))
		var err error
		g, err = graphs.New(ids, edges)
		r.check(err)
		g = readColumns(r, g, len(ids), (*graphs.Graph).WithVertexColumns)
		g = readColumns(r, g, len(edges), (*graphs.Graph).WithEdgeColumns)
	})
	if r.tag == geometryTag {
		g = readGeometry(r, g)
	}
	if r.tag == bendsTag {
		g = readBends(r, g)
	}
	if r.tag == closedTag {
		g = readClosed(r, g)
	}
	return g
}

func readColumns[G any](r *reader, g G, rows int, with func(G, ...*graphs.Column) (G, error)) G {
	seen := map[string]bool{}
	for range r.count() {
		r.job.Check()
		name := r.text()
		if seen[name] {
			r.Damaged("the column %.40q is repeated", name)
		}
		seen[name] = true
		kind := r.below(columnKinds, "the kind of a column")
		cells := readList(r, rows, r.text)
		c := graphs.TextColumn(name, cells)
		if kind == numberColumn {
			c = graphs.NewColumn(name, cells)
			if !c.Numeric() {
				r.Damaged("the column %.40q should hold numbers, and holds text", name)
			}
		}
		var err error
		g, err = with(g, c)
		r.check(err)
	}
	return g
}

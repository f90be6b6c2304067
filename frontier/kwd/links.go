package kwd

import (
	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// writeNetwork writes the vertices as a graph without edges, and then the links. It returns how many there are.
func writeNetwork(w *writer, t tag, n graphs.Network) (items int) {
	writeGraph(w, withoutEdges(w.job, n.Simple()))
	w.section(t, func() {
		w.count(n.NumLinks())
		for link := range n.NumLinks() {
			w.count(n.Ends(link).U)
			w.count(n.Ends(link).V)
		}
		writeColumns(w, n.LinkColumns(), n.NumLinks())
		writeLines(w, n.NumLinks(), n.Bends)
	})
	return n.NumLinks()
}

// withoutEdges returns the vertices of g, with their columns and geometry.
func withoutEdges(job *work.Job, g *graphs.Graph) *graphs.Graph {
	job.Reserve(2 * vertexBytes * int64(g.NumVertices()))
	ids, shapes := make([]string, g.NumVertices()), make([]graphs.Shape, g.NumVertices())
	for v := range ids {
		job.Tick()
		ids[v], shapes[v] = g.ID(v), g.Shape(v)
	}
	bare, err := graphs.New(ids, nil)
	work.Must(err)
	bare, err = bare.WithVertexColumns(g.VertexColumns()...)
	work.Must(err)
	if g.HasShapes() {
		bare, err = bare.WithShapes(shapes)
		work.Must(err)
	}
	return bare.WithFrame(g.Frame())
}

// readNetwork reads the arcs or the parallel edges among the vertices of g.
func readNetwork(r *reader, g *graphs.Graph) (universe zdd.Universe, items int) {
	if g.NumEdges()+len(g.EdgeColumns())+len(g.ClosedEdges()) > 0 {
		r.Damaged("the graph before the section %s has edges or edge columns", r.tag)
	}
	if r.tag == arcsTag {
		d := readLinks(r, g, graphs.NewDigraph)
		return frontier.Arcs{Digraph: d}, d.NumArcs()
	}
	m := readLinks(r, g, graphs.NewMultigraph)
	return frontier.Links{Multigraph: m}, m.NumEdges()
}

func readLinks[N graphs.Network](r *reader, g *graphs.Graph, newNetwork func([]string, []graphs.Edge) (N, error)) (n N) {
	r.section(r.tag, func() {
		end := func() int { return r.below(g.NumVertices(), "the vertex at the end of a link") }
		links := readList(r, r.count(), func() graphs.Edge { return graphs.Edge{U: end(), V: end()} })
		r.job.Reserve(vertexBytes*int64(g.NumVertices()) + edgeBytes*int64(len(links)))
		ids := make([]string, g.NumVertices())
		for v := range ids {
			ids[v] = g.ID(v)
		}
		var err error
		n, err = newNetwork(ids, links)
		r.check(err)
		n, err = graphs.WithVerticesOf(n, g)
		r.check(err)
		n = readColumns(r, n, len(links), graphs.WithLinkColumns[N])
		bends, points := readLines(r, len(links))
		r.job.Reserve(mem.Bytes[graphs.Point](points + len(bends))) // The network copies them.
		n, err = graphs.WithLinkBends(n, bends)
		r.check(err)
	})
	return n
}

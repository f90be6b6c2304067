package format

import (
	"context"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/internal/work"
)

// LoadDirected is [Load] for a digraph. A row of a table is an arc as it is written, unless a column
// "oneway" says otherwise. An edge that its file calls undirected gives an arc each way, and OpenStreetMap's
// streets follow their one-way tags. Repeated arcs are merged. The files of a GIS are refused.
func LoadDirected(ctx context.Context, path string, options Options) (*graphs.Digraph, error) {
	return loadNetwork[*graphs.Digraph](ctx, path, options, linking{directed: true})
}

// LoadParallel is [Load] that keeps repeated edges, in the order of the file. In a directed
// file, two opposite arcs of one length are one edge. The files of a GIS are refused.
func LoadParallel(ctx context.Context, path string, options Options) (*graphs.Multigraph, error) {
	return loadNetwork[*graphs.Multigraph](ctx, path, options, linking{parallel: true})
}

// LoadDirectedParallel is [LoadDirected] that keeps repeated arcs, in the order of the file.
func LoadDirectedParallel(ctx context.Context, path string, options Options) (*graphs.Digraph, error) {
	return loadNetwork[*graphs.Digraph](ctx, path, options, linking{directed: true, parallel: true})
}

func loadNetwork[N graphs.Network](ctx context.Context, path string, options Options, wanted linking) (none N, _ error) {
	l, err := loadAs(ctx, path, options, wanted)
	if err != nil {
		return none, err
	}
	return graphs.WithVerticesOf(l.links.(N), l.graph)
}

// A linking says what a graph keeps of the links in a file. The zero one makes a simple undirected graph.
type linking struct{ directed, parallel bool }

func (k linking) isSimple() bool { return k == linking{} }

// loader names the function that asks for a linking other than the simple one.
func (k linking) loader() string {
	switch {
	case !k.directed:
		return "format.LoadParallel"
	case k.parallel:
		return "format.LoadDirectedParallel"
	}
	return "format.LoadDirected"
}

// pair returns what is equal for parallel links.
func (k linking) pair(e graphs.Edge) [2]int32 {
	if !k.directed && e.U > e.V {
		e = reversed(e)
	}
	return [2]int32{int32(e.U), int32(e.V)}
}

// build returns the graph or the network of some links.
func (k linking) build(job *work.Job, ids []string, links []graphs.Edge, onVertices, onLinks []*graphs.Column) *loaded {
	if k.isSimple() {
		return &loaded{graph: bounded.Graph(job, ids, links, onVertices, onLinks)}
	}
	return &loaded{bounded.Graph(job, ids, nil, onVertices, nil), bounded.Network(job, k.directed, ids, links, onLinks)}
}

// loaded is what a file holds. If that is a network, only the vertices of the graph count, with their columns and frame.
type loaded struct {
	graph *graphs.Graph
	links graphs.Network // nil for a simple undirected graph
}

// linking returns the least that keeps all of l.
func (l *loaded) linking() linking {
	if l.links == nil {
		return linking{}
	}
	k := linking{directed: l.links.Directed(), parallel: !l.links.Directed()}
	for link := 0; link < l.links.NumLinks() && !k.parallel; link++ {
		_, of := l.links.Rank(link)
		k.parallel = of > 1
	}
	return k
}

// equal compares l with what was read back from its file.
func (l *loaded) equal(back *loaded) (bool, error) {
	if l.links == nil {
		return l.graph.Equal(back.graph), nil
	}
	links, err := graphs.WithVerticesOf(back.links, back.graph)
	return err == nil && l.links.Equal(links), err
}

// A linkTable is the edges of a graph or the links of a network.
type linkTable struct {
	n       int
	ends    func(link int) graphs.Edge
	name    func(link int) string
	leaving func(v int) []graphs.Arc
	columns []*graphs.Column
	column  func(name string) (*graphs.Column, error)
}

func (l *loaded) table() linkTable {
	if n := l.links; n != nil {
		return linkTable{n.NumLinks(), n.Ends, n.LinkName, n.Leaving, n.LinkColumns(), n.LinkColumn}
	}
	g := l.graph
	return linkTable{g.NumEdges(), g.Edge, g.EdgeName, g.Arcs, g.EdgeColumns(), g.EdgeColumn}
}

package graphs

// Undirected is a [*Graph] or a [*Multigraph].
type Undirected interface {
	NumVertices() int
	NumEdges() int
	ID(v int) string
	Vertex(id string) (int, error)
	Edge(e int) Edge
	EdgeName(e int) string
	Arcs(v int) []Arc
	EdgeColumn(name string) (*Column, error)
	String() string
	Simple() *Graph
}

// Simple returns g, which is simple already.
func (g *Graph) Simple() *Graph { return g }

// A Multigraph is an undirected graph in which two vertices may have several
// edges. It has no loop. It is immutable and safe for concurrent use.
type Multigraph struct{ network }

var ofParallelEdges = linkage{parallel: true}

// NewMultigraph is [New] for edges that may be repeated.
func NewMultigraph(ids []string, edges []Edge) (*Multigraph, error) {
	return networkOf[*Multigraph](newGraph(ids, edges, ofParallelEdges))
}

// MultigraphFromLinks is [FromLinks] for links that may be repeated.
func MultigraphFromLinks(links []Link, vertices []string) (*Multigraph, error) {
	return networkOf[*Multigraph](fromLinks(links, vertices, ofParallelEdges))
}

// NumEdges returns the number of edges.
func (m *Multigraph) NumEdges() int { return m.NumLinks() }

// Edge returns the ends of edge e.
func (m *Multigraph) Edge(e int) Edge { return m.Ends(e) }

// EdgeName writes edge e as a script would: ["a", "b"], or ["a", "b", "#2"] for the second of several.
func (m *Multigraph) EdgeName(e int) string { return m.LinkName(e) }

// Arcs returns the edges at v, sorted by their other end and then by number. The caller must not change them.
func (m *Multigraph) Arcs(v int) []Arc { return m.Leaving(v) }

// EdgeColumn is [Graph.VertexColumn] for the edges.
func (m *Multigraph) EdgeColumn(name string) (*Column, error) { return m.LinkColumn(name) }

// String describes the multigraph by its size.
func (m *Multigraph) String() string { return "multi" + m.all.String() }

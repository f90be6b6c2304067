package graphs

import (
	"fmt"
	"sync"

	"github.com/kuwari/kuwari/internal/prose"
)

// A Digraph is a directed graph with columns of data. It has no loop, but may
// have parallel arcs. It is immutable and safe for concurrent use.
type Digraph struct {
	network
	reversed func() *Graph
}

var ofArcs = linkage{parallel: true, directed: true}

// NewDigraph returns a digraph without columns, whose arcs lead from U to V. An
// empty or repeated id and a loop are errors. The digraph keeps both slices.
func NewDigraph(ids []string, arcs []Edge) (*Digraph, error) {
	return networkOf[*Digraph](newGraph(ids, arcs, ofArcs))
}

// DigraphFromLinks is [FromLinks] for arcs, which may be repeated.
func DigraphFromLinks(links []Link, vertices []string) (*Digraph, error) {
	return networkOf[*Digraph](fromLinks(links, vertices, ofArcs))
}

func newDigraph(all *Graph) *Digraph {
	return &Digraph{newNetwork(all), sync.OnceValue(func() *Graph {
		back := &topology{linkage: ofArcs, ids: all.ids, edges: make([]Edge, len(all.edges))}
		for i, arc := range all.edges {
			back.edges[i] = Edge{arc.V, arc.U}
		}
		_ = back.link() // Valid arcs stay valid when they are turned round.
		return &Graph{topology: back}
	})}
}

// NumArcs returns the number of arcs.
func (d *Digraph) NumArcs() int { return d.NumLinks() }

// Arc returns the ends of arc i, which leads from U to V.
func (d *Digraph) Arc(i int) Edge { return d.Ends(i) }

// ArcName writes arc i as a script would: ["a", "b"], or ["a", "b", "#2"] for the second of several.
func (d *Digraph) ArcName(i int) string { return d.LinkName(i) }

// Out returns the arcs that leave v, sorted by their head. The caller must not change them.
func (d *Digraph) Out(v int) []Arc { return d.Leaving(v) }

// In returns the arcs that enter v, sorted by their tail, which is their To. The caller must not change them.
func (d *Digraph) In(v int) []Arc { return d.reversed().Arcs(v) }

// ArcColumn is [Graph.VertexColumn] for the arcs.
func (d *Digraph) ArcColumn(name string) (*Column, error) { return d.LinkColumn(name) }

// String describes the digraph by its size.
func (d *Digraph) String() string {
	return fmt.Sprintf("digraph of %s and %s", prose.Count(d.NumVertices(), "vertex", "vertices"), prose.Count(d.NumArcs(), "arc", "arcs"))
}

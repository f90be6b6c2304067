package frontier

import (
	"context"
	"fmt"

	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/zdd"
)

// Arcs is the universe of a digraph's arcs: item i is arc i. Digraphs with the
// same vertex ids and arcs have the same items, whatever their columns and the
// order of their rows. Parallel arcs are matched first with first, and so on.
type Arcs struct{ Digraph *graphs.Digraph }

// Len returns the number of items.
func (u Arcs) Len() int { return u.Digraph.NumArcs() }

// String describes the items.
func (u Arcs) String() string { return "the arcs of a " + u.Digraph.String() }

// Name writes an arc as a script would.
func (u Arcs) Name(item int) string { return u.Digraph.ArcName(item) }

// Merge returns u if the other universe is the arcs of the same digraph.
func (u Arcs) Merge(other zdd.Universe) (merged zdd.Universe, mine, theirs func(int) int) {
	if o, ok := other.(Arcs); ok {
		return mergeLinks(u, u.Digraph, o.Digraph)
	}
	return nil, nil, nil
}

// Cost returns an arc column as a cost. Each arc must have a number.
func (u Arcs) Cost(column string) (zdd.Cost, error) { return linkCost(u.Digraph, "arc ", column) }

// Links is the universe of a multigraph's edges: item e is edge e. Multigraphs
// have the same items where digraphs would have the same [Arcs].
type Links struct{ Multigraph *graphs.Multigraph }

// Len returns the number of items.
func (u Links) Len() int { return u.Multigraph.NumEdges() }

// String describes the items.
func (u Links) String() string { return "the edges of a " + u.Multigraph.String() }

// Name writes an edge as a script would.
func (u Links) Name(item int) string { return u.Multigraph.EdgeName(item) }

// Merge returns u if the other universe is the edges of the same multigraph.
func (u Links) Merge(other zdd.Universe) (merged zdd.Universe, mine, theirs func(int) int) {
	if o, ok := other.(Links); ok {
		return mergeLinks(u, u.Multigraph, o.Multigraph)
	}
	return nil, nil, nil
}

// Cost returns an edge column as a cost. Each edge must have a number.
func (u Links) Cost(column string) (zdd.Cost, error) { return linkCost(u.Multigraph, "edge ", column) }

func mergeLinks(u zdd.Universe, own, other graphs.Network) (merged zdd.Universe, mine, theirs func(int) int) {
	if own == other {
		return u, nil, nil
	}
	links, ok := other.LinksIn(own)
	if !ok {
		return nil, nil, nil
	}
	for i, link := range links {
		if link != i {
			return u, nil, func(item int) int { return links[item] }
		}
	}
	return u, nil, nil
}

func linkCost(n graphs.Network, noun, column string) (zdd.Cost, error) {
	c, err := n.LinkColumn(column)
	if err != nil {
		return nil, err
	}
	return columnCost(c, column, n.NumLinks(), func(link int) string { return noun + n.LinkName(link) })
}

// NewArcSweep is [NewSweep] for the arcs of a digraph. All arcs between two vertices are decided in a row.
func NewArcSweep(ctx context.Context, d *graphs.Digraph) (*Sweep, error) {
	return sweepLinks(ctx, d, Arcs{d})
}

// NewLinkSweep is [NewSweep] for a graph or a multigraph. Parallel edges are decided in a row.
func NewLinkSweep(ctx context.Context, g graphs.Undirected) (*Sweep, error) {
	switch g := g.(type) {
	case *graphs.Graph:
		return NewSweep(ctx, g)
	case *graphs.Multigraph:
		return sweepLinks(ctx, g, Links{g})
	}
	return nil, fmt.Errorf("a sweep needs a graph or a multigraph, not a %T", g)
}

// sweepLinks follows the order of the simple graph. Within a pair, arcs from the lesser id come first.
func sweepLinks(ctx context.Context, n graphs.Network, universe zdd.Universe) (*Sweep, error) {
	g := n.Simple()
	edges, err := order.Edges(ctx, g)
	if err != nil {
		return nil, err
	}
	links := make([]int, 0, n.NumLinks())
	add := func(u, v int) {
		for _, arc := range n.Between(u, v) {
			links = append(links, int(arc.Edge))
		}
	}
	for _, e := range edges {
		u, v := g.Edge(e).U, g.Edge(e).V
		if g.ID(u) > g.ID(v) {
			u, v = v, u
		}
		add(u, v)
		if n.Directed() {
			add(v, u)
		}
	}
	s := sweepAlong(g, links, n.Ends)
	s.links = universe
	return s, nil
}

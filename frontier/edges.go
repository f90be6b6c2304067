package frontier

import (
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/zdd"
)

// Edges is the universe of a graph's edges: item e is edge e. Graphs with the
// same vertex ids and edges have the same items, whatever their columns and
// the order of their rows.
type Edges struct{ Graph *graphs.Graph }

// EdgesOf returns the universe of a family of edge sets.
func EdgesOf(f *zdd.Family) (Edges, error) {
	u, ok := f.Universe().(Edges)
	if !ok {
		return u, fmt.Errorf("this needs sets of a graph's edges, and was given a family over %v", f.Universe())
	}
	return u, nil
}

// Len returns the number of items. [tdd.Family.Upward] ranges over them all.
func (u Edges) Len() int { return u.Graph.NumEdges() }

// String describes the items.
func (u Edges) String() string { return "the edges of a " + u.Graph.String() }

// Name writes an edge as a script would.
func (u Edges) Name(item int) string { return u.Graph.EdgeName(item) }

// Merge returns u if the other universe is the edges of the same graph.
func (u Edges) Merge(other zdd.Universe) (merged zdd.Universe, mine, theirs func(int) int) {
	o, ok := other.(Edges)
	if !ok {
		return nil, nil, nil
	}
	if u.Graph.SameEdges(o.Graph) {
		return u, nil, nil
	}
	vertices, ok := o.Graph.VerticesIn(u.Graph)
	if !ok || o.Graph.NumEdges() != u.Graph.NumEdges() {
		return nil, nil, nil
	}
	edges := make([]int, o.Graph.NumEdges())
	for e := range edges {
		ends := o.Graph.Edge(e)
		if edges[e], ok = u.Graph.EdgeBetween(vertices[ends.U], vertices[ends.V]); !ok {
			return nil, nil, nil
		}
	}
	return u, nil, func(item int) int { return edges[item] }
}

// Cost returns an edge column as a cost. Each edge must have a number.
func (u Edges) Cost(column string) (zdd.Cost, error) {
	c, err := u.Graph.EdgeColumn(column)
	if err != nil {
		return nil, err
	}
	return columnCost(c, column, u.Len(), func(e int) string { return "edge " + u.Name(e) })
}

// columnCost returns the n cells of a column as a cost. Errors call it by the name that it was asked for.
func columnCost(c *graphs.Column, column string, n int, describe func(item int) string) (zdd.Cost, error) {
	costs := make([]*big.Rat, n)
	for e := range costs {
		var ok bool
		if costs[e], ok = c.Number(e); !ok {
			return nil, fmt.Errorf("the %s of the %s is %q, which is not a number", column, describe(e), c.Text(e))
		}
	}
	return func(e int) *big.Rat { return costs[e] }, nil
}

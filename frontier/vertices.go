package frontier

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/zdd"
)

// Vertices is the universe of a graph's vertices: item v is vertex v. Graphs with the
// same vertex ids have the same items, whatever their edges, their columns and the order of their rows.
type Vertices struct{ Graph *graphs.Graph }

// Len returns the number of items.
func (u Vertices) Len() int { return u.Graph.NumVertices() }

// String describes the items.
func (u Vertices) String() string { return "the vertices of a " + u.Graph.String() }

// Name writes a vertex as a script would.
func (u Vertices) Name(item int) string { return strconv.Quote(u.Graph.ID(item)) }

// Merge returns u if the other universe is the vertices of a graph with the same ids.
func (u Vertices) Merge(other zdd.Universe) (merged zdd.Universe, mine, theirs func(int) int) {
	o, ok := other.(Vertices)
	if !ok {
		return nil, nil, nil
	}
	if u.Graph.SameEdges(o.Graph) {
		return u, nil, nil
	}
	vertices, ok := o.Graph.VerticesIn(u.Graph)
	if !ok {
		return nil, nil, nil
	}
	return u, nil, func(item int) int { return vertices[item] }
}

// Cost returns a vertex column as a cost. Each of the needed vertices must have a number, as the
// sites of a family must have a price. Any other vertex that lacks one costs 0.
func (u Vertices) Cost(column string, needed []int) (zdd.Cost, error) {
	c, err := u.Graph.VertexColumn(column)
	if err != nil {
		return nil, err
	}
	for _, v := range needed {
		if c.Text(v) == "" {
			return nil, fmt.Errorf("vertex %s has no %s; give it one with Graph.WithNumbers, 0 if it is free", u.Name(v), column)
		}
		if _, ok := c.Number(v); !ok {
			return nil, fmt.Errorf("the %s of vertex %s is %q, which is not a number", column, u.Name(v), c.Text(v))
		}
	}
	costs := make([]*big.Rat, u.Len())
	for v := range costs {
		var ok bool
		if costs[v], ok = c.Number(v); !ok {
			costs[v] = new(big.Rat)
		}
	}
	return func(v int) *big.Rat { return costs[v] }, nil
}

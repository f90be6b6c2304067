package subgraph

import (
	"context"
	"errors"
	"fmt"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
)

// A Shape says which sets of edges are the members of a family.
type Shape interface {
	request(ctx context.Context, g graphs.Undirected) request
}

// A directedShape also has a meaning for arcs.
type directedShape interface {
	directed(ctx context.Context, d *graphs.Digraph) request
}

// Define returns the sets of edges that have a shape, unbuilt. Parallel edges are different items, and two of them are a cycle.
func Define(ctx context.Context, g graphs.Undirected, shape Shape) (*frontier.Definition, error) {
	r := shape.request(ctx, g)
	r.g = g
	return r.define(ctx)
}

// ErrUndirected is the error of asking a digraph for a shape that only edges can have.
var ErrUndirected = errors.New("this needs an undirected graph")

// DefineDirected is [Define] for arcs. It takes a [Path], a [Cycle], a [Forest], [Degrees],
// or [Trees], which then grow away from the first terminal, or from any vertex.
func DefineDirected(ctx context.Context, d *graphs.Digraph, shape Shape) (*frontier.Definition, error) {
	directed, ok := shape.(directedShape)
	if !ok {
		return nil, fmt.Errorf("%w, and was given a %v", ErrUndirected, d)
	}
	r := directed.directed(ctx, d)
	r.d = d
	return r.define(ctx)
}

// Joined is the shape of [Connected].
type Joined struct{ Terminals []int }

func (s Joined) request(ctx context.Context, g graphs.Undirected) request {
	return connected(ctx, g.Simple(), s.Terminals)
}

package builtin

import (
	"context"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(graphTopic,
		&eval.Builtin{
			Signature: "digraph(arcs, vertices=, parallel=false)",
			Summary: "The directed graph of a list of arcs, each `[a, b]` or `[a, b, length]`, which leads from `a` to `b`. " +
				"The rest is as for `graph`. An arc may be repeated only with `parallel=true`.",
			Example: `d = digraph([["a", "b", 2.5], ["b", "a"], ["b", "c"]])
assert ["b", "c"] in edges(d) and not (["c", "b"] in edges(d))`,
			Run: buildDigraph,
		},
		&eval.Builtin{
			Signature: "undirected(g)",
			Summary: "The simple undirected graph beneath a digraph or a multigraph. Two vertices have one edge if anything joins them, " +
				"and it has the columns of the shortest link.",
			Example: `assert undirected(digraph([[0, 1, 5], [1, 0, 3]])) == graph([[0, 1, 3]])`,
			Run:     func(c *eval.Call) (eval.Value, error) { return graph{simpleArg(c)}, nil },
		},
	)
}

// An anyNetwork is a digraph or a multigraph as a value.
type anyNetwork interface {
	eval.Value
	network() graphs.Network
}

// digraph is a directed graph as a value.
type digraph struct{ *graphs.Digraph }

func (digraph) Type() string { return "digraph" }

func (d digraph) network() graphs.Network { return d.Digraph }

func (d digraph) Describe(context.Context) (string, error) {
	return describeGraph(d.String(), d.VertexColumns(), d.LinkColumns()), nil
}

func (d digraph) Equal(_ context.Context, other eval.Value) (bool, error) {
	e, ok := other.(digraph)
	return ok && d.Digraph.Equal(e.Digraph), nil
}

// multigraph is a graph with parallel edges as a value.
type multigraph struct{ *graphs.Multigraph }

func (multigraph) Type() string { return "multigraph" }

func (m multigraph) network() graphs.Network { return m.Multigraph }

func (m multigraph) Describe(context.Context) (string, error) {
	return describeGraph(m.String(), m.VertexColumns(), m.LinkColumns()), nil
}

func (m multigraph) Equal(_ context.Context, other eval.Value) (bool, error) {
	n, ok := other.(multigraph)
	return ok && m.Multigraph.Equal(n.Multigraph), nil
}

func networkValue(n graphs.Network) anyNetwork {
	if d, ok := n.(*graphs.Digraph); ok {
		return digraph{d}
	}
	return multigraph{n.(*graphs.Multigraph)}
}

// networkArg returns the argument "g" if it is a digraph or a multigraph, and otherwise nil.
func networkArg(c *eval.Call) graphs.Network {
	if n, ok := c.Arg("g").(anyNetwork); ok {
		return n.network()
	}
	return nil
}

// simpleArg returns the simple graph beneath the argument "g", for calls that concern only its vertices.
func simpleArg(c *eval.Call) *graphs.Graph {
	if n := networkArg(c); n != nil {
		return n.Simple()
	}
	return graphArg(c)
}

// makeNetwork is [makeGraph] for a digraph or a multigraph.
func makeNetwork(c *eval.Call, vertices int, build func() (graphs.Network, error)) anyNetwork {
	reserve(c, vertices, 2*vertexBytes) // The simple graph beneath takes as much again.
	return networkValue(must(work.DetachLarge(c.Context, vertices, build)))
}

func buildDigraph(c *eval.Call) (eval.Value, error) {
	ids, links := listedIDs(c), linksArg(c, "arcs")
	d := makeNetwork(c, len(ids)+len(links)/2, func() (graphs.Network, error) { return graphs.DigraphFromLinks(links, ids) })
	if !arg[bool](c, "parallel") {
		refuseRepeats(d.network(), 0)
	}
	return d, nil
}

// refuseRepeats fails if an arc, from the given one on, is parallel to an earlier one.
func refuseRepeats(d graphs.Network, from int) {
	for arc := from; arc < d.NumLinks(); arc++ {
		if k, _ := d.Rank(arc); k > 1 {
			fail("the arc [%q, %q] is repeated; to keep both, write parallel=true", d.ID(d.Ends(arc).U), d.ID(d.Ends(arc).V))
		}
	}
}

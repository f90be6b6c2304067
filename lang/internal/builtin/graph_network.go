package builtin

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/prose"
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
		refuseRepeats(d.network())
	}
	return d, nil
}

// refuseRepeats fails if an arc is parallel to another.
func refuseRepeats(d graphs.Network) {
	for arc := range d.NumLinks() {
		if k, _ := d.Rank(arc); k > 1 {
			fail("the arc [%q, %q] is repeated; to keep both, write parallel=true", d.ID(d.Ends(arc).U), d.ID(d.Ends(arc).V))
		}
	}
}

// columned is what graphs of every kind tell of their columns.
type columned interface {
	NumVertices() int
	ID(v int) string
	VertexColumns() []*graphs.Column
	Column(name string) (c *graphs.Column, onEdges bool, err error)
	Total(name string) (*big.Rat, error)
}

// columnedArg returns the argument "g", of any kind, and the columns on its edges or arcs.
func columnedArg(c *eval.Call) (g columned, onEdges []*graphs.Column) {
	if n := networkArg(c); n != nil {
		return n, n.LinkColumns()
	}
	return graphArg(c), graphArg(c).EdgeColumns()
}

// withVertices returns the argument "g" with the vertex columns of h, which was made from [simpleArg].
func withVertices(c *eval.Call, h *graphs.Graph) eval.Value {
	if n := networkArg(c); n != nil {
		return makeNetwork(c, n.NumVertices(), func() (graphs.Network, error) { return graphs.WithVerticesOf(n, h) })
	}
	return graph{h}
}

// addLinks notes the arcs that were there already, since a digraph is seldom meant to have parallel ones.
func addLinks(c *eval.Call, n graphs.Network, links []graphs.Link) eval.Value {
	result := makeNetwork(c, n.NumVertices(), func() (graphs.Network, error) { return graphs.WithLinks(n, links) })
	var repeats []string
	for more, arc := result.network(), n.NumLinks(); n.Directed() && arc < more.NumLinks(); arc++ {
		if k, _ := more.Rank(arc); k > 1 {
			repeats = append(repeats, more.LinkName(arc))
		}
	}
	if len(repeats) > 0 {
		work.Note(c.Context, "%s: added %s parallel to another: %s", c.Pos, prose.Count(len(repeats), "arc", "arcs"), prose.List(repeats, 10))
	}
	return result
}

// componentsArg returns the simple graph beneath the argument "g", which must be undirected.
func componentsArg(c *eval.Call) *graphs.Graph {
	if m, ok := c.Arg("g").(multigraph); ok {
		return m.Simple()
	}
	return graphArg(c)
}

// beneath returns the simple graph beneath a graph of any kind.
func beneath(x eval.Value) *graphs.Graph {
	if n, ok := x.(anyNetwork); ok {
		return n.network().Simple()
	}
	return x.(graph).Graph
}

package builtin

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// graph is a graph as a value.
type graph struct{ *graphs.Graph }

func (graph) Type() string { return "graph" }

func (g graph) Describe(context.Context) (string, error) {
	return describeGraph(g.String(), g.VertexColumns(), g.EdgeColumns()), nil
}

// describeGraph adds the names of a graph's columns to its size.
func describeGraph(size string, onVertices, onEdges []*graphs.Column) string {
	var names []string
	for _, column := range append(onVertices, onEdges...) {
		names = append(names, column.Name())
	}
	if len(names) == 0 {
		return size
	}
	return size + ", with " + prose.List(names, 12)
}

func (g graph) Equal(_ context.Context, other eval.Value) (bool, error) {
	h, ok := other.(graph)
	return ok && g.Graph.Equal(h.Graph), nil
}

func init() { accept("a vertex id, which is a text or an integer", eval.AsID) }

// graphArg returns the argument "g", which must be undirected and simple.
func graphArg(c *eval.Call) *graphs.Graph {
	switch c.Arg("g").(type) {
	case digraph:
		fail("this needs an undirected graph, and g is directed; undirected(g) joins the ends of each arc by one edge")
	case multigraph:
		fail("this needs a simple graph, and g keeps parallel links; undirected(g) merges them, and keeps the shortest")
	}
	return arg[graph](c, "g").Graph
}

// vertexArg returns the number of the vertex of g that an argument names.
func vertexArg(c *eval.Call, g *graphs.Graph, name string) int {
	return asVertex(c, g, name, c.Arg(name))
}

// asVertex is [vertexArg] for a value from inside an argument.
func asVertex(c *eval.Call, g *graphs.Graph, what string, x eval.Value) int {
	return must(g.Vertex(string(as[eval.ID](c, what, x))))
}

// weightArg returns the argument "weight" as [graphs.Graph.Weights] takes it.
func weightArg(c *eval.Call) string {
	x := c.Arg("weight")
	if x == nil {
		return graphs.Population
	}
	if name, ok := x.(eval.Text); ok && name != "" {
		return string(name)
	}
	if x != eval.Int(1) {
		fail("weight must be the name of a vertex column, or 1 to count vertices, not %s", mention(c, x))
	}
	return graphs.Unweighted
}

// toleranceArg returns the argument "tolerance", and notes one that looks like a percentage.
func toleranceArg(c *eval.Call) *big.Rat {
	tolerance := arg[*big.Rat](c, "tolerance")
	if tolerance != nil && tolerance.Cmp(big.NewRat(1, 1)) >= 0 {
		work.Note(c.Context, "%s: tolerance is a share, so %s lets a part weigh nothing; for %[2]s%%, write %s",
			c.Pos, exact.Text(tolerance), exact.Text(new(big.Rat).Quo(tolerance, big.NewRat(100, 1))))
	}
	return tolerance
}

// vertexValue returns the id of vertex v.
func vertexValue(g *graphs.Graph, v int) eval.Value { return eval.ID(g.ID(v)) }

// vertexList returns the ids of some vertices.
func vertexList(g *graphs.Graph, vertices []int) eval.Value {
	return listOf(vertices, func(v int) eval.Value { return vertexValue(g, v) })
}

// cellValue returns the value of a column's cell or of a zone's name.
func cellValue(text string, numeric bool) eval.Value {
	if numeric {
		if x, ok := exact.Parse(text); ok {
			return eval.Number(x)
		}
	}
	return eval.Text(text)
}

// vertexMapArg returns the ids and the values of an argument that is a map from vertices of g.
func vertexMapArg(c *eval.Call, g *graphs.Graph, name string) (ids []string, values []eval.Value) {
	m := arg[*eval.Map](c, name)
	seen := map[int]bool{}
	for _, key := range m.Keys() {
		v := asVertex(c, g, "a key of "+name, key)
		if seen[v] {
			fail("%s has vertex %q twice, as a number and as a text", name, g.ID(v))
		}
		seen[v], ids = true, append(ids, g.ID(v))
	}
	return ids, m.Values()
}

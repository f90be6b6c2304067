package builtin

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func setValues(c *eval.Call) (eval.Value, error) {
	g, name, values := graphArg(c), arg[string](c, "name"), arg[*eval.Map](c, "values")
	keys := values.Keys()
	reserve(c, len(keys), vertexBytes)
	onVertices, onEdges := hasColumnNamed(g.VertexColumns(), name), hasColumnNamed(g.EdgeColumns(), name)
	byEdge := slices.ContainsFunc(keys, isList) || len(keys) == 0 && onEdges && !onVertices
	switch {
	case byEdge && onVertices && !onEdges:
		fail("%q is a column of the vertices, and these values are for edges; give them another name", name)
	case !byEdge && onEdges && !onVertices:
		fail("%q is a column of the edges, so each key of values is written [a, b]", name)
	}
	if byEdge {
		describe := func(e int) string { return "the edge " + g.EdgeName(e) }
		return setter[int]{describe, (*graphs.Graph).WithEdgeNumbers, (*graphs.Graph).WithEdgeTexts}.set(c, g, name, edgesOfKeys(g, keys), values.Values()), nil
	}
	ids, _ := vertexMapArg(c, g, "values")
	describe := func(id string) string { return fmt.Sprintf("vertex %q", id) }
	return setter[string]{describe, (*graphs.Graph).WithNumbers, (*graphs.Graph).WithTexts}.set(c, g, name, ids, values.Values()), nil
}

func isList(x eval.Value) bool {
	_, ok := x.(*eval.List)
	return ok
}

func hasColumnNamed(columns []*graphs.Column, name string) bool {
	return slices.ContainsFunc(columns, func(c *graphs.Column) bool { return c.Name() == name })
}

// edgesOfKeys returns the edges that the keys of a map name.
func edgesOfKeys(g *graphs.Graph, keys []eval.Value) []int {
	if slices.ContainsFunc(keys, func(key eval.Value) bool { return !isList(key) }) {
		fail("values mixes vertices with edges; a column is on one or the other")
	}
	edges := must(items{Universe: frontier.Edges{Graph: g}}.findAll(eval.NewList(keys)))
	seen := make([]bool, g.NumEdges())
	for _, e := range edges {
		if seen[e] {
			fail("values has the edge %s twice; an edge is the same in either order", g.EdgeName(e))
		}
		seen[e] = true
	}
	return edges
}

// A setter writes a column on the vertices or on the edges, whose keys are of type K.
type setter[K comparable] struct {
	describe    func(K) string
	withNumbers func(*graphs.Graph, string, map[K]*big.Rat) (*graphs.Graph, error)
	withTexts   func(*graphs.Graph, string, map[K]string) (*graphs.Graph, error)
}

func (s setter[K]) set(c *eval.Call, g *graphs.Graph, name string, keys []K, values []eval.Value) graph {
	numbers, texts := map[K]*big.Rat{}, map[K]string{}
	for i, key := range keys {
		switch text, isText := values[i].(eval.Text); {
		case isText:
			texts[key] = string(text)
		case values[i] == eval.None:
			numbers[key] = nil
		default:
			numbers[key] = as[*big.Rat](c, fmt.Sprintf("the %s of %s", name, s.describe(key)), values[i])
		}
	}
	if len(numbers) > 0 || len(texts) == 0 {
		g = must(s.withNumbers(g, name, numbers))
	}
	if len(texts) == 0 {
		return graph{g}
	}
	g = must(s.withTexts(g, name, texts))
	if i := slices.IndexFunc(keys, func(key K) bool { return numbers[key] != nil }); i >= 0 {
		fail("values mixes texts with numbers, such as that of %s; a column holds one or the other", s.describe(keys[i]))
	}
	return graph{g}
}

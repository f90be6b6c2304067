package builtin

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func setValues(c *eval.Call) (eval.Value, error) {
	g, name, values := simpleArg(c), arg[string](c, "name"), arg[*eval.Map](c, "values")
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
		return setOnEdges(c, name, edgesOfKeys(c, keys), values.Values()), nil
	}
	ids, _ := vertexMapArg(c, g, "values")
	describe := func(id string) string { return fmt.Sprintf("vertex %q", id) }
	row := func(id string) int { return must(g.Vertex(id)) }
	s := setter[*graphs.Graph, string]{describe, (*graphs.Graph).VertexColumn, g.NumVertices(), row, (*graphs.Graph).WithNumbers, (*graphs.Graph).WithTexts}
	return withVertices(c, s.set(c, g, name, ids, values.Values())), nil
}

// setOnEdges writes a column on the edges or the arcs of the argument "g".
func setOnEdges(c *eval.Call, name string, edges []int, values []eval.Value) eval.Value {
	row := func(e int) int { return e }
	if n := networkArg(c); n != nil {
		describe := func(link int) string { return "the link " + n.LinkName(link) }
		s := setter[graphs.Network, int]{describe, graphs.Network.LinkColumn, n.NumLinks(), row, graphs.WithLinkNumbers[graphs.Network], graphs.WithLinkTexts[graphs.Network]}
		return networkValue(s.set(c, n, name, edges, values))
	}
	g := graphArg(c)
	describe := func(e int) string { return "the edge " + g.EdgeName(e) }
	s := setter[*graphs.Graph, int]{describe, (*graphs.Graph).EdgeColumn, g.NumEdges(), row, (*graphs.Graph).WithEdgeNumbers, (*graphs.Graph).WithEdgeTexts}
	return graph{s.set(c, g, name, edges, values)}
}

func isList(x eval.Value) bool {
	_, ok := eval.AsList(x)
	return ok
}

func hasColumnNamed(columns []*graphs.Column, name string) bool {
	return slices.ContainsFunc(columns, func(c *graphs.Column) bool { return c.Name() == name })
}

// edgesOfKeys returns the edges that the keys of a map name.
func edgesOfKeys(c *eval.Call, keys []eval.Value) []int {
	if slices.ContainsFunc(keys, func(key eval.Value) bool { return !isList(key) }) {
		fail("values mixes vertices with edges; a column is on one or the other")
	}
	kind := linkKindArg(c)
	edges := must(findAll(kind, keys))
	seen := make([]bool, kind.listed())
	for _, e := range edges {
		if n := networkArg(c); seen[e] && n != nil {
			fail("values has %s twice, written in two ways", n.LinkName(e))
		} else if seen[e] {
			fail("values has the edge %s twice; an edge is the same in either order", graphArg(c).EdgeName(e))
		}
		seen[e] = true
	}
	return edges
}

// A setter writes a column on the vertices or on the edges of a G, whose keys are of type K.
type setter[G any, K comparable] struct {
	describe    func(K) string
	column      func(G, string) (*graphs.Column, error)
	rows        int
	row         func(K) int
	withNumbers func(G, string, map[K]*big.Rat) (G, error)
	withTexts   func(G, string, map[K]string) (G, error)
}

// set writes the values, and notes any value that the column's one type turns into the other.
func (s setter[G, K]) set(c *eval.Call, g G, name string, keys []K, values []eval.Value) G {
	h := s.write(c, g, name, keys, values)
	before, err := s.column(g, name)
	if err != nil {
		return h // The column is new.
	}
	after, touched, wroteNumber := must(s.column(h, name)), map[int]bool{}, false
	for i, key := range keys {
		touched[s.row(key)], wroteNumber = true, wroteNumber || values[i].Type() == "number"
	}
	kept := 0
	for row := 0; row < s.rows && before.Numeric() != after.Numeric(); row++ {
		if !touched[row] && before.Text(row) != "" {
			kept++
		}
	}
	switch others := prose.Count(kept, "other value", "other values"); {
	case kept > 0 && after.Numeric():
		work.Note(c.Context, "%s: the column %q now holds only numbers, so its %s changed from text to number", c.Pos, name, others)
	case kept > 0:
		work.Note(c.Context, "%s: the column %q now holds texts, so its %s changed from number to text", c.Pos, name, others)
	case wroteNumber && !after.Numeric():
		work.Note(c.Context, "%s: the column %q holds texts, so these numbers are kept as texts; to have numbers, set all its values", c.Pos, name)
	}
	return h
}

func (s setter[G, K]) write(c *eval.Call, g G, name string, keys []K, values []eval.Value) G {
	numbers, texts := map[K]*big.Rat{}, map[K]string{}
	for i, key := range keys {
		switch text, isText := eval.AsText(values[i]); {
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
		return g
	}
	g = must(s.withTexts(g, name, texts))
	if i := slices.IndexFunc(keys, func(key K) bool { return numbers[key] != nil }); i >= 0 {
		fail("values mixes texts with numbers, such as that of %s; a column holds one or the other", s.describe(keys[i]))
	}
	return g
}

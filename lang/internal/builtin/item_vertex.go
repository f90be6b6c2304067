package builtin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/draw"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

// A vertex is an id that knows its graph, in whatever list it is.
type vertex struct {
	eval.ID
	as graphItem
}

func (v *vertex) item() *graphItem { return &v.as }

// vertexKind is the kind of a graph's vertices.
type vertexKind struct {
	anyKind
	vertices frontier.Vertices
}

func verticesOf(g *graphs.Graph) *vertexKind {
	vertices := frontier.Vertices{Graph: g}
	return &vertexKind{anyKind{vertices}, vertices}
}

func (k *vertexKind) find(x eval.Value) (int, error) {
	id, ok := eval.AsID(x)
	switch {
	case ok:
		return k.vertices.Graph.Vertex(string(id))
	case isList(x):
		return 0, errors.New("the items here are vertices, and this is a list; take vertices one at a time, or get sets of edges with induced(a)")
	}
	return 0, fmt.Errorf("the items here are vertices, whose ids are texts or integers, and this is %s", eval.Kind(x))
}

func (k *vertexKind) splitSign(x eval.Value) (unsigned eval.Value, minus bool, err error) {
	if unsigned, minus, err = k.anyKind.splitSign(x); err != nil {
		err = errors.New(`a signed vertex is written ["+", v] or ["-", v]`)
	}
	return unsigned, minus, err
}

func (k *vertexKind) value(v int) eval.Value {
	return &vertex{eval.ID(k.vertices.Graph.ID(v)), graphItem{kind: k, number: v}}
}

func (*vertexKind) nouns() (one, many string) { return "vertex set", "vertex sets" }

func (k *vertexKind) listed() int { return k.vertices.Len() }

// noteCombined says which map counts, where two have the same vertices and other edges.
func (k *vertexKind) noteCombined(ctx context.Context, other itemKind) {
	right, ok := other.(*vertexKind)
	if !ok {
		return
	}
	if same, _, _ := (frontier.Edges{Graph: k.vertices.Graph}).Merge(frontier.Edges{Graph: right.vertices.Graph}); same == nil {
		work.Note(ctx, "these vertex sets are on two maps with different edges; the result's edges, columns and pictures are those of the map on the left")
	}
}

func (k *vertexKind) namedCost(c *eval.Call, name string, of costed) pricing {
	return perItem(must(k.vertices.Cost(name, of.held(c))))
}

func (k *vertexKind) drawMember(p picture, set []int) error {
	if p.page {
		return p.explore(draw.Scene{Graph: k.vertices.Graph, ChosenVertices: append([]int{}, set...)})
	}
	return draw.Vertices(p.Context, p.w, k.vertices.Graph, set, p.options)
}

func (k *vertexKind) drawFamily(p picture, f family, _ string) error {
	if f.IsEmpty() {
		fail("the family is empty, so there is no set to map")
	}
	return k.drawShares(p, must(f.Marginals(p.Context)))
}

func (k *vertexKind) drawSketch(p picture, s sketch) error {
	return k.drawShares(p, must(s.Marginals(p.Context)))
}

func (k *vertexKind) drawShares(p picture, marginals map[int]*big.Rat) error {
	shares := make([]*big.Rat, k.vertices.Len())
	for v := range shares {
		shares[v] = cmp.Or(marginals[v], new(big.Rat))
	}
	if p.page {
		return p.explore(draw.Scene{Graph: k.vertices.Graph, VertexShares: shares})
	}
	return draw.VertexShares(p.Context, p.w, k.vertices.Graph, shares, p.options)
}

func (k *vertexKind) graph() (*graphs.Graph, error) { return k.vertices.Graph, nil }

func (*vertexKind) plan([]int) (anyPlan, error) {
	return nil, errors.New("a set of vertices is no plan, since it has no zones; to plan for some sites, give them a capacity with set")
}

// A vertexSet is a member of a family of vertices, as it is saved.
type vertexSet struct {
	graph    *graphs.Graph
	vertices []int
}

func (vertexSet) Type() string { return "set of vertices" }

func vertexWriter(write func(context.Context, io.Writer, *graphs.Graph, []int) error) func(context.Context, string, vertexSet) error {
	return streamed(func(s vertexSet, ctx context.Context, w io.Writer) error { return write(ctx, w, s.graph, s.vertices) })
}

// writtenVertices reports whether the first item of some sets is a vertex, and not an edge or an arc.
func writtenVertices(sets []*eval.List, signed bool) bool {
	i := slices.IndexFunc(sets, func(set *eval.List) bool { return len(set.Items()) > 0 })
	if i < 0 {
		return false
	}
	first := sets[i].Items()[0]
	if signed {
		first, _, _ = anyKind{}.splitSign(first)
	}
	_, ok := eval.AsID(first)
	return ok
}

// listedVertices returns the family of some lists of vertices.
func listedVertices(c *eval.Call, g *graphs.Graph, lists []*eval.List) *zdd.Family {
	kind, sets := verticesOf(g), make([][]int, len(lists))
	for i, list := range lists {
		sets[i] = must(findAll(kind, list.Items()))
	}
	return must(zdd.New(c.Context, kind.vertices, must(order.Vertices(c.Context, g)), sets))
}

// familyOfVertices is family(g, sets) for sets of vertices. One set of edges that lacks its brackets looks the same.
func familyOfVertices(c *eval.Call, g *graphs.Graph, lists []*eval.List) (eval.Value, error) {
	f := listedVertices(c, g, lists)
	if !slices.ContainsFunc(lists, func(list *eval.List) bool { _, err := edgesOf(g).find(list); return err != nil }) {
		work.Note(c.Context, "%s: each list is taken for a set of two vertices; for one set of edges write family(g, [edges]), and to mean vertices write vertex_sets(g, sets)", c.Pos)
	}
	return wrapFamily(f, nil)
}

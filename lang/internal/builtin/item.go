package builtin

import (
	"context"
	"errors"
	"fmt"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/frontier/partition"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

// An itemKind says how the items of a universe are read, printed, costed, drawn
// and saved. Each kind has a file of its own, and embeds [anyKind] for the rest.
type itemKind interface {
	// find returns the item that a value stands for.
	find(x eval.Value) (int, error)
	// splitSign reads an item that is written with a sign.
	splitSign(x eval.Value) (unsigned eval.Value, minus bool, err error)
	// checkFilter refuses an item that a user cannot have meant to filter by. Held reports whether some member has an item.
	checkFilter(item int, held func(item int) bool)

	// value returns what an item stands for.
	value(item int) eval.Value
	// signedNumber returns an item as a number with a sign, or nil if it cannot be written so.
	signedNumber(item int, minus bool) eval.Value
	// nouns returns what one member is called, and several.
	nouns() (one, many string)
	// listed returns how many items there are, or 0 if most could be in no member.
	listed() int
	// errEmpty is the error of asking an empty family for a member.
	errEmpty() error
	// noteCombined tells what a user should know of combining a family of this kind with one of another.
	noteCombined(ctx context.Context, other itemKind)

	// namedCost returns the cost of a name for some members.
	namedCost(c *eval.Call, name string, of costed) pricing

	drawMember(p picture, set []int) error
	// drawFamily is given the form "map", or "" to choose.
	drawFamily(p picture, f family, form string) error
	drawSketch(p picture, s sketch) error

	// graph returns the graph that the items are on.
	graph() (*graphs.Graph, error)
	// plan returns the plan that a member stands for, which is also how it is saved.
	plan(set []int) (anyPlan, error)
}

// kindOf returns the kind of a universe's items.
func kindOf(universe zdd.Universe) itemKind {
	switch u := universe.(type) {
	case frontier.Edges:
		return edgesOf(u.Graph)
	case frontier.Arcs:
		return arcsOf(u.Digraph)
	case frontier.Links:
		return linksOf(u.Multigraph)
	case frontier.Vertices:
		return verticesOf(u.Graph)
	case *evac.Pairs:
		return &pairKind{anyKind{u}, u}
	case *zdd.Plain:
		return &plainKind{anyKind{u}, u}
	}
	return anyKind{universe}
}

// kindMadeBy is kindOf for a family that the named constructor defined.
func kindMadeBy(constructor string, universe zdd.Universe) itemKind {
	if u, ok := universe.(frontier.Edges); ok && constructor == partition.Kind {
		return &partitionKind{edgesOf(u.Graph)}
	}
	return kindOf(universe)
}

// unknownItem is what find gives for a plain item that the universe lacks.
// That is no mistake: it is merely in no member.
const unknownItem = -1

// findAll returns the items that some values stand for.
func findAll(kind itemKind, xs []eval.Value) (set []int, err error) {
	set = make([]int, len(xs))
	for i, x := range xs {
		if set[i], err = kind.find(x); err != nil {
			return nil, err
		}
	}
	return set, nil
}

// A graphItem is an item that is written as two vertices, as a value. It knows
// its kind, and so its graph, in whatever list it is.
type graphItem struct {
	ends   *eval.List
	kind   itemKind
	number int
}

func newGraphItem(kind itemKind, number int, g *graphs.Graph, a, b int) graphItem {
	return graphItem{eval.NewList([]eval.Value{vertexValue(g, a), vertexValue(g, b)}), kind, number}
}

func (*graphItem) Type() string { return "list" }

func (it *graphItem) Plain() eval.Value { return it.ends }

func (it *graphItem) item() *graphItem { return it }

// itemOf returns the item that a value is, or nil.
func itemOf(x eval.Value) *graphItem {
	if it, ok := x.(interface{ item() *graphItem }); ok {
		return it.item()
	}
	return nil
}

// twoIDs reads a list of two vertex ids. Form says how that is written.
func twoIDs(x eval.Value, form string) (ids [2]eval.ID, err error) {
	list, ok := eval.AsList(x)
	switch {
	case !ok:
		return ids, fmt.Errorf("%s, and this is %s", form, eval.Kind(x))
	case len(list.Items()) > 0 && isList(list.Items()[0]):
		return ids, fmt.Errorf("%s, and this is a list of lists; take them one at a time, as in for x in xs { a = a.excluding(x) }", form)
	case len(list.Items()) != 2:
		return ids, fmt.Errorf("%s, and this list has length %d", form, len(list.Items()))
	}
	for i, item := range list.Items() {
		if ids[i], ok = eval.AsID(item); !ok {
			return ids, fmt.Errorf("%s, with vertex ids, and this holds %s", form, eval.Kind(item))
		}
	}
	return ids, nil
}

// twoVertices is twoIDs for vertices of a graph.
func twoVertices(g *graphs.Graph, x eval.Value, form string) (vertices [2]int, err error) {
	ids, err := twoIDs(x, form)
	for i := 0; i < len(ids) && err == nil; i++ {
		vertices[i], err = g.Vertex(string(ids[i]))
	}
	return vertices, err
}

// anyKind is what holds of the items of any universe.
type anyKind struct{ universe zdd.Universe }

func (anyKind) find(eval.Value) (int, error) { return unknownItem, nil }

func (anyKind) splitSign(x eval.Value) (unsigned eval.Value, minus bool, err error) {
	if pair, ok := eval.AsList(x); ok && len(pair.Items()) == 2 {
		if sign, _ := eval.AsText(pair.Items()[0]); sign == "+" || sign == "-" {
			return pair.Items()[1], sign == "-", nil
		}
	}
	return nil, false, errors.New(`a signed item on a graph is written ["+", [a, b]] or ["-", [a, b]]`)
}

func (anyKind) checkFilter(int, func(int) bool) {}

func (k anyKind) value(item int) eval.Value { return eval.Text(k.universe.Name(item)) }

func (anyKind) signedNumber(int, bool) eval.Value { return nil }

func (anyKind) nouns() (one, many string) { return "set", "sets" }

func (anyKind) listed() int { return 0 }

func (anyKind) errEmpty() error { return zdd.ErrEmpty }

func (anyKind) noteCombined(context.Context, itemKind) {}

func (k anyKind) namedCost(_ *eval.Call, name string, _ costed) pricing {
	fail("%v have no cost named %q; give a number or a map", k.universe, name)
	return pricing{}
}

func (k anyKind) drawMember(picture, []int) error {
	return fmt.Errorf("a member is drawn on its graph, and this is a set of %v", k.universe)
}

func (anyKind) drawFamily(p picture, f family, form string) error {
	if form == "" {
		return p.diagram(f)
	}
	requireMembers(f)
	return errNoMap
}

var errNoMap = errors.New(`as="map" is for evacuation plans and partitions, and this family is neither`)

func requireMembers(f family) {
	if f.IsEmpty() {
		fail("the family is empty, so there is no plan to map")
	}
}

func (anyKind) drawSketch(picture, sketch) error {
	return errors.New("a sketch is drawn as a map of evacuation plans or partitions, and this is of neither; draw a sample or a histogram of it")
}

func (k anyKind) graph() (*graphs.Graph, error) {
	return nil, fmt.Errorf("%v are on no graph", k.universe)
}

func (k anyKind) plan([]int) (anyPlan, error) {
	return nil, fmt.Errorf("a plan needs a member on a graph, and this is a set of %v", k.universe)
}

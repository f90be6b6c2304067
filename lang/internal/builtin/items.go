package builtin

import (
	"fmt"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

// items translates between the items of a universe and values. It is also
// their [eval.Normalizer].
type items struct {
	zdd.Universe
	// partitions says that the members made of them are partitions.
	partitions bool
}

// value returns what an item stands for.
func (it items) value(item int) eval.Value {
	switch u := it.Universe.(type) {
	case frontier.Edges:
		return edgeValue(u.Graph, item)
	case *evac.Pairs:
		vertex, shelter := u.Pair(item)
		return eval.NewList([]eval.Value{vertexValue(u.Graph(), vertex), vertexValue(u.Graph(), shelter)})
	case *zdd.Plain:
		return labelValue(u.Label(item))
	}
	return eval.Text(it.Name(item))
}

// nouns returns what one member is called, and several.
func (it items) nouns() (one, many string) {
	switch it.Universe.(type) {
	case frontier.Edges:
		if it.partitions {
			return "partition", "partitions"
		}
		return "edge set", "edge sets"
	case *evac.Pairs:
		return "plan", "plans"
	}
	return "set", "sets"
}

// unknownItem is what find gives for a plain item that the universe lacks.
// That is no mistake: it is merely in no member.
const unknownItem = -1

// find returns the item that x stands for.
func (it items) find(x eval.Value) (int, error) {
	switch u := it.Universe.(type) {
	case frontier.Edges:
		ends, err := twoVertices(u.Graph, x, "an edge is written [a, b]")
		if err != nil {
			return 0, err
		}
		if e, ok := u.Graph.EdgeBetween(ends[0], ends[1]); ok {
			return e, nil
		}
		return 0, fmt.Errorf("the graph has no edge [%q, %q]", u.Graph.ID(ends[0]), u.Graph.ID(ends[1]))
	case *evac.Pairs:
		pair, err := twoVertices(u.Graph(), x, "an item of a plan is written [vertex, shelter]")
		return u.Item(pair[0], pair[1]), err
	case *zdd.Plain:
		label, ok := labelOf(x)
		if !ok {
			return 0, fmt.Errorf("a plain item is a number or a text, not %s", eval.Kind(x))
		}
		if item, ok := u.Item(label); ok {
			return item, nil
		}
	}
	return unknownItem, nil
}

func twoVertices(g *graphs.Graph, x eval.Value, form string) (vertices [2]int, err error) {
	list, ok := x.(*eval.List)
	if !ok {
		return vertices, fmt.Errorf("%s, and this is %s", form, eval.Kind(x))
	}
	if len(list.Items()) > 0 && list.Items()[0].Type() == list.Type() {
		return vertices, fmt.Errorf("%s, and this is a list of lists; take them one at a time, as in for x in xs { a = a.excluding(x) }", form)
	}
	if len(list.Items()) != 2 {
		return vertices, fmt.Errorf("%s, and this list has length %d", form, len(list.Items()))
	}
	for i, item := range list.Items() {
		id, ok := idOf(item)
		if !ok {
			return vertices, fmt.Errorf("%s, with vertex ids, and this holds %s", form, eval.Kind(item))
		}
		if vertices[i], err = g.Vertex(string(id)); err != nil {
			return vertices, err
		}
	}
	return vertices, nil
}

// findAll returns the items of a list.
func (it items) findAll(list *eval.List) (set []int, err error) {
	set = make([]int, len(list.Items()))
	for i, x := range list.Items() {
		if set[i], err = it.find(x); err != nil {
			return nil, err
		}
	}
	return set, nil
}

func (it items) Normalize(x eval.Value) eval.Value {
	if item, err := it.find(x); err == nil && item != unknownItem {
		return it.value(item)
	}
	return x
}

func init() { accept("a number or a text", labelOf) }

func labelOf(x eval.Value) (zdd.Label, bool) {
	switch x := x.(type) {
	case eval.Text:
		return zdd.Text(string(x)), true
	case eval.Int:
		return zdd.Int(int64(x)), true
	}
	if number, ok := eval.AsNumber(x); ok {
		return zdd.Number(number), true
	}
	return zdd.Label{}, false
}

func labelValue(label zdd.Label) eval.Value {
	if number := label.Number(); number != nil {
		return eval.Number(number)
	}
	return eval.Text(label.String())
}

// A member is the origin of a list that came out of a family.
type member struct {
	items
	set []int
}

// member returns a set of items as a list that remembers them.
func (it items) member(set []int) eval.Value {
	return listOf(set, it.value).WithOrigin(member{it, set})
}

// members is member for many sets, which share the values of their items.
func (it items) members(c *eval.Call, sets [][]int) eval.Value {
	values := map[int]eval.Value{}
	value := func(item int) eval.Value {
		if values[item] == nil {
			values[item] = it.value(item)
		}
		return values[item]
	}
	return tabulate(c, len(sets), func(i int) eval.Value { return listOf(sets[i], value).WithOrigin(member{it, sets[i]}) })
}

func graphOf(c *eval.Call) (eval.Value, error) {
	var universe zdd.Universe
	switch x := c.Arg("x").(type) {
	case plan:
		return graph{x.Graph()}, nil
	case family:
		universe = x.Universe()
	case sketch:
		universe = x.Universe()
	case signedFamily:
		universe = x.Universe()
	case *eval.List:
		m, _ := x.Origin().(member)
		universe = m.Universe
	}
	switch u := universe.(type) {
	case frontier.Edges:
		return graph{u.Graph}, nil
	case *evac.Pairs:
		return graph{u.Graph()}, nil
	case nil:
		return nil, fmt.Errorf("x must be a family, a member or a plan, not %s", mention(c, c.Arg("x")))
	}
	return nil, fmt.Errorf("%v are on no graph", universe)
}

func (m member) plan() (plan, error) {
	switch u := m.Universe.(type) {
	case frontier.Edges:
		return plan{Plan: graphs.PlanOfEdges(u.Graph, m.set)}, nil
	case *evac.Pairs:
		p, err := u.Plan(m.set)
		return plan{Plan: p, rules: new(u.Rules())}, err
	}
	return plan{}, fmt.Errorf("a plan needs a member on a graph, and this is a set of %v", m.Universe)
}

package builtin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// A member is a set of items as a value. It is the list of them, and knows
// their kind even if there are none. Any other list of such items will do for one.
type member struct {
	list *eval.List
	kind itemKind
	set  []int
}

func (*member) Type() string { return "list" }

func (m *member) Plain() eval.Value { return m.list }

func (m *member) held(*eval.Call) []int { return m.set }

func (m *member) plan() (anyPlan, error) { return m.kind.plan(m.set) }

func newMember(kind itemKind, set []int) *member { return &member{listOf(set, kind.value), kind, set} }

// memberList returns a list of members, which share the values of their items.
func memberList(c *eval.Call, kind itemKind, sets [][]int) eval.Value {
	value := memoized(kind.value)
	return tabulate(c, len(sets), func(i int) eval.Value { return &member{listOf(sets[i], value), kind, sets[i]} })
}

func memoized(value func(int) eval.Value) func(int) eval.Value {
	values := map[int]eval.Value{}
	return func(item int) eval.Value {
		if values[item] == nil {
			values[item] = value(item)
		}
		return values[item]
	}
}

// kindAmong returns the kind of the first of some values that knows its own, or nil.
func kindAmong(xs []eval.Value) itemKind {
	for _, x := range xs {
		if it := itemOf(x); it != nil {
			return it.kind
		}
	}
	return nil
}

// memberOf returns the member that a value is, or that the items of a list make, or else nil.
func memberOf(x eval.Value) *member {
	switch x := x.(type) {
	case *member:
		return x
	case *eval.List:
		if kind := kindAmong(x.Items()); kind != nil {
			return memberWith(kind, x)
		}
	}
	return nil
}

// memberWith reads a list as a set of items of a kind.
func memberWith(kind itemKind, list *eval.List) *member {
	set, checked := make([]int, len(list.Items())), kind
	for i, x := range list.Items() {
		it := itemOf(x)
		if it != nil && it.kind == kind {
			set[i] = it.number
			continue
		}
		if it != nil && it.kind != checked {
			work.Must(checkSameLinks(kind, it.kind))
			work.Must(checkAlike(kind, it.kind))
			checked = it.kind
		}
		set[i] = must(kind.find(x))
	}
	slices.Sort(set)
	return &member{list, kind, slices.Compact(set)}
}

// checkAlike refuses items of two kinds in one member, unless it does not matter which kind it has.
func checkAlike(a, b itemKind) error {
	_, aPairs := a.(*pairKind)
	if _, bPairs := b.(*pairKind); aPairs != bPairs {
		return errors.New("this list mixes edges with [vertex, shelter] pairs")
	}
	if g, h := must(a.graph()), must(b.graph()); g != h && !g.Equal(h) {
		return errors.New("this list has items of two different graphs; choose one with best(family(g, [list]), 1)")
	}
	return nil
}

// savedForm returns the plan that a member is saved as, and any other value in its plain form.
func savedForm(c *eval.Call, x eval.Value) eval.Value {
	m := memberOf(x)
	if m == nil {
		return eval.Plain(x)
	}
	if k, ok := m.kind.(*vertexKind); ok {
		return vertexSet{k.vertices.Graph, m.set}
	}
	_, taken := x.(*member)
	if _, ofEdges := m.kind.(*edgeKind); ofEdges && !taken {
		work.Note(c.Context, "%s: a list of edges is saved as the plan of its components; for a row for each edge, save a map from edge to value", c.Pos)
	}
	return must(m.plan())
}

func graphOf(c *eval.Call) (eval.Value, error) {
	var kind itemKind
	switch x := c.NamedArg("x").(type) {
	case anyPlan:
		return graph{x.bare().Graph()}, nil
	case interface{ items() itemKind }:
		kind = x.items()
	default:
		m := memberOf(x)
		if m == nil {
			return nil, fmt.Errorf("x must be a family, a member or a plan, not %s", mention(c, x))
		}
		kind = m.kind
	}
	return graphValueOf(kind), nil
}

package builtin

import (
	"context"
	"fmt"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

func init() {
	declare(familyTopic,
		&eval.Builtin{
			Signature: "family(sets, items=)",
			Also:      "family(g, sets)",
			Summary: "The family of the listed sets of numbers and texts. `items` lists all that it is about, in the order of the diagram. " +
				"`family(g, sets)` makes a family of sets of a graph's edges, or of its vertices if the sets hold ids. " +
				"Families have the operators `|`, `&`, `-`, `^`, `*` (join), `/` and `%` (Minato's quotient and remainder), `==`, `<=` and `in`.",
			Example: `a = family([[1, 2], [3]])
assert [2, 1] in a and count(a | family([[4]])) == 3
assert count(family(grid(2, 2), [[[0, 1]], []])) == 2`,
			Run: makeFamily,
		},
		matching("restrict", (*zdd.Family).Restrict, tdd.Restrict, "The members of `a` that contain some member of `b`.",
			`assert family([[1, 2], [3]]).restrict(family([[1]])) == family([[1, 2]])
assert family([[1, 2], [1, 3]]).restrict(signed([[1, -2]])) == family([[1, 3]])`),
		matching("nonsupset", (*zdd.Family).Nonsupset, tdd.Nonsupset, "The members of `a` that contain no member of `b`.",
			`assert family([[1, 2], [3]]).nonsupset(family([[1]])) == family([[3]])
assert family([[1, 2], [1, 3]]).nonsupset(signed([[1, -2]])) == family([[1, 2]])`),
		combining("permit", (*zdd.Family).Permit, "The members of `a` that lie within some member of `b`.",
			`assert family([[1], [3]]).permit(family([[1, 2]])) == family([[1]])`),
		combining("nonsubset", (*zdd.Family).Nonsubset, "The members of `a` that lie within no member of `b`.",
			`assert family([[1], [3]]).nonsubset(family([[1, 2]])) == family([[3]])`),
		combining("join", (*zdd.Family).Join, "All unions of a member of `a` with a member of `b`. It is also written `a * b`.",
			`assert join(family([[1], [2]]), family([[3]])) == family([[1, 3], [2, 3]])`),
		combining("meet", (*zdd.Family).Meet, "All intersections of a member of `a` with a member of `b`.",
			`assert meet(family([[1, 2], [3]]), family([[1]])) == family([[1], []])`),
		deriving("minimal", (*zdd.Family).Minimal, "The members that contain no other.",
			`assert minimal(family([[1], [1, 2], [3]])) == family([[1], [3]])`),
		deriving("maximal", (*zdd.Family).Maximal, "The members that lie within no other.",
			`assert maximal(family([[1], [1, 2], [3]])) == family([[1, 2], [3]])`),
		deriving("hitting_sets", (*zdd.Family).HittingSets, "The minimal sets that meet every member.",
			`assert hitting_sets(family([[1], [2, 3]])) == family([[1, 2], [1, 3]])`),
		filtering("including", (*zdd.Family).Including, (*frontier.Definition).Including, "The members that hold an item.",
			`assert count(paths(grid(3, 3), 0, 8).including([0, 1])) == 6`),
		filtering("excluding", (*zdd.Family).Excluding, (*frontier.Definition).Excluding, "The members that lack an item. The items of evacuation plans are `[vertex, shelter]` pairs; to avoid a road, filter their `routes`.",
			`assert family([[1, 2], [3]]).excluding(1) == family([[3]])`),
	)
}

// deriving declares a built-in that makes a family of one other.
func deriving(name string, derive func(*zdd.Family, context.Context) (*zdd.Family, error), summary, example string) *eval.Builtin {
	return &eval.Builtin{
		Signature: name + "(a)", Summary: summary, Example: example,
		Run: func(c *eval.Call) (eval.Value, error) { return wrapFamily(derive(familyArg(c), c.Context)) },
	}
}

// filtering declares a built-in that chooses members by an item.
func filtering(name string, filter func(*zdd.Family, context.Context, int) (*zdd.Family, error), narrow func(*frontier.Definition, int) *frontier.Definition, summary, example string) *eval.Builtin {
	return &eval.Builtin{
		Signature: name + "(a, item)", Summary: summary, Example: example,
		Run: func(c *eval.Call) (eval.Value, error) {
			a := arg[family](c, "a")
			item := must(a.items().find(c.Arg("item")))
			a.items().checkFilter(item, func(own int) bool { return !must(a.Including(c.Context, own)).IsEmpty() })
			return a.narrowed(filter(a.Family, c.Context, item))
		},
		Narrows: true,
		Deferred: func(c *eval.Call) (eval.Value, error) {
			a := unbuiltArg(c, "a")
			item := must(a.items().find(c.Arg("item")))
			a.items().checkFilter(item, func(int) bool { return false })
			return unbuilt{narrow(a.Definition, item)}, nil
		},
	}
}

// combining declares a built-in that makes a family of two others.
func combining(name string, combine combination, summary, example string) *eval.Builtin {
	return &eval.Builtin{
		Signature: name + "(a, b)", Summary: summary, Example: example,
		Run: func(c *eval.Call) (eval.Value, error) {
			a, b := arg[family](c, "a"), arg[family](c, "b")
			return wrapFamily(a.combined(c.Context, combine, b))
		},
	}
}

// matching declares a built-in that chooses members by those of another family, which may be signed.
func matching(name string, plain combination, signed func(context.Context, *zdd.Family, *tdd.Family) (*zdd.Family, error), summary, example string) *eval.Builtin {
	return &eval.Builtin{
		Signature: name + "(a, b)", Example: example,
		Summary: summary + " `b` may be signed: a set contains a signed set if it holds its plus items and none of its minus items.",
		Run: func(c *eval.Call) (eval.Value, error) {
			a := arg[family](c, "a")
			if t, ok := c.Arg("b").(signedFamily); ok {
				return a.narrowed(signed(c.Context, a.Family, t.Family))
			}
			return a.narrowed(a.combined(c.Context, plain, arg[family](c, "b")))
		},
	}
}

// familyArg returns the argument "a".
func familyArg(c *eval.Call) *zdd.Family { return arg[family](c, "a").Family }

// leadingGraph returns the first argument of family or signed, if the call has the form that takes a graph.
func leadingGraph(c *eval.Call) (graph, bool) {
	if c.ByAlso {
		return as[graph](c, "g", c.Arg("sets")), true
	}
	g, ok := c.Arg("sets").(graph)
	return g, ok
}

func makeFamily(c *eval.Call) (eval.Value, error) {
	if kind, sets := leadingNetwork(c); kind != nil {
		return kind.family(c, sets)
	}
	if g, ok := leadingGraph(c); ok {
		if !given(c, "items") {
			fail("family(g, sets) needs a list of sets of edges")
		}
		lists := asList[*eval.List](c, "sets", c.Arg("items"))
		if writtenVertices(lists, false) {
			return familyOfVertices(c, g.Graph, lists)
		}
		universe := frontier.Edges{Graph: g.Graph}
		var sets [][]int
		for _, set := range lists {
			sets = append(sets, must(findAll(edgesOf(g.Graph), set.Items())))
		}
		return wrapFamily(zdd.New(c.Context, universe, must(order.Edges(c.Context, g.Graph)), sets))
	}
	return wrapFamily(zdd.Of(c.Context, labelSetsArg(c), listArg[zdd.Label](c, "items")))
}

// labelSetsArg returns the argument "sets" as lists of plain items.
func labelSetsArg(c *eval.Call) (sets [][]zdd.Label) {
	lists, listed := listArg[*eval.List](c, "sets"), 0
	for _, set := range lists {
		listed += len(set.Items())
	}
	reserve(c, listed, listedBytes)
	for i, set := range lists {
		sets = append(sets, asList[zdd.Label](c, fmt.Sprintf("sets[%d]", i), set))
	}
	return sets
}

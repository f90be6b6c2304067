package builtin

import (
	"fmt"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/lang/eval"
	"github.com/kuwari/kuwari/zdd"
)

func init() {
	declare(familyTopic,
		&eval.Builtin{
			Signature: "family(sets, items=)",
			Summary: "The family of the listed sets of numbers and texts. `items` lists all that it is about, in the order of the diagram. " +
				"`family(g, sets)` makes a family of sets of a graph's edges. " +
				"Families have the operators `|`, `&`, `-`, `==`, `<=` and `in`.",
			Example: `a = family([[1, 2], [3]])
assert [2, 1] in a and count(a | family([[4]])) == 3
assert count(family(grid(2, 2), [[[0, 1]], []])) == 2`,
			Run: makeFamily,
		},
		combining("restrict", (*zdd.Family).Restrict, "The members of `a` that contain some member of `b`.",
			`assert family([[1, 2], [3]]).restrict(family([[1]])) == family([[1, 2]])`),
		combining("nonsupset", (*zdd.Family).Nonsupset, "The members of `a` that contain no member of `b`.",
			`assert family([[1, 2], [3]]).nonsupset(family([[1]])) == family([[3]])`),
		combining("permit", (*zdd.Family).Permit, "The members of `a` that lie within some member of `b`.",
			`assert family([[1], [3]]).permit(family([[1, 2]])) == family([[1]])`),
	)
}

// combining declares a built-in that makes a family of two others.
func combining(name string, combine combination, summary, example string) *eval.Builtin {
	return &eval.Builtin{
		Signature: name + "(a, b)", Summary: summary, Example: example,
		Run: func(c *eval.Call) (eval.Value, error) {
			return wrapFamily(combine(familyArg(c), c.Context, arg[family](c, "b").Family))
		},
	}
}

// familyArg returns the argument "a".
func familyArg(c *eval.Call) *zdd.Family { return arg[family](c, "a").Family }

func makeFamily(c *eval.Call) (eval.Value, error) {
	if g, ok := c.Arg("sets").(graph); ok {
		if !given(c, "items") {
			fail("family(g, sets) needs a list of sets of edges")
		}
		universe := frontier.Edges{Graph: g.Graph}
		var sets [][]int
		for _, set := range asList[*eval.List](c, "sets", c.Arg("items")) {
			sets = append(sets, must(items{universe}.findAll(set)))
		}
		return wrapFamily(zdd.New(c.Context, universe, must(order.Edges(c.Context, g.Graph)), sets))
	}
	return wrapFamily(zdd.Of(c.Context, labelSetsArg(c), listArg[zdd.Label](c, "items")))
}

// labelSetsArg returns the argument "sets" as lists of plain items.
func labelSetsArg(c *eval.Call) (sets [][]zdd.Label) {
	for i, set := range listArg[*eval.List](c, "sets") {
		sets = append(sets, asList[zdd.Label](c, fmt.Sprintf("sets[%d]", i), set))
	}
	return sets
}

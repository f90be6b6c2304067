package builtin

import (
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/frontier/partition"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

func init() {
	declare(signedTopic,
		&eval.Builtin{
			Signature: "signed(sets, items=)",
			Also:      "signed(g, sets)",
			Summary: "The signed family of lists such as `[1, -2]`, in which each item has the sign of its number. " +
				"`items` lists all that it is about, as positive numbers in the order of the diagram. " +
				"`signed(g, sets)` makes one over a graph's edges, from lists of `[\"+\", [a, b]]` and `[\"-\", [a, b]]`, or over its vertices, with ids in their place. " +
				"Signed families have `count`, `nodes`, `members`, `save` and the operators `|`, `&`, `-`, `==`, `<=` and `in`.",
			Example: `t = signed([[1, -2], [1, -3], [-2, 3]])
assert [-2, 1] in t and count(t - signed([[1, -3]])) == 2
assert count(signed(grid(2, 2), [[["+", [0, 1]], ["-", [0, 2]]]])) == 1`,
			Run: makeSigned,
		},
		constructor(&eval.Builtin{
			Signature: `light_components(g, below, weight="population")`,
			Summary:   "The connected sets of edges, not empty, whose vertices together weigh less than `below`.",
			Example:   `assert count(light_components(grid(2, 2), below=4)) == 8`,
		}, func(c *eval.Call) recipe {
			return recipe2(c, partition.LightComponents, partition.DefineLightComponents, arg[*big.Rat](c, "below"), weightArg(c))
		}),
		&eval.Builtin{
			Signature: "with_cutsets(f)",
			Summary: "Each member of a family of edge sets with its minimal cutset, as a signed family: " +
				"its own edges have a plus sign, and every other edge that touches one of its vertices a minus sign.",
			Example: `t = with_cutsets(family(grid(1, 4), [[[0, 1]]]))
assert members(t) == [[["+", ["0", "1"]], ["-", ["1", "2"]]]]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return wrapSigned(partition.WithCutsets(c.Context, arg[family](c, "f").Family))
			},
		},
		&eval.Builtin{
			Signature: "upward(t)",
			Summary: "All sets that hold the plus items and none of the minus items of some member of a signed family. " +
				"They range over every item of `t`, or every edge of its graph. To filter a family, `restrict` and `nonsupset` take `t` itself.",
			Example: `assert upward(signed([[1, -2]], items=[1, 2, 3])) == family([[1], [1, 3]])`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return wrapFamily(arg[signedFamily](c, "t").Upward(c.Context))
			},
		},
	)
}

func makeSigned(c *eval.Call) (eval.Value, error) {
	if kind, sets := leadingNetwork(c); kind != nil {
		return listedSigned(c, kind.universe, kind.order(c), sets)
	}
	if g, ok := leadingGraph(c); ok {
		if !given(c, "items") {
			fail("signed(g, sets) needs a list of sets of signed edges")
		}
		lists := asList[*eval.List](c, "sets", c.Arg("items"))
		if writtenVertices(lists, true) {
			return listedSigned(c, frontier.Vertices{Graph: g.Graph}, must(order.Vertices(c.Context, g.Graph)), lists)
		}
		return listedSigned(c, frontier.Edges{Graph: g.Graph}, must(order.Edges(c.Context, g.Graph)), lists)
	}
	labels := listArg[zdd.Label](c, "items")
	for i, label := range labels {
		if !showsSign(label) {
			fail("items[%d] must be a number above 0, not %s", i, mention(c, labelValue(label)))
		}
	}
	sets := labelSetsArg(c)
	for i, set := range sets {
		for k, label := range set {
			x := label.Number()
			if x == nil || x.Sign() == 0 {
				fail("sets[%d][%d] must be a number other than 0, so that it has a sign, not %s", i, k, mention(c, labelValue(label)))
			}
			set[k] = zdd.Number(x.Abs(x))
		}
	}
	// The family without signs has the same universe and order.
	unsigned := must(zdd.Of(c.Context, sets, labels))
	return listedSigned(c, unsigned.Universe(), unsigned.Order(), listArg[*eval.List](c, "sets"))
}

func listedSigned(c *eval.Call, universe zdd.Universe, order []int, lists []*eval.List) (eval.Value, error) {
	sets := make([]tdd.Set, len(lists))
	for i, list := range lists {
		var err error
		if sets[i], err = findSigned(kindOf(universe), list); err != nil {
			return nil, fmt.Errorf("sets[%d]: %w", i, err)
		}
	}
	return wrapSigned(tdd.New(c.Context, universe, order, sets))
}

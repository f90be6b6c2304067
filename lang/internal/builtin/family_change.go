package builtin

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

func init() {
	declare(familyTopic,
		deriving("remove_one", (*zdd.Family).RemoveOne, "Every set that a member leaves when it loses one item. `flip(a, item)` changes a given item.",
			`assert remove_one(family([[1, 2], [3]])) == family([[1], [2], []])
assert flip(family([[1, 2], [3]]), 1) == family([[2], [1, 3]])`),
		overAllItems("add_one", (*zdd.Family).AddOne, "Every set that a member becomes when it gains one item: any of the graph's, or of a plain family's `items`.",
			`assert add_one(family([[1, 2], [3]])) == family([[1, 2, 3], [1, 3], [2, 3]])`),
		overAllItems("swap_one", (*zdd.Family).SwapOne, "Every set that a member becomes when it loses one item and gains another.",
			`assert swap_one(family([[1]], items=[1, 2, 3])) == family([[2], [3]])`),
		overAllItems("complements", (*zdd.Family).Complements, "For each member, the items that it lacks.",
			`assert complements(family([[1, 2], [3]])) == family([[3], [1, 2]])`),
		&eval.Builtin{
			Signature: "probability(a, p)",
			Summary: "The exact chance that a random set is a member. The set holds each item of the graph, or of a plain family's `items`, independently. " +
				"The chance `p` is one number, a column, or a map with a number for each item.",
			Example: `assert probability(family([[1], [1, 2]]), {1: 0.5, 2: 0.1}) == 0.5
assert probability(connected(grid(2, 2)), 0.9) == reliability(grid(2, 2), 0.9)`,
			Run: probability,
		},
	)
}

// overAllItems is deriving for a change that can bring in items which no member holds.
func overAllItems(name string, derive func(*zdd.Family, context.Context) (*zdd.Family, error), summary, example string) *eval.Builtin {
	b := deriving(name, derive, summary, example)
	run := b.Run
	b.Run = func(c *eval.Call) (eval.Value, error) {
		requireListed(arg[family](c, "a"))
		return run(c)
	}
	return b
}

// requireListed refuses a family whose universe has no list of items, for a call that ranges over them all.
func requireListed(a family) {
	if _, counted := a.Universe().(interface{ Len() int }); !counted {
		fail("this ranges over all items, such as a graph's edges or vertices, and %v have no such list", a.Universe())
	}
}

// flipItem is the second form of flip.
func flipItem(c *eval.Call, x, written eval.Value) (eval.Value, error) {
	if _, isPlan := x.(anyPlan); isPlan {
		fail("a chain needs a value for tolerance; the call is flip(p, steps, tolerance, …)")
	}
	a := as[family](c, "a", x)
	if label, plain := labelOf(written); plain && must(a.kind.find(written)) == unknownItem {
		a = must(wrapFamily(a.Union(c.Context, must(zdd.Of(c.Context, nil, []zdd.Label{label}))))).(family)
	}
	return wrapFamily(a.Flip(c.Context, must(a.kind.find(written))))
}

func probability(c *eval.Call) (eval.Value, error) {
	a := arg[family](c, "a")
	requireListed(a)
	chance := chanceArg(c, a.kind, a)
	p := must(a.Probability(c.Context, chance))
	// Whatever else the random set can hold, it must lack.
	lacks := func(name string, chance *big.Rat) {
		if err := exact.CheckChance(chance); err != nil {
			fail("the chance of %s %v", name, err)
		}
		p.Mul(p, new(big.Rat).Sub(big.NewRat(1, 1), chance))
	}
	ordered := make([]bool, a.kind.listed())
	for _, item := range a.Order() {
		ordered[item] = true
	}
	for item, is := range ordered {
		if !is {
			lacks(a.Universe().Name(item), chance(item))
		}
	}
	if m, ok := c.Arg("p").(*eval.Map); ok {
		for i, key := range m.Keys() {
			if must(a.kind.find(key)) == unknownItem {
				lacks(eval.Brief(c.Context, key), as[*big.Rat](c, "a probability", m.Values()[i]))
			}
		}
	}
	return eval.Number(p), nil
}

// chanceArg returns the argument "p" for each item.
func chanceArg(c *eval.Call, kind itemKind, of costed) zdd.Cost {
	switch p := c.Arg("p").(type) {
	case eval.Text:
		if p == cutEdges {
			fail("p must name a column of chances, and %q is a cost", string(p))
		}
		return kind.namedCost(c, string(p), of).each
	case *eval.Map:
		return mapped(c, kind, p, chances)
	}
	return flatCost(arg[*big.Rat](c, "p"))
}

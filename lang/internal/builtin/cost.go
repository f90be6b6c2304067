package builtin

import (
	"cmp"
	"math/big"

	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

// costed is one member or many.
type costed interface {
	// held returns items that include all those which the members hold.
	held(c *eval.Call) []int
}

// A manyMembers is a family, built or not, or a sketch.
type manyMembers interface {
	costed
	items() itemKind
}

// A pricing gives a member the cost base, plus that of each of its items.
type pricing struct {
	each zdd.Cost
	base *big.Rat
}

func perItem(each zdd.Cost) pricing { return pricing{each, new(big.Rat)} }

func flatCost(each *big.Rat) zdd.Cost { return func(int) *big.Rat { return each } }

// boundArg returns an argument that bounds a member's cost as a bound on that of its items, or nil.
func (p pricing) boundArg(c *eval.Call, name string) *big.Rat {
	if !given(c, name) {
		return nil
	}
	return new(big.Rat).Sub(arg[*big.Rat](c, name), p.base)
}

// familyCostArg returns the argument "cost" for the members of a family.
func familyCostArg(c *eval.Call, a manyMembers) pricing { return costArg(c, a.items(), a) }

// costArg returns the argument "cost" for some members. It aborts on an item that has none.
func costArg(c *eval.Call, kind itemKind, of costed) pricing {
	x := c.Arg("cost")
	if each, ok := eval.AsNumber(x); ok {
		return perItem(flatCost(each))
	}
	switch x := x.(type) {
	case eval.Text:
		return kind.namedCost(c, string(x), of)
	case *eval.Map:
		return perItem(mapped(c, kind, x, costs))
	}
	fail("cost must be a number, a map or a name, not %s", mention(c, x))
	return pricing{}
}

// A figure is what a map gives each item, as errors speak of it.
type figure struct{ one, many, advice string }

var (
	costs   = figure{"cost", "costs", "0 if it is free"}
	chances = figure{"probability", "probabilities", "1 if it always works"}
)

// mapped reads a map from items to numbers. The result aborts on an item that has none.
func mapped(c *eval.Call, kind itemKind, m *eval.Map, f figure) zdd.Cost {
	name := func(item int) string { return eval.Brief(c.Context, kind.value(item)) }
	numbers := map[int]*big.Rat{}
	for i, key := range m.Keys() {
		item := must(kind.find(key))
		number, ok := eval.AsNumber(m.Values()[i])
		if !ok {
			fail("the %s of %s must be a number, not %s", f.one, eval.Brief(c.Context, key), mention(c, m.Values()[i]))
		}
		if old := numbers[item]; item != unknownItem && old != nil && old.Cmp(number) != 0 {
			fail("the map gives %s two different %s", name(item), f.many)
		}
		numbers[item] = number
	}
	return func(item int) *big.Rat {
		if numbers[item] == nil {
			fail("the map has no %s for %s; give it one, %s", f.one, name(item), f.advice)
		}
		return numbers[item]
	}
}

// costOf is the built-in cost_of.
func costOf(c *eval.Call) (eval.Value, error) {
	m, list := memberOf(c.NamedArg("member")), arg[*eval.List](c, "member")
	if m == nil {
		m = memberByCosts(list, c.Arg("cost"))
	}
	if m == nil && (len(list.Items()) == 0 || isList(list.Items()[0])) {
		return eval.Number(writtenCost(c, list.Items())), nil
	}
	if m == nil {
		m = memberWith(kindOf(zdd.NewPlain(asList[zdd.Label](c, "member", list))), list)
	}
	cost := costArg(c, m.kind, m)
	sum := cost.each.Of(m.set)
	return eval.Number(sum.Add(sum, cost.base)), nil
}

// writtenCost returns the argument "cost" of edges or pairs that were written out, and so know no graph.
func writtenCost(c *eval.Call, xs []eval.Value) *big.Rat {
	x, sum := c.Arg("cost"), new(big.Rat)
	flat, isNumber := eval.AsNumber(x)
	byItem, isMap := x.(*eval.Map)
	switch _, isName := x.(eval.Text); {
	case !isNumber && !isMap && !isName:
		fail("cost must be a number, a map or a name, not %s", mention(c, x))
	case isName && (len(xs) > 0 || x == cutEdges):
		fail("this list does not know its graph; take a member from a family, such as best(family(g, [list]), 1)")
	case len(xs) == 0:
		return sum
	}
	const form = "an item is written [a, b]"
	written := map[[2]eval.ID]eval.Value{}
	for i := 0; isMap && i < len(byItem.Keys()); i++ {
		written[must(twoIDs(byItem.Keys()[i], form))] = byItem.Values()[i]
	}
	seen := map[[2]eval.ID]bool{}
	for _, item := range xs {
		ids := must(twoIDs(item, form))
		reversed := [2]eval.ID{ids[1], ids[0]}
		if seen[ids] {
			continue
		}
		seen[ids], seen[reversed] = true, true
		switch cost := cmp.Or(written[ids], written[reversed]); {
		case isNumber:
			sum.Add(sum, flat)
		case cost == nil:
			fail("the map has no cost for %s; give it one, %s", eval.Brief(c.Context, item), costs.advice)
		default:
			sum.Add(sum, as[*big.Rat](c, "the cost of "+eval.Brief(c.Context, item), cost))
		}
	}
	return sum
}

package builtin

import (
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/frontier/partition"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/zdd"
)

// cutEdges is the name of the cost of partitions.
const cutEdges = eval.Text("cut_edges")

// ordered is a family, built or not, or a sketch.
type ordered interface {
	Universe() zdd.Universe
	Order() []int
	items() items
}

// familyCostArg returns the argument "cost" for the members of a family, less the part that costBase gives.
func familyCostArg(c *eval.Call, a ordered) zdd.Cost {
	if _, ok := a.Universe().(frontier.Edges); !ok || c.Arg("cost") != cutEdges {
		return costArg(c, items{Universe: a.Universe()}, a.Order())
	}
	switch f, built := a.(family); {
	case a.items().partitions:
	case !built:
		fail(`the cost "cut_edges" is for partitions, and this family was not made by partitions(…)`)
	case !must(partition.AllPartitions(c.Context, f.Family)):
		fail(`the cost "cut_edges" is for partitions, and some member of this family lacks an edge inside a part`)
	}
	saved := big.NewRat(-1, 1)
	return func(int) *big.Rat { return saved }
}

// costBase returns what a member without items costs. Only the cut edges are then not 0, but all.
func costBase(c *eval.Call, a ordered) *big.Rat {
	if u, ok := a.Universe().(frontier.Edges); ok && c.Arg("cost") == cutEdges {
		return big.NewRat(int64(u.Graph.NumEdges()), 1)
	}
	return new(big.Rat)
}

// memberCost returns the argument "cost" of one member.
func memberCost(c *eval.Call, m member) eval.Value {
	if _, ok := m.Universe.(frontier.Edges); ok && c.Arg("cost") == cutEdges {
		return eval.Int(must(m.plan()).CutEdges())
	}
	return eval.Number(costArg(c, m.items, m.set).Of(m.set))
}

// costArg returns the argument "cost" for some items. The cost aborts on an item that has none.
func costArg(c *eval.Call, it items, set []int) zdd.Cost {
	x := c.Arg("cost")
	if each, ok := eval.AsNumber(x); ok {
		return func(int) *big.Rat { return each }
	}
	switch x := x.(type) {
	case eval.Text:
		return namedCost(c, it, set, string(x))
	case *eval.Map:
		return mappedCost(c, it, x)
	}
	fail("cost must be a number, a map or a name, not %s", mention(c, x))
	return nil
}

func mappedCost(c *eval.Call, it items, m *eval.Map) zdd.Cost {
	costs := map[int]*big.Rat{}
	for i, key := range m.Keys() {
		item := must(it.find(key))
		cost, ok := eval.AsNumber(m.Values()[i])
		if !ok {
			fail("the cost of %s must be a number, not %s", eval.Brief(c.Context, key), mention(c, m.Values()[i]))
		}
		if old := costs[item]; item != unknownItem && old != nil && old.Cmp(cost) != 0 {
			fail("the map gives %s two different costs", it.Name(item))
		}
		costs[item] = cost
	}
	return func(item int) *big.Rat {
		if costs[item] == nil {
			fail("the map has no cost for %s; give it one, 0 if it is free", it.Name(item))
		}
		return costs[item]
	}
}

func namedCost(c *eval.Call, it items, set []int, name string) zdd.Cost {
	switch u := it.Universe.(type) {
	case *evac.Pairs:
		switch name {
		case "distance":
			return must(u.Distance(c.Context, set))
		case "person_distance":
			return must(u.PersonDistance(c.Context, set))
		case "blocked":
			return must(u.Blocked(c.Context, set))
		}
		fail(`evacuation plans have the costs "distance", "person_distance" and "blocked", not %q`, name)
	case frontier.Edges:
		return must(u.Cost(name))
	}
	fail("%v have no cost named %q; give a number or a map", it.Universe, name)
	return nil
}

// memberArg returns the argument "member". A list that came from no family is taken as plain items.
func memberArg(c *eval.Call) member {
	list := arg[*eval.List](c, "member")
	if m, ok := list.Origin().(member); ok {
		return m
	}
	if len(list.Items()) > 0 {
		if _, ok := labelOf(list.Items()[0]); !ok {
			fail("this list does not know its graph; take a member from a family, such as best(family(g, [list]), 1)")
		}
	}
	it := items{Universe: zdd.NewPlain(asList[zdd.Label](c, "member", list))}
	set, err := it.findAll(list)
	work.Must(err)
	slices.Sort(set)
	return member{it, slices.Compact(set)}
}

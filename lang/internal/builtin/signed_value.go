package builtin

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/lang/internal/syntax"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

// signedFamily is a signed family as a value.
type signedFamily struct{ *tdd.Family }

func (signedFamily) Type() string { return "signed family" }

func (t signedFamily) items() items { return items{Universe: t.Universe()} }

// wrapSigned is the result of a built-in that makes a signed family.
func wrapSigned(t *tdd.Family, err error) (eval.Value, error) {
	if err != nil {
		return nil, err
	}
	return signedFamily{t}, nil
}

// members lists the first members.
func (t signedFamily) members(c *eval.Call, limit int) eval.Value {
	sets, values := must(t.Members(c.Context, limit)), map[int]eval.Value{}
	value := func(cell int) eval.Value {
		if values[cell] == nil {
			values[cell] = t.items().signedValue(cell)
		}
		return values[cell]
	}
	return tabulate(c, len(sets), func(i int) eval.Value { return listOf(cellsOf(sets[i]), value) })
}

func (t signedFamily) Describe(ctx context.Context) (string, error) {
	sets, err := t.Members(ctx, shownMembers+1)
	if err != nil {
		return "", err
	}
	cells, shown := make([][]int, len(sets)), make([]eval.Value, len(sets))
	for i, set := range sets {
		cells[i] = cellsOf(set)
	}
	for i := range shown {
		shown[i] = listOf(telling(cells[i], cells), t.items().signedValue)
	}
	if _, ok := t.Universe().(frontier.Edges); ok {
		return describeDiagram(ctx, t, t.Type(), "edge set", "edge sets", shown)
	}
	return describeDiagram(ctx, t, t.Type(), "set", "sets", shown)
}

// errMixedSigns is the error of == between the two kinds of family.
var errMixedSigns = errors.New("cannot compare a family with a signed family; upward(t) gives the sets that match a signed family")

func (t signedFamily) Equal(ctx context.Context, other eval.Value) (bool, error) {
	switch other := other.(type) {
	case signedFamily:
		return t.Family.Equal(ctx, other.Family)
	case family:
		return false, errMixedSigns
	}
	return false, nil
}

func (t signedFamily) Contains(_ context.Context, x eval.Value) (bool, error) {
	list, ok := x.(*eval.List)
	if !ok {
		return false, fmt.Errorf("a member of a signed family is a list, not %s", eval.Kind(x))
	}
	set, err := t.items().findSigned(list)
	return err == nil && t.Family.Contains(set), err
}

func (signedFamily) Operate(ctx context.Context, op syntax.Op, x, y eval.Value) (eval.Value, error) {
	a, isSigned := x.(signedFamily)
	b, ok := y.(signedFamily)
	if !isSigned || !ok {
		return nil, nil
	}
	switch op {
	case syntax.Pipe:
		return wrapSigned(a.Union(ctx, b.Family))
	case syntax.Ampersand:
		return wrapSigned(a.Intersect(ctx, b.Family))
	case syntax.Minus:
		return wrapSigned(a.Difference(ctx, b.Family))
	}
	return inclusion(ctx, op, a.Family, b.Family)
}

// cellsOf returns the items of a set with their signs, in the order of the items.
func cellsOf(set tdd.Set) []int {
	cells := slices.Concat(set.Plus, set.Minus)
	for i, item := range cells {
		cells[i], _ = dd.Cell(item, i >= len(set.Plus))
	}
	slices.Sort(cells)
	return cells
}

// showsSign reports whether a label can be written with a sign of its own.
func showsSign(label zdd.Label) bool {
	x := label.Number()
	return x != nil && x.Sign() > 0
}

// signedValue writes an item with its sign: as a number if it can, and else as ["+", item] or ["-", item].
func (it items) signedValue(cell int) eval.Value {
	item, minus := dd.SplitCell(cell)
	if plain, ok := it.Universe.(*zdd.Plain); ok && showsSign(plain.Label(item)) {
		x := plain.Label(item).Number()
		if minus {
			x.Neg(x)
		}
		return eval.Number(x)
	}
	sign := eval.Text("+")
	if minus {
		sign = "-"
	}
	return eval.NewList([]eval.Value{sign, it.value(item)})
}

// findSigned returns the signed set that a list stands for.
func (it items) findSigned(list *eval.List) (set tdd.Set, err error) {
	for _, x := range list.Items() {
		unsigned, minus, err := it.splitSign(x)
		if err != nil {
			return set, err
		}
		switch item, err := it.find(unsigned); {
		case err != nil:
			return set, err
		case minus:
			set.Minus = append(set.Minus, item)
		default:
			set.Plus = append(set.Plus, item)
		}
	}
	return set, nil
}

// splitSign takes either form that signedValue writes.
func (it items) splitSign(x eval.Value) (unsigned eval.Value, minus bool, err error) {
	if pair, ok := x.(*eval.List); ok && len(pair.Items()) == 2 {
		if sign, _ := pair.Items()[0].(eval.Text); sign == "+" || sign == "-" {
			return pair.Items()[1], sign == "-", nil
		}
	}
	if _, plain := it.Universe.(*zdd.Plain); !plain {
		return nil, false, errors.New(`a signed item on a graph is written ["+", [a, b]] or ["-", [a, b]]`)
	}
	number, ok := eval.AsNumber(x)
	if !ok {
		return nil, false, fmt.Errorf("a signed item is a number other than 0, not %s", eval.Kind(x))
	}
	if number.Sign() == 0 {
		return nil, false, errors.New("0 has no sign, so it cannot be a signed item")
	}
	return eval.Number(new(big.Rat).Abs(number)), number.Sign() < 0, nil
}

package builtin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

func init() {
	declare(generalTopic,
		&eval.Builtin{
			Signature: "len(x)",
			Summary:   "The number of items in a list or map, or of characters in a text.",
			Example:   `assert len([4, 5, 6]) == 3 and len("区割り") == 3`,
			Run: func(c *eval.Call) (eval.Value, error) {
				n, err := c.Len(c.Arg("x"))
				return eval.Int(n), err
			},
		},
		&eval.Builtin{
			Signature: "range(start, stop=, step=1)",
			Also:      "range(stop)",
			Summary:   "The numbers from `start` up to but not including `stop`. `range(n)` counts from 0 to `n - 1`.",
			Example:   `assert range(3) == [0, 1, 2] and range(1, 2, 0.5) == [1, 1.5]`,
			Run:       runRange,
		},
		&eval.Builtin{
			Signature: "sum(xs)",
			Summary:   "The sum of a list of numbers.",
			Example:   `assert sum([0.1, 0.2]) == 0.3`,
			Run:       runSum,
		},
		&eval.Builtin{
			Signature: "min(values..., key()=)",
			Summary:   "The least of one list or of several values. With `key`, the first for which that function is least.",
			Example:   `assert min(3, 1, 2) == 1 and min([[1, 2], [3]], key=len) == [3]`,
			Run:       func(c *eval.Call) (eval.Value, error) { return extreme(c, -1) },
		},
		&eval.Builtin{
			Signature: "max(values..., key()=)",
			Summary:   "The greatest of one list or of several values. With `key`, the first for which that function is greatest.",
			Example:   `assert max([3, 1, 2]) == 3`,
			Run:       func(c *eval.Call) (eval.Value, error) { return extreme(c, 1) },
		},
		&eval.Builtin{
			Signature: "sorted(xs, key()=, descending=false)",
			Summary:   "A list of numbers, texts or lists in order. `key` names a function to order them by. Ties keep their order.",
			Example:   `assert sorted([1, -3, 2], key=abs, descending=true) == [-3, 2, 1]`,
			Run:       runSorted,
		},
		&eval.Builtin{
			Signature: "keys(m)",
			Summary:   "The keys of a map, in its order.",
			Example:   `assert keys({"b": 1, "a": 2}) == ["b", "a"]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return arg[*eval.Map](c, "m").KeyList(), nil
			},
		},
		&eval.Builtin{
			Signature: "values(m)",
			Summary:   "The values of a map, in its order.",
			Example:   `assert values({"b": 1, "a": 2}) == [1, 2]`,
			Run: func(c *eval.Call) (eval.Value, error) {
				return arg[*eval.Map](c, "m").ValueList(), nil
			},
		},
	)
}

// maxRange bounds a range that a loop goes through without making it a list.
const maxRange = 1_000_000_000

// A span is a range that is not held in memory.
type span struct {
	start, step eval.Value
	n           int
}

func (span) Type() string { return "range" }

func (s span) Iterate(ctx context.Context, yield func(eval.Value) error) (err error) {
	x := s.start
	for i := 0; i < s.n && err == nil; i++ {
		if err = yield(x); err == nil {
			x, err = eval.Operate(ctx, syntax.Plus, x, s.step)
		}
	}
	return err
}

func runRange(c *eval.Call) (eval.Value, error) {
	start, stop, step := arg[*big.Rat](c, "start"), arg[*big.Rat](c, "stop"), arg[*big.Rat](c, "step")
	if stop == nil {
		start, stop = new(big.Rat), start
	}
	if step.Sign() == 0 {
		return nil, errors.New("step must not be 0")
	}
	steps := new(big.Rat).Sub(stop, start)
	s := span{eval.Number(start), eval.Number(step), int(exact.Clamp(exact.Ceil(steps.Quo(steps, step)), 0, maxRange+1))}
	if s.n > maxRange {
		return nil, work.Limitf("a range holds at most %d numbers", maxRange)
	}
	if c.Looped {
		return s, nil
	}
	work.Must(eval.ReserveItems(c.Context, s.n))
	items := make([]eval.Value, 0, s.n)
	err := eval.Iterate(c.Context, s, func(x eval.Value) error {
		items = append(items, x)
		return nil
	})
	return eval.NewList(items), err
}

// itemsOf refuses a map, where a user could mean either keys or values.
func itemsOf(c *eval.Call, x eval.Value) []eval.Value {
	switch eval.Plain(x).(type) {
	case *eval.List, eval.Iterable:
		return must(eval.Collect(c.Context, x))
	case *eval.Map:
		fail("expected a list, not a map; take its keys(m) or values(m)")
	}
	fail("expected a list, not %s", mention(c, x))
	return nil
}

func runSum(c *eval.Call) (eval.Value, error) {
	var total eval.Value = eval.Int(0)
	for i, x := range itemsOf(c, c.Arg("xs")) {
		if x.Type() != total.Type() {
			return nil, fmt.Errorf("xs[%d] must be a number, not %s", i, mention(c, x))
		}
		work.Must(work.Err(c.Context))
		total = must(eval.Operate(c.Context, syntax.Plus, total, x))
	}
	return total, nil
}

// sortKeys returns what the argument "key" gives for each item, or else the items.
func sortKeys(c *eval.Call, items []eval.Value) []eval.Value {
	key := arg[*eval.Function](c, "key")
	if key == nil {
		return items
	}
	return listOf(items, func(x eval.Value) eval.Value { return must(key.Call(x)) }).Items()
}

// extreme returns the least item if sign is -1, and the greatest if it is 1.
func extreme(c *eval.Call, sign int) (eval.Value, error) {
	items := arg[*eval.List](c, "values").Items()
	if len(items) == 1 {
		items = itemsOf(c, items[0])
	}
	if len(items) == 0 {
		return nil, errors.New("there are no values to choose from")
	}
	keys, best := sortKeys(c, items), 0
	for i := 1; i < len(keys); i++ {
		if must(eval.Compare(c.Context, keys[best], keys[i])) == -sign {
			best = i
		}
	}
	return items[best], nil
}

func runSorted(c *eval.Call) (eval.Value, error) {
	var items []eval.Value
	if m, ok := c.Arg("xs").(*eval.Map); ok {
		items = m.Keys()
	} else {
		items = itemsOf(c, c.Arg("xs"))
	}
	sign := 1
	if arg[bool](c, "descending") {
		sign = -1
	}
	type entry struct {
		key   eval.Value
		place int
	}
	work.Must(eval.ReserveItems(c.Context, len(items)))
	entries := make([]entry, len(items))
	for i, key := range sortKeys(c, items) {
		entries[i] = entry{key, i}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		work.Must(work.Err(c.Context))
		return cmp.Or(sign*must(eval.Compare(c.Context, a.key, b.key)), a.place-b.place)
	})
	return listOf(entries, func(e entry) eval.Value { return items[e.place] }), nil
}

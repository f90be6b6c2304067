package eval

import (
	"context"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// Len returns the number of items in a list or map, or of characters in a text.
func Len(ctx context.Context, x Value) (int, error) {
	switch x := Plain(x).(type) {
	case *List:
		return len(x.items), nil
	case *Map:
		return x.Len(), nil
	case Text:
		return utf8.RuneCountInString(string(x)), nil
	case Sized:
		return x.Size(ctx)
	}
	return 0, fmt.Errorf("%s has no length", Kind(x))
}

// Iterate calls yield with each item of a list, key of a map, character of a
// text or value of an [Iterable], until yield fails or the context ends.
func Iterate(ctx context.Context, x Value, yield func(Value) error) error {
	step := func(item Value) error {
		if err := work.Err(ctx); err != nil {
			return err
		}
		return yield(item)
	}
	var items []Value
	switch x := Plain(x).(type) {
	case *List:
		items = x.items
	case *Map:
		items = x.Keys()
	case Text:
		for _, r := range x {
			if err := step(Text(r)); err != nil {
				return err
			}
		}
	case Iterable:
		return x.Iterate(ctx, step)
	default:
		return fmt.Errorf("cannot loop over %s", Kind(x))
	}
	for _, item := range items {
		if err := step(item); err != nil {
			return err
		}
	}
	return nil
}

// Collect returns all that [Iterate] would give. The caller must not change it.
func Collect(ctx context.Context, x Value) (items []Value, err error) {
	if list, ok := AsList(x); ok {
		return list.Items(), nil
	}
	err = Iterate(ctx, x, func(item Value) (err error) {
		items, err = push(ctx, items, item)
		return err
	})
	return items, err
}

// push is append within the limits.
func push(ctx context.Context, items []Value, item Value) ([]Value, error) {
	if len(items) == min(cap(items), maxItems) {
		if err := ReserveItems(ctx, len(items)+1); err != nil {
			return nil, err
		}
	}
	return append(items, item), nil
}

func index(ctx context.Context, t *texts, x, key Value) (Value, error) {
	switch x := Plain(x).(type) {
	case *List:
		i, err := place(ctx, key, len(x.items), "list", "item")
		if err != nil {
			return nil, err
		}
		return x.items[i], nil
	case Text:
		return t.character(ctx, x, key)
	case *Map:
		if value, ok := x.Get(key); ok {
			return value, nil
		}
		return nil, x.missing(ctx, key)
	}
	return nil, fmt.Errorf("cannot index %s", Kind(x))
}

// place turns an index, which counts from the end if negative, into one below n.
func place(ctx context.Context, key Value, n int, whole, part string) (int, error) {
	i, ok := key.(Int)
	if ok && -Int(n) <= i && i < Int(n) {
		return (int(i) + n) % n, nil
	}
	if r, isRatio := key.(ratio); !ok && (!isRatio || !r.IsInt()) {
		return 0, fmt.Errorf("an index into a %s must be an integer, not %s", whole, Brief(ctx, key))
	}
	return 0, fmt.Errorf("index %s is outside a %s of %s", Brief(ctx, key), whole, prose.Count(n, part, part+"s"))
}

// slice returns x[from:to]. A bound may be None, and one outside x is moved to its edge.
func slice(ctx context.Context, t *texts, x, from, to Value) (Value, error) {
	list, isList := AsList(x)
	text, isText := AsText(x)
	if !isList && !isText {
		return nil, fmt.Errorf("cannot slice %s", Kind(x))
	}
	n := len(text) // The bounds of a text are offsets of bytes.
	if isList {
		n = len(list.items)
	}
	bounds := [2]int{0, n}
	for side, bound := range [2]Value{from, to} {
		if i, ok := bound.(Int); ok && isText {
			bounds[side] = t.bound(text, i)
		} else if ok {
			if i < 0 {
				i += Int(n)
			}
			bounds[side] = int(min(max(i, 0), Int(n)))
		} else if bound != None {
			return nil, fmt.Errorf("a slice's bound must be an integer, not %s", Brief(ctx, bound))
		}
	}
	low, high := bounds[0], max(bounds[0], bounds[1])
	if low == 0 && high == n {
		return x, nil // A named value stays one.
	}
	if isText {
		return text[low:high], nil
	}
	if err := ReserveItems(ctx, high-low); err != nil {
		return nil, err
	}
	// A copy lets the rest of the list, which may hold large diagrams, be freed.
	return NewList(slices.Clone(list.items[low:high])), nil
}

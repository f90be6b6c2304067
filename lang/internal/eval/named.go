package eval

import (
	"bytes"
	"context"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// A Named is a text or a list that stands for something, such as a vertex or an
// edge. It prints, compares and computes as its plain form, and stays what it is
// in any list or map that it is put in.
type Named interface {
	Value
	// Plain returns the [Text] or the [*List] that it equals.
	Plain() Value
}

// An Unordered is a named list that is found with its first two items in either order.
type Unordered interface {
	Named
	Unordered()
}

// An ID is a text that names something, such as a vertex. An integer with its digits finds it.
type ID string

// Type returns "text".
func (ID) Type() string { return "text" }

// Plain returns the text.
func (id ID) Plain() Value { return Text(id) }

// identified is an [ID], or a value that embeds one and so is found as it is.
type identified interface{ id() ID }

func (id ID) id() ID { return id }

// Plain returns the plain form of a [Named], and any other value as it is.
func Plain(x Value) Value {
	switch x.(type) {
	case nil, Int, Text, *List:
		return x
	}
	if named, ok := x.(Named); ok {
		return named.Plain()
	}
	return x
}

// AsList returns the list that x is, named or not.
func AsList(x Value) (*List, bool) {
	list, ok := Plain(x).(*List)
	return list, ok
}

// AsText returns the text that x is, named or not.
func AsText(x Value) (Text, bool) {
	switch x := x.(type) {
	case Text:
		return x, true
	case identified:
		return Text(x.id()), true
	}
	return "", false
}

// AsID returns the id that a text or an integer spells.
func AsID(x Value) (ID, bool) {
	switch x := x.(type) {
	case ID:
		return x, true
	case Text:
		return ID(x), true
	case identified:
		return x.id(), true
	}
	if n, ok := AsNumber(x); ok && n.IsInt() {
		return ID(n.RatString()), true
	}
	return "", false
}

// respelled returns x as [finds] takes it quickest: a search then writes an integer's digits once.
func respelled(x Value) Value {
	switch x := Plain(x).(type) {
	case Int, ratio:
		if id, ok := AsID(x); ok {
			return digits{x, id}
		}
	case *List:
		if len(x.items) == 2 && x.depth == 1 {
			return &List{items: []Value{respelled(x.items[0]), respelled(x.items[1])}, depth: 1}
		}
	}
	return x
}

// digits is an integer that is being looked for, with the id that it finds.
type digits struct {
	Value
	id ID
}

// finds reports whether looking for x finds a value that a list or a map holds.
// It does if they are equal, or if x is another spelling of that value.
func finds(ctx context.Context, x, held Value) (bool, error) {
	number, isNumber := x.(digits)
	if named, ok := held.(identified); ok {
		id := named.id()
		if isNumber {
			return number.id == id, nil
		}
		spelled, ok := AsID(x)
		return ok && spelled == id, nil
	}
	if isNumber {
		return Equal(ctx, held, number.Value)
	}
	list, isList := AsList(held)
	wanted, ok := AsList(x)
	if !isList || !ok {
		return Equal(ctx, held, x)
	}
	found, err := findsEach(ctx, wanted.items, list.items)
	if _, either := held.(Unordered); either && !found && err == nil {
		return findsEach(ctx, wanted.items, append([]Value{list.items[1], list.items[0]}, list.items[2:]...))
	}
	return found, err
}

func findsEach(ctx context.Context, xs, held []Value) (bool, error) {
	if len(xs) != len(held) {
		return false, nil
	}
	if err := work.Err(ctx); err != nil {
		return false, err
	}
	for i, x := range xs {
		if found, err := finds(ctx, x, held[i]); !found || err != nil {
			return false, err
		}
	}
	return true, nil
}

// hasSpellings reports whether a value that is not equal to a key can find it.
func hasSpellings(key Value) bool {
	switch key.(type) {
	case identified, Unordered:
		return true
	}
	list, ok := AsList(key)
	return ok && slices.ContainsFunc(list.items, hasSpellings)
}

// appendSpelling writes a key in a code that all its spellings share. A few other keys share it too.
func appendSpelling(code []byte, key Value) []byte {
	if id, ok := AsID(key); ok {
		key = id
	}
	list, ok := AsList(key)
	if !ok {
		code, _ = appendKey(code, key) // It is a key.
		return code
	}
	code = append(code, '[')
	rest := list.items
	if len(rest) >= 2 {
		a, b := appendSpelling(nil, list.items[0]), appendSpelling(nil, list.items[1])
		if bytes.Compare(a, b) > 0 {
			a, b = b, a
		}
		code, rest = append(append(code, a...), b...), rest[2:]
	}
	for _, item := range rest {
		code = appendSpelling(code, item)
	}
	return append(code, ']')
}

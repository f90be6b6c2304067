package lang

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"unicode/utf8"

	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/builtin"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

func set(session *eval.Session, name string, x any) error {
	if !syntax.IsName(name) {
		return fmt.Errorf("%q cannot be the name of a variable", name)
	}
	value, err := valueOf(x)
	if err != nil {
		return fmt.Errorf("cannot set %s: %w", name, err)
	}
	session.Set(name, value)
	return nil
}

func valueOf(x any) (_ eval.Value, err error) {
	defer work.Catch(&err)
	return fromGo(x, 0), nil
}

// fromGo converts a Go value that lies in so many lists and maps, or aborts.
func fromGo(x any, depth int) eval.Value {
	const mostDepth = 1000 // This also ends a slice that holds itself.
	v := reflect.ValueOf(x)
	if depth > mostDepth {
		work.Abort(work.Limitf("lists and maps nest more than %d deep", mostDepth))
	}
	if v.Kind() == reflect.Pointer && v.IsNil() {
		work.Abort(fmt.Errorf("the %T is nil", x))
	}
	switch x := x.(type) {
	case nil:
		return eval.None
	case Value:
		if x.x == nil {
			work.Abort(errNoValue)
		}
		return x.x
	case *big.Int:
		return eval.Integer(x)
	case *big.Rat:
		return eval.Number(new(big.Rat).Set(x))
	case []Entry:
		return mapFromGo(x, depth)
	}
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		return eval.Bool(v.Bool())
	case v.CanInt():
		return eval.Int(v.Int())
	case v.CanUint():
		return eval.Integer(new(big.Int).SetUint64(v.Uint()))
	case v.CanFloat():
		work.Abort(fmt.Errorf("numbers are exact, so give the %T %[1]v as a *big.Rat", x))
	case kind == reflect.String:
		if !utf8.ValidString(v.String()) {
			work.Abort(fmt.Errorf("the text %.40q is not UTF-8", v.String()))
		}
		return eval.Text(v.String())
	case kind == reflect.Slice || kind == reflect.Array:
		items := make([]eval.Value, v.Len())
		for i := range items {
			items[i] = fromGo(v.Index(i).Interface(), depth+1)
		}
		return eval.NewList(items)
	case kind == reflect.Map:
		return mapFromGo(sortedEntries(v), depth)
	}
	value := builtin.Wrap(x)
	if value == nil {
		work.Abort(fmt.Errorf("the language has no value for a %T", x))
	}
	return value
}

func mapFromGo(entries []Entry, depth int) eval.Value {
	m := &eval.Map{}
	for i, entry := range entries {
		work.Must(m.Put(fromGo(entry.Key, depth+1), fromGo(entry.Value, depth+1)))
		if m.Len() == i {
			work.Abort(fmt.Errorf("the key %v is repeated", entry.Key))
		}
	}
	return m
}

// sortedEntries gives a Go map an order, so that a script's results do not vary.
func sortedEntries(m reflect.Value) []Entry {
	var compare func(a, b reflect.Value) int
	switch key := reflect.Zero(m.Type().Key()); {
	case key.Kind() == reflect.String:
		compare = func(a, b reflect.Value) int { return cmp.Compare(a.String(), b.String()) }
	case key.CanInt():
		compare = func(a, b reflect.Value) int { return cmp.Compare(a.Int(), b.Int()) }
	case key.CanUint():
		compare = func(a, b reflect.Value) int { return cmp.Compare(a.Uint(), b.Uint()) }
	default:
		work.Abort(errors.New("a Go map's keys must be strings or integers; give any other map as a []lang.Entry"))
	}
	entries := make([]Entry, m.Len())
	for i, key := range slices.SortedFunc(m.Seq(), compare) {
		entries[i] = Entry{key.Interface(), m.MapIndex(key).Interface()}
	}
	return entries
}

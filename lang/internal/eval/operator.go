package eval

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"strings"

	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// Operate returns x op y, for any binary operator but "and" and "or".
func Operate(ctx context.Context, op syntax.Op, x, y Value) (Value, error) {
	if a, ok := x.(Int); ok {
		if b, ok := y.(Int); ok {
			if z := smallOperation(op, a, b); z != nil {
				return z, nil
			}
		}
	}
	if err := work.Err(ctx); err != nil {
		return nil, err
	}
	x, y = Plain(x), Plain(y)
	switch op {
	case syntax.Equal, syntax.NotEqual:
		same, err := Equal(ctx, x, y)
		return Bool(same == (op == syntax.Equal)), err
	case syntax.In, syntax.NotIn:
		found, err := contains(ctx, y, x)
		return Bool(found == (op == syntax.In)), err
	case syntax.Greater:
		return order(ctx, syntax.Less, y, x, true)
	case syntax.GreaterEqual:
		return order(ctx, syntax.LessEqual, y, x, true)
	case syntax.Less, syntax.LessEqual:
		return order(ctx, op, x, y, false)
	}
	if z, err := combine(ctx, op, x, y); z != nil || err != nil {
		return z, err
	}
	advice := ""
	if op == syntax.Plus && (x.Type() == "text" || y.Type() == "text") {
		advice = "; str(x) turns a value into text"
	} else if op == syntax.Caret && x.Type() == "number" {
		advice = "; for a power, write **"
	}
	return nil, fmt.Errorf("cannot apply %s to %s and %s%s", op, Kind(x), Kind(y), advice)
}

// operate is [Operate] with what a run remembers.
func (r *run) operate(op syntax.Op, x, y Value) (Value, error) {
	if a, ok := x.(Text); ok && op == syntax.Plus && len(a) >= longText {
		if b, ok := AsText(y); ok {
			if err := work.Err(r.ctx); err != nil {
				return nil, err
			}
			return r.texts.join(r.ctx, a, b)
		}
	}
	return Operate(r.ctx, op, x, y)
}

// combine returns nil, nil if there is no such operation.
func combine(ctx context.Context, op syntax.Op, x, y Value) (Value, error) {
	switch a := x.(type) {
	case Int, ratio:
		if b, ok := AsNumber(y); ok {
			a, _ := AsNumber(x)
			if a.IsInt() && b.IsInt() && op != syntax.Slash && op != syntax.Percent || sizeOf(a)+sizeOf(b) < longFractionBits {
				return arithmetic(op, a, b)
			}
			return work.Detach(ctx, func() (Value, error) { return arithmetic(op, a, b) })
		}
	case Text:
		if b, ok := y.(Text); ok && op == syntax.Plus {
			if err := reserveText(ctx, len(a)+len(b)); err != nil {
				return nil, err
			}
			return a + b, nil
		}
	case *List:
		if b, ok := y.(*List); ok && op == syntax.Plus {
			joined, err := a.join(ctx, b)
			if err != nil {
				return nil, err
			}
			return joined, nil
		}
	case *Map:
		if b, ok := y.(*Map); ok && op == syntax.Pipe {
			return a.merge(ctx, b)
		}
	}
	return delegate(ctx, op, x, y)
}

func delegate(ctx context.Context, op syntax.Op, x, y Value) (Value, error) {
	for _, side := range [2]Value{x, y} {
		if operand, ok := side.(Operand); ok {
			if z, err := operand.Operate(ctx, op, x, y); z != nil || err != nil {
				return z, err
			}
		}
	}
	return nil, nil
}

// order returns x < y or x <= y. If swapped, the script wrote y first.
func order(ctx context.Context, op syntax.Op, x, y Value, swapped bool) (Value, error) {
	if z, err := delegate(ctx, op, x, y); z != nil || err != nil {
		return z, err
	}
	sign := 1
	if swapped {
		x, y, sign = y, x, -1
	}
	c, err := Compare(ctx, x, y)
	return Bool(sign*c < 0 || c == 0 && op == syntax.LessEqual), err
}

// Compare orders two numbers, two texts or two lists, and returns -1, 0 or 1.
func Compare(ctx context.Context, x, y Value) (int, error) {
	if a, ok := x.(Int); ok {
		if b, ok := y.(Int); ok {
			return cmp.Compare(a, b), nil
		}
	}
	if err := work.Err(ctx); err != nil {
		return 0, err
	}
	if a, ok := AsText(x); ok {
		if b, ok := AsText(y); ok {
			return cmp.Compare(a, b), nil
		}
	}
	switch a := Plain(x).(type) {
	case Int, ratio:
		if b, ok := AsNumber(y); ok {
			a, _ := AsNumber(x)
			return a.Cmp(b), nil
		}
	case *List:
		if b, ok := AsList(y); ok {
			for i := range min(len(a.items), len(b.items)) {
				if c, err := Compare(ctx, a.items[i], b.items[i]); c != 0 || err != nil {
					return c, err
				}
			}
			return cmp.Compare(len(a.items), len(b.items)), nil
		}
	}
	return 0, fmt.Errorf("cannot order %s and %s", Kind(x), Kind(y))
}

// Equal reports whether x == y.
func Equal(ctx context.Context, x, y Value) (bool, error) {
	if err := work.Err(ctx); err != nil {
		return false, err
	}
	if a, ok := x.(Equaler); ok {
		return a.Equal(ctx, y)
	}
	if b, ok := y.(Equaler); ok {
		return b.Equal(ctx, x)
	}
	if a, ok := AsText(x); ok {
		b, ok := AsText(y)
		return ok && a == b, nil
	}
	switch a := Plain(x).(type) {
	case Int, Bool, none:
		return x == y, nil
	case ratio:
		b, ok := y.(ratio)
		return ok && a.Cmp(b.Rat) == 0, nil
	case *Map:
		if b, ok := y.(*Map); ok {
			return a.equal(ctx, b)
		}
	case *List:
		b, ok := AsList(y)
		if !ok || len(a.items) != len(b.items) {
			return false, nil
		}
		for i, item := range a.items {
			if same, err := Equal(ctx, item, b.items[i]); !same || err != nil {
				return false, err
			}
		}
		return true, nil
	}
	return reflect.ValueOf(x).Comparable() && x == y, nil
}

func contains(ctx context.Context, whole, x Value) (bool, error) {
	switch whole := whole.(type) {
	case *List:
		return whole.contains(ctx, x)
	case *Map:
		_, ok := whole.find(x)
		return ok, nil
	case Text:
		if part, ok := x.(Text); ok {
			return strings.Contains(string(whole), string(part)), nil
		}
	case Container:
		return whole.Contains(ctx, x)
	}
	return false, fmt.Errorf("cannot look for %s in %s", Kind(x), Kind(whole))
}

func unary(ctx context.Context, op syntax.Op, x Value) (Value, error) {
	if op == syntax.Not {
		b, err := truth(x)
		return Bool(!b), err
	}
	switch x.(type) {
	case Int, ratio:
		return Operate(ctx, op, Int(0), x)
	}
	return nil, fmt.Errorf("cannot apply %s to %s", op, Kind(x))
}

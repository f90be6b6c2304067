package eval

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strings"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// Int is an integer that fits in 64 bits. Every such number is an Int.
type Int int64

// A ratio is any number that is not an Int.
type ratio struct{ *big.Rat }

// Type returns "number".
func (Int) Type() string { return "number" }

func (ratio) Type() string { return "number" }

// Number returns x as a value, and keeps it.
func Number(x *big.Rat) Value {
	if x.IsInt() && x.Num().IsInt64() {
		return Int(x.Num().Int64())
	}
	return ratio{x}
}

// Integer returns x as a value.
func Integer(x *big.Int) Value { return Number(new(big.Rat).SetInt(x)) }

// AsNumber returns the number that x is, if it is one. The caller must not change it.
func AsNumber(x Value) (*big.Rat, bool) {
	switch x := x.(type) {
	case Int:
		return new(big.Rat).SetInt64(int64(x)), true
	case ratio:
		return x.Rat, true
	}
	return nil, false
}

// smallOperation returns nil unless the result is a Bool or, cheaply, an Int.
func smallOperation(op syntax.Op, x, y Int) Value {
	switch op {
	case syntax.Plus:
		if sum := x + y; (sum > x) == (y > 0) {
			return sum
		}
	case syntax.Minus:
		if difference := x - y; (difference < x) == (y > 0) {
			return difference
		}
	case syntax.Star:
		if high, low := bits.Mul64(uint64(max(x, -x)), uint64(max(y, -y))); high == 0 && low <= math.MaxInt64 {
			return x * y
		}
	case syntax.Slash:
		if y > 0 && x%y == 0 {
			return x / y
		}
	case syntax.Percent:
		if x >= 0 && y > 0 {
			return x % y
		}
	case syntax.Equal:
		return Bool(x == y)
	case syntax.NotEqual:
		return Bool(x != y)
	case syntax.Less:
		return Bool(x < y)
	case syntax.LessEqual:
		return Bool(x <= y)
	case syntax.Greater:
		return Bool(x > y)
	case syntax.GreaterEqual:
		return Bool(x >= y)
	}
	return nil
}

var errDivision = errors.New("division by zero")

func sizeOf(x *big.Rat) int { return x.Num().BitLen() + x.Denom().BitLen() - 1 }

// arithmetic returns nil, nil for an operator that numbers do not have.
func arithmetic(op syntax.Op, x, y *big.Rat) (Value, error) {
	z := new(big.Rat)
	switch op {
	case syntax.Plus:
		z.Add(x, y)
	case syntax.Minus:
		z.Sub(x, y)
	case syntax.Star:
		z.Mul(x, y)
	case syntax.Slash, syntax.Percent:
		if y.Sign() == 0 {
			return nil, errDivision
		}
		if op == syntax.Slash {
			z.Quo(x, y)
			break
		}
		// x % y = x - y⌊x/y⌋, which has the sign of y.
		z.SetInt(exact.Floor(z.Quo(x, y)))
		z.Sub(x, z.Mul(z, y))
	case syntax.Power:
		return power(x, y)
	default:
		return nil, nil
	}
	return limitNumber(z)
}

func limitNumber(x *big.Rat) (Value, error) {
	if sizeOf(x) > maxNumberBits {
		return nil, errNumberSize()
	}
	return Number(x), nil
}

func power(x, y *big.Rat) (Value, error) {
	switch {
	case !y.IsInt():
		return nil, errors.New("the exponent must be an integer, since numbers are exact")
	case y.Sign() < 0 && x.Sign() == 0:
		return nil, errDivision
	case y.Sign() < 0:
		x = new(big.Rat).Inv(x)
	}
	n := new(big.Int).Abs(y.Num())
	if growth := int64(sizeOf(x) - 1); growth <= 0 {
		// The powers of 0, 1 and -1 depend only on whether n is zero, odd or even.
		n.SetInt64(int64(n.Sign()) * int64(2-n.Bit(0)))
	} else if !n.IsInt64() || n.Int64() > maxNumberBits/growth {
		return nil, errNumberSize()
	}
	// Powers of coprime numbers are coprime, so the result needs no reducing.
	z := new(big.Rat).SetInt64(1)
	z.Num().Exp(x.Num(), n, nil)
	z.Denom().Exp(x.Denom(), n, nil)
	return limitNumber(z)
}

// formatRatio writes an integer in full, and any other number to 12
// significant digits, with an exponent where %g would use one.
func formatRatio(x *big.Rat) string {
	const precision = 12
	if x.IsInt() {
		return x.Num().String()
	}
	// Scale to a few more digits than are kept, then round half away from zero.
	top, bottom := new(big.Int).Abs(x.Num()), new(big.Int).Set(x.Denom())
	shift := precision + 3 - int(float64(top.BitLen()-bottom.BitLen())*math.Log10(2))
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(shift, -shift))), nil)
	if shift >= 0 {
		top.Mul(top, scale)
	} else {
		bottom.Mul(bottom, scale)
	}
	scaled := top.Quo(top, bottom).Int64()
	half := 5 * int64(math.Pow10(len(fmt.Sprint(scaled))-precision-1))
	digits := fmt.Sprint(scaled + half)
	exponent := len(digits) - 1 - shift
	digits = digits[:precision]

	point, suffix := exponent+1, ""
	switch {
	case exponent < -4 || exponent >= precision:
		point, suffix = 1, fmt.Sprintf("e%+03d", exponent)
	case exponent < 0:
		point, digits = 1, strings.Repeat("0", -exponent)+digits
	}
	text := strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".") + suffix
	if x.Sign() < 0 {
		return "-" + text
	}
	return text
}

// Package exact reads, writes and rounds rational numbers.
package exact

import (
	"math/big"
	"strconv"
	"strings"
)

// maxExponent keeps a short text such as 1e999999999 from filling the memory.
const maxExponent = 1000

// Valid reports whether text is a decimal number, with an optional sign and
// exponent, or a fraction such as 1/3.
func Valid(text string) bool {
	text = trimSign(text)
	if top, bottom, ok := strings.Cut(text, "/"); ok {
		return isDigits(top) && isDigits(bottom) && top[0] != '0' && bottom[0] != '0'
	}
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		exponent := trimSign(text[i+1:])
		if n, err := strconv.Atoi(exponent); err != nil || !isDigits(exponent) || n > maxExponent {
			return false
		}
		text = text[:i]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	return (whole != "" || fraction != "") && (whole == "" || isDigits(whole)) && (fraction == "" || isDigits(fraction))
}

func trimSign(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// Parse returns the number that a [Valid] text stands for.
func Parse(text string) (*big.Rat, bool) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return new(big.Rat).SetInt64(n), true
	}
	if !Valid(text) {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

// Text writes x so that Parse reads it back: as a decimal where one is exact,
// and else as a fraction.
func Text(x *big.Rat) string {
	if digits, ok := x.FloatPrec(); ok {
		return x.FloatString(digits)
	}
	return x.RatString()
}

// Floor returns the greatest integer that is at most x.
func Floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

// Ceil returns the least integer that is at least x.
func Ceil(x *big.Rat) *big.Int {
	n := Floor(x)
	if !x.IsInt() {
		n.Add(n, big.NewInt(1))
	}
	return n
}

// Round returns the nearest integer, and the higher of two.
func Round(x *big.Rat) *big.Int { return Floor(new(big.Rat).Add(x, big.NewRat(1, 2))) }

// Magnitude returns the power of ten that is at most x, which is above 0, and more than a tenth of it.
func Magnitude(x *big.Rat) int {
	power := (x.Num().BitLen() - x.Denom().BitLen()) * 30103 / 100000
	for PowerOfTen(power).Cmp(x) > 0 {
		power--
	}
	for PowerOfTen(power+1).Cmp(x) <= 0 {
		power++
	}
	return power
}

// PowerOfTen returns 10^n.
func PowerOfTen(n int) *big.Rat {
	x := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil))
	if n < 0 {
		x.Inv(x)
	}
	return x
}

// Significant rounds a number that is not negative to so many significant digits, by [Floor], [Ceil] or [Round].
func Significant(x *big.Rat, digits int, round func(*big.Rat) *big.Int) *big.Rat {
	if x.Sign() == 0 {
		return new(big.Rat)
	}
	unit := PowerOfTen(Magnitude(x) + 1 - digits)
	return unit.Mul(unit, new(big.Rat).SetInt(round(new(big.Rat).Quo(x, unit))))
}

// Clamp returns the number from low to high that is nearest to x.
func Clamp(x *big.Int, low, high int64) int64 {
	switch {
	case x.IsInt64():
		return min(max(x.Int64(), low), high)
	case x.Sign() < 0:
		return low
	}
	return high
}

// Scale writes numbers over their least common denominator: xs[i] is
// scaled[i]/scale.
func Scale(xs []*big.Rat) (scaled []*big.Int, scale *big.Int) {
	scale = big.NewInt(1)
	var scratch big.Int
	for _, x := range xs {
		if !x.IsInt() && scratch.Rem(scale, x.Denom()).Sign() != 0 {
			scratch.GCD(nil, nil, scale, x.Denom())
			scale.Mul(scale, scratch.Quo(x.Denom(), &scratch))
		}
	}
	scaled = make([]*big.Int, len(xs))
	for i, x := range xs {
		scaled[i] = new(big.Int).Mul(x.Num(), scale)
		if !x.IsInt() {
			scaled[i].Quo(scaled[i], x.Denom())
		}
	}
	return scaled, scale
}

// GCD returns the greatest common divisor of numbers that are not negative, or 0 if all are 0.
func GCD(xs ...int64) (divisor int64) {
	for _, x := range xs {
		for x != 0 {
			divisor, x = x, divisor%x
		}
	}
	return divisor
}

// Package portable has the powers and logarithms that steer a random search.
// Those of package math differ in their last bit from one processor to
// another, which would give a seed different results. These use only
// operations that are correctly rounded, and are good to about 13 digits.
//
// Go may fuse a product and a sum into one operation unless the product is
// converted, so code that must be portable writes float64(a*b) + c.
package portable

import "math"

// Exp2 returns 2 to the power x. It is 0 below the normal numbers.
func Exp2(x float64) float64 {
	switch {
	case x < -1021:
		return 0
	case !(x < 1023):
		return x * math.Inf(1)
	}
	whole := math.Floor(float64(x*steps) + 0.5)
	y := float64((x - float64(whole/steps)) * math.Ln2)
	sum := 1.0/6 + float64(y*(1.0/24))
	sum = 0.5 + float64(y*sum)
	sum = 1 + float64(y*sum)
	sum = 1 + float64(y*sum)
	n := int64(whole)
	return float64(sum * roots[n&(steps-1)] * math.Float64frombits(uint64(1023+n>>stepBits)<<52))
}

const (
	stepBits = 7
	steps    = 1 << stepBits
)

// roots holds 2^(i/steps).
var roots = func() (roots [steps]float64) {
	for i := range roots {
		roots[i] = 1
		for bit, root := steps/2, math.Sqrt2; bit > 0; bit, root = bit/2, math.Sqrt(root) {
			if i&bit != 0 {
				roots[i] *= root
			}
		}
	}
	return roots
}()

// Exp returns e to the power x.
func Exp(x float64) float64 { return Exp2(float64(x * math.Log2E)) }

// Log returns the natural logarithm of a finite number above 0.
func Log(x float64) float64 { return float64(Log2(x) * math.Ln2) }

// Log2 returns the base-2 logarithm of a finite number above 0.
func Log2(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = fraction+fraction, exponent-1
	}
	// ln f = 2 (z + z³/3 + z⁵/5 + …), where z = (f − 1) / (f + 1).
	z := (fraction - 1) / (fraction + 1)
	square, sum := float64(z*z), 0.0
	for _, term := range [...]float64{1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1} {
		sum = float64(sum*square) + term
	}
	return float64(exponent) + float64(2*math.Log2E*z*sum)
}

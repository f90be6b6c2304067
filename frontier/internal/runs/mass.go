package runs

import (
	"math"
	"math/big"

	"github.com/kuwari/kuwari/internal/portable"
)

// A Mass is M × 2^E: a number of members, which may lie far beyond a float64. The zero Mass is 0.
type Mass struct {
	M float64
	E int
}

// One is the mass of a single member.
var One = Mass{M: 1}

// Times returns the mass multiplied by a factor from 1 to 2^900.
func (m Mass) Times(factor float64) Mass { return Mass{float64(m.M * factor), m.E}.tidy() }

// Plus returns the sum of two masses.
func (m Mass) Plus(other Mass) Mass {
	switch {
	case m.E == other.E:
		return Mass{m.M + other.M, m.E}.tidy()
	case m.E < other.E:
		m, other = other, m
	}
	return Mass{m.M + math.Ldexp(other.M, other.E-m.E), m.E}.tidy()
}

// tidy moves the exponent in long strides, so that most masses of a level share theirs.
func (m Mass) tidy() Mass {
	for m.M >= 0x1p64 {
		m = Mass{float64(m.M * 0x1p-64), m.E + 64}
	}
	return m
}

// Over returns the ratio to a mass that is not 0.
func (m Mass) Over(other Mass) float64 {
	if m.E == other.E {
		return m.M / other.M
	}
	return math.Ldexp(m.M/other.M, m.E-other.E)
}

// Log2 returns the base-2 logarithm of a mass that is not 0.
func (m Mass) Log2() float64 { return portable.Log2(m.M) + float64(m.E) }

// MassAt is the inverse of Log2, for a logarithm that is not far below 0.
func MassAt(log2 float64) Mass {
	whole := max(0, math.Floor(log2))
	return Mass{portable.Exp2(log2 - whole), int(whole)}
}

// Rat returns the mass exactly.
func (m Mass) Rat() *big.Rat {
	x, _ := new(big.Float).SetMantExp(big.NewFloat(m.M), m.E).Rat(nil)
	return x
}

// Sum returns the sum of some masses.
func Sum(masses []Mass) (sum Mass) {
	for _, m := range masses {
		sum = sum.Plus(m)
	}
	return sum
}

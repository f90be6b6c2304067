// Package random draws numbers that depend on nothing but a seed: not on the
// machine, the threads or the version of Go.
package random

import (
	"math/big"
	"math/bits"
)

// A Source is a xoshiro256** generator.
type Source struct{ a, b, c, d uint64 }

// New returns one of a seed's independent streams.
func New(seed, stream uint64) *Source {
	state := scramble(seed) ^ scramble(^stream)<<1
	next := func() uint64 {
		state += 0x9e3779b97f4a7c15
		return scramble(state)
	}
	return &Source{next(), next(), next(), next()}
}

// scramble is the SplitMix64 finaliser, so that near seeds give unrelated states.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Uint64 returns 64 random bits.
func (r *Source) Uint64() uint64 {
	var x uint64
	*r, x = r.Next()
	return x
}

// Next returns the source after one draw, and that draw. A hot loop can so keep it in registers.
func (r Source) Next() (Source, uint64) {
	c, d := r.c^r.a, r.d^r.b
	return Source{r.a ^ d, r.b ^ c, c ^ r.b<<17, bits.RotateLeft64(d, 45)}, bits.RotateLeft64(r.b*5, 7) * 9
}

// Scale maps a draw to a number below n. That is exactly uniform once the rare draws that are not fair are passed over.
func Scale(draw, n uint64) (x uint64, fair bool) {
	x, rest := bits.Mul64(draw, n)
	return x, rest >= n || rest >= -n%n
}

// Below returns a number from 0 to n-1, exactly uniform.
func (r *Source) Below(n int) int {
	for {
		if x, fair := Scale(r.Uint64(), uint64(n)); fair {
			return int(x)
		}
	}
}

// BigBelow returns a number from 0 to n-1, exactly uniform.
func (r *Source) BigBelow(n *big.Int) *big.Int {
	x, digits := new(big.Int), make([]byte, (n.BitLen()+7)/8)
	for {
		var word uint64
		for i := range digits {
			if i%8 == 0 {
				word = r.Uint64()
			}
			digits[i] = byte(word >> (i % 8 * 8))
		}
		digits[0] >>= 8*len(digits) - n.BitLen()
		if x.SetBytes(digits).Cmp(n) < 0 {
			return x
		}
	}
}

// Float returns a number from 0 up to 1, which it never reaches.
func (r *Source) Float() float64 { return float64(float64(r.Uint64()>>11) * 0x1p-53) }

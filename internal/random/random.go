// Package random draws numbers that depend on nothing but a seed: not on the
// machine, the threads or the version of Go.
package random

import (
	"math/big"
	"math/bits"
)

// A Source is a xoshiro256** generator.
type Source struct{ s [4]uint64 }

// New returns one of a seed's independent streams.
func New(seed, stream uint64) *Source {
	var r Source
	state := scramble(seed) ^ scramble(^stream)<<1
	for i := range r.s {
		state += 0x9e3779b97f4a7c15
		r.s[i] = scramble(state)
	}
	return &r
}

// scramble is the SplitMix64 finaliser, so that near seeds give unrelated states.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Uint64 returns 64 random bits.
func (r *Source) Uint64() uint64 {
	a, b, c, d := r.s[0], r.s[1], r.s[2]^r.s[0], r.s[3]^r.s[1]
	r.s = [4]uint64{a ^ d, b ^ c, c ^ b<<17, bits.RotateLeft64(d, 45)}
	return bits.RotateLeft64(b*5, 7) * 9
}

// Below returns a number from 0 to n-1, exactly uniform.
func (r *Source) Below(n int) int {
	bound := uint64(n)
	for {
		x, rest := bits.Mul64(r.Uint64(), bound)
		if rest >= bound || rest >= -bound%bound {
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

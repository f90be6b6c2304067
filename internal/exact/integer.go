package exact

import (
	"cmp"
	"math/big"
)

// An Integer is an immutable number. An algorithm that is written over it runs
// on machine words whenever those are enough.
type Integer[T any] interface {
	Add(T) T
	Sub(T) T
	Cmp(T) int
	Big() *big.Int
	// From converts a number that fits, whatever its receiver.
	From(*big.Int) T
}

// Integers converts numbers that fit.
func Integers[T Integer[T]](xs []*big.Int) []T {
	converted := make([]T, len(xs))
	for i, x := range xs {
		converted[i] = converted[i].From(x)
	}
	return converted
}

// A Word is an [Integer] of 64 bits.
type Word int64

// Add returns a + b.
func (a Word) Add(b Word) Word { return a + b }

// Sub returns a - b.
func (a Word) Sub(b Word) Word { return a - b }

// Cmp returns the sign of a - b.
func (a Word) Cmp(b Word) int { return cmp.Compare(a, b) }

// Big returns a.
func (a Word) Big() *big.Int { return big.NewInt(int64(a)) }

// From returns x.
func (Word) From(x *big.Int) Word { return Word(x.Int64()) }

// A Huge is an [Integer] of any size.
type Huge struct{ n *big.Int }

// Add returns a + b.
func (a Huge) Add(b Huge) Huge { return Huge{new(big.Int).Add(a.n, b.n)} }

// Sub returns a - b.
func (a Huge) Sub(b Huge) Huge { return Huge{new(big.Int).Sub(a.n, b.n)} }

// Cmp returns the sign of a - b.
func (a Huge) Cmp(b Huge) int { return a.n.Cmp(b.n) }

// Big returns a. The caller must not change it.
func (a Huge) Big() *big.Int { return a.n }

// From returns x, and keeps it.
func (Huge) From(x *big.Int) Huge { return Huge{x} }

package median

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// A wide is an unsigned integer of 192 bits. That holds any cost: distances
// have at most 126 bits, and the weights sum to at most 60.
type wide struct{ high, middle, low uint64 }

const wideBytes = 24

func wideOf(n *big.Int) wide {
	var b [wideBytes]byte
	n.FillBytes(b[:])
	return wide{binary.BigEndian.Uint64(b[:]), binary.BigEndian.Uint64(b[8:]), binary.BigEndian.Uint64(b[16:])}
}

func (x wide) plus(y wide) wide {
	low, carry := bits.Add64(x.low, y.low, 0)
	middle, carry := bits.Add64(x.middle, y.middle, carry)
	return wide{x.high + y.high + carry, middle, low}
}

// times returns the product with an x that is below 2^128.
func (x wide) times(k uint64) wide {
	spill, low := bits.Mul64(x.low, k)
	high, middle := bits.Mul64(x.middle, k)
	middle, carry := bits.Add64(middle, spill, 0)
	return wide{high + carry, middle, low}
}

func (x wide) less(y wide) bool {
	_, borrow := bits.Sub64(x.low, y.low, 0)
	_, borrow = bits.Sub64(x.middle, y.middle, borrow)
	_, borrow = bits.Sub64(x.high, y.high, borrow)
	return borrow != 0
}

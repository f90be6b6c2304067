package median

import (
	"math/bits"

	"github.com/kuwari/kuwari/graphs"
)

// A wide is an unsigned integer of 192 bits. That holds any cost: distances
// have at most 126 bits, and the weights sum to at most 60.
type wide struct{ high, middle, low uint64 }

func (x wide) plus(y wide) wide {
	low, carry := bits.Add64(x.low, y.low, 0)
	middle, carry := bits.Add64(x.middle, y.middle, carry)
	return wide{x.high + y.high + carry, middle, low}
}

func product(d graphs.Distance, weight uint64) wide {
	upper, lower := d.Words()
	spill, low := bits.Mul64(lower, weight)
	high, middle := bits.Mul64(upper, weight)
	middle, carry := bits.Add64(middle, spill, 0)
	return wide{high + carry, middle, low}
}

func (x wide) less(y wide) bool {
	_, borrow := bits.Sub64(x.low, y.low, 0)
	_, borrow = bits.Sub64(x.middle, y.middle, borrow)
	_, borrow = bits.Sub64(x.high, y.high, borrow)
	return borrow != 0
}

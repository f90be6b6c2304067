// Package expansion bounds how far compressed data may grow, so that a small
// file cannot take unbounded time or memory.
package expansion

import (
	"io"

	"github.com/kuwari/kuwari/internal/work"
)

// Data may grow to allowance plus ratio times its packed size. Maps and tables shrink by 30 times at most.
const (
	allowance = 64 << 20
	ratio     = 200
)

// A Budget compares all that one file has unpacked with its packed size.
type Budget struct{ packed, unpacked int64 }

// NewBudget returns a budget for a file whose size is known, or else starts at 0 and uses [Budget.Packed].
func NewBudget(packed int64) *Budget { return &Budget{packed: packed} }

// Packed returns r, with what is read from it added to the packed size.
func (b *Budget) Packed(r io.Reader) io.Reader { return counter{r, b, &b.packed} }

// Unpacked returns r, which fails with a [work.ErrLimit] once the budget is spent.
func (b *Budget) Unpacked(r io.Reader) io.Reader { return counter{r, b, &b.unpacked} }

type counter struct {
	r      io.Reader
	budget *Budget
	count  *int64
}

func (c counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if *c.count += int64(n); c.budget.unpacked > allowance+ratio*c.budget.packed {
		return 0, work.Limitf("it unpacks to more than %s plus %d times its size, which is the limit; if it is sound, unpack it first", work.FormatBytes(allowance), ratio)
	}
	return n, err
}

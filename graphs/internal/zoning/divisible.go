package zoning

import (
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/internal/exact"
)

// CheckDivisible returns an error if no weights that so many zones may have add up to the total.
// Unless it does, the balance's Low is at most its High.
func (b Balance) CheckDivisible(zones int) error {
	if b.Targets != nil {
		return b.checkTargets()
	}
	n := int64(zones)
	if n == 0 || b.Low <= b.Total/n && b.High >= (b.Total+n-1)/n {
		return nil
	}
	total := b.Exact(b.Total)
	// The most even zones weigh the share rounded down and up. The farther of those sets the tolerance.
	rest := b.Total % n
	least := new(big.Rat).SetFrac64(max(rest, n-rest), max(b.Total, 1))
	return fmt.Errorf("the tolerance is too tight: weights come in steps of %s, so no %d zones within it add up to %s; it takes a tolerance of at least %s or more",
		exact.Text(b.Exact(1)), zones, exact.Text(total), exact.Text(least))
}

package main

import (
	"math/big"
	"testing"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func TestATownsCapacitiesBindAndLeavePlans(t *testing.T) {
	ctx, g := t.Context(), brute.Must(town(500))
	count := func(maxLoad *big.Rat) *big.Int {
		return brute.Must(brute.Must(evac.Plans(ctx, g, evac.Rules{MaxDetour: big.NewRat(6, 5), MaxLoad: maxLoad})).Count(ctx))
	}
	if tight, loose := count(big.NewRat(1, 1)), count(nil); tight.Sign() == 0 || tight.Cmp(loose) >= 0 {
		t.Errorf("%v plans with capacities, and %v without", tight, loose)
	}
}

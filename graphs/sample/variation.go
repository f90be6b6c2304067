package sample

import (
	"errors"
	"math/big"
)

// Variation returns the total variation distance of two histograms, each scaled
// to sum to 1. Entry i of each is the count of the same outcome.
func Variation(a, b []*big.Rat) (*big.Rat, error) {
	var sums [2]big.Rat
	for i, counts := range [2][]*big.Rat{a, b} {
		for _, count := range counts {
			if count == nil {
				return nil, errors.New("a count of a histogram is nil")
			}
			if count.Sign() < 0 {
				return nil, errors.New("a count of a histogram cannot be negative")
			}
			sums[i].Add(&sums[i], count)
		}
	}
	if len(a) != len(b) || sums[0].Sign() == 0 || sums[1].Sign() == 0 {
		return nil, errors.New("both histograms need the same outcomes, and a count above 0")
	}
	distance := new(big.Rat)
	for i := range a {
		gap := new(big.Rat).Quo(a[i], &sums[0])
		distance.Add(distance, gap.Abs(gap.Sub(gap, new(big.Rat).Quo(b[i], &sums[1]))))
	}
	return distance.Mul(distance, big.NewRat(1, 2)), nil
}

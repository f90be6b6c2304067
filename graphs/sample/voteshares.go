package sample

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/score"
)

// shareSteps is what vote shares are rounded to, which bounds the memory that they take.
const shareSteps = 10000

// RankedShares compare a party's shares of the votes of two, with each plan's
// zones sorted by that share. A zone without votes has one half.
type RankedShares struct {
	// Spread has the 1st, 25th, 50th, 75th and 99th percentile of each rank, to four decimals.
	// The nth percentile is the least share that n% of the plans do not exceed.
	Spread [][5]float64
	// Versus has those of one plan, or is nil.
	Versus []float64
}

// VoteShares returns the ranked shares of the ensemble, and of a plan to compare with unless that is nil.
func (e *Ensemble) VoteShares(ctx context.Context, party, rival string, versus *graphs.Plan) (r RankedShares, err error) {
	if e.Len() == 0 {
		return r, errors.New("the ensemble has no steps")
	}
	scorer, err := e.scorer(ctx, Scoring{Party: party, Rival: rival}, score.Seats)
	if err != nil {
		return r, err
	}
	var met score.Conventions
	if versus != nil {
		card, err := e.cardOf(ctx, scorer, versus)
		if err != nil {
			return r, err
		}
		r.Versus = slices.Clone(card.Shares())
		met = card.Met
	}
	counts, err := e.survey(ctx, scorer, func(card *score.Card, keys []int64) []int64 {
		card.Met |= met
		for rank, share := range card.Shares() {
			keys = append(keys, int64(rank)*(shareSteps+1)+int64(math.Round(share*shareSteps)))
		}
		return keys
	})
	if err != nil {
		return RankedShares{}, err
	}
	r.Spread = make([][5]float64, len(e.start.Zones()))
	before := 0 // the plans with a smaller share at this rank
	for _, key := range slices.Sorted(maps.Keys(counts)) {
		for i, percent := range [5]int{1, 25, 50, 75, 99} {
			if place := e.Len()/100*percent + (e.Len()%100*percent+99)/100; before < place && place <= before+counts[key] {
				r.Spread[key/(shareSteps+1)][i] = float64(key%(shareSteps+1)) / shareSteps
			}
		}
		before = (before + counts[key]) % e.Len()
	}
	return r, nil
}

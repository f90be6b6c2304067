package evac

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
)

// LeastLoad returns the smallest MaxLoad that has a plan under the other
// rules, or nil if no MaxLoad has one.
func LeastLoad(ctx context.Context, g *graphs.Graph, rules Rules) (*big.Rat, error) {
	p, err := newProblem(ctx, g, rules)
	if err != nil || p.Choices == nil {
		return nil, err
	}
	return p.leastLoad(ctx)
}

// leastLoad bisects. The answer is some shelter's load over its capacity, so
// both bounds move on to the next such number and soon meet.
func (p *problem) leastLoad(ctx context.Context) (*big.Rat, error) {
	// Past this load, only shelters without capacity can overflow.
	ample, capacity := new(big.Rat), new(big.Rat)
	for i, shelter := range p.Shelters {
		capacity.Add(capacity, shelter.Capacity)
		if load := p.Ratio(i, p.Weights.Total); load.Cmp(ample) > 0 {
			ample = load
		}
	}
	loads, watched, err := p.fit(ctx, p.Rooms(ample), nil)
	if loads == nil {
		return nil, err
	}
	low, high := new(big.Rat), p.WorstRatio(loads)
	if capacity.Sign() > 0 {
		low.Quo(p.Weights.Exact(p.Weights.Total), capacity)
	}
	for low.Cmp(high) < 0 {
		middle := new(big.Rat).Add(low, high)
		rooms := p.Rooms(middle.Mul(middle, big.NewRat(1, 2)))
		if loads, watched, err = p.fit(ctx, rooms, watched); err != nil {
			return nil, err
		}
		if loads != nil {
			high = p.WorstRatio(loads)
			continue
		}
		low = high
		for _, shelter := range watched {
			if next := p.Ratio(shelter, rooms[shelter]+1); next.Cmp(middle) > 0 && next.Cmp(low) < 0 {
				low = next
			}
		}
	}
	return high, nil
}

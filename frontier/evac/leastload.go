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
	if err != nil || p.choices == nil {
		return nil, err
	}
	return p.leastLoad(ctx)
}

// leastLoad bisects. The answer is some shelter's load over its capacity, so
// both bounds move on to the next such number and soon meet.
func (p *problem) leastLoad(ctx context.Context) (*big.Rat, error) {
	// Past this load, only shelters without capacity can overflow.
	ample, capacity := new(big.Rat), new(big.Rat)
	for i, shelter := range p.shelters {
		capacity.Add(capacity, shelter.Capacity)
		if load := p.ratio(i, p.weights.Total); load.Cmp(ample) > 0 {
			ample = load
		}
	}
	loads, watched, err := p.fit(ctx, rooms(p.shelters, p.weights, ample), nil)
	if loads == nil {
		return nil, err
	}
	low, high := new(big.Rat), p.worstRatio(loads)
	if capacity.Sign() > 0 {
		low.Quo(p.weights.Exact(p.weights.Total), capacity)
	}
	for low.Cmp(high) < 0 {
		middle := new(big.Rat).Add(low, high)
		rooms := rooms(p.shelters, p.weights, middle.Mul(middle, big.NewRat(1, 2)))
		if loads, watched, err = p.fit(ctx, rooms, watched); err != nil {
			return nil, err
		}
		if loads != nil {
			high = p.worstRatio(loads)
			continue
		}
		low = high
		for _, shelter := range watched {
			if next := p.ratio(shelter, rooms[shelter]+1); next.Cmp(middle) > 0 && next.Cmp(low) < 0 {
				low = next
			}
		}
	}
	return high, nil
}

// ratio returns a load over a shelter's capacity, or 0 if it has none.
func (p *problem) ratio(shelter int, load int64) *big.Rat {
	capacity := p.shelters[shelter].Capacity
	if capacity.Sign() == 0 {
		return new(big.Rat)
	}
	return new(big.Rat).Quo(p.weights.Exact(load), capacity)
}

func (p *problem) worstRatio(loads []int64) *big.Rat {
	worst := new(big.Rat)
	for shelter, load := range loads {
		if ratio := p.ratio(shelter, load); ratio.Cmp(worst) > 0 {
			worst = ratio
		}
	}
	return worst
}

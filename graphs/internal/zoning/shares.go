package zoning

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// A Target is what one zone should weigh.
type Target struct {
	// Share is its part of the total. The shares of all zones add up to 1.
	Share *big.Rat
	// Low and High are the least and the most that it may weigh.
	Low, High int64
}

// NewSharedBalance is [NewBalance] for zones whose sizes are in proportion to some shares. Nil shares are equal.
func NewSharedBalance(g *graphs.Graph, column string, zones int, tolerance *big.Rat, shares []*big.Rat) (Balance, error) {
	b, err := NewBalance(g, column, zones, tolerance)
	if err != nil || shares == nil {
		return b, err
	}
	if len(shares) != zones {
		return b, fmt.Errorf("shares must have an entry for each of the %d zones, not %d", zones, len(shares))
	}
	sum := new(big.Rat)
	for i, share := range shares {
		if share == nil || share.Sign() <= 0 {
			return b, fmt.Errorf("shares[%d] must be above 0", i)
		}
		sum.Add(sum, share)
	}
	if !slices.ContainsFunc(shares, func(share *big.Rat) bool { return share.Cmp(shares[0]) != 0 }) {
		return b, nil
	}
	b.Low, b.High = b.Total, 0
	for _, share := range shares {
		t := Target{new(big.Rat).Quo(share, sum), 0, b.Total}
		if tolerance != nil {
			ideal := b.ideal(t)
			slack := new(big.Rat).Mul(ideal, tolerance)
			t.Low, t.High = exact.Clamp(exact.Ceil(new(big.Rat).Sub(ideal, slack)), 0, b.Total), exact.Clamp(exact.Floor(slack.Add(ideal, slack)), 0, b.Total)
		}
		b.Targets, b.Low, b.High = append(b.Targets, t), min(b.Low, t.Low), max(b.High, t.High)
	}
	return b, nil
}

func (b Balance) ideal(t Target) *big.Rat { return new(big.Rat).Mul(t.Share, big.NewRat(b.Total, 1)) }

// Window returns the least and the most that a zone may weigh.
func (b *Balance) Window(zone int32) (low, high int64) {
	if b.Targets == nil {
		return b.Low, b.High
	}
	return b.Targets[zone].Low, b.Targets[zone].High
}

// Zone returns the balance that one zone is held to.
func (b Balance) Zone(zone int) Balance {
	low, high := b.Window(int32(zone))
	return Balance{Weights: b.Weights, Low: low, High: high}
}

// SameShare reports whether two zones have the same share, and so differ only in name.
func (b *Balance) SameShare(x, y int32) bool {
	return b.Targets == nil || b.Targets[x].Share.Cmp(b.Targets[y].Share) == 0
}

// StartingSharedBalance is [StartingBalance] with a share for each of the plan's zones, or nil.
// If the zones fit the shares only in another order, it matches them by weight and notes that.
func StartingSharedBalance(ctx context.Context, p *graphs.Plan, column string, tolerance *big.Rat, shares []*big.Rat) (Balance, error) {
	g := p.Graph()
	var matches []string
	b, err := work.DetachLarge(ctx, g.NumVertices(), func() (Balance, error) {
		b, err := NewSharedBalance(g, column, len(p.Zones()), tolerance, shares)
		if err != nil {
			return b, err
		}
		if err = CheckStart(p, b); err == nil || b.Targets == nil {
			return b, err
		}
		matched := b
		matched.Targets = nil
		for zone, i := range b.byWeight(p) {
			matched.Targets = append(matched.Targets, b.Targets[i])
			matches = append(matches, fmt.Sprintf("zone %s has %s", p.Zones()[zone].Name, exact.Text(shares[i])))
		}
		if CheckStart(p, matched) != nil {
			return b, err
		}
		return matched, nil
	})
	if err == nil && matches != nil {
		work.Note(ctx, "the starting plan fits the shares only in another order, so %s", prose.List(matches, 12))
	}
	return b, err
}

// byWeight gives each zone the target of its own rank. Both ends of a window rise with the share, so that fits if any order does.
func (b Balance) byWeight(p *graphs.Plan) (targetOf []int) {
	weights := make([]int64, len(b.Targets))
	for v, weight := range b.Of {
		weights[p.ZoneOf(v)] += weight
	}
	targetOf = make([]int, len(weights))
	for i := range targetOf {
		targetOf[i] = i
	}
	zones, targets := slices.Clone(targetOf), slices.Clone(targetOf)
	slices.SortStableFunc(zones, func(x, y int) int { return cmp.Compare(weights[x], weights[y]) })
	slices.SortStableFunc(targets, func(x, y int) int { return b.Targets[x].Share.Cmp(b.Targets[y].Share) })
	for rank, zone := range zones {
		targetOf[zone] = targets[rank]
	}
	return targetOf
}

// checkTargets is [Balance.CheckDivisible] for unequal zones.
func (b Balance) checkTargets() error {
	var low, high int64
	for _, t := range b.Targets {
		if t.Low > t.High {
			return fmt.Errorf("the tolerance is too tight: weights come in steps of %s, and none is within it of %s, which is one zone's share",
				exact.Text(b.Exact(1)), exact.Text(new(big.Rat).Mul(t.Share, b.Exact(b.Total))))
		}
		low, high = min(low+t.Low, b.Total+1), min(high+t.High, b.Total)
	}
	if low > b.Total || high < b.Total {
		return fmt.Errorf("the tolerance is too tight: weights come in steps of %s, so no zones within it of their shares add up to %s",
			exact.Text(b.Exact(1)), exact.Text(b.Exact(b.Total)))
	}
	return nil
}

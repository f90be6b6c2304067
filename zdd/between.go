package zdd

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// CostBetween returns the members whose cost is from low to high, inclusive.
// A nil bound is none. Its time depends on the size of the diagrams for each
// bound alone, however large the costs are.
func (f *Family) CostBetween(ctx context.Context, cost Cost, low, high *big.Rat) (*Family, error) {
	var root *dd.Root
	var again func(context.Context, *dd.Root) (*dd.Root, error)
	err := dd.Query(ctx, f.root(), func(j *work.Job, l *dd.Layers) {
		costs := cost.byLevel(j, l)
		if dd.LineageOf(f.root()) != nil {
			again = costs.filter(l.Order, low, high)
		}
		// The members that cost at most upTo, less those that cost at most below.
		below, upTo := new(big.Int).Not(costs.span), costs.span
		if low != nil {
			below = costs.clamp(new(big.Int).Sub(exact.Ceil(costs.scaled(low)), big.NewInt(1)))
		}
		if high != nil {
			upTo = costs.clamp(exact.Floor(costs.scaled(high)))
		}
		root = dd.Make(j, l.Order, f.Universe(), func(o *dd.Op) dd.Ref {
			if costs.small() {
				return between[exact.Word](o, l, costs, below, upTo)
			}
			return between[exact.Huge](o, l, costs, below, upTo)
		})
	})
	if err == nil && again != nil {
		dd.MarkFiltered(root, f.root(), f.order().Len(), again)
	}
	return familyOf(root), err
}

// filter returns CostBetween for the same members in any order. It has its own
// copy of the numbers, since the caller's function is good only during the call.
func (c levelCosts) filter(order *dd.Order, low, high *big.Rat) func(context.Context, *dd.Root) (*dd.Root, error) {
	costs := make([]big.Int, len(c.of))
	for level, cost := range c.of {
		costs[level].Set(cost)
	}
	if low != nil {
		low = c.scaled(low)
	}
	if high != nil {
		high = c.scaled(high)
	}
	cost := func(item int) *big.Rat { return new(big.Rat).SetInt(&costs[order.Level(item)]) }
	return func(ctx context.Context, r *dd.Root) (*dd.Root, error) {
		f, err := familyOf(r).CostBetween(ctx, cost, low, high)
		return f.root(), err
	}
}

func (c levelCosts) scaled(x *big.Rat) *big.Rat {
	return new(big.Rat).Mul(x, new(big.Rat).SetInt(c.scale))
}

// clamp brings a bound near the members' costs, without changing which are within it.
func (c levelCosts) clamp(bound *big.Int) *big.Int {
	switch {
	case bound.CmpAbs(c.span) <= 0:
		return bound
	case bound.Sign() > 0:
		return c.span
	}
	return new(big.Int).Not(c.span)
}

func between[T exact.Integer[T]](o *dd.Op, l *dd.Layers, costs levelCosts, below, upTo *big.Int) dd.Ref {
	if below.Cmp(upTo) >= 0 {
		return dd.Empty
	}
	var t T
	far := new(big.Int).Add(costs.span, big.NewInt(1))
	b := dd.NewBounder(o, l, exact.Integers[T](costs.of), t.From(big.NewInt(1)), t.From(far.Lsh(far, 2)))
	return o.Difference(b.AtMost(l.Root, t.From(upTo)), b.AtMost(l.Root, t.From(below)))
}

package zdd

import (
	"context"
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// Marginals returns, for each item that some member holds, the exact share of
// the members that do. An empty family gives [ErrEmpty].
func (f *Family) Marginals(ctx context.Context) (map[int]*big.Rat, error) {
	if f.IsEmpty() {
		return nil, ErrEmpty
	}
	shares := map[int]*big.Rat{}
	err := dd.Query(ctx, f.root(), func(j *work.Job, l *dd.Layers) {
		l.EachPart(j, l.Joints(j, partNodes), func(part *dd.Part, counts *dd.Counts) {
			sharesIn(j, part, counts, func(level uint32, share *big.Rat) { shares[l.Order.Item(part.Base+level)] = share })
		})
	})
	if err != nil {
		return nil, err
	}
	return shares, nil
}

// partNodes is the least size of a part of a diagram that is worth counting alone.
const partNodes = 256

// sharesIn gives the share of a part's members that hold each level's item, which is that share in the whole family too.
func sharesIn(j *work.Job, part *dd.Part, counts *dd.Counts, found func(level uint32, share *big.Rat)) {
	j.Reserve(mem.Bytes[big.Int](len(part.Nodes)))
	paths := make([]big.Int, len(part.Nodes)) // from the root to each node
	paths[part.Root].SetInt64(1)
	var view, product, holders big.Int
	for level := part.Top(); level > 0; level-- {
		holders.SetInt64(0)
		for ref := part.Start[level]; ref < part.Start[level+1]; ref++ {
			j.Tick()
			n := part.Nodes[ref]
			holders.Add(&holders, product.Mul(&paths[ref], counts.Of(n.Hi, &view)))
			paths[n.Lo].Add(&paths[n.Lo], &paths[ref])
			paths[n.Hi].Add(&paths[n.Hi], &paths[ref])
			paths[ref] = big.Int{}
		}
		if holders.Sign() > 0 {
			j.Check()
			// The copy drops the room that the unreduced numbers took.
			found(level, new(big.Rat).Set(new(big.Rat).SetFrac(&holders, counts.Of(part.Root, &view))))
		}
	}
}

// Probability returns the exact chance that a random set is a member, when it
// holds each item of the family's Order independently, with the given chance from 0 to 1.
// Any other chance is an error.
func (f *Family) Probability(ctx context.Context, chance func(item int) *big.Rat) (p *big.Rat, err error) {
	err = dd.Query(ctx, f.root(), func(j *work.Job, l *dd.Layers) {
		j.Reserve(mem.Bytes[big.Int](len(l.Nodes)))
		// The chance of each node among the items up to some level, times their denominators.
		chances, upTo := make([]big.Int, len(l.Nodes)), work.NewArray[uint32](j, len(l.Nodes)).S
		chances[dd.Unit].SetInt64(1)
		absent, denominator := make([]big.Int, l.Order.Len()+1), big.NewInt(1)
		lifted := func(ref dd.Ref, level uint32) *big.Int {
			for ; ref != dd.Empty && upTo[ref] < level; upTo[ref]++ {
				j.Tick()
				chances[ref].Mul(&chances[ref], &absent[upTo[ref]+1])
			}
			return &chances[ref]
		}
		lastUse, oldest := l.LastUses(j), uint32(1)
		var product big.Int
		for level := uint32(1); int(level) < len(absent); level++ {
			j.Check()
			present := chance(l.Order.Item(level))
			if err := exact.CheckChance(present); err != nil {
				work.Abort(fmt.Errorf("the chance of %s %w", f.name(l.Order.Item(level)), err))
			}
			absent[level].Sub(present.Denom(), present.Num())
			denominator.Mul(denominator, present.Denom())
			for ref := l.Start[level]; ref < l.Start[level+1]; ref++ {
				j.Tick()
				n := l.Nodes[ref]
				chances[ref].Mul(lifted(n.Lo, level-1), &absent[level])
				chances[ref].Add(&chances[ref], product.Mul(lifted(n.Hi, level-1), present.Num()))
				upTo[ref] = level
			}
			for ; oldest < l.Top() && lastUse[oldest] <= level; oldest++ {
				clear(chances[l.Start[oldest]:l.Start[oldest+1]])
			}
		}
		p = new(big.Rat).SetFrac(lifted(l.Root, uint32(l.Order.Len())), denominator)
	})
	return p, err
}

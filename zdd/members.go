package zdd

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// ErrEmpty is the error of asking for a member of a family that has none.
var ErrEmpty = errors.New("the family is empty")

// memberAt returns the items on the given levels, in rising order.
func memberAt(j *work.Job, order *dd.Order, levels []uint32) []int {
	member := make([]int, len(levels))
	for i, level := range levels {
		j.Tick()
		member[i] = order.Item(level)
	}
	slices.Sort(member)
	j.Tick()
	return member
}

// Members returns the first members in the diagram's own order, at most limit of them.
func (f *Family) Members(ctx context.Context, limit int) (members [][]int, err error) {
	err = work.Do(ctx, func(j *work.Job) {
		dd.Inspect(j, f.root(), func(nodes []dd.Node, ref dd.Ref) {
			var (
				taken  []dd.Ref // the nodes whose high arc the path follows
				levels []uint32
			)
			for len(members) < limit {
				for ; ref > dd.Unit; ref = nodes[ref].Hi {
					taken, levels = append(taken, ref), append(levels, nodes[ref].Level)
				}
				if ref == dd.Unit {
					members = append(members, memberAt(j, f.order(), levels))
				}
				last := len(taken) - 1
				if last < 0 {
					return
				}
				ref, taken, levels = nodes[taken[last]].Lo, taken[:last], levels[:last]
			}
		})
	})
	if err != nil {
		return nil, err
	}
	return members, nil
}

// Sample draws n members, exactly uniform and independent. The same seed gives the same members.
func (f *Family) Sample(ctx context.Context, n int, seed uint64) (members [][]int, err error) {
	if n <= 0 {
		return nil, nil
	}
	if f.IsEmpty() {
		return nil, ErrEmpty
	}
	err = dd.Query(ctx, f.root(), func(j *work.Job, l *dd.Layers) {
		j.Reserve(mem.Bytes[[]int](min(n, 1<<40)))
		if joints := l.Joints(j, partNodes); hasHugePart(j, l, joints) {
			members = sampleByBands(j, l, n, random.New(seed, 0))
		} else {
			members = sample(j, l, joints, n, random.New(seed, 0))
		}
		for _, member := range members {
			j.Spend(64)
			slices.Sort(member)
		}
	})
	if err != nil {
		return nil, err
	}
	return members, nil
}

// sample returns the members of n uniform ranks, where those under a low child come first.
// A rank has one digit for each part of the diagram, to the base of that part's count.
func sample(j *work.Job, l *dd.Layers, joints []dd.Ref, n int, source *random.Source) [][]int {
	var (
		view, digit big.Int
		ranks       []*big.Int // with one part, each is drawn when it is needed
		items       []int
	)
	if len(joints) > 2 {
		total := big.NewInt(1)
		l.EachPart(j, joints, func(part *dd.Part, counts *dd.Counts) { total.Mul(total, counts.Of(part.Root, &view)) })
		for range n {
			j.Spend(1024)
			ranks = append(ranks, source.BigBelow(total))
		}
	}
	members := make([][]int, n)
	l.EachPart(j, joints, func(part *dd.Part, counts *dd.Counts) {
		for i := range members {
			rank := &digit
			if count := counts.Of(part.Root, &view); ranks == nil {
				rank = source.BigBelow(count)
			} else {
				ranks[i].QuoRem(ranks[i], count, rank)
			}
			items = items[:0]
			for ref := part.Root; ref > dd.Unit; {
				j.Tick()
				node := part.Nodes[ref]
				ref = node.Lo
				if before := counts.Of(node.Lo, &view); rank.Cmp(before) >= 0 {
					rank.Sub(rank, before)
					ref, items = node.Hi, append(items, l.Order.Item(part.Base+node.Level))
				}
			}
			j.Tick()
			if members[i] == nil {
				members[i] = make([]int, 0, len(items))
			}
			members[i] = append(members[i], items...)
		}
	})
	return members
}

package zdd

import (
	"context"
	"fmt"

	"github.com/kuwari/kuwari/internal/dd"
)

// Flip takes an item from the members that hold it, and gives it to the others.
func (f *Family) Flip(ctx context.Context, item int) (*Family, error) {
	if u, ok := f.Universe().(interface{ Len() int }); item < 0 || ok && item >= u.Len() {
		return nil, fmt.Errorf("there is no item number %d in %v", item, f.Universe())
	}
	var gained []int
	if f.order().Level(item) == 0 {
		gained = []int{item}
	}
	root, err := dd.Widened(ctx, f.root(), gained, func(o *dd.Op, root dd.Ref) dd.Ref { return o.Flip(root, o.Order.Level(item)) })
	return familyOf(root), err
}

// RemoveOne returns every set that a member leaves when it loses one item.
func (f *Family) RemoveOne(ctx context.Context) (*Family, error) {
	return f.derive(ctx, (*dd.Op).RemoveOne)
}

// AddOne returns every set that a member becomes when it gains one item. That is any item of the
// order and, if the universe has a method Len() int as plain items and edges do, any from 0 up to that.
func (f *Family) AddOne(ctx context.Context) (*Family, error) {
	return f.overAllItems(ctx, (*dd.Op).AddOne)
}

// SwapOne returns every set that a member becomes when it loses one item and gains another, as in [Family.AddOne].
func (f *Family) SwapOne(ctx context.Context) (*Family, error) {
	return f.overAllItems(ctx, (*dd.Op).SwapOne)
}

// Complements returns, for each member, the items that it lacks, of those that [Family.AddOne] can add.
func (f *Family) Complements(ctx context.Context) (*Family, error) {
	return f.overAllItems(ctx, (*dd.Op).Complements)
}

func (f *Family) overAllItems(ctx context.Context, op func(o *dd.Op, f dd.Ref, top uint32) dd.Ref) (*Family, error) {
	root, err := dd.Widened(ctx, f.root(), f.order().Lacks(f.Universe()), func(o *dd.Op, root dd.Ref) dd.Ref {
		return op(o, root, uint32(o.Order.Len()))
	})
	return familyOf(root), err
}

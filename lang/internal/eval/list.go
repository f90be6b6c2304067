package eval

import (
	"context"
	"slices"
	"sync/atomic"
)

// A List is a sequence of values.
type List struct {
	items []Value
	depth int
	// The first list made by adding to this one takes the spare capacity of
	// items, so that xs = xs + [x] in a loop takes linear time in all.
	spareTaken atomic.Bool
	scanned    atomic.Int32 // the items that searches have gone through since the index was made
	index      atomic.Pointer[listIndex]
}

// NewList returns a list that keeps items.
func NewList(items []Value) *List {
	l := &List{items: slices.Clip(items), depth: 1}
	for _, item := range items {
		l.depth = max(l.depth, depthOf(item)+1)
	}
	return l
}

// Type returns "list".
func (*List) Type() string { return "list" }

// Items returns the list's items. The caller must not change them.
func (l *List) Items() []Value { return slices.Clip(l.items) }

func (l *List) join(ctx context.Context, other *List) (*List, error) {
	items, n := l.items, len(l.items)+len(other.items)
	if n > min(cap(items), maxItems) || l.spareTaken.Swap(true) {
		if err := ReserveItems(ctx, n); err != nil {
			return nil, err
		}
		items = slices.Clip(items)
	}
	joined := &List{items: append(items, other.items...), depth: max(l.depth, other.depth)}
	joined.scanned.Store(l.scanned.Load())
	joined.index.Store(l.index.Load())
	return joined, nil
}

package eval

import (
	"context"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// A listIndex finds the first items of a list by their spelling. It serves every list that starts with those.
type listIndex struct {
	// For each bucket and then for each item, 1 more than the place of the next item in the bucket, or 0.
	first, next []int32
}

// isBrief reports whether x is a key that is quick to spell.
func isBrief(x Value) bool {
	if text, ok := AsText(x); ok {
		return len(text) < longText
	}
	switch x := Plain(x).(type) {
	case Int, Bool, none:
		return true
	case *List:
		return x.depth == 1 && len(x.items) <= 4 && !slices.ContainsFunc(x.items, func(x Value) bool { return !isBrief(x) })
	}
	return false
}

func (x *listIndex) bucket(item Value) *int32 {
	return &x.first[maphash.Bytes(hashSeed, appendSpelling(make([]byte, 0, 32), item))&uint64(len(x.first)-1)]
}

// newListIndex indexes the items before the first that is not brief. It returns nil if a limit forbids that.
func newListIndex(ctx context.Context, items []Value) *listIndex {
	if end := slices.IndexFunc(items, func(x Value) bool { return !isBrief(x) }); end >= 0 {
		items = items[:end]
	}
	if Reserve(ctx, 12*int64(len(items))) != nil {
		return nil
	}
	x := &listIndex{make([]int32, 1<<bits.Len(uint(len(items)))), make([]int32, len(items))}
	for i, item := range slices.Backward(items) {
		if work.Err(ctx) != nil {
			return nil
		}
		first := x.bucket(item)
		x.next[i], *first = *first, int32(i+1)
	}
	return x
}

// contains reports whether x finds an item. A list is indexed once its searches have cost about as much as that does.
func (l *List) contains(ctx context.Context, x Value) (bool, error) {
	const short, searches = 32, 16
	if n := len(l.items); n > short && int(l.scanned.Load()) > searches*n {
		l.scanned.Store(0)
		l.index.Store(newListIndex(ctx, l.items))
	}
	rest, wanted := l.items, respelled(x)
	if index := l.index.Load(); index != nil && isBrief(x) {
		for i := *index.bucket(x); i > 0; i = index.next[i-1] {
			if found, err := finds(ctx, wanted, l.items[i-1]); found || err != nil {
				return found, err
			}
		}
		rest = rest[len(index.next):]
	}
	scanned := 0
	if len(l.items) > short && isBrief(x) {
		defer func() { l.scanned.Store(int32(min(int64(l.scanned.Load())+int64(scanned), math.MaxInt32))) }()
	}
	for _, item := range rest {
		if err := work.Err(ctx); err != nil {
			return false, err
		}
		scanned++
		if found, err := finds(ctx, wanted, item); found || err != nil {
			return found, err
		}
	}
	return false, nil
}

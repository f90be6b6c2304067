package dd

import (
	"fmt"
	"slices"
	"sync"

	"github.com/kuwari/kuwari/internal/work"
)

// An Order says which item stands on each level. Items that it lacks are in no member.
type Order struct {
	items []int // from the top level down

	once   sync.Once
	levels map[int]uint32
}

// NewOrder returns the order of distinct items, given from the top level down. It keeps the slice.
func NewOrder(items []int) (*Order, error) {
	if len(items) > MaxLevels {
		return nil, work.Limitf("a diagram cannot have more than %d items, and this one needs %d", MaxLevels, len(items))
	}
	sorted := items
	if !slices.IsSorted(items) {
		sorted = slices.Sorted(slices.Values(items))
	}
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return nil, fmt.Errorf("item %d is in the order twice", sorted[i])
		}
	}
	return &Order{items: items}, nil
}

// Len returns the number of levels above the terminals.
func (o *Order) Len() int { return len(o.items) }

// Items returns the items from the top level down. The caller must not change them.
func (o *Order) Items() []int { return o.items }

// Item returns the item on a level.
func (o *Order) Item(level uint32) int { return o.items[len(o.items)-int(level)] }

// Level returns the level of an item, or 0 if the order lacks it.
func (o *Order) Level(item int) uint32 {
	o.once.Do(func() {
		o.levels = make(map[int]uint32, len(o.items))
		for i, item := range o.items {
			o.levels[item] = uint32(len(o.items) - i)
		}
	})
	return o.levels[item]
}

// Lacks returns the items that the order lacks, of a universe that can tell its number of items.
func (o *Order) Lacks(universe Universe) (items []int) {
	if counted, ok := universe.(interface{ Len() int }); ok {
		for item := range counted.Len() {
			if o.Level(item) == 0 {
				items = append(items, item)
			}
		}
	}
	return items
}

// renamed returns the order with other names for its items. A nil rename changes nothing.
func (o *Order) renamed(rename func(int) int) *Order {
	if rename == nil {
		return o
	}
	items := make([]int, len(o.items))
	for i, item := range o.items {
		items[i] = rename(item)
	}
	return &Order{items: items}
}

// extended returns o with the items that only other has, each placed to suit other.
func (o *Order) extended(other *Order) *Order {
	if o == other || slices.Equal(o.items, other.items) {
		return o
	}
	var items []int
	if slices.IsSorted(o.items) && slices.IsSorted(other.items) {
		items = slices.Concat(o.items, other.items)
		slices.Sort(items)
		items = slices.Compact(items)
	} else {
		// A new item follows the shared item that it follows in other.
		top := uint32(len(o.items) + 1)
		below, anchor := map[uint32][]int{}, top
		for _, item := range other.items {
			if level := o.Level(item); level != 0 {
				anchor = level
			} else {
				below[anchor] = append(below[anchor], item)
			}
		}
		items = below[top]
		for i, item := range o.items {
			items = append(append(items, item), below[uint32(len(o.items)-i)]...)
		}
	}
	if len(items) == len(o.items) {
		return o
	}
	merged, err := NewOrder(items)
	work.Must(err)
	return merged
}

// merged is extended, and reports whether the result keeps the order of other too.
func (o *Order) merged(other *Order) (both *Order, agree bool) {
	both = o.extended(other)
	return both, slices.IsSorted(other.levelsIn(both))
}

// levelsIn returns, for each level of o, the level of its item in target, or
// nil if those are the same throughout.
func (o *Order) levelsIn(target *Order) []uint32 {
	if o == target || len(target.items) >= len(o.items) && slices.Equal(o.items, target.items[len(target.items)-len(o.items):]) {
		return nil
	}
	levels := make([]uint32, len(o.items)+1)
	for i, item := range o.items {
		levels[len(o.items)-i] = target.Level(item)
	}
	return levels
}

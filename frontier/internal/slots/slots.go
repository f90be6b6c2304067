// Package slots packs the things that a state must remember into few places,
// by giving the place of one that is done with to the next.
package slots

import (
	"cmp"
	"slices"
)

// A Life is the steps, inclusive, during which something needs a slot.
type Life struct{ First, Last, Slot int }

// Used reports whether the thing is ever needed.
func (l Life) Used() bool { return l.Last >= 0 }

// Lives are the lives of some things, by their numbers.
type Lives []Life

// NewLives returns n lives that are not yet used.
func NewLives(n int) Lives { return slices.Repeat(Lives{{Last: -1, Slot: -1}}, n) }

// Use says that thing i is needed at a step.
func (ls Lives) Use(i, step int) {
	l := &ls[i]
	if !l.Used() || step < l.First {
		l.First = step
	}
	l.Last = max(l.Last, step)
}

// Assign gives each used life a slot that no other has at the same step, and returns the number of slots.
func (ls Lives) Assign() int {
	var byFirst []int
	for i, l := range ls {
		if l.Used() {
			byFirst = append(byFirst, i)
		}
	}
	byLast := slices.Clone(byFirst)
	slices.SortStableFunc(byFirst, func(a, b int) int { return cmp.Compare(ls[a].First, ls[b].First) })
	slices.SortStableFunc(byLast, func(a, b int) int { return cmp.Compare(ls[a].Last, ls[b].Last) })
	var free []int
	n := 0
	for _, i := range byFirst {
		for ; ls[byLast[0]].Last < ls[i].First; byLast = byLast[1:] {
			free = append(free, ls[byLast[0]].Slot)
		}
		if len(free) == 0 {
			free = append(free, n)
			n++
		}
		ls[i].Slot, free = free[len(free)-1], free[:len(free)-1]
	}
	return n
}

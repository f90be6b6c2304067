// Package parts tracks which frontier vertices are joined.
package parts

import "github.com/kuwari/kuwari/frontier"

// Labels is a field for each slot, in the first Size words of a state. Joined
// vertices share a label, which is 1 plus the least of their slots, so equal
// partitions are equal words. A slot that is in no part holds 0.
type Labels struct {
	frontier.Fields
	Size int
}

// New returns the labels of so many slots.
func New(slots int) Labels {
	f := frontier.NewFields(slots)
	return Labels{f, f.Words(slots)}
}

// Add makes a slot a part of its own, and returns its label.
func (l Labels) Add(s frontier.State, slot int) int {
	l.Set(s, slot, slot+1)
	return slot + 1
}

// Join merges the parts with two labels, and returns the label of the result.
func (l Labels) Join(s frontier.State, a, b int) int {
	l.Replace(s[:l.Size], max(a, b), min(a, b))
	return min(a, b)
}

// Remove takes a slot out of its part. It returns the part's label before and
// after; the second is 0 if the part has now left the frontier.
func (l Labels) Remove(s frontier.State, slot int) (before, after int) {
	before = l.Get(s, slot)
	l.Set(s, slot, 0)
	if before != slot+1 {
		return before, before
	}
	after = l.Find(s[:l.Size], before) + 1
	if after != 0 {
		l.Replace(s[:l.Size], before, after)
	}
	return before, after
}

// None reports whether no slot is in a part.
func (l Labels) None(s frontier.State) bool {
	for _, word := range s[:l.Size] {
		if word != 0 {
			return false
		}
	}
	return true
}

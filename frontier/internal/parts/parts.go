// Package parts tracks which frontier vertices are joined.
package parts

import (
	"math/bits"

	"github.com/kuwari/kuwari/frontier"
)

// Labels is a field for each slot, at the start of a state. Joined vertices
// share a label, which is 1 plus the least of their slots, so equal partitions
// are equal words. A slot that is in no part holds 0.
type Labels struct {
	frontier.Fields
	// Size is the number of words that hold labels.
	Size int
	last uint64 // the labels' bits in the last of them
	used int    // bits, with those of the counters
	// apart is the labels with each slot a part of its own.
	apart frontier.State
	tops  uint64 // the highest bit of each field of a word
}

// New returns the labels of so many slots.
func New(slots int) Labels {
	slots = max(slots, 1)
	f := frontier.NewFields(slots)
	used := slots * f.Words(64)
	l := Labels{f, f.Words(slots), 1<<((used-1)%64+1) - 1, used, make(frontier.State, f.Words(slots)), 0}
	for width, bit := f.Words(64), 64; bit > 0; bit -= width {
		l.tops |= 1 << (bit - 1)
	}
	for slot := range slots {
		l.Add(l.apart, slot)
	}
	return l
}

// After returns labels of no slots that follow so many bits of a state, for their counters alone.
func After(bits int) *Labels { return &Labels{used: bits} }

// Words returns the size of a state that holds the labels and the counters.
func (l *Labels) Words() int { return (l.used + 63) / 64 }

// A Counter is a number that is kept beside the labels.
type Counter struct {
	word, shift uint32
	mask        uint64
}

// NewCounter finds room for a number from 0 to most.
func (l *Labels) NewCounter(most uint64) Counter {
	width := bits.Len64(most)
	if width == 0 {
		return Counter{}
	}
	if l.used%64+width > 64 {
		l.used = 64 * l.Words()
	}
	l.used += width
	return Counter{uint32((l.used - width) / 64), uint32((l.used - width) % 64), 1<<width - 1}
}

// Get returns the number.
func (c Counter) Get(s frontier.State) int64 { return int64(s[c.word] >> (c.shift % 64) & c.mask) }

// Set changes the number.
func (c Counter) Set(s frontier.State, value int64) {
	s[c.word] = s[c.word]&^(c.mask<<(c.shift%64)) | uint64(value)&c.mask<<(c.shift%64)
}

// Add makes a slot a part of its own, and returns its label.
func (l *Labels) Add(s frontier.State, slot int) int {
	l.Set(s, slot, slot+1)
	return slot + 1
}

// Enter is the label of a step's end, which becomes a part of its own if it is new.
func (l *Labels) Enter(s frontier.State, end *frontier.End) int {
	if end.First {
		return l.Add(s, end.Slot)
	}
	return l.Get(s, end.Slot)
}

// Join merges the parts with two labels, and returns the label of the result.
func (l *Labels) Join(s frontier.State, a, b int) int {
	l.Relabel(s, max(a, b), min(a, b))
	return min(a, b)
}

// Relabel changes one label to another, or to 0.
func (l *Labels) Relabel(s frontier.State, from, to int) {
	rest := s[l.Size-1] &^ l.last
	s[l.Size-1] ^= rest
	l.Replace(s[:l.Size], from, to)
	s[l.Size-1] |= rest
}

// Remove takes a slot out of its part. It returns the part's label before and
// after; the second is 0 if the part has now left the frontier.
func (l *Labels) Remove(s frontier.State, slot int) (before, after int) {
	before = l.Get(s, slot)
	l.Set(s, slot, 0)
	if before != slot+1 {
		return before, before
	}
	rest := s[l.Size-1] &^ l.last
	s[l.Size-1] ^= rest
	after = l.Find(s[:l.Size], before) + 1
	if after != 0 {
		l.Replace(s[:l.Size], before, after)
	}
	s[l.Size-1] |= rest
	return before, after
}

// Leave removes the ends that leave the frontier, and returns how many parts leave with them.
func (l *Labels) Leave(s frontier.State, ends *[2]frontier.End) (closed int) {
	for i := range ends {
		if ends[i].Left == 0 {
			if _, after := l.Remove(s, ends[i].Slot); after == 0 {
				closed++
			}
		}
	}
	return closed
}

// None reports whether no slot is in a part.
func (l *Labels) None(s frontier.State) bool {
	for _, word := range s[:l.Size-1] {
		if word != 0 {
			return false
		}
	}
	return s[l.Size-1]&l.last == 0
}

// Count returns the number of parts: the slots that hold their own label.
func (l *Labels) Count(s frontier.State) (n int) {
	for i, own := range l.apart {
		differs := s[i] ^ own
		if i == l.Size-1 {
			differs |= ^l.last
		}
		n += bits.OnesCount64(l.tops &^ (differs&^l.tops + ^l.tops | differs)) // Only a field of 0 carries nothing to its top.
	}
	return n
}

// Unseen returns, for each step, the number of vertices that enter the
// frontier later, and the number that have no edge in the sweep at all.
func Unseen(sweep *frontier.Sweep) (later []int, lone int) {
	later = make([]int, len(sweep.Steps))
	n := 0
	for i := len(later) - 1; i >= 0; i-- {
		later[i] = n
		for _, end := range sweep.Steps[i].Ends {
			if end.First {
				n++
			}
		}
	}
	return later, sweep.Graph.NumVertices() - n
}

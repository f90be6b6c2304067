package frontier

import (
	"math/bits"
	"slices"
)

// A Classifier is a spec that sorts its states, so that a sketch can learn the guess that a [Guide] would give.
// The states of a spec that is neither are sorted by the number of bits in which they differ from the root.
type Classifier interface {
	Spec
	// Class returns the same number for states that Child has left at a step and that have about as many
	// members ahead. A step should have some hundreds of classes at most. Class runs on several threads at once.
	Class(state State, step int) uint32
}

// A classified spec has a class for each state, and a guess for each class, on top of any of its own.
type classified struct {
	Spec
	class func(State, int) uint64
	// guesses holds those of the classes that were seen after each step. The median state has 0, and so has any other class.
	guesses []map[uint64]float64
}

// classify returns the whole spec with classes, as yet without guesses.
func (d *Definition) classify() *classified {
	// The budgets and then the fences stand before the spec in the state, the last of each first.
	whole, root := d.whole(), d.spec.Root()
	start := len(whole.Root()) - len(root)
	own := func(s State, _ int) (differ uint32) {
		for i, word := range root {
			differ += uint32(bits.OnesCount64(s[i] ^ word))
		}
		return differ
	}
	if c, ok := d.spec.(Classifier); ok {
		own = c.Class
	}
	return &classified{whole, func(s State, step int) uint64 {
		class := uint64(own(s[start:], step))
		for i := range slices.Backward(d.budgets) {
			b := &d.budgets[i]
			class, s = bits.RotateLeft64(class, 8)^b.grade(s[:b.words], len(d.budgets)), s[b.words:]
		}
		for _, f := range slices.Backward(d.fences) {
			class, s = bits.RotateLeft64(class, 12)^f.grade(s), s[1:]
		}
		return class
	}, make([]map[uint64]float64, d.layout.Steps())}
}

// A numbering gives the keys that it meets the numbers from 0 up. It is for few keys that are met very often.
type numbering struct {
	keys  []uint64
	slots []int32 // 1 plus a number, or 0
}

func (n *numbering) reset() {
	n.keys = n.keys[:0]
	clear(n.slots)
}

func (n *numbering) of(key uint64) int32 {
	if 2*len(n.keys) >= len(n.slots) {
		keys := slices.Clone(n.keys)
		n.keys, n.slots = n.keys[:0], make([]int32, max(64, 2*len(n.slots)))
		for _, old := range keys {
			n.of(old)
		}
	}
	mask := uint64(len(n.slots) - 1)
	for at := key * 0x9e3779b97f4a7c15 >> 40; ; at++ {
		switch slot := &n.slots[at&mask]; {
		case *slot == 0:
			n.keys = append(n.keys, key)
			*slot = int32(len(n.keys))
			return *slot - 1
		case n.keys[*slot-1] == key:
			return *slot - 1
		}
	}
}

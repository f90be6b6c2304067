package plane

import (
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// A graph is planar exactly when each back link can be put on the left or the
// right of the forest so that this holds of any two links of one node: the
// returns of each that end above the other's lowest all lie on one side, and
// those two sides differ.

// A bundle is returns that lie on one side, chained by like from the highest to the lowest.
type bundle struct{ high, low int32 }

func (b bundle) empty() bool { return b.high == 0 }

// A conflict is two bundles on opposite sides. One may be empty.
type conflict struct{ left, right bundle }

// sides holds the conflicts among the returns that pass the walk's node, with the highest on top.
type sides struct {
	*search
	stack *work.Array[conflict]
}

// chooseSides relates the sides of the links to each other, and reports whether that can be done.
func (s *search) chooseSides() bool {
	c := sides{s, work.NewArray[conflict](s.job, 0)}
	return s.walk(c.enter, c.leave)
}

func (c sides) enter(i int32) {
	l := &c.links[i]
	l.base = int32(len(c.stack.S))
	if l.back() {
		l.lowest = i
		c.stack.Push(c.job, conflict{right: bundle{i, i}})
	}
}

func (c sides) leave(i int32) bool {
	l := &c.links[i]
	if !l.back() {
		c.dropReturnsTo(l.from)
	}
	if l.low == l.from {
		return true
	}
	if !l.back() {
		// A link of the forest lies on the side of its highest return.
		top := c.top()
		if l.like = top.right.high; top.right.empty() || c.above(top.left, c.links[l.like].low) {
			l.like = top.left.high
		}
	}
	at := &c.nodes[l.from]
	if c.out[at.first] == i {
		c.links[at.entry].lowest = l.lowest
		return true
	}
	return c.nest(l, &c.links[at.entry])
}

// nest sets the returns of l against those of the earlier links of its node, which entry leads to.
func (c sides) nest(l, entry *link) bool {
	var merged conflict
	for len(c.stack.S) > int(l.base) {
		own := c.pop()
		if own.right.empty() {
			own.left, own.right = own.right, own.left
		}
		if !own.left.empty() {
			return false
		}
		if low := &c.links[own.right.low]; low.low > entry.low {
			c.extend(&merged.right, own.right)
		} else {
			low.like = entry.lowest
		}
	}
	for len(c.stack.S) > 0 && (c.above(c.top().left, l.low) || c.above(c.top().right, l.low)) {
		earlier := c.pop()
		if c.above(earlier.right, l.low) {
			earlier.left, earlier.right = earlier.right, earlier.left
		}
		if c.above(earlier.right, l.low) {
			return false
		}
		c.extend(&merged.left, earlier.left)
		c.extend(&merged.right, earlier.right)
	}
	if merged != (conflict{}) {
		c.stack.Push(c.job, merged)
	}
	return true
}

// dropReturnsTo takes the returns that end at v off the stack. None ends higher.
func (c sides) dropReturnsTo(v int32) {
	spent := func(b bundle) bool { return b.empty() || c.links[b.low].to == v }
	for len(c.stack.S) > 0 && spent(c.top().left) && spent(c.top().right) {
		if left := c.pop().left; !left.empty() {
			c.links[left.low].opposite = true
		}
	}
	if len(c.stack.S) > 0 {
		top := c.top()
		c.trim(&top.left, top.right, v)
		c.trim(&top.right, top.left, v)
	}
}

// trim takes the returns that end at v off a bundle. If they are all of it, they stay opposite to the other.
func (c sides) trim(b *bundle, other bundle, v int32) {
	for !b.empty() && c.links[b.high].to == v {
		if b.high == b.low {
			c.links[b.low].like, c.links[b.low].opposite = other.low, true
			*b = bundle{}
			return
		}
		b.high = c.links[b.high].like
	}
}

// extend adds lower returns to a bundle.
func (c sides) extend(b *bundle, lower bundle) {
	if b.empty() {
		*b = lower
	} else if !lower.empty() {
		c.links[b.low].like, b.low = lower.high, lower.low
	}
}

// above reports whether some return of a bundle ends above v.
func (c sides) above(b bundle, v int32) bool { return !b.empty() && c.links[b.high].low > v }

func (c sides) top() *conflict { return &c.stack.S[len(c.stack.S)-1] }

func (c sides) pop() conflict {
	top := *c.top()
	c.stack.S = c.stack.S[:len(c.stack.S)-1]
	return top
}

// settleSides follows each chain of like to its end, after which opposite means on the left.
func (s *search) settleSides() {
	chain := work.NewArray[int32](s.job, 0)
	for start := range s.links {
		s.job.Tick()
		chain.S = chain.S[:0]
		for i := int32(start); s.links[i].like != 0; i = s.links[i].like {
			chain.Push(s.job, i)
		}
		for _, i := range slices.Backward(chain.S) {
			l := &s.links[i]
			l.like, l.opposite = 0, l.opposite != s.links[l.like].opposite
		}
	}
}

// sortBySide lists the links of each node from left to right, which puts the outermost in the middle.
func (s *search) sortBySide() {
	right := work.NewArray[int32](s.job, 0)
	for _, at := range s.nodes {
		s.job.Tick()
		out := s.out[at.first:at.end]
		left := out[:0]
		right.S = right.S[:0]
		for _, i := range out {
			if s.links[i].opposite {
				left = append(left, i)
			} else {
				right.Push(s.job, i)
			}
		}
		slices.Reverse(left)
		copy(out[len(left):], right.S)
	}
}

// arrange turns the sides into the order of the darts. Around a node come its
// entry, and then its links, each flanked by the returns that come back from beyond it.
func (s *search) arrange() {
	s.sortBySide()
	// The returns on each flank are chained by like, the latest first.
	type flanks struct{ left, right int32 }
	beside := scratch[flanks](s.job, len(s.links))
	s.walk(func(i int32) {
		if l := &s.links[i]; l.back() {
			f := &beside[s.out[s.nodes[l.to].cursor-1]]
			if l.opposite {
				l.like, f.left = f.left, i
			} else {
				l.like, f.right = f.right, i
			}
		}
	}, func(int32) bool { return true })
	for _, at := range s.nodes {
		s.job.Tick()
		around := s.Around(int(at.vertex))[:0]
		if at.entry != 0 {
			around = append(around, s.links[at.entry].dart^1)
		}
		for _, i := range s.out[at.first:at.end] {
			for j := beside[i].left; j != 0; j = s.links[j].like {
				around = append(around, s.links[j].dart^1)
			}
			around = append(around, s.links[i].dart)
			for j := beside[i].right; j != 0; j = s.links[j].like {
				around = append(around, s.links[j].dart^1)
			}
		}
	}
}

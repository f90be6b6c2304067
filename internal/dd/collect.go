package dd

import (
	"math/bits"
	"slices"
	"weak"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// Estimates of what a store and a root cost beside their nodes.
const (
	storeBytes = 512
	rootBytes  = 128
)

// charge tells the ledger the present size of the store.
func (s *store) charge() {
	bytes := storeBytes + mem.Bytes[Node](len(s.nodes.S)) + mem.Bytes[table](len(s.tables)) + rootBytes*int64(len(s.roots))
	work.Charge(bytes - s.charged)
	s.charged = bytes
	s.length.Store(int64(len(s.nodes.S)))
}

// Collect frees the dead nodes, unless the store is in use. It reports whether the store lives on.
func (s *store) Collect() (alive bool) {
	free := s.writer.TryLock()
	if !free {
		return true
	}
	defer s.writer.Unlock()
	alive = true
	s.moveUnseen(func() { alive = s.collect() })
	s.charge()
	if !alive {
		work.Charge(-s.charged)
	}
	return alive
}

// collect drops the nodes that no live root reaches, and reports whether any root lives.
func (s *store) collect() bool {
	var (
		roots []*Root
		refs  []Ref
	)
	before := len(s.roots)
	s.roots = slices.DeleteFunc(s.roots, func(p weak.Pointer[Root]) bool {
		root := p.Value()
		if root != nil {
			roots, refs = append(roots, root), append(refs, root.ref)
		}
		return root == nil
	})
	if len(roots) == 0 {
		s.Free()
		return false
	}
	s.dropTables()
	if s.dirty || len(roots) < before {
		s.compact(func() {}, refs)
		for i, root := range roots {
			root.ref = refs[i]
		}
	}
	return true
}

// compact keeps only the nodes that the roots reach, in their order, and renumbers the roots.
func (s *store) compact(tick func(), roots []Ref) {
	nodes := s.nodes.S
	live := reach(tick, nodes, roots...)
	if !live.has(s.layered) {
		s.layered = Empty
	}
	s.littered = s.littered && slices.ContainsFunc(roots, func(root Ref) bool { return root != s.layered })
	s.layered = live.rank(s.layered)
	s.dirty = false
	if live.total == len(nodes) {
		return
	}
	next := 2
	for ref := range live.inner {
		n := nodes[ref]
		nodes[next] = Node{n.Level, live.rank(n.Lo), live.rank(n.Hi)}
		next++
	}
	for i, root := range roots {
		roots[i] = live.rank(root)
	}
	s.truncate(next)
}

// A nodeSet is a set of nodes that can number its members densely.
type nodeSet struct {
	bits   []uint64
	before []uint32 // members in earlier words
	total  int
}

// reach returns the terminals and the nodes that the roots reach. Children
// come before their parents, so one pass downward finds them all.
func reach(tick func(), nodes []Node, roots ...Ref) *nodeSet {
	set := newNodeSet(slices.Max(roots))
	for _, root := range roots {
		set.add(root)
	}
	set.spread(tick, nodes, 2, slices.Max(roots)+1, 0)
	set.number()
	return set
}

// newNodeSet returns the set of the terminals, with room for the nodes up to one.
func newNodeSet(last Ref) *nodeSet {
	set := &nodeSet{bits: make([]uint64, last/64+1), before: make([]uint32, last/64+1)}
	set.bits[0] = 1<<Empty | 1<<Unit
	return set
}

func (s *nodeSet) add(ref Ref) { s.bits[ref/64] |= 1 << (ref % 64) }

// spread adds the children of the members from one node up to another, last first, but none before the floor.
func (s *nodeSet) spread(tick func(), nodes []Node, from, to, floor Ref) {
	marks := s.bits
	for w := (int(to) - 1) / 64; w >= int(from/64) && from < to; w-- {
		within := ^uint64(0) >> max(0, 64*w+64-int(to)) >> max(0, int(from)-64*w) << max(0, int(from)-64*w)
		for left := marks[w] & within; left != 0; {
			bit := bits.Len64(left) - 1
			n := &nodes[w*64+bit]
			lo, hi := fromFloor(n.Lo, floor), fromFloor(n.Hi, floor)
			marks[lo/64] |= 1 << (lo % 64)
			marks[hi/64] |= 1 << (hi % 64)
			// Children are seldom this near, and to read the word again would wait for those writes.
			if left &^= 1 << bit; max(lo, hi)/64 == Ref(w) {
				left = marks[w] & within & (1<<bit - 1)
			}
		}
		tick()
	}
}

// fromFloor returns ref, or Empty if that is before the floor.
func fromFloor(ref, floor Ref) Ref { return ref &^ Ref((int64(ref)-int64(floor))>>32) }

// number readies the set for rank.
func (s *nodeSet) number() {
	for w, word := range s.bits {
		s.before[w] = uint32(s.total)
		s.total += bits.OnesCount64(word)
	}
}

func (s *nodeSet) has(ref Ref) bool {
	return int(ref/64) < len(s.bits) && s.bits[ref/64]>>(ref%64)&1 != 0
}

// rank returns how many members come before ref.
func (s *nodeSet) rank(ref Ref) Ref {
	return s.before[ref/64] + uint32(bits.OnesCount64(s.bits[ref/64]&(1<<(ref%64)-1)))
}

// inner yields the members other than the terminals, in rising order.
func (s *nodeSet) inner(yield func(Ref) bool) {
	for w, word := range s.bits {
		for ; word != 0; word &= word - 1 {
			if ref := Ref(w*64 + bits.TrailingZeros64(word)); ref > Unit && !yield(ref) {
				return
			}
		}
	}
}

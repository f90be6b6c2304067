// Package dd is the machinery that packages zdd and tdd share: the node store,
// its collector, the recursions of the family algebra and the reduction of
// diagrams that were built level by level.
//
// A store knows only levels, which count up from the terminals at level 0. A
// [Root] gives them a meaning, by naming the item on each. Every build starts
// a store of its own, so it needs no lookups among older nodes. An operation
// on two families first brings the smaller into the store and the order of the
// larger.
//
// A store has one writer at a time, and any number of readers, who hold no
// lock while they read. So whatever they call may use any family.
//
// A ternary node is kept as two cells on adjacent levels: the upper holds its
// plus child, the lower its minus and zero children. The form stays canonical,
// and signed families need no machinery of their own.
package dd

import (
	"math"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/kuwari/kuwari/internal/work"
)

// A Ref is the index of a node in its store. A node's children have smaller
// indices than it has.
type Ref = uint32

// The terminals.
const (
	Empty Ref = 0 // the family without members
	Unit  Ref = 1 // the family whose one member is the empty set
)

// MaxLevels keeps the deepest recursion within Go's default stack limit.
const MaxLevels = 1 << 21

const maxNodes = math.MaxUint32 - 1

// A Node stands for the members of Lo, and those of Hi with the level's item added. Hi is never Empty.
type Node struct {
	Level  uint32
	Lo, Hi Ref
}

// A store holds hash-consed nodes: no two are equal.
type store struct {
	// writer is held by the one operation or collection that may change the
	// store. It guards every field that moving does not.
	writer sync.Mutex
	nodes  work.Array[Node]

	// moving is shared for the moment that it takes to open a view. The writer
	// holds it alone to change lease, layered, littered or the ref of a root.
	moving sync.RWMutex
	lease  *lease // nil until the store has a root

	// length is the number of nodes after the last operation or collection.
	length atomic.Int64

	// slight counts the operations in a row that copied a whole diagram to change little of it.
	slight atomic.Int32

	// The unique tables, by level, are built when an operation first needs
	// them. A family that is only counted never pays for them.
	tables  []table
	indexed int

	roots []weak.Pointer[Root]

	// layered is a root, or Empty, whose diagram is exactly the nodes up to it, sorted by level.
	layered Ref
	// littered says that those nodes, though sorted, include some that the root does not reach.
	littered bool
	// dirty says that there may be nodes which no root ever reached.
	dirty bool
	// charged is the size that the ledger last heard of.
	charged int64
}

// A table finds the nodes of one level by open addressing. A slot holds a
// node's hash above its index, so probing and growing touch no other memory.
type table struct {
	slots work.Array[uint64]
	used  int
}

func newStore(j *work.Job) *store {
	s := &store{indexed: 2}
	s.nodes.Resize(j, 2)
	return s
}

func hashChildren(lo, hi Ref) uint32 {
	return uint32(mix(uint64(lo)<<32|uint64(hi)) >> 32)
}

// mix spreads every bit of x over the upper half of the result.
func mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x ^= x >> 32
	return x * 0xd6e8feb86659fd93
}

// index makes tables for so many levels and enters the nodes that they lack.
func (s *store) index(j *work.Job, levels int) {
	if missing := levels + 1 - len(s.tables); missing > 0 {
		s.tables = append(s.tables, make([]table, missing)...)
	}
	for ; s.indexed < len(s.nodes.S); s.indexed++ {
		j.Tick()
		n := s.nodes.S[s.indexed]
		if int(n.Level) >= len(s.tables) {
			s.tables = append(s.tables, make([]table, int(n.Level)+1-len(s.tables))...)
		}
		t := &s.tables[n.Level]
		t.makeRoom(j)
		t.put(uint64(hashChildren(n.Lo, n.Hi))<<32 | uint64(s.indexed))
		t.used++
	}
}

func (t *table) makeRoom(j *work.Job) {
	if 4*t.used >= 3*len(t.slots.S) {
		t.double(j)
	}
}

func (t *table) double(j *work.Job) {
	var larger table
	larger.slots.Resize(j, max(4, 2*len(t.slots.S)))
	for _, slot := range t.slots.S {
		if slot != 0 {
			larger.put(slot)
		}
	}
	t.slots.Free()
	t.slots = larger.slots
}

func (t *table) put(slot uint64) {
	slots := t.slots.S
	mask := len(slots) - 1
	i := int(slot>>32) & mask
	for slots[i] != 0 {
		i = (i + 1) & mask
	}
	slots[i] = slot
}

// node returns the one node with these fields, under the rule that a node whose Hi is Empty is its Lo.
func (s *store) node(j *work.Job, level uint32, lo, hi Ref) Ref {
	if hi == Empty {
		return lo
	}
	t := &s.tables[level]
	t.makeRoom(j)
	hash, slots := hashChildren(lo, hi), t.slots.S
	mask := len(slots) - 1
	i := int(hash) & mask
	for ; slots[i] != 0; i = (i + 1) & mask {
		if uint32(slots[i]>>32) == hash {
			if n := &s.nodes.S[Ref(slots[i])]; n.Lo == lo && n.Hi == hi {
				return Ref(slots[i])
			}
		}
	}
	ref := len(s.nodes.S)
	checkNodes(ref)
	if ref == cap(s.nodes.S) {
		s.grow(j)
	}
	s.nodes.S = append(s.nodes.S, Node{level, lo, hi})
	slots[i] = uint64(hash)<<32 | uint64(ref)
	t.used++
	s.indexed++
	return Ref(ref)
}

func checkNodes(n int) {
	if n >= maxNodes {
		work.Abort(work.Limitf("a diagram cannot have more than %d nodes", maxNodes))
	}
}

func (s *store) dropTables() {
	for i := range s.tables {
		s.tables[i].slots.Free()
	}
	s.tables, s.indexed = nil, 2
}

// truncate forgets the nodes from n on. No view may be open.
func (s *store) truncate(n int) {
	if n < len(s.nodes.S) {
		s.dropTables()
		s.nodes.Shrink(n)
	}
}

// Free releases the store's memory.
func (s *store) Free() {
	s.dropTables()
	s.nodes.Free()
}

package dd

import (
	"math/big"
	"sync/atomic"
	"weak"

	"github.com/kuwari/kuwari/internal/work"
)

// A Universe says what the items of a family stand for.
type Universe interface {
	// String describes the items, as in "the edges of a graph of 9 vertices and 12 edges".
	String() string
	// Name writes an item as a script would.
	Name(item int) string
	// Merge returns a universe that holds the items of this one and of other,
	// and the new numbers of the items of each. A nil function keeps the
	// numbers. The universe is nil if the two cannot be mixed.
	Merge(other Universe) (merged Universe, mine, theirs func(item int) int)
}

// A Root is a family: a node, with the meaning of the levels beneath it. Its
// nodes live for as long as it can be reached.
type Root struct {
	store    *store
	ref      Ref // read under either lock of the store, since collection renumbers nodes
	order    *Order
	universe Universe
	empty    bool
	lineage  *Lineage
	// size is a guess at the number of its nodes, which chooses between methods.
	size int

	// delay stands in for the store and the ref, unless it is nil.
	delay atomic.Pointer[delay]
	count atomic.Pointer[big.Int]
}

// newRoot makes a root in a store that the caller has locked or not yet shared.
func newRoot(s *store, ref Ref, order *Order, universe Universe) *Root {
	r := &Root{store: s, ref: ref, order: order, universe: universe, empty: ref == Empty, size: int(ref)}
	s.roots = append(s.roots, weak.Make(r))
	s.charge()
	if s.lease == nil {
		s.lease = newLease(s.nodes.S)
		work.Track(s)
	}
	return r
}

// OrderOf returns the order of a family. This and its kin are not methods, so
// that the public types that are defined as Root have none of them.
func OrderOf(r *Root) *Order { return r.order }

// UniverseOf returns what the items of a family stand for.
func UniverseOf(r *Root) Universe { return r.universe }

// IsEmpty reports whether a family has no member.
func IsEmpty(r *Root) bool { return r.empty }

// Contains reports whether a family has the member whose items are on these levels, which rise.
func Contains(r *Root, levels []uint32) bool {
	if d := r.delay.Load(); d != nil {
		return d.meets(levels) && Contains(d.of, levels)
	}
	r.store.moving.RLock()
	v := r.view()
	r.store.moving.RUnlock()
	defer v.close()
	ref := v.root
	for ref > Unit {
		n, last := v.nodes[ref], len(levels)-1
		if last >= 0 && n.Level == levels[last] {
			ref, levels = n.Hi, levels[:last]
		} else {
			ref = n.Lo
		}
	}
	return ref == Unit && len(levels) == 0
}

// Inspect calls look with the nodes of the family's store, up to its root. They are void once it returns.
func Inspect(j *work.Job, r *Root, look func(nodes []Node, root Ref)) {
	v := openView(j, r)
	defer v.close()
	look(v.nodes, v.root)
}

// Size returns the number of nodes in the diagram, without the terminals.
func Size(j *work.Job, r *Root) int {
	v := openView(j, r)
	defer v.close()
	if v.layered {
		return len(v.nodes) - 2
	}
	return reach(j.Tick, v.nodes, v.root).total - 2
}

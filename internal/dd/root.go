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
	ref      Ref // guarded by store.mu, since collection renumbers nodes
	order    *Order
	universe Universe

	count atomic.Pointer[big.Int]
}

// newRoot makes a root in a store that the caller has locked or not yet shared.
func newRoot(s *store, ref Ref, order *Order, universe Universe) *Root {
	r := &Root{store: s, ref: ref, order: order, universe: universe}
	s.roots = append(s.roots, weak.Make(r))
	stores.charge(s)
	return r
}

// OrderOf returns the order of a family. This and its kin are not methods, so
// that the public types that are defined as Root have none of them.
func OrderOf(r *Root) *Order { return r.order }

// UniverseOf returns what the items of a family stand for.
func UniverseOf(r *Root) Universe { return r.universe }

// Relabel returns the same diagram with another meaning for its levels.
func Relabel(r *Root, order *Order, universe Universe) *Root {
	r.store.mu.Lock()
	defer r.store.mu.Unlock()
	return newRoot(r.store, r.ref, order, universe)
}

// Inspect calls look with the nodes of the family's store and its root among them.
func Inspect(r *Root, look func(nodes []Node, root Ref)) {
	r.store.mu.Lock()
	defer r.store.mu.Unlock()
	look(r.store.nodes.S, r.ref)
}

// Size returns the number of nodes in the diagram, without the terminals.
func Size(j *work.Job, r *Root) int {
	r.store.mu.Lock()
	defer r.store.mu.Unlock()
	return r.store.size(j, r.ref)
}

func (s *store) size(j *work.Job, root Ref) int {
	if root <= Unit {
		return 0
	}
	if root == s.layered {
		return int(root) - 1
	}
	return reach(j.Tick, s.nodes.S, root).total - 2
}

package dd

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// An Op is one operation in progress: a locked store, the order of its
// operands, and a cache. If it fails, the store is left as it was.
type Op struct {
	Job   *work.Job
	Order *Order
	store *store
	cache cache
}

// At returns a node.
func (o *Op) At(ref Ref) Node { return o.store.nodes.S[ref] }

// Node returns the family of the members of lo, and those of hi with the
// level's item added. Both lie beneath the level.
func (o *Op) Node(level uint32, lo, hi Ref) Ref { return o.store.node(o.Job, level, lo, hi) }

// rebuilt is Node on the level of n, which is f. It saves the lookup where nothing changed.
func (o *Op) rebuilt(f Ref, n Node, lo, hi Ref) Ref {
	if lo == n.Lo && hi == n.Hi {
		return f
	}
	return o.Node(n.Level, lo, hi)
}

// operate runs body on a store that is locked or new, and makes its result a root.
func operate(j *work.Job, s *store, order *Order, universe Universe, body func(*Op) Ref) *Root {
	before, done := len(s.nodes.S), false
	defer func() {
		if !done {
			s.truncate(before)
		}
	}()
	s.index(j, order.Len())
	ref := body(&Op{Job: j, Order: order, store: s, cache: newCache(j)})
	s.dirty = s.dirty || len(s.nodes.S) > before
	done = true
	return newRoot(s, ref, order, universe)
}

// Make returns the family that body makes in a new store.
func Make(j *work.Job, order *Order, universe Universe, body func(*Op) Ref) *Root {
	stores.sweepIfDue(j)
	return operate(j, newStore(j), order, universe, body)
}

// Unary returns the family that body makes of another.
func Unary(ctx context.Context, a *Root, body func(o *Op, f Ref) Ref) (result *Root, err error) {
	err = work.Do(ctx, func(j *work.Job) {
		stores.sweepIfDue(j)
		a.store.mu.Lock()
		defer a.store.mu.Unlock()
		result = operate(j, a.store, a.order, a.universe, func(o *Op) Ref { return body(o, a.ref) })
	})
	return result, err
}

// An operand is a family under the item numbers of the merged universe.
type operand struct {
	*Root
	order *Order
}

// Binary returns the family that body makes of two others, whatever their orders.
func Binary(ctx context.Context, a, b *Root, body func(o *Op, f, g Ref) Ref) (result *Root, err error) {
	universe, renameA, renameB := a.universe.Merge(b.universe)
	if universe == nil {
		return nil, fmt.Errorf("cannot combine a family over %v with one over %v", a.universe, b.universe)
	}
	err = work.Do(ctx, func(j *work.Job) {
		stores.sweepIfDue(j)
		defer lockBoth(a.store, b.store)()
		x, y := operand{a, a.order.renamed(renameA)}, operand{b, b.order.renamed(renameB)}
		host, order := chooseHost(j, x, y)
		s := host.store
		if host.order.levelsIn(order) != nil {
			s = newStore(j)
		}
		result = operate(j, s, order, universe, func(o *Op) Ref { return body(o, o.bring(x), o.bring(y)) })
	})
	return result, err
}

func lockBoth(a, b *store) (unlock func()) {
	if a.id > b.id {
		a, b = b, a
	}
	a.mu.Lock()
	if a == b {
		return a.mu.Unlock
	}
	b.mu.Lock()
	return func() { b.mu.Unlock(); a.mu.Unlock() }
}

// chooseHost returns the operand that stays where it is, and its order with
// the other's items. The order depends only on the two families, never on what
// else their stores hold, so that seeded samples of the result reproduce.
func chooseHost(j *work.Job, x, y operand) (operand, *Order) {
	order := x.order.extended(y.order)
	if slices.IsSorted(y.order.levelsIn(order)) {
		if len(y.store.nodes.S) > len(x.store.nodes.S) {
			return y, order
		}
		return x, order
	}
	if y.store.size(j, y.ref) > x.store.size(j, x.ref) {
		return y, y.order.extended(x.order)
	}
	return x, order
}

// bring returns an operand in the store and the order of the operation.
func (o *Op) bring(x operand) Ref {
	levels := x.order.levelsIn(o.Order)
	switch {
	case x.ref <= Unit, levels == nil && x.store == o.store:
		return x.ref
	case slices.IsSorted(levels):
		return o.copyFrom(x.store, x.ref, levels)
	}
	return o.reorderFrom(x.store, x.ref, levels)
}

// copyFrom copies a diagram from a store, which may be this one. Unless levels
// is nil, each node moves to the level that it gives, and these must rise.
func (o *Op) copyFrom(from *store, root Ref, levels []uint32) Ref {
	live := reach(o.Job.Tick, from.nodes.S, root)
	var copies work.Array[Ref]
	defer copies.Free()
	copies.Resize(o.Job, live.total)
	copies.S[Unit] = Unit
	next := 2
	for ref := range live.inner {
		o.Job.Tick()
		n := from.nodes.S[ref]
		if levels != nil {
			n.Level = levels[n.Level]
		}
		copies.S[next] = o.Node(n.Level, copies.S[live.rank(n.Lo)], copies.S[live.rank(n.Hi)])
		next++
	}
	return copies.S[live.rank(root)]
}

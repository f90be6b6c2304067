package dd

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// An operand is a family under the item numbers of the merged universe.
type operand struct {
	*Root
	order *Order
}

// An Aligner is given two families that can be combined but whose orders
// conflict. It returns the same families, in orders that conflict less if it can.
type Aligner func(ctx context.Context, a, b *Root) (_, _ *Root, err error)

var aligner Aligner

// OnConflict sets the aligner, which is tried before anything is reordered. Only an init function calls it.
func OnConflict(align Aligner) { aligner = align }

// Binary returns the family that body makes of two others, whatever their orders.
func Binary(ctx context.Context, a, b *Root, body func(o *Op, f, g Ref) Ref) (result *Root, err error) {
	universe, renameA, renameB := a.universe.Merge(b.universe)
	if universe == nil {
		return nil, fmt.Errorf("cannot combine a family over %v with one over %v", a.universe, b.universe)
	}
	err = work.Do(ctx, func(j *work.Job) {
		x, y := operand{a, a.order.renamed(renameA)}, operand{b, b.order.renamed(renameB)}
		order, agree := x.order.merged(y.order)
		if !agree && aligner != nil {
			a, b, err := aligner(ctx, a, b)
			work.Must(err)
			x, y = operand{a, a.order.renamed(renameA)}, operand{b, b.order.renamed(renameB)}
			order, agree = x.order.merged(y.order)
		}
		stores.sweepIfDue(j)
		defer lockBoth(x.store, y.store)()
		host := x
		if !agree {
			host, order = settle(j, x, y)
		} else if len(y.store.nodes.S) > len(x.store.nodes.S) {
			host = y
		}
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

// settle is for operands whose orders conflict. It returns the one that stays where it
// is, and its order with the other's items. The order depends only on the two families,
// never on what else their stores hold, so that seeded samples of the result reproduce.
func settle(j *work.Job, x, y operand) (operand, *Order) {
	if y.store.size(j, y.ref) > x.store.size(j, x.ref) {
		x, y = y, x
	}
	if x.isSigned() || y.isSigned() {
		return x, x.order.extended(y.order) // The two cells of an item stay together.
	}
	// An item that a family leaves no choice about can stand anywhere in it, so the other family places it.
	return x, x.choices(j).extended(y.choices(j)).extended(x.order).extended(y.order)
}

func (x operand) isSigned() bool {
	_, signed := x.universe.(Signed)
	return signed
}

// choices returns the order of the items that some members hold and others lack.
func (x operand) choices(j *work.Job) *Order {
	var items []int
	for level, r := range slices.Backward(rolesOf(j, x.store, x.ref, x.order.Len())) {
		if r == sometimes {
			items = append(items, x.order.Item(uint32(level)))
		}
	}
	return &Order{items: items}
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
// is nil, each node moves to the level that it gives, and these must rise. A level
// of 0 drops the item, which every member must hold.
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
		if hi := copies.S[live.rank(n.Hi)]; n.Level == 0 {
			copies.S[next] = hi
		} else {
			copies.S[next] = o.Node(n.Level, copies.S[live.rank(n.Lo)], hi)
		}
		next++
	}
	return copies.S[live.rank(root)]
}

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

// Binary returns the family that body makes of two others, whatever their orders.
func Binary(ctx context.Context, a, b *Root, body func(o *Op, f, g Ref) Ref) (*Root, error) {
	return together(ctx, a, b, func(j *work.Job, p pair) *Root { return p.recurse(j, body, operate) })
}

// A pair is two operands, with the order and the universe of their result.
type pair struct {
	x, y, larger operand
	order        *Order
	universe     Universe
	// agree says that neither has to be reordered.
	agree bool
}

// recurse runs a recursion on the two in the store of the larger.
func (p pair) recurse(j *work.Job, body func(o *Op, f, g Ref) Ref, run operator) *Root {
	s, release := p.larger.host(j, p.order)
	defer release()
	return run(j, s, p.order, p.universe, func(o *Op) Ref { return body(o, o.bring(p.x), o.bring(p.y)) })
}

// together finds the order and the universe in which two families combine, and returns what combine makes of them.
func together(ctx context.Context, a, b *Root, combine func(*work.Job, pair) *Root) (result *Root, err error) {
	universe, renameA, renameB := a.universe.Merge(b.universe)
	if universe == nil {
		return nil, fmt.Errorf("cannot combine a family over %v with one over %v", a.universe, b.universe)
	}
	err = work.Do(ctx, func(j *work.Job) {
		x, y := operand{a, a.order.renamed(renameA)}, operand{b, b.order.renamed(renameB)}
		order, agree := x.order.merged(y.order)
		if aligner := alignerOf(a); !agree && aligner != nil {
			a, b, err := aligner.Align(ctx, a, b)
			work.Must(err)
			x, y = operand{a, a.order.renamed(renameA)}, operand{b, b.order.renamed(renameB)}
			order, agree = x.order.merged(y.order)
		}
		j.SweepIfDue()
		x.Root, y.Root = x.made(j), y.made(j)
		larger := x
		if !agree {
			larger, order = settle(j, x, y)
		} else if y.store.length.Load() > x.store.length.Load() {
			larger = y
		}
		result = combine(j, pair{x, y, larger, order, universe, agree})
	})
	return result, err
}

// settle is for operands whose orders conflict. It returns the one that stays where it
// is, and its order with the other's items. The order depends only on the two families,
// never on what else their stores hold, so that seeded samples of the result reproduce.
func settle(j *work.Job, x, y operand) (operand, *Order) {
	if Size(j, y.Root) > Size(j, x.Root) {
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
	v := openView(j, x.Root)
	defer v.close()
	var items []int
	for level, r := range slices.Backward(rolesOf(j, v.nodes, v.root, x.order.Len())) {
		if r == sometimes {
			items = append(items, x.order.Item(uint32(level)))
		}
	}
	return &Order{items: items}
}

// bring returns an operand in the store and the order of the operation.
func (o *Op) bring(x operand) Ref {
	levels := x.order.levelsIn(o.Order)
	if x.store == o.store {
		if levels == nil {
			return x.ref
		}
		// The writer needs no view, and one would make the store copy its nodes to grow.
		return o.bringFrom(&o.store.nodes.S, x.ref, levels)
	}
	v := openView(o.Job, x.Root)
	defer v.close()
	return o.bringFrom(&v.nodes, v.root, levels)
}

func (o *Op) bringFrom(from *[]Node, root Ref, levels []uint32) Ref {
	switch {
	case root <= Unit:
		return root
	case slices.IsSorted(levels):
		return o.copyFrom(from, root, levels)
	}
	return o.reorderFrom(*from, root, levels)
}

// copyFrom copies a diagram from some nodes. They may be this store's, which move as it grows.
// Unless levels is nil, each node goes to the level that it gives, and these must
// rise. A level of 0 drops the item, which every member must hold.
func (o *Op) copyFrom(from *[]Node, root Ref, levels []uint32) Ref {
	live := reach(o.Job.Tick, *from, root)
	var copies work.Array[Ref]
	defer copies.Free()
	copies.Resize(o.Job, live.total)
	copies.S[Unit] = Unit
	next := 2
	for ref := range live.inner {
		o.Job.Tick()
		n := (*from)[ref]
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

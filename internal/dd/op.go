package dd

import (
	"context"
	"slices"
	"time"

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
			s.undo(before)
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
	j.SweepIfDue()
	return operate(j, newStore(j), order, universe, body)
}

// Unary returns the family that body makes of another.
func Unary(ctx context.Context, a *Root, body func(o *Op, f Ref) Ref) (*Root, error) {
	return Widened(ctx, a, nil, body)
}

// Widened is Unary in an order that has some more items on top.
func Widened(ctx context.Context, a *Root, more []int, body func(o *Op, f Ref) Ref) (result *Root, err error) {
	order := a.order
	if len(more) > 0 {
		if order, err = NewOrder(slices.Concat(more, order.items)); err != nil {
			return nil, err
		}
	}
	err = work.Do(ctx, func(j *work.Job) {
		j.SweepIfDue()
		x := operand{a.made(j), a.order}
		s, release := x.host(j, order)
		defer release()
		result = operate(j, s, order, a.universe, func(o *Op) Ref { return body(o, o.bring(x)) })
	})
	return result, err
}

// copyTime is about how long it takes to copy a node into another store.
const copyTime = 100 * time.Nanosecond

// host returns the store for an operation in some order, with the caller as its
// writer. That is the operand's own store if its nodes keep their levels.
//
// If another operation has that store, this one waits about as long as a copy
// would take, and then starts a new store. So it is never stuck behind long
// work, nor behind an operation whose report of progress called it.
func (x operand) host(j *work.Job, order *Order) (s *store, release func()) {
	if x.order.levelsIn(order) != nil {
		return newStore(j), func() {}
	}
	s = x.store
	for waited := time.Duration(0); ; waited += pause(j, waited) {
		locked := s.writer.TryLock()
		if locked {
			return s, s.writer.Unlock
		}
		if waited > copyTime*time.Duration(s.length.Load()) {
			return newStore(j), func() {}
		}
	}
}

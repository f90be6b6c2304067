package dd

import (
	"context"
	"fmt"

	"github.com/kuwari/kuwari/internal/work"
)

// A set matches a signed set if it holds all its plus items and none of its minus items.

// Avoiding returns the members of a that match no member of the signed family t, whatever their orders.
func Avoiding(ctx context.Context, a, t *Root) (*Root, error) {
	return sift(ctx, a, t, func(_ *Op, _, avoiding Ref) Ref { return avoiding })
}

// Matching returns the members of a that [Avoiding] leaves out.
func Matching(ctx context.Context, a, t *Root) (*Root, error) {
	return sift(ctx, a, t, (*Op).Difference)
}

// sift is [Binary] for a family and a signed one, which is only read and so stays out of the store.
func sift(ctx context.Context, a, t *Root, keep func(o *Op, all, avoiding Ref) Ref) (result *Root, err error) {
	signed, _ := t.universe.(Signed)
	universe, renameA, renameT := a.universe.Merge(signed.Base)
	if universe == nil {
		return nil, fmt.Errorf("cannot combine a family over %v with a signed family over %v", a.universe, signed.Base)
	}
	err = work.Do(ctx, func(j *work.Job) {
		j.SweepIfDue()
		x, y := operand{a.made(j), a.order.renamed(renameA)}, operand{t, t.order.Unsigned().renamed(renameT)}
		order, agree := x.order.merged(y.order)
		if !agree {
			_, order = settle(j, x, y)
		}
		g := ternaryIn(j, y, order)
		s, release := x.host(j, order)
		defer release()
		result = operate(j, s, order, universe, func(o *Op) Ref {
			f := o.bring(x)
			return keep(o, f, (&avoider{o, g.nodes}).avoid(f, g.root))
		})
	})
	return result, err
}

// An avoider filters families by the nodes of one ternary diagram.
type avoider struct {
	*Op
	signed []triple
}

// avoid returns the members of f that match no member of g = g0 ∪ (+v)·g₊ ∪ (−v)·g₋:
// f ↘ g = ((f0 ↘ g0) ↘ g₋) ∪ v·((f1 ↘ g0) ↘ g₊).
// With g0 innermost, its results are shared by every pair that leads to it.
func (o *avoider) avoid(f, g Ref) Ref {
	if f == Empty || g == Unit {
		return Empty
	}
	if g == Empty {
		return f
	}
	a, b := o.At(f), &o.signed[g]
	// An item above f is in none of its members. While that leaves one way
	// down, a short walk is cheaper than a lookup.
	for skips := 0; b.level > a.Level && (b.zero == Empty || b.minus == Empty) && skips < 16; skips++ {
		g = b.zero
		if g == Empty {
			g = b.minus
		}
		switch g {
		case Empty:
			return f
		case Unit:
			return Empty
		}
		b = &o.signed[g]
	}
	if r, ok := o.cache.get(opAvoid, f, g); ok {
		return r
	}
	var r Ref
	switch {
	case b.level > a.Level:
		r = o.avoid(o.avoid(f, b.zero), b.minus)
	case b.level < a.Level:
		r = o.rebuilt(f, a, o.avoid(a.Lo, g), o.avoid(a.Hi, g))
	default:
		r = o.rebuilt(f, a, o.avoid(o.avoid(a.Lo, b.zero), b.minus), o.avoid(o.avoid(a.Hi, b.zero), b.plus))
	}
	return o.cache.put(o.Job, opAvoid, f, g, r)
}

// PowerSet returns the family of all sets of the order's items.
func (o *Op) PowerSet() Ref {
	f := Unit
	for level := range uint32(o.Order.Len()) {
		o.Job.Tick()
		f = o.Node(level+1, f, f)
	}
	return f
}

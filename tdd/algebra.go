package tdd

import (
	"context"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// Union returns the members of f or g.
func (f *Family) Union(ctx context.Context, g *Family) (*Family, error) {
	return signed(f.cells().Union(ctx, g.cells()))
}

// Intersect returns the members of both f and g.
func (f *Family) Intersect(ctx context.Context, g *Family) (*Family, error) {
	return signed(f.cells().Intersect(ctx, g.cells()))
}

// Difference returns the members of f that are not in g.
func (f *Family) Difference(ctx context.Context, g *Family) (*Family, error) {
	return signed(f.cells().Difference(ctx, g.cells()))
}

// Equal reports whether f and g have the same members.
func (f *Family) Equal(ctx context.Context, g *Family) (bool, error) {
	return f.cells().Equal(ctx, g.cells())
}

// Within reports whether every member of f is in g.
func (f *Family) Within(ctx context.Context, g *Family) (bool, error) {
	return f.cells().Within(ctx, g.cells())
}

// Restrict returns the members of a that match some member of t: they hold all
// its plus items and none of its minus items. An item that only the universe of
// a has is free. Where there is none, this is the intersection with [Family.Upward].
func Restrict(ctx context.Context, a *zdd.Family, t *Family) (*zdd.Family, error) {
	root, err := dd.Sifted(ctx, rootOf(a), t.root(), dd.Matching)
	return unsigned(root), err
}

// Nonsupset returns the members of a that match no member of t, which are those that [Restrict] leaves out.
func Nonsupset(ctx context.Context, a *zdd.Family, t *Family) (*zdd.Family, error) {
	root, err := dd.Sifted(ctx, rootOf(a), t.root(), dd.Avoiding)
	return unsigned(root), err
}

// Upward returns all sets of the universe's items that match some member.
// Those are the items of the order and, if the universe has a method Len() int
// as plain items and edges do, every item from 0 up to that.
func (f *Family) Upward(ctx context.Context) (*zdd.Family, error) {
	order, err := dd.NewOrder(append(dd.OrderOf(f.root()).Unsigned().Lacks(f.Universe()), f.Order()...))
	if err != nil {
		return nil, err
	}
	var all *dd.Root
	if err := work.Do(ctx, func(j *work.Job) { all = dd.Make(j, order, f.Universe(), (*dd.Op).PowerSet) }); err != nil {
		return nil, err
	}
	return Restrict(ctx, unsigned(all), f)
}

package zdd

import (
	"context"
	"errors"

	"github.com/kuwari/kuwari/internal/dd"
)

func (f *Family) with(ctx context.Context, g *Family, op func(*dd.Op, dd.Ref, dd.Ref) dd.Ref) (*Family, error) {
	root, err := dd.Binary(ctx, f.root(), g.root(), op)
	return familyOf(root), err
}

func familyOrError(root *dd.Root, err error) (*Family, error) { return familyOf(root), err }

// Union returns the members of f or g.
func (f *Family) Union(ctx context.Context, g *Family) (*Family, error) {
	return f.combined(ctx, g, dd.Union.Of)
}

// Intersect returns the members of both f and g.
func (f *Family) Intersect(ctx context.Context, g *Family) (*Family, error) {
	return f.combined(ctx, g, dd.Intersection.Of)
}

// Difference returns the members of f that are not in g.
func (f *Family) Difference(ctx context.Context, g *Family) (*Family, error) {
	return f.combined(ctx, g, dd.Difference.Of)
}

// Restrict returns the members of f that contain some member of g.
func (f *Family) Restrict(ctx context.Context, g *Family) (*Family, error) {
	return f.sifted(ctx, g, dd.Restrict)
}

// Nonsupset returns the members of f that contain no member of g.
func (f *Family) Nonsupset(ctx context.Context, g *Family) (*Family, error) {
	return f.sifted(ctx, g, dd.Nonsupset)
}

// Permit returns the members of f that lie within some member of g.
func (f *Family) Permit(ctx context.Context, g *Family) (*Family, error) {
	return f.sifted(ctx, g, recursion((*dd.Op).Permit))
}

// Equal reports whether f and g have the same members.
func (f *Family) Equal(ctx context.Context, g *Family) (equal bool, err error) {
	_, err = f.with(ctx, g, func(_ *dd.Op, a, b dd.Ref) dd.Ref {
		equal = a == b
		return dd.Empty
	})
	return equal, err
}

// Within reports whether every member of f is in g.
func (f *Family) Within(ctx context.Context, g *Family) (bool, error) {
	rest, err := f.Difference(ctx, g)
	return err == nil && rest.IsEmpty(), err
}

// SymmetricDifference returns the members of exactly one of f and g.
func (f *Family) SymmetricDifference(ctx context.Context, g *Family) (*Family, error) {
	return f.combined(ctx, g, dd.SymmetricDifference.Of)
}

// Nonsubset returns the members of f that lie within no member of g.
func (f *Family) Nonsubset(ctx context.Context, g *Family) (*Family, error) {
	return f.sifted(ctx, g, recursion((*dd.Op).Nonsubset))
}

// Join returns all unions of a member of f with a member of g.
func (f *Family) Join(ctx context.Context, g *Family) (*Family, error) {
	return familyOrError(dd.Join(ctx, f.root(), g.root()))
}

// Meet returns all intersections of a member of f with a member of g.
func (f *Family) Meet(ctx context.Context, g *Family) (*Family, error) {
	return f.with(ctx, g, (*dd.Op).Meet)
}

var errEmptyDivisor = errors.New("cannot divide by the empty family")

// Quotient returns the sets that, with each member of g, have no item in
// common and together make a member of f. The family g must not be empty.
func (f *Family) Quotient(ctx context.Context, g *Family) (*Family, error) {
	if g.IsEmpty() {
		return nil, errEmptyDivisor
	}
	return f.with(ctx, g, (*dd.Op).Quotient)
}

// Remainder returns the members of f that are not in the join of g with the Quotient.
func (f *Family) Remainder(ctx context.Context, g *Family) (*Family, error) {
	if g.IsEmpty() {
		return nil, errEmptyDivisor
	}
	return f.with(ctx, g, (*dd.Op).Remainder)
}

func (f *Family) derive(ctx context.Context, op func(*dd.Op, dd.Ref) dd.Ref) (*Family, error) {
	root, err := dd.Unary(ctx, f.root(), op)
	return familyOf(root), err
}

// Minimal returns the members that contain no other.
func (f *Family) Minimal(ctx context.Context) (*Family, error) {
	return f.derive(ctx, (*dd.Op).Minimal)
}

// Maximal returns the members that lie within no other.
func (f *Family) Maximal(ctx context.Context) (*Family, error) {
	return f.derive(ctx, (*dd.Op).Maximal)
}

// HittingSets returns the minimal sets that meet every member.
func (f *Family) HittingSets(ctx context.Context) (*Family, error) {
	return f.derive(ctx, (*dd.Op).HittingSets)
}

// Including returns the members that hold an item.
func (f *Family) Including(ctx context.Context, item int) (*Family, error) {
	return f.filtered(ctx, item, (*Family).including)
}

func (f *Family) including(ctx context.Context, item int) (*Family, error) {
	level := f.order().Level(item)
	if level == 0 {
		return New(ctx, f.Universe(), f.order().Items(), nil)
	}
	return familyOrError(dd.Filter(ctx, f.root(), level, true))
}

// Excluding returns the members that lack an item.
func (f *Family) Excluding(ctx context.Context, item int) (*Family, error) {
	if f.order().Level(item) == 0 {
		return f, nil
	}
	return f.filtered(ctx, item, (*Family).excluding)
}

func (f *Family) excluding(ctx context.Context, item int) (*Family, error) {
	level := f.order().Level(item)
	if level == 0 {
		return f, nil
	}
	return familyOrError(dd.Filter(ctx, f.root(), level, false))
}

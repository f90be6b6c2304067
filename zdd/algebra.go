package zdd

import (
	"context"

	"github.com/kuwari/kuwari/internal/dd"
)

func (f *Family) with(ctx context.Context, g *Family, op func(*dd.Op, dd.Ref, dd.Ref) dd.Ref) (*Family, error) {
	root, err := dd.Binary(ctx, f.root(), g.root(), op)
	return (*Family)(root), err
}

// Union returns the members of f or g.
func (f *Family) Union(ctx context.Context, g *Family) (*Family, error) {
	return f.with(ctx, g, (*dd.Op).Union)
}

// Intersect returns the members of both f and g.
func (f *Family) Intersect(ctx context.Context, g *Family) (*Family, error) {
	return f.with(ctx, g, (*dd.Op).Intersect)
}

// Difference returns the members of f that are not in g.
func (f *Family) Difference(ctx context.Context, g *Family) (*Family, error) {
	return f.with(ctx, g, (*dd.Op).Difference)
}

// Restrict returns the members of f that contain some member of g.
func (f *Family) Restrict(ctx context.Context, g *Family) (*Family, error) {
	return f.with(ctx, g, (*dd.Op).Restrict)
}

// Nonsupset returns the members of f that contain no member of g.
func (f *Family) Nonsupset(ctx context.Context, g *Family) (*Family, error) {
	return f.with(ctx, g, (*dd.Op).Nonsupset)
}

// Permit returns the members of f that lie within some member of g.
func (f *Family) Permit(ctx context.Context, g *Family) (*Family, error) {
	return f.with(ctx, g, (*dd.Op).Permit)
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

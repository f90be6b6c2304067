package zdd

import (
	"context"

	"github.com/kuwari/kuwari/internal/dd"
)

// The operations that go through these leave a [dd.Lineage], by which their result can be made again in another order.

type operation = func(ctx context.Context, a, b *dd.Root) (*dd.Root, error)

func recursion(body func(*dd.Op, dd.Ref, dd.Ref) dd.Ref) operation {
	return func(ctx context.Context, a, b *dd.Root) (*dd.Root, error) { return dd.Binary(ctx, a, b, body) }
}

func (f *Family) combined(ctx context.Context, g *Family, op operation) (*Family, error) {
	root, err := dd.Combined(ctx, f.root(), g.root(), op)
	return familyOf(root), err
}

func (f *Family) sifted(ctx context.Context, g *Family, op operation) (*Family, error) {
	root, err := dd.Sifted(ctx, f.root(), g.root(), op)
	return familyOf(root), err
}

func (f *Family) filtered(ctx context.Context, item int, filter func(*Family, context.Context, int) (*Family, error)) (*Family, error) {
	root, err := dd.Filtered(ctx, f.root(), func(ctx context.Context, r *dd.Root) (*dd.Root, error) {
		kept, err := filter(familyOf(r), ctx, item)
		return kept.root(), err
	})
	return familyOf(root), err
}

package dd

import "context"

// An Aligner can build some families anew, which may be far quicker than to reorder them.
type Aligner interface {
	// Align is given two families that can be combined but whose orders
	// conflict. It returns the same families, in orders that conflict less if it can.
	Align(ctx context.Context, a, b *Root) (_, _ *Root, err error)
	// Arrange returns the same family, in an order nearer to one of a universe's items if it can.
	Arrange(ctx context.Context, r *Root, order *Order, universe Universe) (*Root, error)
}

type unalignedKey struct{}

// Unaligned returns the context for an aligner's own work, which must not be aligned in turn.
func Unaligned(ctx context.Context) context.Context {
	return context.WithValue(ctx, unalignedKey{}, true)
}

// IsUnaligned reports whether a context comes from [Unaligned].
func IsUnaligned(ctx context.Context) bool { return ctx.Value(unalignedKey{}) != nil }

// Alignment is embedded in a universe, and gives its families an [Aligner].
// A public universe gains no exported method by it.
type Alignment struct{ by Aligner }

// AlignedBy returns the alignment that an aligner does.
func AlignedBy(by Aligner) Alignment { return Alignment{by} }

func (a Alignment) aligner() Aligner { return a.by }

// alignerOf returns the aligner that a family carries, or nil.
func alignerOf(r *Root) Aligner {
	if u, ok := r.universe.(interface{ aligner() Aligner }); ok {
		return u.aligner()
	}
	return nil
}

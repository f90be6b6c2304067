package dd

import (
	"context"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// A Lineage says how a family was derived from origins, which are families
// that an [Aligner] can build in any order. It holds no diagram but small ones.
//
// Each step keeps or drops a set by that set alone. So the members that hold
// only certain items come from those members of the origins.
type Lineage struct {
	// Exactly one of these three is set.
	origin Universe // its family, or those of its members that are also in first
	kept   *Root
	redo   binaryOp

	first, second *Lineage
	// sieve says that the members of second are only tests for those of first, and so all of them count.
	sieve bool

	origins []Universe
	weight  int
}

type binaryOp = func(ctx context.Context, a, b *Root) (*Root, error)

// A lineage is forgotten once it has too many origins, or weighs too much.
// A node that it keeps weighs 1, and so does a number.
const (
	mostOrigins = 8
	mostWeight  = 1 << 18
	stepWeight  = 1 << 8
	// A diagram is kept only if it is quickly reordered: it has few nodes, or few members and not many nodes.
	fewNodes, fewMembers, manyNodes = 1 << 9, 1 << 10, 1 << 16
)

// LineageOf returns how a family was derived, or nil if that is not known.
func LineageOf(r *Root) *Lineage { return r.lineage }

// Origin returns the lineage of the family that an [Aligner] builds from a universe.
func Origin(u Universe) *Lineage { return &Lineage{origin: u, origins: []Universe{u}} }

// Origins returns the universes of the origins. The caller must not change them.
func (l *Lineage) Origins() []Universe { return l.origins }

// IsOrigin reports whether the family is all of one origin.
func (l *Lineage) IsOrigin() bool { return l.origin != nil && l.first == nil }

// Then returns the lineage after a filter that holds so many numbers.
func (l *Lineage) Then(numbers int, filter func(context.Context, *Root) (*Root, error)) *Lineage {
	return &Lineage{
		redo:  func(ctx context.Context, a, _ *Root) (*Root, error) { return filter(ctx, a) },
		first: l, origins: l.origins, weight: l.weight + stepWeight + numbers,
	}
}

// adopt gives a lineage to a family that is not yet shared, unless it is too much to keep.
func (r *Root) adopt(l *Lineage) {
	if !r.empty && l.weight <= mostWeight && len(l.origins) <= mostOrigins {
		r.lineage = l
	}
}

// MarkOrigin notes that a new family is the origin of its universe, or those of its members that are in among, unless that is nil.
func MarkOrigin(ctx context.Context, r, among *Root) error {
	l := Origin(r.universe)
	if among != nil {
		var err error
		if l.first, err = asParent(ctx, among); l.first == nil {
			return err
		}
		l.origins, l.weight = slices.Concat(l.origins, l.first.origins), l.first.weight+stepWeight
	}
	r.adopt(l)
	return nil
}

// MarkFiltered notes that a new family is what a filter, which holds so many numbers, leaves of a.
func MarkFiltered(r, a *Root, numbers int, filter func(context.Context, *Root) (*Root, error)) {
	if a.lineage != nil {
		r.adopt(a.lineage.Then(numbers, filter))
	}
}

// Filtered returns the members of a that a filter keeps, and notes its lineage.
func Filtered(ctx context.Context, a *Root, filter func(context.Context, *Root) (*Root, error)) (*Root, error) {
	r, err := filter(ctx, a)
	if err == nil && r == a && a.lineage != nil {
		r, err = anew(ctx, r)
	}
	if err == nil {
		MarkFiltered(r, a, 0, filter)
	}
	return r, err
}

// Combined is [Filtered] for an operation that keeps a set by whether it is in a and whether it is in b.
func Combined(ctx context.Context, a, b *Root, op func(ctx context.Context, a, b *Root) (*Root, error)) (*Root, error) {
	return derived(ctx, a, b, Lineage{redo: op})
}

// Sifted is [Filtered] for an operation that keeps a member of a by how it compares with all members of b.
func Sifted(ctx context.Context, a, b *Root, op func(ctx context.Context, a, b *Root) (*Root, error)) (*Root, error) {
	return derived(ctx, a, b, Lineage{redo: op, sieve: true})
}

func derived(ctx context.Context, a, b *Root, l Lineage) (*Root, error) {
	r, err := l.redo(ctx, a, b)
	if err != nil || a.lineage == nil && b.lineage == nil {
		return r, err
	}
	if r == a || r == b {
		if r, err = anew(ctx, r); err != nil {
			return nil, err
		}
	}
	if l.first, err = asParent(ctx, a); l.first == nil {
		return r, err
	}
	if l.second, err = asParent(ctx, b); l.second == nil {
		return r, err
	}
	l.origins, l.weight = slices.Clip(l.first.origins), l.first.weight+l.second.weight+stepWeight
	for _, u := range l.second.origins {
		if !slices.Contains(l.origins, u) {
			l.origins = append(l.origins, u)
		}
	}
	r.adopt(&l)
	return r, nil
}

// anew returns another handle on a family. Whether an operation returns its
// very operand depends on the method that it took, and a lineage must not.
func anew(ctx context.Context, r *Root) (*Root, error) {
	return Unary(ctx, r, func(_ *Op, f Ref) Ref { return f })
}

// asParent returns the lineage of a family, or one that keeps it if it is small, or else nil.
func asParent(ctx context.Context, r *Root) (l *Lineage, err error) {
	if r.lineage != nil {
		return r.lineage, nil
	}
	err = work.Do(ctx, func(j *work.Job) {
		if size := Size(j, r); size <= fewNodes || size <= manyNodes && hasFewMembers(j, r) {
			l = &Lineage{kept: r, weight: size}
		}
	})
	return l, err
}

func hasFewMembers(j *work.Job, r *Root) bool {
	count, err := Count(j.Context(), r)
	work.Must(err)
	return count.IsInt64() && count.Int64() <= fewMembers
}

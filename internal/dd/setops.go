package dd

// In the identities, v is the top item of either operand, and f = f0 ∪ v·f1
// splits f into its members without v and those with it.

// split returns the level of v and the parts of f and g.
func (o *Op) split(f, g Ref) (level uint32, f0, f1, g0, g1 Ref) {
	a, b := o.At(f), o.At(g)
	switch {
	case a.Level > b.Level:
		return a.Level, a.Lo, a.Hi, g, Empty
	case a.Level < b.Level:
		return b.Level, f, Empty, b.Lo, b.Hi
	}
	return a.Level, a.Lo, a.Hi, b.Lo, b.Hi
}

// either is Node. It saves the lookup where the result is f or g.
func (o *Op) either(f, g Ref, level uint32, lo, hi Ref) Ref {
	switch (Node{level, lo, hi}) {
	case o.At(f):
		return f
	case o.At(g):
		return g
	}
	return o.Node(level, lo, hi)
}

// Union is f ∪ g = (f0 ∪ g0) ∪ v·(f1 ∪ g1).
func (o *Op) Union(f, g Ref) Ref {
	if f > g {
		f, g = g, f
	}
	if f == Empty || f == g {
		return g
	}
	if r, ok := o.cache.get(opUnion, f, g); ok {
		return r
	}
	level, f0, f1, g0, g1 := o.split(f, g)
	return o.cache.put(o.Job, opUnion, f, g, o.either(f, g, level, o.Union(f0, g0), o.Union(f1, g1)))
}

// Intersect is f ∩ g = (f0 ∩ g0) ∪ v·(f1 ∩ g1).
func (o *Op) Intersect(f, g Ref) Ref {
	if f > g {
		f, g = g, f
	}
	if f == Empty {
		return Empty
	}
	if f == g {
		return f
	}
	if r, ok := o.cache.get(opIntersect, f, g); ok {
		return r
	}
	level, f0, f1, g0, g1 := o.split(f, g)
	return o.cache.put(o.Job, opIntersect, f, g, o.either(f, g, level, o.Intersect(f0, g0), o.Intersect(f1, g1)))
}

// Difference is f − g = (f0 − g0) ∪ v·(f1 − g1).
func (o *Op) Difference(f, g Ref) Ref {
	if f == Empty || f == g {
		return Empty
	}
	if g == Empty {
		return f
	}
	if r, ok := o.cache.get(opDifference, f, g); ok {
		return r
	}
	level, f0, f1, g0, g1 := o.split(f, g)
	return o.cache.put(o.Job, opDifference, f, g, o.Node(level, o.Difference(f0, g0), o.Difference(f1, g1)))
}

// Without returns the members of f that lack the item on a level.
func (o *Op) Without(f Ref, level uint32) Ref {
	n := o.At(f)
	if n.Level < level {
		return f
	}
	if n.Level == level {
		return n.Lo
	}
	if r, ok := o.cache.get(opWithout, f, level); ok {
		return r
	}
	return o.cache.put(o.Job, opWithout, f, level, o.rebuilt(f, n, o.Without(n.Lo, level), o.Without(n.Hi, level)))
}

// Within returns the members of f that hold the item on a level, less that item.
func (o *Op) Within(f Ref, level uint32) Ref {
	n := o.At(f)
	if n.Level < level {
		return Empty
	}
	if n.Level == level {
		return n.Hi
	}
	if r, ok := o.cache.get(opWithin, f, level); ok {
		return r
	}
	return o.cache.put(o.Job, opWithin, f, level, o.Node(n.Level, o.Within(n.Lo, level), o.Within(n.Hi, level)))
}

// Holding returns the members of f that hold the item on a level.
func (o *Op) Holding(f Ref, level uint32) Ref {
	n := o.At(f)
	if n.Level < level {
		return Empty
	}
	if n.Level == level {
		return o.rebuilt(f, n, Empty, n.Hi)
	}
	if r, ok := o.cache.get(opHolding, f, level); ok {
		return r
	}
	return o.cache.put(o.Job, opHolding, f, level, o.rebuilt(f, n, o.Holding(n.Lo, level), o.Holding(n.Hi, level)))
}

// SymmetricDifference is f ⊕ g = (f0 ⊕ g0) ∪ v·(f1 ⊕ g1).
func (o *Op) SymmetricDifference(f, g Ref) Ref {
	if f > g {
		f, g = g, f
	}
	if f == Empty {
		return g
	}
	if f == g {
		return Empty
	}
	if r, ok := o.cache.get(opSymmetricDifference, f, g); ok {
		return r
	}
	level, f0, f1, g0, g1 := o.split(f, g)
	return o.cache.put(o.Job, opSymmetricDifference, f, g, o.Node(level, o.SymmetricDifference(f0, g0), o.SymmetricDifference(f1, g1)))
}

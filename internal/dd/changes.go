package dd

// These change every member. As in the set operations, f = f0 ∪ v·f1. Where a recursion takes
// a level, v is the item there, and the items up to it are all that a member can gain.

// parts returns f0 and f1 for the item on a level that is not below f.
func (o *Op) parts(f Ref, level uint32) (f0, f1 Ref) {
	if n := o.At(f); n.Level == level {
		return n.Lo, n.Hi
	}
	return f, Empty
}

// Flip takes the item on a level from the members that hold it, and gives it to the others: f1 ∪ v·f0.
func (o *Op) Flip(f Ref, level uint32) Ref {
	n := o.At(f)
	if n.Level <= level {
		f0, f1 := o.parts(f, level)
		return o.Node(level, f1, f0)
	}
	if r, ok := o.cache.get(opFlip, f, level); ok {
		return r
	}
	return o.cache.put(o.Job, opFlip, f, level, o.Node(n.Level, o.Flip(n.Lo, level), o.Flip(n.Hi, level)))
}

// Complements is C(f) = C(f1) ∪ v·C(f0).
func (o *Op) Complements(f Ref, level uint32) Ref {
	if f == Empty || level == 0 {
		return f
	}
	if r, ok := o.cache.get(opComplements, f, level); ok {
		return r
	}
	f0, f1 := o.parts(f, level)
	return o.cache.put(o.Job, opComplements, f, level, o.Node(level, o.Complements(f1, level-1), o.Complements(f0, level-1)))
}

// RemoveOne is R(f) = (R(f0) ∪ f1) ∪ v·R(f1).
func (o *Op) RemoveOne(f Ref) Ref {
	if f <= Unit {
		return Empty
	}
	if r, ok := o.cache.get(opRemoveOne, f, 0); ok {
		return r
	}
	n := o.At(f)
	return o.cache.put(o.Job, opRemoveOne, f, 0, o.Node(n.Level, o.Union(o.RemoveOne(n.Lo), n.Hi), o.RemoveOne(n.Hi)))
}

// AddOne is A(f) = A(f0) ∪ v·(f0 ∪ A(f1)).
func (o *Op) AddOne(f Ref, level uint32) Ref {
	if f == Empty || level == 0 {
		return Empty
	}
	if r, ok := o.cache.get(opAddOne, f, level); ok {
		return r
	}
	f0, f1 := o.parts(f, level)
	return o.cache.put(o.Job, opAddOne, f, level, o.Node(level, o.AddOne(f0, level-1), o.Union(f0, o.AddOne(f1, level-1))))
}

// SwapOne is S(f) = (S(f0) ∪ A(f1)) ∪ v·(S(f1) ∪ R(f0)).
func (o *Op) SwapOne(f Ref, level uint32) Ref {
	if f <= Unit {
		return Empty
	}
	if r, ok := o.cache.get(opSwapOne, f, level); ok {
		return r
	}
	f0, f1 := o.parts(f, level)
	lo, hi := o.Union(o.SwapOne(f0, level-1), o.AddOne(f1, level-1)), o.Union(o.SwapOne(f1, level-1), o.RemoveOne(f0))
	return o.cache.put(o.Job, opSwapOne, f, level, o.Node(level, lo, hi))
}

package dd

import "slices"

// Sets returns the family of the listed sets, each given by the levels of its
// items in any order. It sorts the lists.
func (o *Op) Sets(sets [][]uint32) Ref {
	for i, set := range sets {
		o.Job.Tick()
		slices.Sort(set)
		sets[i] = slices.Compact(set)
		slices.Reverse(sets[i])
	}
	slices.SortFunc(sets, func(a, b []uint32) int {
		o.Job.Tick()
		return slices.Compare(a, b)
	})
	return o.trie(sets, 0)
}

// trie makes the family of what follows a common prefix in sorted sets.
func (o *Op) trie(sets [][]uint32, prefix int) Ref {
	f := Empty
	for len(sets) > 0 {
		o.Job.Tick()
		if len(sets[0]) == prefix {
			f, sets = Unit, sets[1:]
			continue
		}
		level, n := sets[0][prefix], 1
		for n < len(sets) && sets[n][prefix] == level {
			n++
		}
		f, sets = o.Node(level, f, o.trie(sets[:n], prefix+1)), sets[n:]
	}
	return f
}

package dd

import (
	"context"
	"sort"

	"github.com/kuwari/kuwari/internal/work"
)

// Layers is one diagram alone, sorted by level: the terminals, then its nodes
// from the bottom up. Queries run over it as flat loops.
type Layers struct {
	Nodes []Node
	Root  Ref
	Order *Order
	// The nodes of level l are those from Start[l] up to Start[l+1].
	Start []Ref
}

// Query runs read as a job on the layers of a family. The layers are void once
// it returns. No lock is held meanwhile, so it may use any family.
func Query(ctx context.Context, r *Root, read func(*work.Job, *Layers)) error {
	return work.Do(ctx, func(j *work.Job) { Read(j, r, func(l *Layers) { read(j, l) }) })
}

// Read is Query within a job that is already running.
func Read(j *work.Job, r *Root, read func(*Layers)) { readLayers(j, r, false, read) }

// readLayers is Read. With litter, the layers may have nodes that the root does not reach.
func readLayers(j *work.Job, r *Root, litter bool, read func(*Layers)) {
	v := openView(j, r)
	defer v.close()
	l := &Layers{Nodes: v.nodes, Root: v.root, Order: r.order}
	if !v.layered && (!litter || !v.sorted) {
		var sorted work.Array[Node]
		defer sorted.Free()
		sortByLevel(j, v.nodes, v.root, &sorted)
		v.close()
		l.Nodes, l.Root = sorted.S, Ref(len(sorted.S)-1)
	}
	l.Start = make([]Ref, r.order.Len()+2)
	for level := 1; level < len(l.Start); level++ {
		l.Start[level] = firstFrom(l.Nodes, l.Start[level-1], uint32(level))
	}
	read(l)
}

// firstFrom returns the first node at or above a level, given one that is not past it.
func firstFrom(nodes []Node, from Ref, level uint32) Ref {
	rest := nodes[from:]
	span := 1
	for span < len(rest) && rest[span-1].Level < level {
		span *= 2
	}
	return from + Ref(sort.Search(min(span, len(rest)), func(i int) bool { return rest[i].Level >= level }))
}

// sortByLevel copies the diagram under root into sorted.
func sortByLevel(j *work.Job, nodes []Node, root Ref, sorted *work.Array[Node]) {
	live := reach(j.Tick, nodes, root)
	next := make([]Ref, nodes[root].Level+2)
	for ref := range live.inner {
		j.Tick()
		next[nodes[ref].Level+1]++
	}
	next[0] = 2
	for level := 1; level < len(next); level++ {
		next[level] += next[level-1]
	}
	var places work.Array[Ref]
	defer places.Free()
	places.Resize(j, live.total)
	sorted.Resize(j, live.total)
	place, rank := places.S, 2
	place[Unit] = Unit
	for ref := range live.inner {
		j.Tick()
		n := nodes[ref]
		place[rank] = next[n.Level]
		sorted.S[next[n.Level]] = Node{n.Level, place[live.rank(n.Lo)], place[live.rank(n.Hi)]}
		next[n.Level]++
		rank++
	}
}

// Top returns the level of the root.
func (l *Layers) Top() uint32 { return l.Nodes[l.Root].Level }

// LastUses returns, for each level, the highest level that has a child on it.
func (l *Layers) LastUses(j *work.Job) []uint32 {
	top := l.Top()
	// lowest[level] is the lowest level, terminals apart, on which that level has a child.
	lowest := make([]uint32, top+1)
	j.Ranges(int(top)+1, 1+int(top)/64, func(_, from, to int) {
		for level := max(from, 1); level < to; level++ {
			least := l.Start[level] - 2
			for _, n := range l.Nodes[l.Start[level]:l.Start[level+1]] {
				least = min(least, n.Lo-2, n.Hi-2) // The terminals wrap around.
			}
			lowest[level] = l.Nodes[least+2].Level
		}
	})
	last := make([]uint32, top+1)
	unset := top
	for level := top; level >= 1; level-- {
		for ; unset >= 1 && unset >= min(lowest[level], level); unset-- {
			last[unset] = level
		}
	}
	return last
}

// Copy returns the layers of a family in memory of the job's own, which
// lasts as long as the job does.
func Copy(j *work.Job, r *Root) (copied *Layers) {
	Read(j, r, func(l *Layers) {
		nodes := work.NewArray[Node](j, len(l.Nodes)).S
		copy(nodes, l.Nodes)
		copied = &Layers{nodes, l.Root, l.Order, l.Start}
	})
	return copied
}

// Step returns what remains of the family at ref, which is not above the
// level, once that level's item is taken or not.
func Step(nodes []Node, ref Ref, level uint32, take bool) Ref {
	n := &nodes[ref]
	switch {
	case n.Level == level && take:
		return n.Hi
	case n.Level == level:
		return n.Lo
	case take:
		return Empty
	}
	return ref
}

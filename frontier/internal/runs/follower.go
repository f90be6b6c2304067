package runs

import (
	"math"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/portable"
	"github.com/kuwari/kuwari/internal/work"
)

// A Follower goes down a family's diagram by the decisions of a layout. It has its own copy of the nodes.
type Follower struct {
	layout *Layout
	nodes  []dd.Node
	// Start is the node after the common items.
	Start dd.Ref
	// tops holds, by the layout's index, the level of a branch's first item.
	tops []uint32
}

// Follow returns the follower of those members of a family that a layout of a universe's items can spell.
func Follow(j *work.Job, family *dd.Root, universe dd.Universe, l *Layout) *Follower {
	order, err := dd.NewOrder(l.Items())
	work.Must(err)
	f := &Follower{layout: l}
	dd.Read(j, dd.Confine(j, family, order, universe), func(layers *dd.Layers) {
		j.Reserve(mem.Bytes[dd.Node](len(layers.Nodes)))
		f.nodes, f.Start = append(f.nodes, layers.Nodes...), layers.Root
	})
	level := uint32(order.Len())
	f.Start = f.take(f.Start, level, len(l.Common))
	level -= uint32(len(l.Common))
	for _, sets := range l.Choices {
		for _, set := range sets {
			f.tops = append(f.tops, level)
			level -= uint32(len(set))
		}
	}
	f.tops = append(f.tops, 0)
	return f
}

// take returns what remains of a node once the items of n levels, from top down, are all taken.
func (f *Follower) take(ref dd.Ref, top uint32, n int) dd.Ref {
	ref = f.skip(ref, top)
	for i := range uint32(n) {
		ref = dd.Step(f.nodes, ref, top-i, true)
	}
	return ref
}

// skip returns what remains of a node without any item above a level.
func (f *Follower) skip(ref dd.Ref, level uint32) dd.Ref {
	for f.nodes[ref].Level > level {
		ref = f.nodes[ref].Lo
	}
	return ref
}

// Next returns what remains of a node after a step. That is [dd.Empty] if no member takes the branch.
func (f *Follower) Next(ref dd.Ref, step, branch int) dd.Ref {
	ref = f.take(ref, f.tops[f.layout.Index(step, branch)], len(f.layout.Choices[step][branch]))
	return f.skip(ref, f.tops[f.layout.Index(step+1, 0)])
}

// Logs returns the base-2 logarithm of the number of members of each node.
func (f *Follower) Logs(j *work.Job) []float32 {
	j.Reserve(mem.Bytes[float32](len(f.nodes)))
	logs := make([]float32, len(f.nodes))
	logs[dd.Empty] = float32(math.Inf(-1))
	for ref := 2; ref < len(logs); ref++ {
		j.Tick()
		lo, hi := logs[f.nodes[ref].Lo], logs[f.nodes[ref].Hi]
		logs[ref] = max(lo, hi)
		if gap := min(lo, hi) - max(lo, hi); gap > -32 {
			logs[ref] += float32(portable.Log2(1 + portable.Exp2(float64(gap))))
		}
	}
	return logs
}

// Hash is the same for equal families, however their nodes are numbered.
func (f *Follower) Hash(j *work.Job) uint64 {
	hashes := work.NewArray[uint64](j, len(f.nodes)).S
	hashes[dd.Unit] = 1
	for ref := 2; ref < len(hashes); ref++ {
		j.Tick()
		n := f.nodes[ref]
		hashes[ref] = dd.HashKey([]uint64{uint64(n.Level), hashes[n.Lo], hashes[n.Hi]})
	}
	return hashes[f.Start]
}

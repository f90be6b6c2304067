package strand

import (
	"context"
	"math"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// A limit prunes the states whose tips are too far apart for the edges that they have left.
//
// Its places are the slots, and then the two ends while they have not yet entered the frontier.
type limit struct {
	edgesLeft parts.Counter
	places    int
	// After each step: the hops from place to place over the undecided links, the ends that are still
	// to come, and the most edges that any strand could still take.
	hops    [][]uint16
	waiting [][2]bool
	ample   []int64
}

// far stands for no way. A way that is longer counts as one less, which is still a lower bound.
const far = math.MaxUint16

// newLimit goes back from the last step, and adds one link at a time to the table of hops.
func newLimit(ctx context.Context, sweep *frontier.Sweep, rules Rules, edgesLeft parts.Counter) *limit {
	n, steps := sweep.Slots+2, len(sweep.Steps)
	work.Must(work.Reserve(ctx, mem.Bytes[uint16](n*n*steps)))
	l := &limit{edgesLeft, n, make([][]uint16, steps), make([][2]bool, steps), make([]int64, steps)}
	hops, waiting, vertices := slices.Repeat([]uint16{far}, n*n), [2]bool{}, int64(0)
	for i, s := range slices.Backward(sweep.Steps) {
		work.Must(work.Err(ctx))
		l.hops[i], l.waiting[i], l.ample[i] = slices.Clone(hops), waiting, min(vertices, int64(steps-1-i))
		for _, e := range s.Ends {
			if e.Left == 0 {
				hops[e.Slot*n+e.Slot] = 0
				vertices++
			}
		}
		l.link(hops, s.Ends[0].Slot, s.Ends[1].Slot)
		if !rules.Directed {
			l.link(hops, s.Ends[1].Slot, s.Ends[0].Slot)
		}
		for _, e := range s.Ends {
			if !e.First {
				continue
			}
			if k := slices.Index(rules.Ends[:], e.Vertex); k >= 0 {
				waiting[k] = true
				for x := range n {
					hops[(n-2+k)*n+x], hops[x*n+n-2+k] = hops[e.Slot*n+x], hops[x*n+e.Slot]
				}
			}
			for x := range n {
				hops[e.Slot*n+x], hops[x*n+e.Slot] = far, far
			}
		}
	}
	return l
}

func (l *limit) link(hops []uint16, u, v int) {
	n := l.places
	for x := range n {
		if before := int(hops[x*n+u]); before != far {
			for y, after := range hops[v*n:][:n] {
				if after != far {
					hops[x*n+y] = min(hops[x*n+y], uint16(min(before+1+int(after), far-1)))
				}
			}
		}
	}
}

// A tip is a place that still waits for a link.
type tip struct {
	place, mate    int32 // the mate is -1 if it is anchored
	head, anchored bool
}

// withinReach reports whether each tip could still be joined to another with the edges that are left.
// It also forgets how many are left where there are ample.
func (sp *spec) withinReach(s frontier.State, at int) bool {
	left := min(sp.edgesLeft.Get(s), sp.ample[at])
	sp.edgesLeft.Set(s, left)
	var room [32]tip
	tips := room[:0]
	for slot := range sp.slots {
		if code := sp.Get(s, slot); code != 0 && code != slot+1 {
			t := tip{int32(slot), int32(code - 1), sp.isHead(s, slot), code == sp.anchored}
			if t.anchored {
				t.mate = -1
			}
			tips = append(tips, t)
		}
	}
	for k, waits := range sp.waiting[at] {
		if waits {
			tips = append(tips, tip{int32(sp.slots + k), -1, sp.directed && k == 0, true})
		}
	}
	// Each way between two tips is at least as long as the way from either to its nearest partner.
	// A tip that becomes a free end needs no way, so the longest are left out.
	var sums [2]int64
	var longest [2][2]int64
	for _, t := range tips {
		side, hops := sp.side(t.head), sp.nearest(t, tips, sp.hops[at])
		sums[side] += hops
		longest[side] = [2]int64{max(hops, longest[side][0]), max(min(hops, longest[side][0]), longest[side][1])}
	}
	for side := range sums {
		for i := range sp.free[side].Get(s) {
			sums[side] -= longest[side][i]
		}
	}
	if sp.directed {
		return max(sums[0], sums[1]) <= left
	}
	return sums[0] <= 2*left
}

// nearest returns the hops between a tip and the nearest that it could be joined to.
func (sp *spec) nearest(t tip, tips []tip, hops []uint16) int64 {
	least, last := int64(math.MaxInt32), len(tips) == 2
	for _, other := range tips {
		// Joining two anchored tips ends a path, and joining two mates ends a cycle.
		if other == t || sp.directed && other.head == t.head || t.anchored && other.anchored && !last || other.place == t.mate && (!last || !sp.cycle) {
			continue
		}
		from, to := t.place, other.place
		if other.head {
			from, to = to, from
		}
		if h := hops[int(from)*sp.places+int(to)]; h != far {
			least = min(least, int64(h))
		}
	}
	return least
}

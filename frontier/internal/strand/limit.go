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
	place, mate int32 // the mate is -1 if it is anchored
	head        bool
}

const (
	// mostTips is how many tips the bounds are worked out for. A state with more is kept.
	mostTips = 16
	// never stands for the hops between tips that cannot be joined, or only by a longer way.
	never = 1 << 13
)

// A table holds the hops between each two of n tips.
type table struct {
	n    int
	tips [mostTips]tip
	hops [mostTips][mostTips]int16
}

// withinReach reports whether the tips could still be joined with the edges that are left.
// It also forgets how many are left where there are ample.
func (sp *spec) withinReach(s frontier.State, at int) bool {
	left := min(sp.edgesLeft.Get(s), sp.ample[at])
	sp.edgesLeft.Set(s, left)
	var t table
	for slot := range sp.slots {
		code := sp.Get(s, slot)
		if code == 0 || code == slot+1 {
			continue
		}
		if t.n == mostTips-2 {
			return true
		}
		if code == sp.anchored {
			code = 0
		}
		t.tips[t.n] = tip{int32(slot), int32(code - 1), sp.isHead(s, slot)}
		t.n++
	}
	for k, waits := range sp.waiting[at] {
		if waits {
			t.tips[t.n] = tip{int32(sp.slots + k), -1, sp.directed && k == 0}
			t.n++
		}
	}
	sp.measure(&t, sp.hops[at])
	return t.spanning() <= left && (sp.free[0].Get(s)+sp.free[1].Get(s) > 0 || t.pairing() <= left)
}

// measure fills the table. Joining two anchored tips ends a path, and joining two mates ends a cycle, so those come last.
func (sp *spec) measure(t *table, hops []uint16) {
	last := t.n == 2
	for i, a := range t.tips[:t.n] {
		t.hops[i][i] = never
		for k, b := range t.tips[:i] {
			from, to := a.place, b.place
			if b.head {
				from, to = to, from
			}
			h := int16(min(hops[int(from)*sp.places+int(to)], never))
			if sp.directed && a.head == b.head || a.mate < 0 && b.mate < 0 && !last || a.mate == b.place && (!last || !sp.cycle) {
				h = never
			}
			t.hops[i][k], t.hops[k][i] = h, h
		}
	}
}

// spanning is a lower bound on the edges to come, which must connect the pieces: a minimum spanning tree, by Prim's method.
func (t *table) spanning() (sum int64) {
	var gaps [mostTips]int16 // from the tree to each tip, or -1 for one in it
	for i := 1; i < t.n; i++ {
		gaps[i] = never
	}
	for added, next := 0, 0; added < t.n && sum < never; added++ {
		sum, gaps[next] = sum+int64(gaps[next]), -1
		from, least := next, int16(never+1)
		for i, other := range t.tips[:t.n] {
			if gaps[i] < 0 {
				continue
			}
			if gaps[i] = min(gaps[i], t.hops[from][i]); other.place == t.tips[from].mate {
				gaps[i] = 0
			}
			if gaps[i] < least {
				next, least = i, gaps[i]
			}
		}
	}
	return sum
}

// pairing is a lower bound where each tip must be joined to one other. Each gets a share, in half
// edges, so that no two shares add up to more than the way between their tips.
func (t *table) pairing() int64 {
	var shares [mostTips]int16
	for i := range t.n {
		shares[i] = slices.Min(t.hops[i][:t.n])
	}
	var sum int64
	for i := t.n - 1; i >= 0; i-- {
		share := int16(2 * never)
		for k, hops := range t.hops[i][:t.n] {
			if k != i {
				share = min(share, 2*hops-shares[k])
			}
		}
		shares[i], sum = share, sum+int64(share)
	}
	return (sum + 1) / 2
}

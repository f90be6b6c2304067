package dd

import (
	"math"

	"github.com/kuwari/kuwari/internal/work"
)

// An applier does a set operation level by level. From the top down, it finds the distinct pairs of
// nodes that the recursion would visit. From the bottom up, it turns each pair into a node.
//
// Pairs are numbered from 2, after the terminals. A pair asks for each of its children by a request,
// which waits at that child's level.
type applier struct {
	SetOp
	job    *work.Job
	f, g   side
	shared bool // whether f and g have the same nodes under the same numbers
	// arcs holds the two children of each pair.
	arcs *work.Array[uint32]
	// A fixed number of lanes share out the pairs, so the numbering does not depend on the threads.
	lanes [16]applyLane
	// waiting has a bit for each lane with requests at a level.
	waiting []uint16
}

// A side is an operand's nodes, and their levels in the result if those differ.
type side struct {
	nodes  []Node
	levels []uint32
}

func (s *side) level(ref Ref) uint32 {
	if s.levels == nil {
		return s.nodes[ref].Level
	}
	return s.levels[s.nodes[ref].Level]
}

// parts returns the children of a node if it is on the level, and else itself and Empty.
func (s *side) parts(ref Ref, level uint32) (lo, hi Ref) {
	if s.level(ref) != level {
		return ref, Empty
	}
	return s.nodes[ref].Lo, s.nodes[ref].Hi
}

type request struct {
	f, g Ref
	arc  uint32
}

type applyLane struct {
	queues [][]request // by level
	spare  [][]request
	opened []uint32 // the levels whose queues it has just begun
	// overlaps counts the pairs in which neither node is Empty.
	overlaps int
	_        [64]byte // Lanes lie in cache lines of their own.
}

func (op SetOp) byLevels(j *work.Job, p pair) *Root {
	x, y := openView(j, p.x.Root), openView(j, p.y.Root)
	defer x.close()
	defer y.close()
	a := &applier{
		SetOp: op, job: j, f: side{x.nodes, p.x.order.levelsIn(p.order)}, g: side{y.nodes, p.y.order.levelsIn(p.order)},
		arcs: work.NewArray[uint32](j, 4), waiting: make([]uint16, p.order.Len()+1),
	}
	a.shared = x.lease == y.lease && a.f.levels == nil && a.g.levels == nil
	ends := a.descend(x.root, y.root)
	x.close()
	y.close()
	result := layered(j, p.order, p.universe, func(s *store) Ref { return a.ascend(s, ends) })
	overlaps := 0
	for i := range a.lanes {
		overlaps += a.lanes[i].overlaps
	}
	noteChange(p.larger.Root, result, overlaps)
	return result
}

// ask sets an arc to its terminal, or leaves a request for its pair.
func (a *applier) ask(lane *applyLane, f, g Ref, arc uint32) {
	switch {
	case f == Empty && !a.second, g == Empty && !a.first, f == g && !a.both && (a.shared || f == Unit):
		a.arcs.S[arc] = Empty
		return
	case f|g <= Unit:
		a.arcs.S[arc] = f | g
		return
	}
	level := max(a.f.level(f), a.g.level(g))
	queue := lane.queues[level]
	if queue == nil {
		if last := len(lane.spare) - 1; last >= 0 {
			queue, lane.spare = lane.spare[last], lane.spare[:last]
		}
		lane.opened = append(lane.opened, level)
	}
	lane.queues[level] = append(queue, request{f, g, arc})
}

// descend finds all pairs, with the root's in arc 0. Those of a level end at ends[level], and start at ends[level+1].
func (a *applier) descend(f, g Ref) (ends []uint32) {
	const perLane = 2048
	j, sieve, top := a.job, NewSieve(a.job, 1), len(a.waiting)-1
	defer sieve.Free()
	requests, ids := work.NewArray[request](j, 0), work.NewArray[uint32](j, 0)
	ends = make([]uint32, top+2)
	ends[top+1] = 2
	a.onLanes(1, func(lane *applyLane, _ int) { a.ask(lane, f, g, 0) })
	for level := top; level >= 1; level-- {
		first := ends[level+1]
		if ends[level] = first; a.waiting[level] == 0 {
			continue
		}
		a.collect(level, requests)
		ids.Resize(j, len(requests.S))
		n := sieve.Run(len(ids.S), ids.S, func(from, to int, keys []uint64, has []uint32) int {
			for i, r := range requests.S[from:to] {
				keys[i], has[i] = uint64(r.f)<<32|uint64(r.g), 1
			}
			return to - from
		})
		if int(first)+n > math.MaxInt32 {
			work.Abort(work.Limitf("an operation cannot visit more than %d pairs of nodes", math.MaxInt32))
		}
		j.Report(work.Progress{Task: "combining", Unit: "level", Done: top - level, Total: top, Width: n})
		j.Spend(uint32(n))
		ends[level] += uint32(n)
		a.arcs.Resize(j, 2*int(ends[level]))
		lanes := min(len(a.lanes), 1+n/perLane)
		a.onLanes(lanes, func(lane *applyLane, k int) {
			for i := k * len(ids.S) / lanes; i < (k+1)*len(ids.S)/lanes; i++ {
				a.arcs.S[requests.S[i].arc] = first - 1 + ids.S[i]
			}
			from := k * n / lanes
			a.expand(lane, uint32(level), sieve.Keys.S[from:(k+1)*n/lanes], first+uint32(from))
		})
	}
	return ends
}

// onLanes runs a task on the first n lanes, and notes at which levels they have left requests.
func (a *applier) onLanes(n int, task func(lane *applyLane, k int)) {
	a.job.Each(n, func(_, k int) {
		if a.lanes[k].queues == nil {
			a.lanes[k].queues = make([][]request, len(a.waiting))
		}
		task(&a.lanes[k], k)
	})
	for k := range n {
		for _, level := range a.lanes[k].opened {
			a.waiting[level] |= 1 << k
		}
		a.lanes[k].opened = a.lanes[k].opened[:0]
	}
}

// collect moves the requests of a level from the lanes into one array.
func (a *applier) collect(level int, requests *work.Array[request]) {
	requests.S = requests.S[:0]
	for k := range a.lanes {
		if lane := &a.lanes[k]; a.waiting[level]>>k&1 != 0 {
			queue, n := lane.queues[level], len(requests.S)
			requests.Resize(a.job, n+len(queue))
			copy(requests.S[n:], queue)
			lane.queues[level], lane.spare = nil, append(lane.spare, queue[:0])
		}
	}
}

// expand asks for the children of some pairs, which are numbered from first.
func (a *applier) expand(lane *applyLane, level uint32, pairs []uint64, first uint32) {
	for i, pair := range pairs {
		f, g := Ref(pair>>32), Ref(pair)
		f0, f1 := a.f.parts(f, level)
		g0, g1 := a.g.parts(g, level)
		a.ask(lane, f0, g0, 2*(first+uint32(i)))
		a.ask(lane, f1, g1, 2*(first+uint32(i))+1)
		lane.overlaps += int(isNode(f) & isNode(g))
	}
}

// ascend adds the nodes of all pairs to a store, and returns the root.
func (a *applier) ascend(s *store, ends []uint32) Ref {
	for k := range a.lanes {
		a.lanes[k].queues, a.lanes[k].spare = nil, nil
	}
	r, images := newReducer(a.job, s), work.NewArray[Ref](a.job, len(a.arcs.S)/2).S
	images[Unit] = Unit
	for level := 1; level < len(ends)-1; level++ {
		first := int(ends[level+1])
		here, arcs := images[first:ends[level]], a.arcs.S[2*first:]
		r.addLevel(uint32(level), here, func(from, to int, keys []uint64, has []uint32) (n int) {
			for i := from; i < to; i++ {
				lo, hi := images[arcs[2*i]], images[arcs[2*i+1]]
				here[i], keys[n], has[i-from] = lo, uint64(lo)<<32|uint64(hi), isNode(hi)
				n += int(isNode(hi))
			}
			return n
		})
		a.arcs.Shrink(2 * first)
	}
	return images[a.arcs.S[0]]
}

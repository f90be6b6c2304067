package dd

import (
	"math"

	"github.com/kuwari/kuwari/internal/work"
)

// An applier does a set operation level by level. From the top down, it finds the distinct pairs of
// nodes that the recursion would visit. From the bottom up, it turns each pair into a node.
//
// A pair asks for each of its children by a request, which waits at that child's level. Where one node
// of a child is Empty, the other is only marked, to be copied. So an arc is an index in one list: the
// nodes of f, which start with the terminals, then those of g, and then the pairs.
type applier struct {
	SetOp
	job  *work.Job
	f, g side
	// firstPair is the index of the first pair.
	firstPair uint32
	// arcs holds the root, a spare place, and then the two children of each pair.
	arcs *work.Array[uint32]
	// A fixed number of lanes share out the pairs, so the numbering does not depend on the threads.
	lanes [16]applyLane
	// waiting has a bit for each lane with requests at a level.
	waiting []uint16
}

// A side is an operand's nodes, and their levels in the result if those differ.
type side struct {
	*Layers
	levels []uint32
	// copied are its nodes that the result copies, and images is its part of the list of results.
	copied *nodeSet
	images []Ref
}

// on returns the first of its nodes on a level of the result, and the images of them all. Next is the first of its own levels that is still to come.
func (s *side) on(level uint32, next *uint32) (Ref, []Ref) {
	own := *next
	if int(own) > s.Order.Len() || s.levels != nil && s.levels[own] != level {
		return Empty, nil
	}
	*next++
	return s.Start[own], s.images[s.Start[own]:s.Start[own+1]]
}

func (s *side) level(ref Ref) uint32 {
	if s.levels == nil {
		return s.Nodes[ref].Level
	}
	return s.levels[s.Nodes[ref].Level]
}

// parts returns the children of a node if it is on the level, and else itself and Empty.
func (s *side) parts(ref Ref, level uint32) (lo, hi Ref) {
	if s.level(ref) != level {
		return ref, Empty
	}
	return s.Nodes[ref].Lo, s.Nodes[ref].Hi
}

type request struct {
	f, g Ref
	arc  uint32
}

type applyLane struct {
	queues [][]request // by level
	spare  [][]request
	opened []uint32 // the levels whose queues it has just begun
	_      [64]byte // Lanes lie in cache lines of their own.
}

func (op SetOp) byLevels(j *work.Job, p pair) (result *Root) {
	Read(j, p.x.Root, func(x *Layers) {
		Read(j, p.y.Root, func(y *Layers) {
			checkNodes(len(x.Nodes) + len(y.Nodes))
			a := &applier{
				SetOp: op, job: j, f: side{Layers: x, levels: p.x.order.levelsIn(p.order)}, g: side{Layers: y, levels: p.y.order.levelsIn(p.order)},
				firstPair: uint32(len(x.Nodes) + len(y.Nodes)), arcs: work.NewArray[uint32](j, 2), waiting: make([]uint16, p.order.Len()+1),
			}
			ends := a.descend()
			result = layered(j, p.order, p.universe, func(s *store) Ref { return a.ascend(s, ends) })
			noteChange(p.larger.Root, result, int(ends[1]))
		})
	})
	return result
}

// ask sets an arc to a node, or leaves a request for its pair.
func (a *applier) ask(lane *applyLane, f, g Ref, arc uint32) {
	switch {
	case f == Empty && !a.second, g == Empty && !a.first, f == Unit && g == Unit && !a.both:
		a.arcs.S[arc] = Empty
		return
	case g == Empty || f|g == Unit:
		a.arcs.S[arc] = f | g
		return
	case f == Empty:
		a.arcs.S[arc] = uint32(len(a.f.Nodes)) + g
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

// descend finds all pairs, and numbers them from 1. Those of a level end at ends[level], and start at ends[level+1].
func (a *applier) descend() (ends []uint32) {
	const perLane = 2048
	j, sieve, top := a.job, newPairSieve(a.job), len(a.waiting)-1
	defer sieve.Free()
	requests, ids := work.NewArray[request](j, 0), work.NewArray[uint32](j, 0)
	ends = make([]uint32, top+2)
	ends[top+1] = 1
	a.onLanes(1, func(lane *applyLane, _ int) { a.ask(lane, a.f.Root, a.g.Root, 0) })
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
		if int(first)+n > math.MaxInt32 || int(a.firstPair)+int(first)+n > maxNodes {
			work.Abort(work.Limitf("an operation cannot visit more than %d pairs of nodes", math.MaxInt32))
		}
		j.Report(work.Progress{Task: "combining", Unit: "level", Done: top - level, Total: top, Width: n})
		j.Spend(uint32(n))
		ends[level] += uint32(n)
		a.arcs.Resize(j, 2*int(ends[level]))
		lanes := min(len(a.lanes), 1+n/perLane)
		a.onLanes(lanes, func(lane *applyLane, k int) {
			for i := k * len(ids.S) / lanes; i < (k+1)*len(ids.S)/lanes; i++ {
				a.arcs.S[requests.S[i].arc] = a.firstPair + first - 1 + ids.S[i]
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
	}
}

// markCopies finds the nodes of each side that some arc leads to, and all beneath them.
func (a *applier) markCopies() {
	firstG := uint32(len(a.f.Nodes))
	a.f.copied, a.g.copied = newNodeSet(firstG), newNodeSet(a.firstPair-firstG)
	for _, arc := range a.arcs.S {
		a.job.Tick()
		if arc < firstG {
			a.f.copied.add(arc)
		} else if arc < a.firstPair {
			a.g.copied.add(arc - firstG)
		}
	}
	for _, s := range []*side{&a.f, &a.g} {
		s.copied.spread(a.job.Tick, s.Nodes, 2, Ref(len(s.Nodes)), 0)
		s.images[Unit] = Unit
	}
}

// ascend adds the nodes of all pairs to a store, and returns the root.
func (a *applier) ascend(s *store, ends []uint32) Ref {
	for k := range a.lanes {
		a.lanes[k].queues, a.lanes[k].spare = nil, nil
	}
	j, pairs := a.job, len(a.arcs.S)/2
	images := work.NewArray[Ref](j, int(a.firstPair)+pairs).S
	a.f.images, a.g.images = images[:len(a.f.Nodes)], images[len(a.f.Nodes):a.firstPair]
	a.markCopies()
	r, here, nextF, nextG := newReducer(j, s), work.NewArray[Ref](j, 0), uint32(1), uint32(1)
	for level := uint32(1); int(level) < len(ends)-1; level++ {
		f, ofF := a.f.on(level, &nextF)
		g, ofG := a.g.on(level, &nextG)
		if !a.first {
			ofF = nil
		}
		if !a.second {
			ofG = nil
		}
		arcs, ofPairs := a.arcs.S[2*ends[level+1]:], images[a.firstPair:][ends[level+1]:ends[level]]
		here.Resize(j, len(ofF)+len(ofG)+len(ofPairs))
		r.addLevel(level, here.S, func(from, to int, keys []uint64, has []uint32) (n int) {
			x, y := min(max(from, len(ofF)), to), min(max(from, len(ofF)+len(ofG)), to)
			if from < x {
				n = childImages(a.f.Nodes, f+Ref(from), a.f.copied, imaging{moved: a.f.images}, here.S[from:x], keys, has)
			}
			if x < y {
				n += childImages(a.g.Nodes, g+Ref(x-len(ofF)), a.g.copied, imaging{moved: a.g.images}, here.S[x:y], keys[n:], has[x-from:])
			}
			for i := y; i < to; i++ {
				pair := i - len(ofF) - len(ofG)
				lo, hi := images[arcs[2*pair]], images[arcs[2*pair+1]]
				here.S[i], keys[n], has[i-from] = lo, uint64(lo)<<32|uint64(hi), isNode(hi)
				n += int(isNode(hi))
			}
			return n
		})
		copy(ofF, here.S)
		copy(ofG, here.S[len(ofF):])
		copy(ofPairs, here.S[len(ofF)+len(ofG):])
		a.arcs.Shrink(2 * int(ends[level+1]))
	}
	return images[a.arcs.S[0]]
}

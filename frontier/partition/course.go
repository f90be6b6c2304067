package partition

import (
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
)

// A course is a diagram of edge sets laid out step by step, in which each arc says what it does to the
// components. As in a tightSpec, a component is named by the slot that is the last of it to leave.
type course struct {
	sweep *frontier.Sweep
	stops *work.Array[stop] // 0 is none, and 1 the root
	// firsts holds the first stop before each step, that after the last, and the number of stops.
	firsts []uint32
}

// A stop is a node of the diagram before a step, with one way that the frontier is joined.
type stop struct {
	arcs    [2]arc
	members uint32 // up to manyMembers
	closed  int32  // the parts that are complete
}

type arc struct {
	to uint32
	// One component joins another, unless the two are the same.
	from, into uint8
	// closes has a bit for each component that is complete afterwards.
	closes uint16
}

const (
	mostCourseSlots = 15 // so that the labels fit a word
	manyMembers     = 1 << 30
)

func newCourse(j *work.Job, sweep *frontier.Sweep, f *dd.Root) *course {
	type place struct {
		labels uint64
		node   dd.Ref
		closed int32
	}
	diagram := dd.Copy(j, f)
	c := &course{sweep: sweep, stops: work.NewArray[stop](j, 2), firsts: []uint32{1, 2}}
	places, next, known := []place{{node: diagram.Root}}, []place{}, map[place]uint32{}
	for step, leaving := range leavingRanks(sweep) {
		const placeBytes = 128 // with two children in a map
		j.Reserve(placeBytes * int64(len(places)))
		if len(c.stops.S)+2*len(places) >= 1<<32 {
			work.Abort(work.Limitf("the diagram is too large to weigh"))
		}
		for i, p := range places {
			j.Tick()
			for branch := range 2 {
				child := place{node: dd.Step(diagram.Nodes, p.node, uint32(len(sweep.Steps)-step), branch == 1), closed: p.closed}
				if child.node == dd.Empty {
					continue
				}
				var a arc
				child.labels, a = cross(p.labels, &sweep.Steps[step].Ends, &leaving, frontier.Branch(branch))
				child.closed += int32(bits.OnesCount16(a.closes))
				if a.to = known[child]; a.to == 0 {
					a.to = uint32(len(c.stops.S))
					known[child], next = a.to, append(next, child)
					c.stops.Push(j, stop{closed: child.closed})
				}
				c.stops.S[int(c.firsts[step])+i].arcs[branch] = a
			}
		}
		clear(known)
		places, next, c.firsts = next, places[:0], append(c.firsts, uint32(len(c.stops.S)))
	}
	stops := c.stops.S
	for id := len(stops) - 1; id > 0; id-- {
		s := &stops[id]
		s.members = min(stops[s.arcs[0].to].members+stops[s.arcs[1].to].members, manyMembers)
		if id >= int(c.firsts[len(sweep.Steps)]) {
			s.members = 1
		}
	}
	return c
}

// leavingRanks ranks, for each step, the slots by when their vertices leave.
func leavingRanks(sweep *frontier.Sweep) [][16]int32 {
	ranks := make([][16]int32, len(sweep.Steps))
	var leaving [16]int32
	for i, step := range slices.Backward(sweep.Steps) {
		for k, end := range step.Ends {
			if end.Left == 0 {
				leaving[end.Slot] = int32(2*i + k)
			}
		}
		ranks[i] = leaving
	}
	return ranks
}

// cross returns the labels after a step, and an arc that leads nowhere yet.
func cross(labels uint64, ends *[2]frontier.End, leaving *[16]int32, branch frontier.Branch) (uint64, arc) {
	var a arc
	for _, end := range ends {
		if end.First {
			labels |= uint64(end.Slot+1) << (4 * end.Slot)
		}
	}
	if branch == frontier.Take {
		a.from, a.into = uint8(labels>>(4*ends[0].Slot)&15-1), uint8(labels>>(4*ends[1].Slot)&15-1)
		if leaving[a.from] > leaving[a.into] {
			a.from, a.into = a.into, a.from
		}
		labels ^= slotsOf(labels, uint(a.from)) * uint64((a.from+1)^(a.into+1))
	}
	for _, end := range ends {
		if end.Left == 0 {
			if int(labels>>(4*end.Slot)&15) == end.Slot+1 {
				a.closes |= 1 << end.Slot
			}
			labels &^= 15 << (4 * end.Slot)
		}
	}
	return labels, a
}

// Package strand is the spec of a single path or cycle, directed or not, with
// ends that may be free, vertices to visit and a limit on its length.
//
// The edges so far form pieces of path. A frontier vertex at which a piece
// stops is a tip, and its mate is the piece's other tip. Where the other side
// of the piece is an end of the whole path, the tip is anchored and has no mate.
// With arcs, a tip is a head if it waits for an arc out, and else a tail.
package strand

import (
	"context"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
)

// Free stands for an end that may be any vertex.
const Free = -1

// Rules say which paths or cycles are members.
type Rules struct {
	// Ends are the first and the last vertex, or Free.
	Ends            [2]int
	Cycle, Directed bool
	// Visits says which vertices a member must touch. It is true for the ends.
	Visits []bool
	// MaxEdges is 0 for no limit.
	MaxEdges int
}

// A spec has a code for each slot: 0 while the vertex has no edge, 1 plus the slot of a tip's mate,
// anchored, or 1 plus its own slot once it can take no more edges.
type spec struct {
	frontier.Fields
	slots, anchored int
	cycle, directed bool
	// heads has a bit for each slot, from firstHead on.
	heads     frontier.Fields
	firstHead int
	// free counts the free ends that are still to be placed: at a tail or any undirected tip, and at a head.
	free  [2]parts.Counter
	steps []step
	root  frontier.State
	*limit
}

type step struct {
	ends [2]end
	// due lists the slots that must have been visited if the strand ends here, and is nil if it cannot.
	due []int
}

type end struct {
	slot int
	// start and startsHead are its code and its bit when it enters the frontier.
	first, startsHead bool
	start             int
	// left counts the links that can still serve a tail or an undirected tip, and a head.
	left [2]int
	// passable says that the strand could still come in and go out again.
	passable, leaves, must, terminal bool
}

// finished fills the first word once the strand is whole.
const finished = ^uint64(0)

// New returns the spec, or nil if it plainly has no member.
func New(ctx context.Context, sweep *frontier.Sweep, rules Rules) frontier.Spec {
	sp := &spec{slots: sweep.Slots, anchored: sweep.Slots + 1, cycle: rules.Cycle, directed: rules.Directed, heads: frontier.NewFields(1)}
	if !sp.plan(sweep, rules) {
		return nil
	}
	// Slot 0's code is never all ones, so no state looks finished.
	sp.Fields = frontier.NewFields(sp.anchored + 1)
	sp.firstHead = sp.slots * sp.Words(64)
	room := parts.After(sp.firstHead)
	if rules.Directed {
		room = parts.After(sp.firstHead + sp.slots)
	}
	var free [2]int64
	for i, v := range rules.Ends {
		if v == Free && !rules.Cycle {
			free[sp.side(i == 1)]++
		}
	}
	sp.free = [2]parts.Counter{room.NewCounter(uint64(free[0])), room.NewCounter(uint64(free[1]))}
	if rules.MaxEdges > 0 && rules.MaxEdges < len(rules.Visits) {
		sp.limit = newLimit(ctx, sweep, rules, room.NewCounter(uint64(rules.MaxEdges)))
	}
	sp.root = make(frontier.State, room.Words())
	for i, n := range free {
		sp.free[i].Set(sp.root, n)
	}
	if sp.limit != nil {
		sp.edgesLeft.Set(sp.root, int64(rules.MaxEdges))
	}
	return sp
}

// side is the index of a tip in the arrays that tell heads from the rest.
func (sp *spec) side(head bool) int {
	if head && sp.directed {
		return 1
	}
	return 0
}

// plan fills the steps, and reports whether the sweep has every vertex that must be visited.
func (sp *spec) plan(sweep *frontier.Sweep, rules Rules) bool {
	type future struct {
		left [2]int
		// towards is the neighbour of its next link, and many says that it has several.
		towards    int
		many, seen bool
	}
	futures, unseen := make([]future, len(rules.Visits)), 0
	sp.steps = make([]step, len(sweep.Steps))
	for i, s := range slices.Backward(sweep.Steps) {
		if unseen == 0 {
			sp.steps[i].due = []int{}
		}
		for k, e := range s.Ends {
			f, side, other := &futures[e.Vertex], sp.side(k == 0), s.Ends[1-k].Vertex
			own := end{slot: e.Slot, first: e.First, left: f.left, leaves: e.Left == 0, must: rules.Visits[e.Vertex]}
			own.passable = f.left[0] > 0 && f.left[sp.side(true)] > 0 && (f.many || rules.Cycle && e.Left > 1)
			if own.terminal = slices.Contains(rules.Ends[:], e.Vertex); own.terminal {
				own.start, own.startsHead = sp.anchored, rules.Directed && e.Vertex == rules.Ends[0]
			}
			sp.steps[i].ends[k] = own
			f.many = f.many || f.seen && f.towards != other
			f.left[side]++
			f.towards, f.seen = other, true
			if e.First && own.must {
				unseen++
			}
		}
	}
	var due []int
	for i, s := range sweep.Steps {
		for _, e := range s.Ends {
			if rules.Visits[e.Vertex] && e.First {
				due = append(slices.Clip(due), e.Slot)
			}
		}
		for _, e := range s.Ends {
			if at := slices.Index(due, e.Slot); at >= 0 && e.Left == 0 {
				due = slices.Delete(slices.Clone(due), at, at+1)
			}
		}
		if sp.steps[i].due != nil && len(due) > 0 {
			sp.steps[i].due = due
		}
	}
	for v, must := range rules.Visits {
		if must && !futures[v].seen {
			return false
		}
	}
	return len(sp.steps) > 0
}

func (sp *spec) Root() frontier.State { return slices.Clone(sp.root) }

func (sp *spec) isHead(s frontier.State, slot int) bool {
	return sp.directed && sp.heads.Get(s, sp.firstHead+slot) != 0
}

func (sp *spec) setHead(s frontier.State, slot, bit int) {
	if sp.directed {
		sp.heads.Set(s, sp.firstHead+slot, bit)
	}
}

// An outcome is what a change leaves of a state.
type outcome int

const (
	dead outcome = iota
	open
	whole
)

func (sp *spec) Child(s frontier.State, at int, branch frontier.Branch) bool {
	if s[0] == finished {
		return branch == frontier.Skip
	}
	st := &sp.steps[at]
	for i := range st.ends {
		if e := &st.ends[i]; e.first && e.terminal {
			sp.Set(s, e.slot, e.start)
			if e.startsHead {
				sp.setHead(s, e.slot, 1)
			}
		}
	}
	result := open
	if branch == frontier.Take {
		result = sp.take(s, &st.ends[0], &st.ends[1])
	}
	for i := 0; i < len(st.ends) && result == open; i++ {
		result = sp.settle(s, &st.ends[i])
	}
	switch {
	case result == whole:
		return sp.finish(s, st)
	case result == dead || at == len(sp.steps)-1:
		return false
	}
	for i := range st.ends {
		if st.ends[i].leaves {
			sp.Set(s, st.ends[i].slot, 0)
		}
	}
	return sp.limit == nil || sp.withinReach(s, at)
}

// take adds the link from u to v.
func (sp *spec) take(s frontier.State, u, v *end) outcome {
	a, b, ownU, ownV := sp.Get(s, u.slot), sp.Get(s, v.slot), u.slot+1, v.slot+1
	if a == ownU || b == ownV || sp.directed && (a != 0 && !sp.isHead(s, u.slot) || sp.isHead(s, v.slot)) {
		return dead
	}
	if sp.limit != nil {
		left := sp.edgesLeft.Get(s)
		if left == 0 {
			return dead
		}
		sp.edgesLeft.Set(s, left-1)
	}
	sp.Set(s, u.slot, ownU)
	sp.Set(s, v.slot, ownV)
	sp.setHead(s, u.slot, 0)
	switch {
	case a == ownV && !sp.cycle:
		return dead
	case a == ownV || a == sp.anchored && b == sp.anchored:
		return whole
	}
	// The far tips of the two pieces become the tips of one.
	if a == 0 {
		a = ownU
	}
	if b == 0 {
		b = ownV
		sp.setHead(s, v.slot, 1)
	}
	if a != sp.anchored {
		sp.Set(s, a-1, b)
	}
	if b != sp.anchored {
		sp.Set(s, b-1, a)
	}
	return open
}

// settle closes a vertex that its remaining links cannot serve. A tip then becomes a free end.
func (sp *spec) settle(s frontier.State, e *end) outcome {
	code, own := sp.Get(s, e.slot), e.slot+1
	switch code {
	case own:
		return open
	case 0:
		if e.passable || e.left[0] > 0 && sp.free[sp.side(true)].Get(s) > 0 || e.left[1] > 0 && sp.free[0].Get(s) > 0 {
			return open
		}
		sp.Set(s, e.slot, own)
		if e.must {
			return dead
		}
		return open
	}
	side := sp.side(sp.isHead(s, e.slot))
	if e.left[side] > 0 {
		return open
	}
	free := sp.free[side].Get(s)
	if free == 0 || e.terminal {
		return dead
	}
	sp.free[side].Set(s, free-1)
	sp.Set(s, e.slot, own)
	sp.setHead(s, e.slot, 0)
	if code == sp.anchored {
		return whole
	}
	sp.Set(s, code-1, sp.anchored)
	return open
}

// finish reports whether a whole strand leaves no other piece, and no vertex unvisited that it must visit.
func (sp *spec) finish(s frontier.State, st *step) bool {
	if st.due == nil {
		return false
	}
	for slot := range sp.slots {
		if code := sp.Get(s, slot); code != 0 && code != slot+1 {
			return false
		}
	}
	for i := range st.ends {
		if e := &st.ends[i]; e.must && sp.Get(s, e.slot) == 0 {
			return false
		}
	}
	for _, slot := range st.due {
		if sp.Get(s, slot) == 0 {
			return false
		}
	}
	clear(s)
	s[0] = finished
	return true
}

// Class sorts states by their tips, their free ends and the edges that they have left.
func (sp *spec) Class(s frontier.State, _ int) (class uint32) {
	if s[0] == finished {
		return 1 << 31
	}
	for slot := range sp.slots {
		switch sp.Get(s, slot) {
		case 0, slot + 1: // It is no tip.
		case sp.anchored:
			class += 1 << 12
		default:
			class++
		}
	}
	if sp.limit != nil {
		class |= uint32(sp.edgesLeft.Get(s)>>max(0, bits.Len(uint(sp.edgesLeft.Get(sp.root)))-5)) << 20
	}
	return class | uint32(sp.free[0].Get(s)+2*sp.free[1].Get(s))<<16
}

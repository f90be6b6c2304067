package subgraph

import (
	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
)

// A part's mark says which terminals it holds: none, a whole group, or some of group number mark-firstGroup.
// Whole groups need not be told apart.
const (
	unmarked = iota
	wholeGroup
	firstGroup
)

// groupSpec joins each group of terminals and no two groups, and counts the other parts that have an edge.
// While it counts those, a vertex that is no terminal has no label before it has an edge.
type groupSpec struct {
	sweep  *frontier.Sweep
	labels parts.Labels
	marks  []parts.Counter // by label, less 1
	// markOf is the mark with which each vertex enters.
	markOf []int64
	// seen is the step at which the last terminal of each mark enters, and allSeen the latest of those.
	seen    []int
	allSeen int
	others  int
	closed  parts.Counter // the other parts that have left the frontier
	acyclic bool
}

// newGroupSpec takes groups that are disjoint and not empty.
func newGroupSpec(sweep *frontier.Sweep, groups [][]int, others int, acyclic bool) frontier.Spec {
	sp := &groupSpec{sweep: sweep, labels: parts.New(sweep.Slots), markOf: make([]int64, sweep.Graph.NumVertices()), seen: make([]int, firstGroup), others: others, acyclic: acyclic}
	entry := map[int]int{}
	for i, step := range sweep.Steps {
		for _, end := range step.Ends {
			if end.First {
				entry[end.Vertex] = i
			}
		}
	}
	for _, group := range groups {
		mark := wholeGroup
		if len(group) > 1 {
			mark, sp.seen = len(sp.seen), append(sp.seen, 0)
		}
		for _, v := range group {
			step, enters := entry[v]
			if !enters && len(group) > 1 {
				return nil
			}
			sp.markOf[v], sp.seen[mark], sp.allSeen = int64(mark), max(sp.seen[mark], step), max(sp.allSeen, step)
		}
	}
	if others > len(entry)/2 {
		return nil
	}
	sp.closed = sp.labels.NewCounter(uint64(max(others, 0)))
	for range sweep.Slots {
		sp.marks = append(sp.marks, sp.labels.NewCounter(uint64(min(len(sp.seen)-1, 2*len(groups)))))
	}
	return sp
}

func (sp *groupSpec) Root() frontier.State { return make(frontier.State, sp.labels.Words()) }

func (sp *groupSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	ends := &sp.sweep.Steps[step].Ends
	if sp.others == AnyNumber && step > sp.allSeen && sp.labels.None(s) {
		return true
	}
	a, b := sp.enter(s, &ends[0], branch), sp.enter(s, &ends[1], branch)
	if branch == frontier.Take {
		if possible := sp.join(s, step, a, b); !possible {
			return false
		}
	}
	for i := range ends {
		if ends[i].Left == 0 {
			if possible := sp.leave(s, ends[i].Slot); !possible {
				return false
			}
		}
	}
	if step < sp.allSeen {
		return true
	}
	whole, broken := sp.countMarks(s)
	if sp.others == AnyNumber {
		if whole <= 1 && broken == 0 {
			clear(s) // No edge can do harm any more.
		}
		return true
	}
	if int(sp.closed.Get(s)) < sp.others {
		return step < len(sp.sweep.Steps)-1
	}
	return whole+broken > 0 || sp.labels.None(s)
}

// enter returns the label of an end, and gives it one if it needs one.
func (sp *groupSpec) enter(s frontier.State, end *frontier.End, branch frontier.Branch) int {
	label, mark := sp.labels.Get(s, end.Slot), sp.markOf[end.Vertex]
	if label == 0 && (mark != unmarked || branch == frontier.Take || sp.others == AnyNumber) {
		label = sp.labels.Add(s, end.Slot)
		sp.marks[end.Slot].Set(s, mark)
	}
	return label
}

// join takes an edge between two parts, and reports whether that is allowed.
func (sp *groupSpec) join(s frontier.State, step, a, b int) bool {
	if a == b {
		return !sp.acyclic
	}
	first, second := sp.marks[a-1].Get(s), sp.marks[b-1].Get(s)
	mark := max(first, second)
	sp.marks[a-1].Set(s, unmarked)
	sp.marks[b-1].Set(s, unmarked)
	if first != unmarked && second != unmarked {
		if first != second || mark == wholeGroup {
			return false
		}
		if step >= sp.seen[mark] && !sp.hasMark(s, mark) {
			mark = wholeGroup
		}
	}
	sp.marks[sp.labels.Join(s, a, b)-1].Set(s, mark)
	return true
}

// leave takes a slot off the frontier, and reports whether its part may do without it.
func (sp *groupSpec) leave(s frontier.State, slot int) bool {
	before, after := sp.labels.Remove(s, slot)
	if before == after {
		return true
	}
	mark := sp.marks[before-1].Get(s)
	sp.marks[before-1].Set(s, unmarked)
	switch {
	case after != 0:
		sp.marks[after-1].Set(s, mark)
	case mark != unmarked:
		return mark == wholeGroup
	case sp.others != AnyNumber:
		closed := sp.closed.Get(s) + 1
		sp.closed.Set(s, closed)
		return int(closed) <= sp.others
	}
	return true
}

func (sp *groupSpec) hasMark(s frontier.State, mark int64) bool {
	for _, other := range sp.marks {
		if other.Get(s) == mark {
			return true
		}
	}
	return false
}

// countMarks returns the numbers of parts that hold a whole group, and that hold only some of one.
func (sp *groupSpec) countMarks(s frontier.State) (whole, broken int) {
	for _, mark := range sp.marks {
		if m := mark.Get(s); m == wholeGroup {
			whole++
		} else if m != unmarked {
			broken++
		}
	}
	return whole, broken
}

// Class sorts states by their parts: all, those with terminals, and the others that have left.
func (sp *groupSpec) Class(s frontier.State, _ int) uint32 {
	whole, broken := sp.countMarks(s)
	return uint32(sp.closed.Get(s))<<24 | uint32(whole<<17|broken<<10|sp.labels.Count(s))
}

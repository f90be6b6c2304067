package parts

import "github.com/kuwari/kuwari/frontier"

// A Quota holds a member to a number of components. The zero Quota allows any.
type Quota struct {
	wanted int // among the vertices that have edges
	closed Counter
	unseen []int
}

// NewQuota makes room for the quota of so many components, or of any number
// if that is 0. It is false if the number of vertices alone rules that out.
func (l *Labels) NewQuota(sweep *frontier.Sweep, components int) (q Quota, possible bool) {
	if components == 0 {
		return q, true
	}
	unseen, lone := Unseen(sweep)
	if components < lone+min(len(sweep.Steps), 1) || components > sweep.Graph.NumVertices() {
		return q, false
	}
	return Quota{components - lone, l.NewCounter(uint64(components - lone)), unseen}, true
}

// Left returns how many components are still to leave the frontier, or -1 for any number.
func (q *Quota) Left(s frontier.State) int {
	if q.wanted == 0 {
		return -1
	}
	return q.wanted - int(q.closed.Get(s))
}

// Allows counts the components that a step closed, and reports whether the quota can still be met.
func (q *Quota) Allows(s frontier.State, labels *Labels, step, closed int) bool {
	if q.wanted == 0 {
		return true
	}
	left := q.Left(s) - closed
	q.closed.Set(s, int64(q.wanted-left))
	if left <= 0 {
		return left == 0 && q.unseen[step] == 0 && labels.None(s)
	}
	return left <= q.unseen[step] || left <= q.unseen[step]+labels.Count(s)
}

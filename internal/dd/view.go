package dd

import (
	"sync/atomic"
	"time"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// An operation only adds nodes after those that families reach, so readers need
// no lock against it. They need only that their array stays where it is.
// While a view is open, the store therefore neither compacts, shrinks nor frees
// that array. To grow, it moves on to a copy, and the last view frees the old one.

// A lease is an array of nodes, shared by a store and its open views.
type lease struct {
	nodes   []Node // up to the array's capacity
	holders atomic.Int32
}

func newLease(nodes []Node) *lease {
	l := &lease{nodes: nodes[:cap(nodes)]}
	l.holders.Store(1)
	return l
}

func (l *lease) release() {
	left := l.holders.Add(-1)
	if left == 0 {
		mem.Free(l.nodes)
	}
}

// A view is the nodes of a store up to a family's root. They stay as they are until it is closed.
type view struct {
	nodes []Node
	root  Ref
	// sorted says that the nodes are sorted by level, and layered that they are also the family's alone.
	sorted, layered bool
	lease           *lease
}

// openView waits only while the nodes are being moved, and no longer than the job may.
func openView(j *work.Job, r *Root) view {
	r = r.made(j)
	for waited := time.Duration(0); !r.store.moving.TryRLock(); {
		waited += pause(j, waited)
	}
	defer r.store.moving.RUnlock()
	return r.view()
}

// view opens a view. The caller holds the store's moving lock.
func (r *Root) view() view {
	s := r.store
	s.lease.holders.Add(1)
	sorted := r.ref <= Unit || r.ref == s.layered
	return view{s.lease.nodes[:max(r.ref, Unit)+1], r.ref, sorted, sorted && (r.ref <= Unit || !s.littered), s.lease}
}

// close may be called more than once.
func (v *view) close() {
	if v.lease != nil {
		v.lease.release()
	}
	*v = view{}
}

// pause sleeps between two tries at a lock, longer as the wait goes on, and returns for how long.
func pause(j *work.Job, waited time.Duration) time.Duration {
	j.Check()
	start := time.Now()
	time.Sleep(min(waited/4+time.Microsecond, time.Millisecond))
	return time.Since(start)
}

// moveUnseen runs a change that may move, renumber or free the nodes, unless a
// view is open on them. It reports whether it did. The caller is the store's writer.
func (s *store) moveUnseen(change func()) (moved bool) {
	if s.lease == nil {
		change()
		return true
	}
	s.moving.Lock()
	defer s.moving.Unlock()
	if s.lease.holders.Load() > 1 {
		return false
	}
	change()
	s.lease.nodes = s.nodes.S[:cap(s.nodes.S)]
	return true
}

// grow makes room for at least one more node.
func (s *store) grow(j *work.Job) {
	n := len(s.nodes.S)
	moved := s.moveUnseen(func() { s.nodes.Resize(j, n+1) })
	if !moved {
		s.moveToCopy(j, n+n/8+1)
	}
	s.nodes.S = s.nodes.S[:n]
}

// moveToCopy leaves the array to the views that are open on it.
func (s *store) moveToCopy(j *work.Job, room int) {
	var larger work.Array[Node]
	larger.Resize(j, room)
	copy(larger.S, s.nodes.S)
	old := s.lease
	s.moving.Lock()
	s.nodes, s.lease = larger, newLease(larger.S)
	s.moving.Unlock()
	old.release()
}

// undo forgets the nodes from n on, which no family reaches.
func (s *store) undo(n int) {
	if n == len(s.nodes.S) {
		return
	}
	s.dropTables()
	s.nodes.S = s.nodes.S[:n]
	s.moveUnseen(func() { s.nodes.Shrink(n) })
}

package dd

import (
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// A registry lists the stores that have roots. Go's collector tells which
// roots are still in use, but it does not see the nodes and so has no cause to
// run. The registry runs it whenever the stores have doubled.
type registry struct {
	lastID atomic.Uint64
	bytes  atomic.Int64 // in all stores
	kept   atomic.Int64 // what the last sweep left

	mu  sync.Mutex
	all []*store
}

var stores registry

func init() { work.OnPressure(stores.sweep) }

const (
	sweepFloor = 32 << 20
	// Estimates of what a store and a root cost beside their nodes.
	storeBytes = 512
	rootBytes  = 128
)

// charge notes the present size of a store, and lists it if it is new.
func (r *registry) charge(s *store) {
	listed := s.charged != 0
	r.recharge(s)
	if !listed {
		r.mu.Lock()
		r.all = append(r.all, s)
		r.mu.Unlock()
	}
}

func (r *registry) recharge(s *store) {
	bytes := storeBytes + mem.Bytes[Node](len(s.nodes.S)) + mem.Bytes[table](len(s.tables)) + rootBytes*int64(len(s.roots))
	r.bytes.Add(bytes - s.charged)
	s.charged = bytes
}

// sweepIfDue runs before work that makes nodes, while no store is locked.
func (r *registry) sweepIfDue(j *work.Job) {
	kept := r.kept.Load()
	allowed := kept + sweepFloor
	if limit := work.From(j.Context()).Memory; limit > 0 {
		allowed = min(allowed, limit/16)
	}
	if r.bytes.Load()-kept > allowed {
		r.sweep()
	}
}

// sweep frees the dead nodes of every store that is not in use.
func (r *registry) sweep() {
	runtime.GC()
	r.mu.Lock()
	defer r.mu.Unlock()
	r.all = slices.DeleteFunc(r.all, func(s *store) bool {
		if !s.mu.TryLock() {
			return false
		}
		defer s.mu.Unlock()
		alive := s.collect()
		r.recharge(s)
		if !alive {
			r.bytes.Add(-s.charged)
		}
		return !alive
	})
	r.kept.Store(r.bytes.Load())
}

// collect drops the nodes that no live root reaches, and reports whether any root lives.
func (s *store) collect() bool {
	var (
		roots []*Root
		refs  []Ref
	)
	before := len(s.roots)
	s.roots = slices.DeleteFunc(s.roots, func(p weak.Pointer[Root]) bool {
		root := p.Value()
		if root != nil {
			roots, refs = append(roots, root), append(refs, root.ref)
		}
		return root == nil
	})
	if len(roots) == 0 {
		s.Free()
		return false
	}
	s.dropTables()
	if s.dirty || len(roots) < before {
		s.compact(func() {}, refs)
		for i, root := range roots {
			root.ref = refs[i]
		}
	}
	return true
}

// compact keeps only the nodes that the roots reach, in their order, and renumbers the roots.
func (s *store) compact(tick func(), roots []Ref) {
	nodes := s.nodes.S
	live := reach(tick, nodes, roots...)
	if !live.has(s.layered) {
		s.layered = Empty
	}
	s.dirty = false
	if live.total == len(nodes) {
		return
	}
	next := 2
	for ref := range live.inner {
		n := nodes[ref]
		nodes[next] = Node{n.Level, live.rank(n.Lo), live.rank(n.Hi)}
		next++
	}
	for i, root := range roots {
		roots[i] = live.rank(root)
	}
	s.truncate(next)
}

// A nodeSet is a set of nodes that can number its members densely.
type nodeSet struct {
	bits   []uint64
	before []uint32 // members in earlier words
	total  int
}

// reach returns the terminals and the nodes that the roots reach. Children
// come before their parents, so one pass downward finds them all.
func reach(tick func(), nodes []Node, roots ...Ref) *nodeSet {
	words := int(slices.Max(roots))/64 + 1
	set := &nodeSet{bits: make([]uint64, words), before: make([]uint32, words)}
	marks := set.bits
	marks[0] = 1<<Empty | 1<<Unit
	for _, root := range roots {
		marks[root/64] |= 1 << (root % 64)
	}
	for w := words - 1; w >= 0; w-- {
		for left := marks[w]; left != 0; {
			bit := bits.Len64(left) - 1
			n := nodes[w*64+bit]
			marks[n.Lo/64] |= 1 << (n.Lo % 64)
			marks[n.Hi/64] |= 1 << (n.Hi % 64)
			left = marks[w] & (1<<bit - 1)
		}
		tick()
	}
	for w, word := range marks {
		set.before[w] = uint32(set.total)
		set.total += bits.OnesCount64(word)
	}
	return set
}

func (s *nodeSet) has(ref Ref) bool {
	return int(ref/64) < len(s.bits) && s.bits[ref/64]>>(ref%64)&1 != 0
}

// rank returns how many members come before ref.
func (s *nodeSet) rank(ref Ref) Ref {
	return s.before[ref/64] + uint32(bits.OnesCount64(s.bits[ref/64]&(1<<(ref%64)-1)))
}

// inner yields the members other than the terminals, in rising order.
func (s *nodeSet) inner(yield func(Ref) bool) {
	for w, word := range s.bits {
		for ; word != 0; word &= word - 1 {
			if ref := Ref(w*64 + bits.TrailingZeros64(word)); ref > Unit && !yield(ref) {
				return
			}
		}
	}
}

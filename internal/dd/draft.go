package dd

import (
	"math/bits"

	"github.com/kuwari/kuwari/internal/work"
)

// A Draft is a diagram that is being laid out from the top down, before equal
// nodes are merged. Every arc leads to the next level: it is 0 for no member,
// or else 1 plus the index of a state there. Beneath the last level stands the
// one state that accepts.
type Draft struct {
	job    *work.Job
	fan    int
	arcs   *work.Array[uint32]
	widths []int
}

// NewDraft starts a diagram whose states have two arcs (absent, present) or
// three (absent, plus, minus).
func NewDraft(j *work.Job, fan int) *Draft {
	j.SweepIfDue()
	return &Draft{job: j, fan: fan, arcs: work.NewArray[uint32](j, 0)}
}

// AddLevel adds a level of so many states and returns their arcs, to be filled
// before the next call. The first level has one state.
func (d *Draft) AddLevel(width int) []uint32 {
	start := len(d.arcs.S)
	d.arcs.Resize(d.job, start+width*d.fan)
	d.widths = append(d.widths, width)
	return d.arcs.S[start:]
}

// Reduce merges equal nodes from the bottom up, freeing the draft as it goes,
// and returns the family. The order has a level for each arc but the first.
func (d *Draft) Reduce(order *Order, universe Universe) *Root {
	return layered(d.job, order, universe, d.reduceInto)
}

// layered returns the family whose nodes, and no others, fill adds to a new store, level by level.
func layered(j *work.Job, order *Order, universe Universe, fill func(*store) Ref) *Root {
	s, done := newStore(j), false
	defer func() {
		if !done {
			s.Free()
		}
	}()
	s.layered = fill(s)
	s.nodes.Shrink(len(s.nodes.S))
	done = true
	return newRoot(s, s.layered, order, universe)
}

// Terminal returns the family Empty or Unit.
func Terminal(j *work.Job, ref Ref, order *Order, universe Universe) *Root {
	return newRoot(newStore(j), ref, order, universe)
}

func (d *Draft) reduceInto(s *store) Ref {
	j := d.job
	// below and here map an arc to its node, on the last level and on this one.
	r, below, here := newReducer(j, s), work.NewArray[Ref](j, 2), work.NewArray[Ref](j, 2)
	below.S[1] = Unit
	level := uint32(0)
	for i := len(d.widths) - 1; i >= 0; i-- {
		width := d.widths[i]
		j.Tick()
		if bits.Len(uint(width)) > 8 {
			j.Check()
			j.Report(work.Progress{Task: "reducing", Unit: "level", Done: len(d.widths) - i, Total: len(d.widths), Width: width})
		}
		start := len(d.arcs.S) - width*d.fan
		here.Resize(j, width+1)
		for branch := d.fan - 1; branch >= 1; branch-- {
			level++
			r.addCells(level, d.arcs.S[start:], below.S, here.S[1:], d.fan, branch)
		}
		below, here = here, below
		d.arcs.Shrink(start)
	}
	r.sieve.Free()
	return below.S[1]
}

// addCells makes the nodes of a level, whose Hi children are the states' arcs of one branch.
func (r *reducer) addCells(level uint32, arcs []uint32, below, here []Ref, fan, branch int) {
	r.addLevel(level, here, func(from, to int, keys []uint64, has []uint32) int {
		n, here, arcs := 0, here[from:to], arcs[from*fan:to*fan]
		for i := range here {
			if branch == fan-1 {
				here[i] = below[arcs[i*fan]]
			}
			hi := below[arcs[i*fan+branch]]
			keys[n], has[i] = uint64(here[i])<<32|uint64(hi), isNode(hi)
			n += int(isNode(hi))
		}
		return n
	})
}

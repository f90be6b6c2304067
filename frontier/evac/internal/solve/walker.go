package solve

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/internal/random"
)

// A walker changes a plan one move at a time, and can take the last move back.
type walker struct {
	*Problem
	plan   Plan
	source *random.Source
	rates  []rate
	// delta is what the move under way has added to the cost, at the rates.
	delta   int64
	changes []change
	orphans []int32
	steps   int64
}

// A rate is what a shelter charges for each unit of load, below its room and above it.
type rate struct{ off, below, above int64 }

func (r *rate) charge(off int64) int64 { return max(off*r.below, off*r.above) }

// add returns what more load costs.
func (r *rate) add(weight int64) int64 { return r.charge(r.off+weight) - r.charge(r.off) }

type change struct{ block, was int32 }

func newWalker(p *Problem, plan Plan, source *random.Source) *walker {
	w := &walker{Problem: p, plan: slices.Clone(plan), source: source, rates: make([]rate, len(p.room))}
	for s, load := range p.loads(plan) {
		w.rates[s] = rate{load - p.room[s], 0, p.price[s]}
	}
	return w
}

// put gives a block a pick, or none if that is -1.
func (w *walker) put(b, i int32) {
	weight := w.weight[b]
	if was := w.plan[b]; was >= 0 {
		r := &w.rates[w.picks[was].shelter]
		w.delta += r.add(-weight) - w.picks[was].cost
		r.off -= weight
	}
	w.plan[b] = i
	if i >= 0 {
		r := &w.rates[w.picks[i].shelter]
		w.delta += r.add(weight) + w.picks[i].cost
		r.off += weight
	}
}

func (w *walker) change(b, i int32) {
	w.changes = append(w.changes, change{b, w.plan[b]})
	w.put(b, i)
}

func (w *walker) begin() { w.delta, w.changes = 0, w.changes[:0] }

func (w *walker) undo() {
	for _, c := range slices.Backward(w.changes) {
		w.put(c.block, c.was)
	}
}

// move takes a pick, and those on its way to the shelter's zone. Blocks that
// walked through any of them are rehoused. It fails if one finds no shelter, or
// if more than so many blocks would change, and must then be undone.
func (w *walker) move(i int32, most int) bool {
	start := len(w.changes)
	w.change(w.picks[i].block, i)
	for !w.supported(w.plan, i) {
		parents := w.parents.at(i)
		i = parents[w.source.Below(len(parents))]
		w.change(w.picks[i].block, i)
	}
	w.orphans = w.orphans[:0]
	for k := start; k < len(w.changes) && k < start+most; k++ {
		for _, child := range w.children.at(w.changes[k].was) {
			if b := w.picks[child].block; w.plan[b] == child && !w.supported(w.plan, child) {
				w.change(b, -1)
				w.orphans = append(w.orphans, b)
			}
		}
	}
	w.steps += int64(len(w.changes) - start)
	return len(w.changes) <= start+most && w.rehouse()
}

// rehouse gives each orphan the cheapest shelter whose zone it can join, and reports whether all found one.
func (w *walker) rehouse() bool {
	for len(w.orphans) > 0 {
		waiting := w.orphans[:0]
		for _, b := range w.orphans {
			best, least := int32(-1), int64(math.MaxInt64)
			for i := w.first[b]; i < w.first[b+1]; i++ {
				if w.supported(w.plan, i) {
					if cost := w.picks[i].cost + w.rates[w.picks[i].shelter].add(w.weight[b]); cost < least {
						best, least = i, cost
					}
				}
			}
			if best < 0 {
				waiting = append(waiting, b)
			} else {
				w.put(b, best)
			}
		}
		w.steps += int64(len(w.orphans))
		if len(waiting) == len(w.orphans) {
			return false
		}
		w.orphans = waiting
	}
	return true
}

// descend makes the moves that lower the cost of a plan, until none does.
func descend(p *Problem, plan Plan, c crew) Plan {
	w := newWalker(p, plan, nil)
	for again := true; again; {
		again = false
		c.Check()
		for i := range int32(len(p.picks)) {
			if w.plan[p.picks[i].block] == i || !w.supported(w.plan, i) {
				continue
			}
			w.begin()
			if w.move(i, mostMoved) && w.delta < 0 {
				again = true
			} else {
				w.undo()
			}
		}
	}
	return w.plan
}

package partition

import (
	"context"
	"math/bits"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// fewMembers is the most that a stop lists, so that each has a bit of a word.
const fewMembers = 64

// withinRatio returns the members of f that keep a task's ratio and window. The sweep has the order of f.
func withinRatio(ctx context.Context, f *zdd.Family, sweep *frontier.Sweep, t task, few uint32) (kept *zdd.Family, err error) {
	plain := newWeighSpec(sweep, t)
	if f.IsEmpty() || plain.Root() == nil || len(sweep.Steps) == 0 || sweep.Slots > mostCourseSlots || !t.fitsEndings() {
		return frontier.Narrow(ctx, f, plain)
	}
	err = work.Do(ctx, func(j *work.Job) {
		built, err := sweep.Build(ctx, newRatioSpec(j, plain, newCourse(j, sweep, door.Root(f)), few))
		work.Must(err)
		kept = built
	})
	return kept, err
}

// A ratioSpec is a weighSpec along a course. Weights that differ seldom merge, even where they leave
// the same members. So at a stop that has few members it tries them all, and from there on its state
// is just the stop and, in the second word, a bit for each good member.
type ratioSpec struct {
	plain   *weighSpec
	stops   []stop
	endings *endings
	few     uint32
	words   int
	lone    int64 // parts that have no edge

	stop, low, high parts.Counter
	open            []parts.Counter // the weight of each component
}

func newRatioSpec(j *work.Job, plain *weighSpec, c *course, few uint32) *ratioSpec {
	t, fields := &plain.task, parts.After(0)
	sp := &ratioSpec{plain: plain, stops: c.stops.S, few: few, lone: plain.closed.Get(plain.Root())}
	sp.endings = newEndings(j, c, t, sp.few)
	sp.stop = fields.NewCounter(uint64(len(sp.stops)))
	sp.low, sp.high = fields.NewCounter(uint64(t.high-t.low)), fields.NewCounter(uint64(t.high-t.low))
	for range c.sweep.Slots {
		sp.open = append(sp.open, fields.NewCounter(uint64(t.high)))
	}
	sp.words = max(fields.Words(), 2)
	return sp
}

func (sp *ratioSpec) Root() frontier.State {
	s, plain := make(frontier.State, sp.words), sp.plain.Root()
	sp.stop.Set(s, 1)
	sp.low.Set(s, sp.plain.low.Get(plain))
	sp.high.Set(s, sp.plain.high.Get(plain))
	return s
}

func (sp *ratioSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	at := &sp.stops[sp.stop.Get(s)]
	a := at.arcs[branch&1]
	if a.to == 0 {
		return false
	}
	sp.stop.Set(s, int64(a.to))
	if step > 0 && at.members <= sp.few {
		if skipping := sp.stops[at.arcs[frontier.Skip].to].members; branch == frontier.Take {
			s[1] >>= skipping
		} else {
			s[1] &= 1<<skipping - 1
		}
		return s[1] != 0
	}
	t, ends := &sp.plain.task, &sp.plain.sweep.Steps[step].Ends
	for i := range ends {
		if ends[i].First {
			sp.open[ends[i].Slot].Set(s, t.weights[ends[i].Vertex])
		}
	}
	w := window{t.low + sp.low.Get(s), t.low + sp.high.Get(s)}
	if a.from != a.into {
		weight := sp.open[a.from].Get(s) + sp.open[a.into].Get(s)
		if weight > w.high {
			return false
		}
		sp.open[a.from].Set(s, 0)
		sp.open[a.into].Set(s, weight)
	}
	if sp.stops[a.to].members <= sp.few {
		return sp.list(s, step, a, w)
	}
	if a.closes == 0 {
		return true
	}
	w = sp.close(s, step, a, w)
	sp.low.Set(s, w.low-t.low)
	sp.high.Set(s, w.high-t.low)
	return w.low <= w.high
}

// close takes the parts that an arc completes out of a state, and returns the window that they leave, which may be empty.
func (sp *ratioSpec) close(s frontier.State, step int, a arc, w window) window {
	for closes := a.closes; closes != 0 && w.low <= w.high; closes &= closes - 1 {
		part := sp.open[bits.TrailingZeros16(closes)]
		weight := part.Get(s)
		part.Set(s, 0)
		closed := sp.lone + int64(sp.stops[a.to].closed) - int64(bits.OnesCount16(closes)-1)
		w = sp.plain.after(w, weight, closed, sp.plain.unseen[step], s, sp.open)
	}
	return w
}

// list replaces the weights of a state by its good members, and reports whether there are any.
func (sp *ratioSpec) list(s frontier.State, step int, a arc, w window) bool {
	if w = sp.close(s, step, a, w); w.low > w.high {
		return false
	}
	var open subsetSums
	for slot, weight := range sp.open {
		open.add(slot, weight.Get(s))
	}
	clear(s)
	sp.stop.Set(s, int64(a.to))
	s[1] = sp.endings.good(a.to, &open, w)
	return s[1] != 0
}

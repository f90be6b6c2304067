package partition

import (
	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
)

// weighSpec accepts any edge set whose components have the right weights. It is
// meant to narrow a family. For a ratio, the state also holds the window that
// the complete parts leave to the others.
type weighSpec struct {
	sweep  *frontier.Sweep
	labels parts.Labels
	scales *scales
	task   task

	low, high, closed parts.Counter // the window is kept less the task's low end
	unseen            []int64       // the weight that enters after each step
	roughRatio        float64       // a little above the ratio
}

func newWeighSpec(sweep *frontier.Sweep, t task) *weighSpec {
	sp := &weighSpec{sweep: sweep, labels: parts.New(sweep.Slots), task: t}
	sp.scales = newScales(sweep, &sp.labels, t)
	if t.ratio != nil {
		sp.low, sp.high = sp.labels.NewCounter(uint64(t.high-t.low)), sp.labels.NewCounter(uint64(t.high-t.low))
		sp.closed = sp.labels.NewCounter(uint64(t.parts))
		sp.unseen = make([]int64, len(sweep.Steps))
		for i := len(sweep.Steps) - 1; i > 0; i-- {
			sp.unseen[i-1] = sp.unseen[i]
			for _, end := range sweep.Steps[i].Ends {
				if end.First {
					sp.unseen[i-1] += t.weights[end.Vertex]
				}
			}
		}
		sp.roughRatio, _ = t.ratio.Float64()
		sp.roughRatio = min(sp.roughRatio, always) * (1 + 1e-9)
	}
	return sp
}

func (sp *weighSpec) Root() frontier.State {
	s := make(frontier.State, sp.labels.Words())
	sp.high.Set(s, sp.task.high-sp.task.low)
	rest := sp.task.total
	for _, weight := range loneWeights(sp.sweep, sp.task.weights) {
		rest -= weight
		if !sp.compare(s, weight, rest) {
			return nil
		}
	}
	return s
}

func (sp *weighSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	ends := &sp.sweep.Steps[step].Ends
	a, b := sp.labels.Enter(s, &ends[0]), sp.labels.Enter(s, &ends[1])
	sp.scales.enter(s, ends)
	if branch == frontier.Take && a != b {
		if sp.scales.tooHeavy(s, a, b) || sp.task.ratio != nil && sp.scales.of[a].Get(s)+sp.scales.of[b].Get(s) > sp.task.low+sp.high.Get(s) {
			return false
		}
		sp.scales.move(s, max(a, b), sp.labels.Join(s, a, b))
	}
	for i := range ends {
		if ends[i].Left > 0 {
			continue
		}
		before, after := sp.labels.Remove(s, ends[i].Slot)
		weight := sp.scales.of[before].Get(s)
		if before != after && !sp.scales.move(s, before, after) || after == 0 && sp.task.ratio != nil && !sp.compare(s, weight, sp.unseen[step]) {
			return false
		}
	}
	return true
}

// compare holds a complete part against the ratio, and narrows the window for the rest.
func (sp *weighSpec) compare(s frontier.State, weight, unseen int64) bool {
	t := &sp.task
	if t.ratio == nil {
		return true
	}
	sp.closed.Set(s, sp.closed.Get(s)+1)
	w := sp.after(window{t.low + sp.low.Get(s), t.low + sp.high.Get(s)}, weight, sp.closed.Get(s), unseen, s, sp.scales.of[1:])
	sp.low.Set(s, w.low-t.low)
	sp.high.Set(s, w.high-t.low)
	return w.low <= w.high
}

// after returns what is left of a window, which may be nothing, once a part of some weight
// makes so many complete. The weights of the other components are in a state.
func (sp *weighSpec) after(w window, weight, closed, unseen int64, s frontier.State, open []parts.Counter) window {
	if !w.holds(weight) {
		return window{1, 0}
	}
	t := &sp.task
	rest, heaviest := unseen, int64(0)
	for _, component := range open {
		rest, heaviest = rest+component.Get(s), max(heaviest, component.Get(s))
	}
	// The heaviest open component will be a part at least as heavy.
	w = window{max(w.low, t.lightestFor(max(weight, heaviest))), min(w.high, t.heaviestFor(weight))}
	if others := int64(t.parts) - closed - 1; others >= 0 {
		w = sp.share(w, rest, others)
	}
	if heaviest > w.high {
		return window{1, 0}
	}
	return w
}

// share narrows the window of a part that must split some weight with so many
// others. This only prunes, so it may err on the wide side.
func (sp *weighSpec) share(w window, rest, others int64) window {
	if w.low > rest/(others+1) || w.high < rest/(others+1) {
		return window{1, 0}
	}
	if others == 0 || w.high <= rest/others {
		w.low = max(w.low, rest-others*w.high)
	}
	r, sum, n := sp.roughRatio, float64(rest), float64(others)
	return window{max(w.low, int64(sum/(n*r+1)*(1-1e-9))), min(w.high, rest-others*w.low, int64(sum*r/(r+n)*(1+1e-9)))}
}

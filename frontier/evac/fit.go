package evac

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/kuwari/kuwari/frontier/evac/internal/priced"
	"github.com/kuwari/kuwari/internal/work"
)

// A fitter answers whether everyone can fit in given rooms, within a budget for all its answers together.
//
// A diagram decides a small problem at once, and any problem exactly if it is narrow.
// The search of [Best] decides large ones, unless they are very nearly tied.
type fitter struct {
	*problem
	search *priced.Fitter // nil if it cannot be used
	// effort is what the search may still take, and states what diagrams may.
	effort float64
	states int
}

const (
	// fewPicks is how many a problem may have for a diagram to be tried first.
	fewPicks = 1500
	// statesPerEffort is about how many states take a third as long as the search does at an effort of 1.
	statesPerEffort = 8 << 20
	// A question may take this part of what is left.
	oneQuestion = 4
)

func newFitter(p *problem, effort float64) *fitter {
	return &fitter{p, priced.NewFitter(p.Problem), 0.7 * effort, int(min(effort, 1<<20) * statesPerEffort)}
}

// An answer has the loads of a plan that fits, or says that there is none, or neither.
type answer struct {
	loads      []int64
	impossible bool
	// involved are the shelters whose rooms alone make it impossible.
	involved []int
}

func (a answer) known() bool { return a.loads != nil || a.impossible }

// spent reports whether too little is left for another question.
func (f *fitter) spent() bool {
	if f.search == nil {
		return f.states < 1<<16
	}
	return f.effort < 0.02
}

// fit aborts if the work is cancelled.
func (f *fitter) fit(ctx context.Context, rooms []int64) answer {
	limits, feasible := f.Limits(rooms)
	involved := make([]int, len(limits))
	for i, l := range limits {
		involved[i] = l.Shelter
	}
	if !feasible {
		return answer{impossible: true, involved: involved}
	}
	small := len(f.Picks) <= fewPicks || f.search == nil
	if small {
		if a := f.byDiagram(ctx, rooms); a.known() || f.search == nil {
			return a
		}
	}
	var a answer
	work.Must(work.Do(ctx, func(j *work.Job) {
		impossible, spent := f.search.Fit(j, rooms, f.effort/oneQuestion)
		a, f.effort = answer{impossible: impossible, involved: involved}, f.effort-spent
	}))
	if loads := f.search.Loads(); len(overflowing(loads, rooms)) == 0 {
		a.loads = loads
	}
	if a.known() || small {
		return a
	}
	return f.byDiagram(ctx, rooms)
}

// overflowing returns the shelters whose loads pass their rooms, the worst first.
func overflowing(loads, rooms []int64) (over []int) {
	for shelter, load := range loads {
		if load > rooms[shelter] {
			over = append(over, shelter)
		}
	}
	slices.SortStableFunc(over, func(a, b int) int { return cmp.Compare(loads[b]-rooms[b], loads[a]-rooms[a]) })
	return over
}

// only returns rooms in which all but some shelters can take everyone.
func (p *problem) only(rooms []int64, shelters []int) []int64 {
	relaxed := slices.Repeat([]int64{p.Weights.Total}, len(rooms))
	for _, shelter := range shelters {
		relaxed[shelter] = rooms[shelter]
	}
	return relaxed
}

// byDiagram watches a shelter only once some plan has overflowed it, so a proof that nothing fits involves few.
func (f *fitter) byDiagram(ctx context.Context, rooms []int64) answer {
	allowed := f.states / oneQuestion
	left := allowed
	defer func() { f.states -= allowed - max(left, 0) }()
	for watched := []int(nil); ; {
		loads, err := f.witness(ctx, f.only(rooms, watched), &left)
		if errors.Is(err, work.ErrLimit) && work.Err(ctx) == nil {
			left = 0
			return answer{}
		}
		work.Must(err)
		over := overflowing(loads, rooms)
		if len(over) == 0 {
			return answer{loads: loads, impossible: loads == nil, involved: watched}
		}
		watched = append(watched, over[:1+len(over)/4]...)
	}
}

// culprits narrows shelters that cannot all fit to those without which the others would, as far as the budget goes.
func (f *fitter) culprits(ctx context.Context, rooms []int64, involved []int) []int {
	for step := max(1, len(involved)/2); ; step /= 2 {
		for end := len(involved); end > 0 && !f.spent(); {
			start := max(0, end-step)
			if others := slices.Delete(slices.Clone(involved), start, end); f.fit(ctx, f.only(rooms, others)).impossible {
				involved = others
			}
			end = start
		}
		if step == 1 {
			return slices.Sorted(slices.Values(involved))
		}
	}
}

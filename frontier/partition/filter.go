package partition

import (
	"context"
	"math"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/zdd"
)

// A filter removes the members that have a part of the wrong weight.
//
// It walks a diagram together with a tracker, and counts down from a budget by
// the weight of each vertex that joins the part. The budget must end in a
// window. Under a node of each, the result changes only where the budget
// passes the weight of some part that this very diagram still allows, so it is
// remembered for the whole interval.
type filter[W sum] struct {
	op      *dd.Op
	tracker *tracker
	memo    *memo[W]
	// The window is from low to high. Never and always stand for no bound, and leave room to add any weights.
	low, high, never, always W
}

const (
	never  = math.MinInt64 / 2
	always = math.MaxInt64 / 2
)

// filtered returns the members of f whose parts are within the ends of a task's
// window that it must check. The sweep has the order of f, and lone vertices are not weighed.
func filtered(ctx context.Context, f *zdd.Family, sweep *frontier.Sweep, t task, inner innerRule) (*zdd.Family, error) {
	root, err := dd.Unary(ctx, door.Root(f), func(o *dd.Op, f dd.Ref) dd.Ref {
		tracker := newTracker(o.Job, sweep, t.weights, inner)
		if t.parts == 2 && len(loneWeights(sweep, t.weights)) == 0 {
			// The window is symmetric, so the first part decides for both.
			tracker.onlyFirst = true
			return keeping(o, tracker, t, window{t.low - t.high, 0}, f, t.low)
		}
		// One end at a time is several times faster than both at once.
		if t.floored {
			f = keeping(o, tracker, t, window{never, 0}, f, t.low)
		}
		if t.capped {
			f = keeping(o, tracker, t, window{0, always}, f, t.high)
		}
		return f
	})
	return door.Family(root), err
}

// keeping returns the members of f whose every part leaves the budget within a window.
func keeping(o *dd.Op, tracker *tracker, t task, keep window, f dd.Ref, budget int64) dd.Ref {
	const narrow = math.MaxInt32 / 2
	switch {
	case len(tracker.sweep.Steps) == 0:
		return f
	case max(t.total, t.low, t.high) < narrow/2:
		return runFilter[int32](o, tracker, keep, narrow, f, budget)
	}
	return runFilter[int64](o, tracker, keep, always, f, budget)
}

func runFilter[W sum](o *dd.Op, t *tracker, keep window, most int64, f dd.Ref, budget int64) dd.Ref {
	fl := &filter[W]{o, t, newMemo[W](o.Job, budget, keep.low == never || keep.high == always), W(max(keep.low, -most)), W(min(keep.high, most)), W(-most), W(most)}
	defer fl.memo.release()
	return fl.walk(f, start, W(budget)).result
}

// walk returns the members of f in which no guess from node t leads to a part of the wrong weight.
func (fl *filter[W]) walk(f dd.Ref, t uint32, budget W) answer[W] {
	switch {
	case f == dd.Empty:
		return answer[W]{fl.never, fl.always, f}
	case fl.low == fl.never && fl.tracker.heavyWithin(t, int64(budget)):
		return answer[W]{fl.never, W(min(fl.tracker.nodes[t].rest.low, int64(fl.always))), f}
	case budget < fl.low && fl.tracker.nodes[t].joined:
		return answer[W]{fl.never, fl.low - 1, dd.Empty}
	case t == whole && budget > fl.high:
		return answer[W]{fl.high + 1, fl.always, dd.Empty}
	case t == whole:
		return answer[W]{fl.low, fl.high, f}
	}
	at, n := fl.tracker.at(t), fl.op.At(f)
	// Where neither the diagram nor the tracker branches, going on is cheaper than a lookup.
	worthIt := n.Level == at.level || at.ends[1]-at.ends[0] > 1
	if worthIt {
		if known, ok := fl.memo.get(f, t, budget); ok {
			return known
		}
	}
	if n.Level != at.level {
		n.Lo, n.Hi = f, dd.Empty
	}
	a, parts := answer[W]{fl.never, fl.always, f}, [2]dd.Ref{n.Lo, n.Hi}
	for branch := range parts {
		// Filtering the later parts first keeps the diagrams in between small.
		for i := at.ends[branch]; i < at.ends[branch+1] && parts[branch] != dd.Empty; i++ {
			weight, to := W(fl.tracker.moves[i].weight), fl.tracker.moves[i].to
			rest := fl.walk(parts[branch], to, budget-weight)
			a.low, a.high, parts[branch] = max(a.low, rest.low+weight), min(a.high, rest.high+weight), rest.result
		}
	}
	if parts != [2]dd.Ref{n.Lo, n.Hi} {
		a.result = fl.op.Node(at.level, parts[0], parts[1])
	}
	if !worthIt {
		return a
	}
	return fl.memo.put(f, t, a)
}

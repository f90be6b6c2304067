package evac

import (
	"context"
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// LeastLoad returns the smallest MaxLoad that has a plan under the other
// rules, or nil if no MaxLoad has one. It is [LeastLoadWithin] at an effort of 1,
// with an error that matches [zdd.ErrLimit] and gives the range if that is not enough.
func LeastLoad(ctx context.Context, g *graphs.Graph, rules Rules) (*big.Rat, error) {
	return LeastLoadWithin(ctx, g, rules, 1)
}

// LeastLoadWithin is [LeastLoad] with an effort, which multiplies the steps that it may take.
func LeastLoadWithin(ctx context.Context, g *graphs.Graph, rules Rules, effort float64) (_ *big.Rat, err error) {
	defer work.Catch(&err)
	if !(effort > 0) {
		return nil, fmt.Errorf("effort is %g, and must be above 0", effort)
	}
	rules.MaxLoad = nil
	p, err := newProblem(ctx, g, rules)
	if err != nil || p.Choices == nil {
		return nil, work.Advise(err, fewerChoices(rules))
	}
	least := newFitter(p, effort).leastLoad(ctx)
	if !least.settled() {
		return nil, work.Limitf("the least load is %s, and the search could not narrow that; raise effort, or %s", least, fewerChoices(rules))
	}
	return least.high, nil
}

// A loadRange holds the least load: no plan is below low, and one is at high, unless that is nil.
// Low is nil too if there is no plan at any load.
type loadRange struct{ low, high *big.Rat }

func (r loadRange) settled() bool { return r.low == nil || r.high != nil && r.low.Cmp(r.high) >= 0 }

func (r loadRange) String() string {
	if r.high == nil {
		return "at least " + withAbout(r.low)
	}
	return "from " + withAbout(r.low) + " to " + withAbout(r.high)
}

// leastLoad bisects. The answer is some shelter's load over its capacity, so
// both bounds move on to the next such number and soon meet. It aborts if the work is cancelled.
func (f *fitter) leastLoad(ctx context.Context) loadRange {
	// Past the ample load, only shelters without capacity can overflow.
	ample, capacity, r := new(big.Rat), new(big.Rat), loadRange{low: f.WorstRatio(f.Settled)}
	for i, shelter := range f.Shelters {
		capacity.Add(capacity, shelter.Capacity)
		ample = larger(ample, f.Ratio(i, f.Weights.Total))
	}
	if capacity.Sign() > 0 {
		r.low = larger(r.low, new(big.Rat).Quo(f.Weights.Exact(f.Weights.Total), capacity))
	}
	switch a := f.fit(ctx, f.Rooms(ample)); {
	case a.impossible:
		return loadRange{}
	case a.loads == nil:
		return r
	default:
		r.high = f.WorstRatio(a.loads)
	}
	// The low end is often the answer. After a question that stays open, the next is nearer to one end or the other.
	share := new(big.Rat)
	for open := 0; !r.settled() && open < len(probes) && !f.spent(); {
		work.Report(ctx, work.Progress{Task: "finding the least load", Detail: "from " + r.low.FloatString(3) + " to " + r.high.FloatString(3)})
		trial := new(big.Rat).Sub(r.high, r.low)
		trial.Add(r.low, trial.Mul(trial, share))
		rooms := f.Rooms(trial)
		switch a := f.fit(ctx, rooms); {
		case a.loads != nil:
			r.high = f.WorstRatio(a.loads)
		case a.impossible:
			r.low = f.nextLoad(rooms, a.involved, trial, r.high)
		case share.Sign() > 0:
			open++
		}
		share = probes[open%len(probes)]
	}
	return r
}

// probes are the places in the range at which to ask, by how many questions have stayed open.
var probes = []*big.Rat{big.NewRat(1, 2), big.NewRat(3, 4), big.NewRat(1, 4), big.NewRat(7, 8), big.NewRat(1, 8), big.NewRat(15, 16)}

// nextLoad returns the least load above a trial at which one of some shelters has more room, and at most high.
func (p *problem) nextLoad(rooms []int64, shelters []int, trial, high *big.Rat) *big.Rat {
	for _, shelter := range shelters {
		if next := p.Ratio(shelter, rooms[shelter]+1); next.Cmp(trial) > 0 && next.Cmp(high) < 0 {
			high = next
		}
	}
	return high
}

func larger(a, b *big.Rat) *big.Rat {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}

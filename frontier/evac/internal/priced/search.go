package priced

import (
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/frontier/evac/internal/solve"
	"github.com/kuwari/kuwari/internal/work"
)

// A Search says when to stop.
type Search struct {
	// Gap is the share of its cost by which a plan may be above the bound. At 0, the search goes on until it has a proof.
	Gap    *big.Rat
	Effort float64
	Seed   uint64
}

// Best returns a good assignment, its bill, and a cost that no plan is below.
// If the gap is 0, the problem must hold all its options.
func (p *Problem) Best(j *work.Job, search Search) (_ Assignment, _ Bill, bound *big.Rat) {
	s := newScale(p)
	n := s.integral(j, nil)
	options := solve.Options{Grain: s.grain, Walk: s.walk(), Effort: search.Effort, Prove: search.Gap.Sign() == 0, Seed: search.Seed}
	gap := rough(search.Gap) * (1 - 0x1p-20) // Rounding must not end the search just short of it.
	closeEnough := func(cost, bound int64, proved bool) bool {
		high, low := rough(s.trueBound(cost)), rough(s.trueBound(bound))
		detail := fmt.Sprintf("cost %.9g", high)
		if proved && high > 0 {
			detail += fmt.Sprintf(", bound %.9g, gap %.2f%%", low, 100*(high-low)/high)
		}
		j.Report(work.Progress{Task: "planning", Detail: detail})
		return gap > 0 && high-low <= gap*high
	}
	options.Enough = func(cost, bound int64) bool { return closeEnough(cost, bound, len(p.Exits) == 0) }
	result := solve.Solve(j, n.Problem, n.plan(p.nearest()), options)
	best := n.assignment(result.Plan)
	bill := p.Bill(j, best)
	switch {
	case len(p.Exits) > 0:
		paid := n.Cost(result.Plan)
		n = s.integral(j, s.newEscape(j, result.Tolls))
		options.Grain, options.BoundOnly = 1, true
		options.Enough = func(_, bound int64) bool { return closeEnough(paid, bound, true) }
		result.Bound = solve.Solve(j, n.Problem, n.plan(best), options).Bound
		result.Bound = (max(0, result.Bound) + s.grain - 1) / s.grain * s.grain
	case options.Prove && s.rounded:
		best, bill = s.settle(j, n, best, bill)
		return best, bill, bill.Cost
	}
	return best, bill, s.trueBound(result.Bound)
}

// settle returns an assignment that is best by the true costs, starting from a good one.
func (s *scale) settle(j *work.Job, n integral, best Assignment, bill Bill) (Assignment, Bill) {
	judge := solve.Judge{Matters: make([]bool, len(best))}
	for v, weight := range s.Weights.Of {
		judge.Matters[v] = weight > 0
	}
	judge.See = func(plan solve.Plan) int64 {
		a := n.assignment(plan)
		if b := s.Bill(j, a); b.Cost.Cmp(bill.Cost) < 0 {
			best, bill = a, b
		}
		return s.cutoff(bill)
	}
	solve.Settle(j, n.Problem, n.plan(best), s.walk(), judge)
	return best, bill
}

package solve

import (
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// A Judge knows the true costs of a problem whose own were rounded down.
type Judge struct {
	// Matters marks the blocks whose picks can change the true cost.
	Matters []bool
	// See is shown a plan. It returns a cutoff: no plan that costs so much in the problem is truly better than all that it has seen.
	See func(Plan) (cutoff int64)
}

// Settle shows a judge plans until it has seen one that is truly the best. The start is a good plan, and walk is as in [Options].
func Settle(j *work.Job, p *Problem, start Plan, walk float64, judge Judge) {
	s := &settler{Problem: p, Judge: judge, job: j, walk: walk, cutoff: judge.See(start), allowed: slices.Repeat([]bool{true}, len(p.picks))}
	s.settle(start)
}

type settler struct {
	*Problem
	Judge
	job     *work.Job
	walk    float64
	cutoff  int64
	allowed []bool // by pick
}

// settle covers the plans of the allowed picks, one of which it is given.
//
// Each pick of that plan is made dearer by what the plan is below the cutoff.
// A plan that differs from it escapes one such charge, so it is then cheaper if it is below the cutoff.
func (s *settler) settle(plan Plan) {
	plan = s.cheapest(s.Problem, plan)
	s.cutoff = s.See(plan)
	margin := s.cutoff - s.Cost(plan)
	if margin <= 0 {
		return
	}
	charged := *s.Problem
	charged.picks = slices.Clone(s.picks)
	for b, i := range plan {
		if s.Matters[b] {
			charged.picks[i].cost += min(margin, MostCost/int64(len(plan)))
		}
	}
	rival := s.cheapest(&charged, plan)
	if charged.Cost(rival) == charged.Cost(plan) && margin <= MostCost/int64(len(plan)) {
		return
	}
	b := int32(0)
	for b < s.blocks() && (!s.Matters[b] || rival[b] == plan[b]) {
		b++
	}
	if b == s.blocks() {
		work.Abort(work.Limitf("the costs need too many digits for a proof; round the weights and the lengths, or give a gap above 0"))
	}
	before := slices.Clone(s.allowed[s.first[b]:s.first[b+1]])
	for _, side := range []Plan{plan, rival} {
		for k, was := range before {
			i := s.first[b] + int32(k)
			s.allowed[i] = was && (i == plan[b]) == (side[b] == plan[b])
		}
		s.settle(side)
	}
	copy(s.allowed[s.first[b]:], before)
}

// cheapest returns the best plan of the allowed picks, one of which it is given.
func (s *settler) cheapest(p *Problem, start Plan) Plan {
	pt := p.keep(func(i int32) bool { return s.allowed[i] })
	options := Options{Grain: 1, Walk: s.walk, Effort: 1, Prove: true, Enough: func(_, _ int64) bool { return false }}
	return pt.lifted(Solve(s.job, pt.Problem, pt.lower(start), options).Plan)
}

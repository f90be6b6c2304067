package priced

import (
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/frontier/evac/internal/solve"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// A Fitter looks for plans in which nobody overflows, whatever they walk. Each search starts from the plan of the one before.
type Fitter struct {
	*Problem
	last Assignment
}

// NewFitter returns nil if a limit on risk keeps someone from the nearest shelter, since there is then no plan to start from.
func NewFitter(m *model.Problem) *Fitter {
	for _, options := range m.Options {
		o := options[0]
		if len(o.Parents) > 0 && !slices.ContainsFunc(o.Parents, func(arc graphs.Arc) bool { return m.Options[arc.To][0].Shelter == o.Shelter }) {
			return nil
		}
	}
	p := &Problem{Network: m.Network, Weights: m.Weights}
	return &Fitter{p, p.nearest()}
}

// Loads returns the loads of the last plan.
func (f *Fitter) Loads() []int64 { return f.loads(f.last) }

// Fit lowers the overflow past some rooms, until there is none or it has proved that there must be some.
// It reports whether it has that proof, and the effort that it took.
func (f *Fitter) Fit(j *work.Job, rooms []int64, effort float64) (impossible bool, spent float64) {
	const price = 1 << 20
	f.Rooms = rooms
	// Routes cost nothing in this scale.
	s := &scale{Problem: f.Problem, shift: max(0, bits.Len64(uint64(f.Weights.Total))-35), price: price}
	n := s.integral(j, nil)
	result := solve.Solve(j, n.Problem, n.plan(f.last), solve.Options{
		Grain: price, Walk: price / 20, Effort: effort, Enough: func(_, bound int64) bool { return bound > 0 },
	})
	f.last = n.assignment(result.Plan)
	return result.Bound > 0, result.Effort
}

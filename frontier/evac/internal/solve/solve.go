// Package solve finds a cheap plan for a [Problem], and proves a bound on the cost of any other.
//
// The bound is that of a [dual], first with a toll on each shelter's load and
// then with the true price of overflow. Its zones are rounded to a plan, which
// an [improver] solves again a few shelters at a time, by branch and bound.
// All costs are integers, so no bound rests on rounding. Effort is a count of
// steps, so the result depends neither on the machine nor on the threads.
package solve

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// Options say how long to search.
type Options struct {
	// Grain divides the cost of every plan, and is at least 1.
	Grain int64
	// Walk is about what a unit of weight costs on its way to the nearest shelter. It sets the size of steps.
	Walk float64
	// Effort multiplies the steps to take.
	Effort float64
	// Prove goes on after those steps, until the bound meets the cost.
	Prove bool
	// BoundOnly takes no steps to improve the plan.
	BoundOnly bool
	Seed      uint64
	// Enough is told the cost and the bound as they close, and can end the search.
	Enough func(cost, bound int64) bool
}

// The steps at an effort of 1 are so many for each block, and no fewer than the least.
const (
	stepsPerBlock = 50_000
	leastSteps    = 450_000_000
)

// bytesPerPick is about the memory that the search takes.
const bytesPerPick = 130

// A solver holds the best that is known of a problem.
type solver struct {
	*dual
	Options
	best bestSoFar
	// budget is the steps that the whole search may take.
	budget int64
	// branched is the steps that are not counted in the dual.
	branched int64
	// floor is a bound that branching has proved, beside that of the dual.
	floor int64
	// pace is the step with which the offers start to climb.
	pace    float64
	windows *improver
}

// A Result is a plan, and a cost that no plan is below.
type Result struct {
	Plan  Plan
	Bound int64
	// Tolls say, by shelter, about what one more unit of room would save.
	Tolls []int64
	// Effort is what the search took.
	Effort float64
}

// Solve returns a plan no dearer than the start.
func Solve(j *work.Job, p *Problem, start Plan, options Options) Result {
	j.Reserve(bytesPerPick * int64(len(p.picks)))
	pt := p.keep(func(int32) bool { return true })
	s := &solver{dual: newDual(pt.Problem, j), Options: options}
	s.best = bestSoFar{Problem: pt.Problem, cost: math.MaxInt64}
	s.best.consider(pt.lower(start))
	unit := float64(max(leastSteps, stepsPerBlock*int64(s.blocks())))
	s.budget = int64(min(options.Effort*unit, math.MaxInt64/8))
	s.Walk = max(s.Walk, 1)
	if s.flat() {
		s.budget /= 2
	}
	s.run()
	tolls := make([]int64, len(p.room))
	for k, whole := range pt.shelters {
		tolls[whole] = s.shelters[k].toll
		if pt.full[k] {
			tolls[whole] = p.price[whole]
		}
	}
	return Result{pt.lifted(s.best.plan), s.proved(), tolls, float64(s.steps+s.branched+10*int64(len(p.picks))) / unit}
}

// proved returns the bound, rounded up to the grain.
func (s *solver) proved() int64 { return (max(s.bound, s.floor) + s.Grain - 1) / s.Grain * s.Grain }

func (s *solver) done() bool { return s.Enough(s.best.cost, s.proved()) || s.proved() >= s.best.cost }

func (s *solver) run() {
	stages := []func(){s.setTolls, s.setOffers}
	if !s.BoundOnly {
		stages = append(stages, s.anneal, s.improve, s.narrow)
	}
	for _, stage := range stages {
		if s.done() {
			return
		}
		stage()
	}
	s.done()
}

// flat reports whether no pick has parents. Then the tolls alone give nearly the whole bound.
func (p *Problem) flat() bool { return len(p.parents.items) == 0 }

// portion returns a share of the budget, which depends on whether the problem is flat.
func (s *solver) portion(usual, flat float64) int64 {
	if s.flat() {
		usual = flat
	}
	return int64(float64(s.budget) * usual)
}

// patience is how many times longer than usual the multipliers may climb.
func (s *solver) patience() float64 { return max(1, math.Sqrt(s.Effort)) }

// setTolls climbs to the bound of the linear relaxation.
func (s *solver) setTolls() {
	rounds := 35 * s.patience()
	if s.flat() {
		rounds *= 3
	}
	s.ascend(schedule{max(float64(slices.Max(s.price))/5, s.Walk), s.Walk / 100, rounds, s.portion(0.15, 0.3)}, s.done)
	s.best.consider(descend(s.Problem, s.round(s.best.plan), s.crew))
}

// setOffers climbs on, with the true price of overflow in each zone.
func (s *solver) setOffers() {
	toll := 10 * s.Walk
	for _, m := range s.tolls {
		toll = max(toll, m.at)
	}
	s.pace = min(toll, max(float64(slices.Max(s.price)), s.Walk)) / 8
	s.packed, s.reach = true, 5*s.pace
	s.ascend(schedule{s.pace, min(s.Walk/50, s.pace/16), 60 * s.patience(), s.portion(0.4, 0.1)}, s.done)
	s.width *= 8
	s.prove()
	s.width /= 8
	s.best.consider(descend(s.Problem, s.round(s.best.plan), s.crew))
	// Windows leave gains of less than one short walk to the last stage.
	search := s.brancher()
	search.grain = max(s.Grain, int64(s.Walk))
	s.windows = newImprover(s.dual, slices.Clone(s.best.plan), search, random.New(s.Seed, 0))
}

func (s *solver) brancher() brancher {
	return brancher{crew: s.crew, grain: s.Grain, pace: s.pace * 0.25}
}

// gap returns the share of the cost that may yet be saved.
func (s *solver) gap() float64 { return float64(s.best.cost-s.bound) / float64(max(1, s.best.cost)) }

// anneal takes longer the farther the plan is from the bound.
func (s *solver) anneal() {
	steps := min(s.portion(min(0.25, 5*s.gap()), 0.4), int64(min(s.Effort, 100)*10_000*float64(len(s.picks))))
	heat := 4 * s.Walk
	if s.flat() {
		heat = 0.3 * s.Walk
	}
	s.windows.anneal(heat, steps)
	s.steps += steps
	s.best.consider(slices.Clone(s.windows.plan))
}

// improve solves windows until they have long brought little, or one would be the whole problem.
func (s *solver) improve() {
	mark, since := s.best.cost, s.steps
	for s.steps < s.budget && s.steps-since < s.portion(0.25, 1) && slices.Max(s.windows.size) < len(s.best.plan) && !s.done() {
		s.steps += s.windows.improve(s.budget - s.steps)
		s.best.consider(slices.Clone(s.windows.plan))
		if mark-s.best.cost > (s.best.cost-s.bound)/50 {
			mark, since = s.best.cost, s.steps
		}
	}
}

// narrow searches the whole problem for a plan below a cost, again and again. Each search that finds none raises the bound to that cost.
func (s *solver) narrow() {
	search := s.brancher()
	allowed := min(s.budget-s.steps, s.budget/3)
	if s.Prove {
		allowed = math.MaxInt64 / 2
	}
	search.steps, s.branched, s.steps = allowed, s.steps, 0
	defer func() { s.branched += allowed - search.steps }()
	for _, part := range []int64{4, 2, 2, 1} {
		target := s.proved() + max(1, (s.best.cost-s.proved())/s.Grain/part)*s.Grain
		s.best.consider(search.below(s.dual, target))
		if search.steps < 0 {
			return
		}
		s.floor = min(target, s.best.cost)
		if s.done() {
			return
		}
	}
}

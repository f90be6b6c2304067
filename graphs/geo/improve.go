package geo

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/geograph"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// An Objective is what [Improve] makes small.
type Objective int

// The objectives.
const (
	// CutEdges is the number of edges between zones.
	CutEdges Objective = iota
	// Balance is the largest distance of a zone's weight from an even share. Cut edges break ties.
	Balance
)

// Options adjust [Improve].
type Options struct {
	// Objective is [CutEdges] unless it is set.
	Objective Objective
	// Steps is the number of moves to propose. 0 stands for 1,000 for each
	// vertex, but at least 100,000 and at most 20 million.
	Steps int
	// Tolerance keeps each zone within that share of an even split. If it is nil, [CutEdges]
	// keeps each between the weights of the start's lightest and heaviest zones.
	Tolerance *big.Rat
	// Weight names a column, as for [graphs.Graph.Weights].
	Weight string
	// NoHoles forbids any zone to be surrounded by another.
	NoHoles bool
	// Seed decides the result, which is the same on every machine.
	Seed uint64
}

// Improve returns the best plan that simulated annealing meets, which is never
// worse than p. It refuses a start that is not contiguous, is outside the
// tolerance, or has a pocket where those are forbidden.
func Improve(ctx context.Context, p *graphs.Plan, options Options) (*graphs.Plan, error) {
	if options.Objective != CutEdges && options.Objective != Balance {
		return nil, fmt.Errorf("there is no objective number %d", options.Objective)
	}
	steps := options.Steps
	if steps < 0 {
		return nil, fmt.Errorf("steps cannot be negative, and is %d", steps)
	}
	if steps == 0 {
		steps = 1000 * min(max(p.Graph().NumVertices(), 100), 20_000)
	}
	balance, err := zoning.StartingBalance(ctx, p, options.Weight, options.Tolerance)
	if err != nil {
		return nil, err
	}
	var a *annealer
	err = work.Do(ctx, func(j *work.Job) {
		if a = newAnnealer(j, p, balance, options); len(a.state.Cut) > 0 {
			a.run(j, steps)
		}
	})
	if err != nil {
		return nil, err
	}
	return graphs.NewPlan(p.Graph(), p.Zones(), a.best.zoneOf)
}

// The temperature falls evenly, in stages. At temperature t, a move that costs
// t more cut edges is taken half the time.
const (
	stages = 1 << stageBits
	// Much above the first, borders on a square grid fray without end.
	hottest, coldest = 0.7, 0.15

	stageBits = 8
)

// An annealer minimises cut edges plus what its goal charges for weights.
//
// So that a seed gives one result everywhere, it uses only operations that IEEE 754
// rounds exactly, and converts each product, which keeps the compiler from fusing it with a sum.
type annealer struct {
	state    *zoning.State
	walker   geograph.Walker
	source   *random.Source
	weightOf []int64
	goal     goal // nil if no edge is cut, so that no move can be proposed
	best     record
}

func newAnnealer(j *work.Job, p *graphs.Plan, balance zoning.Balance, options Options) *annealer {
	state := zoning.New(j, p)
	walker, err := geograph.NewWalker(j.Context(), state, !options.NoHoles)
	work.Must(err)
	a := &annealer{state: state, walker: walker, source: random.New(options.Seed, 0), weightOf: balance.Of, best: newRecord(state)}
	if len(state.Cut) == 0 {
		return a
	}
	weights := state.Tally(balance.Of)
	if options.Objective == Balance {
		a.goal = newBalanceGoal(state, weights, balance)
		return a
	}
	if options.Tolerance == nil {
		balance.Low, balance.High = slices.Min(weights), slices.Max(weights)
	}
	a.goal = newCutGoal(state, weights, balance)
	return a
}

func (a *annealer) run(j *work.Job, steps int) {
	done, period, untilCheck := 0, a.state.MovesPerCheck(), 0
	for stage := range stages {
		temperature := hottest - float64((hottest-coldest)/(stages-1)*float64(stage))
		for range (steps - done) / (stages - stage) {
			if untilCheck--; untilCheck < 0 {
				j.Check()
				untilCheck = period
			}
			a.step(temperature)
			if done++; done%(1<<16) == 0 {
				j.Report(work.Progress{Task: "improving", Unit: "step", Done: done, Total: steps})
			}
		}
		a.goal.nextStage()
	}
}

func (a *annealer) step(temperature float64) {
	v, to := a.walker.Propose(a.source)
	from, weight := a.state.ZoneOf[v], a.weightOf[v]
	parted, joined := a.walker.Neighbours(v, to)
	cost := float64(parted-joined) + a.goal.charge(from, to, weight)
	if cost > 0 && cost > float64(temperature*exponential(a.source)) || !a.walker.Try(v, to) {
		return
	}
	a.best.touch(v)
	if a.goal.moved(from, to, weight) {
		a.best.keep(a.state)
	}
}

// exponential returns a number that exceeds each whole x with chance 2^-x, and is uniform between them.
func exponential(source *random.Source) float64 {
	x := source.Uint64()
	return float64(bits.TrailingZeros64(x)) + float64(float64(x>>48)/(math.MaxUint16+1))
}

// A record is the best plan so far. Bringing it up to date costs no more than the moves since.
type record struct {
	zoneOf  []int32
	touched []bool
	changed []int32
}

func newRecord(s *zoning.State) record {
	return record{zoneOf: slices.Clone(s.ZoneOf), touched: make([]bool, len(s.ZoneOf))}
}

func (r *record) touch(v int) {
	if !r.touched[v] {
		r.touched[v], r.changed = true, append(r.changed, int32(v))
	}
}

func (r *record) keep(s *zoning.State) {
	for _, v := range r.changed {
		r.zoneOf[v], r.touched[v] = s.ZoneOf[v], false
	}
	r.changed = r.changed[:0]
}

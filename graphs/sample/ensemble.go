package sample

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/flip"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// Options describe the run of a Markov chain.
type Options struct {
	// Steps is the length of each chain.
	Steps int
	// Chains is the number of independent chains from the same start, or 0 for one.
	Chains int
	// Tolerance keeps each zone within that share of an even split. Nil allows any weight.
	Tolerance *big.Rat
	// Weight names a vertex column, as for [graphs.Graph.Weights].
	Weight string
	// NoHoles forbids a zone that another surrounds. Only [Flip] takes it.
	NoHoles bool
	// Seed decides the plans, which are the same on every machine and with any number of threads.
	Seed uint64
	// Regions names a vertex column, such as the county, as for [graphs.Graph.Regions].
	Regions string
	// MaxSplits is how many regions may lie in more than one zone. Nil allows any number.
	MaxSplits *int
	// Shares are the relative sizes of the zones, in the order of the plan's. Nil makes them equal.
	Shares []*big.Rat
}

// Limits that keep the numbering of plans within an int.
const (
	maxChains = 1 << 12
	maxSteps  = 1 << 50
)

// An Ensemble is a stream of plans: one for each step of each chain, without
// the start. Its order is the first step of every chain, then the second, and so
// on. It holds no plans: each query runs the chains again, in parallel, from the seed.
// Only that of [SMC] holds its plans.
type Ensemble struct {
	start    *graphs.Plan
	balance  zoning.Balance
	regions  *zoning.Regions // or nil
	options  Options
	lineage  *Lineage // if the plans come from [SMC], and the one chain replays them
	newChain func(*work.Job, *zoning.State, *random.Source) (step func())
	// cause says why a Markov chain in some state may be stuck, and what to try.
	cause func(*zoning.State) string
	stall *stall
}

func newEnsemble(ctx context.Context, start *graphs.Plan, o Options) (*Ensemble, error) {
	switch {
	case o.Steps < 0 || o.Chains < 0:
		return nil, fmt.Errorf("there cannot be %d chains of %d steps", o.Chains, o.Steps)
	case o.Chains > maxChains || o.Steps > maxSteps:
		return nil, work.Limitf("an ensemble has at most %d chains of %d steps", maxChains, maxSteps)
	}
	o.Chains = max(o.Chains, 1)
	b, err := zoning.StartingSharedBalance(ctx, start, o.Weight, o.Tolerance, o.Shares)
	if err != nil {
		return nil, err
	}
	regions, err := work.DetachLarge(ctx, start.Graph().NumVertices(), func() (*zoning.Regions, error) {
		regions, err := zoning.NewRegions(start.Graph(), o.Regions, o.MaxSplits)
		if err != nil {
			return nil, err
		}
		return regions, regions.CheckStart(start)
	})
	if err != nil {
		return nil, err
	}
	if start.CutEdges() == 0 {
		return nil, errors.New("no two zones of the starting plan touch, so nothing can change")
	}
	return &Ensemble{start: start, balance: b, regions: regions, options: o, stall: &stall{}}, nil
}

// Flip returns the ensemble of a chain that moves one vertex at a time. In the
// long run it is uniform over the plans that it can reach. A step is a proposal,
// and a rejection repeats the plan.
func Flip(ctx context.Context, start *graphs.Plan, o Options) (*Ensemble, error) {
	e, err := newEnsemble(ctx, start, o)
	if err != nil {
		return nil, err
	}
	e.newChain = func(j *work.Job, s *zoning.State, source *random.Source) func() {
		c, err := flip.New(j.Context(), s, e.balance, !o.NoHoles, source)
		work.Must(err)
		if e.regions.Limited() {
			c.Limit(e.regions)
		}
		return c.Step
	}
	e.cause = e.flipCause
	// A start that the chain refuses is an error now, and not at the first query.
	if err := work.Do(ctx, func(j *work.Job) { e.begin(j, 0) }); err != nil {
		return nil, err
	}
	e.noteIdleRegions(ctx)
	return e, nil
}

// noteIdleRegions is for a sampler whose distribution is stated, and so cannot favour whole regions.
func (e *Ensemble) noteIdleRegions(ctx context.Context) {
	if e.regions != nil && e.options.MaxSplits == nil {
		work.Note(ctx, "regions alone do not change this sampler, which keeps its stated distribution; to keep them whole, give Options.MaxSplits")
	}
}

// Len returns the number of plans.
func (e *Ensemble) Len() int { return e.options.Steps * e.options.Chains }

// Graph returns the graph that the plans divide.
func (e *Ensemble) Graph() *graphs.Graph { return e.start.Graph() }

// A chain is a running one.
type chain struct {
	*zoning.State
	step func()
	*motion
}

func (e *Ensemble) begin(j *work.Job, i int) chain {
	s := zoning.New(j, e.start)
	return chain{s, e.newChain(j, s, random.New(e.options.Seed, uint64(i))), newMotion(s, i)}
}

func (e *Ensemble) report(j *work.Job, done int) {
	j.Report(work.Progress{Task: "sampling", Unit: "step", Done: done, Total: e.Len()})
}

// Each calls yield with each plan in turn, until it returns an error.
func (e *Ensemble) Each(ctx context.Context, yield func(*graphs.Plan) error) error {
	// The chains advance together, by as many steps as a small buffer holds.
	const bufferedVertices = 1 << 18
	o := e.options
	batch := 1
	if o.Chains > 1 {
		batch = min(max(bufferedVertices/(o.Chains*e.Graph().NumVertices()), 1), 256)
	}
	chains := make([]chain, o.Chains)
	defer func() { // A loop may be left early.
		if work.Err(ctx) == nil {
			for _, c := range chains {
				e.review(c)
			}
			e.noteStall(ctx)
		}
	}()
	return work.Do(ctx, func(j *work.Job) {
		plans := make([]*graphs.Plan, batch*o.Chains)
		j.Each(o.Chains, func(_, i int) { chains[i] = e.begin(j, i) })
		j.Reserve(mem.Bytes[int32](len(plans) * e.Graph().NumVertices()))
		for done := 0; done < o.Steps; done += batch {
			steps := min(batch, o.Steps-done)
			j.Each(o.Chains, func(_, i int) {
				for step := range steps {
					chains[i].step()
					chains[i].observe(chains[i].Digest)
					plans[step*o.Chains+i] = chains[i].Plan()
				}
			})
			e.report(j, (done+steps)*o.Chains)
			for _, p := range plans[:steps*o.Chains] {
				j.Check()
				work.Must(yield(p))
			}
		}
	})
}

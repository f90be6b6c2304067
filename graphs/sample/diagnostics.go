package sample

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/kuwari/kuwari/graphs/internal/mixing"
	"github.com/kuwari/kuwari/graphs/internal/score"
	"github.com/kuwari/kuwari/internal/work"
)

// Diagnostics say how far Markov chains can be trusted about one score. A figure that is not defined is NaN.
type Diagnostics struct {
	// Acceptance is the share of all steps that changed the plan.
	Acceptance float64
	// EffectiveSize estimates how many independent plans would give the score's mean as
	// closely. It is at most the number of times that the score changed.
	EffectiveSize float64
	// RHat is the rank-normalised split R-hat of Vehtari and others, on up to 1,024 evenly spaced
	// plans from each half of each chain. It is near 1 if the halves agree, and above 1.01 is a warning.
	RHat float64
}

// Diagnostics runs the chains, and judges them by the [Score] with a name. For plans from [SMC], see [Ensemble.Lineage].
func (e *Ensemble) Diagnostics(ctx context.Context, name string, s Scoring) (d Diagnostics, err error) {
	switch {
	case e.lineage != nil:
		return d, errors.New("the plans of sequential Monte Carlo are no Markov chain; their lineage says what they are worth")
	case e.Len() == 0:
		return d, errors.New("the ensemble has no steps")
	}
	scorer, k, err := e.scorerOf(ctx, name, s)
	if err != nil {
		return d, err
	}
	err = work.Do(ctx, func(j *work.Job) {
		var done, moves atomic.Int64
		traces, met := make([]*mixing.Trace, e.options.Chains), make([]score.Conventions, e.options.Chains)
		j.Each(len(traces), func(thread, i int) {
			c := e.begin(j, i)
			card, trace := scorer.Watch(c.State), mixing.NewTrace(j, len(traces), e.options.Steps)
			e.run(j, c, &done, thread == 0, func() { trace.Add(card.Float(k)) })
			traces[i], met[i] = trace, card.Met
			moves.Add(int64(c.moves))
		})
		for _, more := range met {
			met[0] |= more
		}
		met[0].Note(ctx)
		e.noteStall(ctx)
		d.Acceptance = float64(moves.Load()) / float64(e.Len())
		if d.EffectiveSize, d.RHat = mixing.Judge(j, traces); math.IsNaN(d.RHat) && d.Acceptance > 0 {
			work.Note(ctx, "%v changed too seldom to compare the halves of each chain; take more steps, or another score", k)
		}
	})
	return d, err
}

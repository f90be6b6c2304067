package sample

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// run takes one chain through all its steps, and calls look after each.
// Once all have run, the caller owes a call of [Ensemble.noteStall].
func (e *Ensemble) run(j *work.Job, c chain, done *atomic.Int64, reports bool, look func()) {
	// Reports come less often where steps are quick.
	every := max(1, min(e.options.Steps/1000, 1<<12))
	period, untilCheck := c.MovesPerCheck(), 0
	for step := 0; step < e.options.Steps; {
		n := min(every, e.options.Steps-step)
		for range n {
			if untilCheck--; untilCheck < 0 {
				j.Check()
				untilCheck = period
			}
			c.step()
			c.observe(c.Digest)
			look()
		}
		step += n
		if total := done.Add(int64(n)); reports {
			e.report(j, int(total))
		}
	}
	e.review(c)
}

// Last returns the last plan of the last chain.
func (e *Ensemble) Last(ctx context.Context) (last *graphs.Plan, err error) {
	if e.Len() == 0 {
		return nil, errors.New("the ensemble has no steps")
	}
	err = work.Do(ctx, func(j *work.Job) {
		c := e.begin(j, e.options.Chains-1)
		var done atomic.Int64
		done.Store(int64(e.Len() - e.options.Steps))
		e.run(j, c, &done, true, func() {})
		last = c.Plan()
		e.noteStall(ctx)
	})
	return last, err
}

package sweep

import (
	"cmp"
	"context"
	"runtime"
	"time"

	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/work"
)

// share returns how many of some runs go side by side, and the limits of each.
// Unless jobs says otherwise, there is one for each core, as far as each still gets a useful amount of memory.
func (l Limits) share(runs, jobs int) (int, Limits) {
	const leastMemory = 512 << 20
	cores := cmp.Or(l.Threads, runtime.GOMAXPROCS(0))
	if jobs == 0 {
		if jobs = cores; l.Memory > 0 {
			jobs = min(jobs, int(l.Memory/leastMemory))
		}
	}
	jobs = max(min(jobs, runs), 1)
	return jobs, Limits{max(cores/jobs, 1), l.Memory / int64(jobs), l.Timeout}
}

// runHere runs what is waiting on this machine. After an error that other runs would meet too, it starts no more.
func (s *sweep) runHere(ctx context.Context) (stop error) {
	type outcome struct {
		row    *row
		record ledger.Record
		err    error
	}
	waiting := s.with(ledger.Waiting)
	var jobs, running int
	jobs, s.limits = s.Limits.share(len(waiting), s.Jobs)
	outcomes, ticker := make(chan outcome), time.NewTicker(200*time.Millisecond)
	defer ticker.Stop()
	for {
		stop = cmp.Or(work.Err(ctx), stop)
		for ; stop == nil && running < jobs && len(waiting) > 0; waiting = waiting[1:] {
			running++
			go func(r *row, run ledger.Run) {
				record, err := s.attempt(ctx, run)
				outcomes <- outcome{r, record, err}
			}(waiting[0], waiting[0].Params)
		}
		if running == 0 {
			return stop
		}
		select {
		case o := <-outcomes:
			// A run that was stopped along with the sweep is still waiting.
			if running--; o.record.Status != ledger.Lost || ctx.Err() == nil {
				o.row.take(o.record)
			}
			stop = cmp.Or(stop, o.err)
		case <-ticker.C:
			stop = cmp.Or(stop, s.report(ctx, ""))
		}
	}
}

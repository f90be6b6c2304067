package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/kuwari/kuwari/internal/console"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/sweep/slurm"
	"github.com/kuwari/kuwari/internal/work"
)

// A cluster follows the jobs of a sweep's folder. Results come through the folder, and the queue only tells which runs may still get one.
type cluster struct {
	*sweep
	batches []*batch
	queue   slurm.Listing
	// claims holds, by a run's name, the task that has it.
	claims map[string]*claim
	submitter
}

type claim struct {
	batch *batch
	task  int
	// dying says that the task was on its way out when this command began, so its runs are this command's to submit.
	dying bool
	// completed is when the task was first seen to have ended well.
	completed time.Time
}

func (c *cluster) task(cl *claim) slurm.Task { return c.queue.Task(cl.batch.name(), cl.task) }

func (c *cluster) forget(name string) { delete(c.claims, name) }

// jobs returns the ids of those of some batches that have a task in a state that matches, and the number of such tasks.
func (c *cluster) jobs(batches []*batch, matches func(slurm.State) bool) (ids []string, tasks int) {
	for _, b := range batches {
		for number := range b.Tasks {
			if t := c.queue.Task(b.name(), number); matches(t.State) {
				if tasks++; !slices.Contains(ids, t.Job) {
					ids = append(ids, t.Job)
				}
			}
		}
	}
	return ids, tasks
}

// A task that is completing is on its way out, or else about to be requeued.
func isLive(s slurm.State) bool   { return isListed(s) && s != slurm.Completing }
func isListed(s slurm.State) bool { return !s.Ended() }

// joinCluster takes over the jobs that earlier commands left, and clears away what those are done with.
func (s *sweep) joinCluster(ctx context.Context) (c *cluster, err error) {
	c = &cluster{sweep: s, claims: map[string]*claim{}}
	if c.batches, err = readBatches(s.ledger); err != nil {
		return nil, err
	}
	if len(c.batches) > 0 {
		if c.queue, err = slurm.Queue(ctx); err != nil && (s.Slurm || !errors.Is(err, slurm.ErrAbsent)) {
			return nil, err
		}
	}
	outdated := slices.DeleteFunc(slices.Clone(c.batches), func(b *batch) bool { return b.Code == s.Code })
	ids, _ := c.jobs(c.batches, isLive)
	old, _ := c.jobs(outdated, isLive)
	switch {
	case len(ids) > 0 && !s.Slurm:
		return nil, fmt.Errorf("%s has jobs on Slurm; add --slurm to join them, or end them with scancel %s", s.Out, strings.Join(ids, " "))
	case len(old) > 0 && !s.Redo:
		return nil, fmt.Errorf("%s has changed since the jobs of %s were submitted; add --redo to cancel them and start again, or choose another --out", s.Script, s.Out)
	}
	if err := c.cancel(ctx, outdated); err != nil {
		return nil, err
	}
	for _, b := range c.batches {
		if b.Code == s.Code {
			if err := c.inherit(b); err != nil {
				return nil, err
			}
		}
	}
	return c, c.clearAway(nil)
}

// inherit claims the runs of a batch's tasks that go on, and records the limits that ended the others.
func (c *cluster) inherit(b *batch) error {
	for number, runs := range b.Tasks {
		cl := &claim{batch: b, task: number}
		state := c.task(cl).State
		for _, run := range runs {
			if cl.dying = state == slurm.Completing; state.Ended() {
				if _, err := c.fate(cl, run); err != nil {
					return err
				}
			} else if !cl.dying || c.claims[run.Name()] == nil {
				c.claims[run.Name()] = cl
			}
		}
	}
	return nil
}

func (c *cluster) goesOn(b *batch) bool {
	_, tasks := c.jobs([]*batch{b}, isListed)
	return tasks > 0
}

// clearAway removes the batches that have ended, but for some to keep, and with the last of them what their tasks used.
func (c *cluster) clearAway(keep map[*batch]bool) error {
	var left []*batch
	for _, b := range c.batches {
		if c.goesOn(b) || keep[b] {
			left = append(left, b)
		} else {
			_ = c.ledger.Discard(b.folder) // The next command tries again.
		}
	}
	c.batches = left
	if slices.ContainsFunc(c.batches, c.goesOn) {
		return nil
	}
	c.ledger.RemoveHidden(programPrefix)
	return c.ledger.Discard(c.ledger.Hidden("attempts"))
}

// cancel ends the jobs of some batches. It asks the queue first, which also knows a job whose submission was broken off.
func (c *cluster) cancel(ctx context.Context, batches []*batch) (err error) {
	const tries = 4
	toCancel := isListed
	for try := 0; len(batches) > 0; try++ {
		var queue slurm.Listing
		if queue, err = slurm.Queue(ctx); errors.Is(err, slurm.ErrAbsent) {
			return nil
		} else if err == nil {
			c.queue = queue
			ids, _ := c.jobs(batches, toCancel)
			if toCancel = isLive; len(ids) == 0 {
				return nil
			}
			err = cmp.Or(slurm.Cancel(ctx, ids), fmt.Errorf("try scancel %s", strings.Join(ids, " ")))
		}
		if try == tries {
			return fmt.Errorf("the jobs may still be running: %w", err)
		}
		time.Sleep(time.Duration(try) * 200 * time.Millisecond)
	}
	return nil
}

// run submits what is waiting, and follows it. Only Ctrl-C cancels the jobs: they outlast a closed terminal.
func (c *cluster) run(ctx context.Context) error {
	err := c.follow(ctx)
	calm := context.WithoutCancel(ctx)
	if errors.Is(work.Err(ctx), console.ErrCtrlC) {
		if err := c.cancel(calm, c.batches); err != nil {
			return err
		}
		work.Note(calm, "the sweep's jobs are cancelled")
		return work.Err(ctx)
	}
	if waiting := len(c.with(ledger.Waiting)); waiting > 0 && len(c.claims) > 0 {
		work.Note(calm, "the jobs go on; the same command without --detach joins them, and brings the table up to date")
		if n := len(c.unclaimed()); n > 0 {
			work.Note(calm, "it also submits the %s that the queue had no room for", prose.Count(n, "run", "runs"))
		}
	} else if err == nil {
		c.finish(ctx)
	}
	return cmp.Or(work.Err(ctx), err)
}

// follow looks at the folder often, and at the queue less and less often, since all users share the controller.
func (c *cluster) follow(ctx context.Context) error {
	const glance, longestWait = 250 * time.Millisecond, 30 * time.Second
	if err := c.submit(ctx); err != nil || c.Detach {
		return err
	}
	wait, answers := time.Second, true
	for asked := time.Now(); len(c.with(ledger.Waiting)) > 0; {
		start, due := time.Now(), time.Since(asked) >= wait
		if due {
			queue, err := slurm.Queue(ctx)
			if err == nil {
				c.queue = queue
			} else if answers && ctx.Err() == nil {
				work.Note(ctx, "%v; the sweep waits for Slurm to answer", err)
			}
			answers, asked, wait = err == nil, time.Now(), min(wait+wait/8, longestWait)
		}
		// The folder is read after the queue, so it has the results of the tasks that have ended.
		err := c.collect()
		if err == nil && due && answers {
			if err = c.settle(); err == nil {
				err = c.submit(ctx)
			}
		}
		if err = cmp.Or(work.Err(ctx), err, c.report(ctx, c.activity())); err != nil || len(c.with(ledger.Waiting)) == 0 {
			return err
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(max(glance, wait/10, 5*time.Since(start)), longestWait)):
		}
	}
	return nil
}

// settle gives up on the waiting runs whose tasks have ended.
func (c *cluster) settle() error {
	// A shared file system may take this long to show what a node has written.
	const lag = 90 * time.Second
	for _, r := range c.with(ledger.Waiting) {
		cl := c.claims[r.name]
		if cl == nil || !c.task(cl).State.Ended() {
			continue
		}
		if c.task(cl).State == slurm.Completed && cl.completed.IsZero() {
			cl.completed = time.Now()
		}
		if !cl.dying && time.Since(cl.completed) < lag {
			continue
		}
		record, err := c.fate(cl, r.Params)
		if err != nil {
			return err
		}
		if record.Status == ledger.Lost && cl.dying {
			c.forget(r.name)
		} else {
			r.take(record)
		}
	}
	return nil
}

// activity words what the tasks are doing.
func (c *cluster) activity() string {
	running, pending, reason := 0, 0, ""
	counted := map[*claim]bool{nil: true}
	for _, r := range c.with(ledger.Waiting) {
		cl := c.claims[r.name]
		if counted[cl] {
			continue
		}
		counted[cl] = true
		if t := c.task(cl); t.State == slurm.Pending {
			pending, reason = pending+1, " ("+t.Reason+")"
		} else if !t.State.Ended() {
			running++
		}
	}
	return fmt.Sprintf("; %s running, %d pending%s", prose.Count(running, "task", "tasks"), pending, strings.TrimSuffix(reason, " (None)"))
}

// finish gives the last tasks a moment to leave the queue, and then clears away all but the logs of lost runs.
func (c *cluster) finish(ctx context.Context) {
	keep := map[*batch]bool{}
	for _, r := range c.with(ledger.Lost) {
		keep[c.claims[r.name].batch] = true
	}
	for try := 1; try <= 4 && len(c.batches) > 0; try++ {
		time.Sleep(time.Duration(try*try) * 50 * time.Millisecond)
		queue, err := slurm.Queue(ctx)
		if err != nil {
			return // The next command clears away.
		}
		c.queue = queue
		if err := c.clearAway(keep); err != nil || !slices.ContainsFunc(c.batches, c.goesOn) {
			return
		}
	}
}

package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/sweep/slurm"
	"github.com/kuwari/kuwari/internal/work"
)

// A submitter is what a cluster has learnt from submitting.
type submitter struct {
	most    slurm.Limits
	program string
	// fullAt is how many of the sweep's tasks the queue had when it last refused even one more, or 0.
	fullAt    int
	wasFull   bool
	announced bool
}

func (c *cluster) unclaimed() (runs []ledger.Run) {
	for _, r := range c.with(ledger.Waiting) {
		if c.claims[r.name] == nil {
			runs = append(runs, r.Params)
		}
	}
	return runs
}

// submit submits arrays for the runs that no task has, as far as the queue has room. It takes at most half
// of the controller's jobs. Slurm limits the tasks at once only within an array, so under such a limit arrays take turns.
func (c *cluster) submit(ctx context.Context) (err error) {
	tasks := slices.Collect(slices.Chunk(c.unclaimed(), max(c.PerTask, 1)))
	if len(tasks) == 0 {
		return nil
	}
	if c.program == "" {
		if strings.ContainsAny(string(c.ledger), "\n\\%") {
			return fmt.Errorf("the path %q has a line break, a backslash or a percent sign, which Slurm would misread; choose another --out", c.ledger)
		}
		if c.most, err = slurm.ReadLimits(ctx); err != nil {
			return err
		}
		if c.program, err = copyProgram(c.ledger); err != nil {
			return err
		}
	}
	_, live := c.jobs(c.batches, isLive)
	if c.fullAt > 0 && live >= c.fullAt {
		return nil
	}
	var ids []string
	defer func() { c.announce(ctx, ids) }()
	for size := max(c.most.Array, 1); len(tasks) > 0 && (c.Jobs == 0 || live == 0); {
		if size = min(size, len(tasks), max(c.most.Jobs/2, 1)-live); size <= 0 {
			break
		}
		id, err := c.submitArray(ctx, tasks[:size])
		switch {
		case err == nil:
			ids, tasks, live, c.fullAt = append(ids, id), tasks[size:], live+size, 0
		case !errors.Is(err, slurm.ErrFull):
			return err
		case size > 1:
			size /= 2
		default:
			if !c.wasFull {
				work.Note(ctx, "%v", err)
			}
			c.fullAt, c.wasFull = live, true
			return nil
		}
	}
	return nil
}

// announce names the first jobs of a command. The progress tells of later ones.
func (c *cluster) announce(ctx context.Context, ids []string) {
	if len(ids) > 0 && !c.announced {
		c.announced = true
		work.Note(ctx, "submitted %s: %s", prose.Count(len(ids), "job", "jobs"), prose.List(ids, 8))
	}
}

func (c *cluster) submitArray(ctx context.Context, tasks [][]ledger.Run) (id string, err error) {
	b := &batch{source: c.source, Limits: c.Limits, Tasks: tasks}
	script, err := b.write(c.ledger)
	if err != nil {
		return "", err
	}
	array := slurm.Array{
		Folder: b.folder, Name: "kuwari-" + strings.TrimSuffix(filepath.Base(c.Script), ".kw"), AtOnce: c.Jobs,
		Tasks: min(len(tasks), c.most.Array), Options: c.Sbatch, Command: []string{script, c.program, b.folder},
	}
	if id, err = slurm.Submit(ctx, array); errors.Is(err, slurm.ErrFull) {
		return "", cmp.Or(c.ledger.Discard(b.folder), err)
	}
	c.batches = append(c.batches, b) // After another error, the controller may have the job all the same.
	if err != nil {
		return "", err
	}
	c.queue = c.queue.With(b.name(), id)
	for number, runs := range tasks {
		cl := &claim{batch: b, task: number}
		for _, run := range runs {
			c.claims[run.Name()] = cl
		}
	}
	return id, nil
}

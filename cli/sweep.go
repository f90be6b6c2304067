package cli

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/kuwari/kuwari/internal/console"
	"github.com/kuwari/kuwari/internal/sweep"
	"github.com/kuwari/kuwari/internal/sweep/slurm"
)

func (in *invocation) isSweep() bool { return len(in.words) > 0 && in.words[0] == "sweep" }

func (in *invocation) runSweep(ctx context.Context, args []string) error {
	o := in.sweep
	switch {
	case len(args) == 0 || args[0] == "-":
		return errors.New("sweep needs a script in a file: kuwari sweep FILE name=a,b,c name=1..100 --out DIR")
	case o.Out == "":
		return errors.New("sweep needs a folder for its results: --out DIR")
	case !o.Slurm && len(o.Sbatch) > 0:
		return errors.New("what follows -- goes to sbatch, so it needs --slurm")
	case !o.Slurm && (o.Detach || o.PerTask > 0):
		return errors.New("--detach and --per-task go with --slurm")
	}
	if err := slurm.CheckOptions(o.Sbatch); err != nil {
		return err
	}
	o.Script, o.Pairs = args[0], args[1:]
	o.Limits = sweep.Limits{Threads: in.settings.Threads, Memory: in.settings.MaxMemory, Timeout: in.settings.Timeout}
	if o.Slurm {
		o.Limits.Memory = in.askedMemory // This machine's own says nothing of a node's.
	}
	c := console.Open(console.Settings{Quiet: in.settings.Quiet})
	o.Stdout, o.Progress = c.Stdout(), c.Status
	return cannot("use", c.Do(ctx, c.Stderr(), func(ctx context.Context) error { return sweep.Run(ctx, o) }))
}

// runSweepChild is the process of one run.
func (in *invocation) runSweepChild(ctx context.Context) error {
	child, err := sweep.NewChild(os.Stdin)
	if err != nil {
		return err
	}
	c := console.Open(in.settings)
	c.Stuck = func(cause error) { exit(ctx, child.End(cause)) }
	return child.End(c.Do(ctx, c.Stderr(), func(ctx context.Context) error { return child.Run(ctx, c.Stdout()) }))
}

// runSweepTask is the process of one task of a job array.
func (in *invocation) runSweepTask(ctx context.Context, args []string) error {
	if len(args) != 1 {
		return errors.New(sweep.TaskCommand + " is for kuwari sweep alone")
	}
	return cannot("use", sweep.Task(ctx, args[0], in.settings.MaxMemory, os.Stderr))
}

var sweepFlags = []string{"--out", "--table", "--jobs", "--per-task", "--slurm", "--detach", "--retry", "--redo"}

// strayFlag returns a flag of sweep that came with another command, or "".
func (in *invocation) strayFlag() string {
	if i := slices.IndexFunc(in.flags, func(flag string) bool { return slices.Contains(sweepFlags, flag) }); i >= 0 && !in.isSweep() {
		return in.flags[i]
	}
	return ""
}

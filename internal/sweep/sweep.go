// Package sweep runs a script for many sets of params, on this machine or on Slurm, and gathers a table of the results.
//
// All that lasts is in the sweep's folder, so any command can be killed and given again. A supervisor, which is this
// process or a task on a node, starts a child for each run and commits what it leaves. See docs/sweeps.md.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/sweep/values"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang"
)

// Options are the command line of a sweep.
type Options struct {
	Script, Out, Table string
	Pairs              []string
	// Limits are shared among the runs on this machine, but for the time. On Slurm they are the most for each run.
	Limits Limits
	// Jobs is the most runs at once, or 0 for as many as fit.
	Jobs int
	// Retry runs again what failed or reached a limit. Redo does so for good results whose script or inputs have changed.
	Retry, Redo bool

	Slurm, Detach bool
	PerTask       int
	Sbatch        []string

	// Stdout gets the summary, and Progress a line now and then.
	Stdout   io.Writer
	Progress func(line string)
}

// ErrIncomplete says that some run has no good result. The summary has said which.
var ErrIncomplete = errors.New("some runs did not end well")

// A row is a run, and what is known of it.
type row struct {
	name string
	ledger.Record
}

type sweep struct {
	Options
	runner
	params []string
	rows   []*row
	// kept is the number of results that were there already.
	kept int
	// tableDue is when the table is next worth writing.
	tableDue time.Time
}

// Run does a sweep, or what is missing of it.
func Run(ctx context.Context, o Options) error {
	s := &sweep{Options: o}
	runs, err := s.plan(ctx)
	if err != nil {
		return err
	}
	release, err := s.ledger.Claim()
	if err != nil {
		return err
	}
	defer release()
	c, err := s.joinCluster(ctx)
	if err != nil {
		return err
	}
	if err := s.review(ctx, c.forget); err != nil {
		return err
	}
	if err := s.ledger.List(runs); err != nil {
		return err
	}
	if err := s.writeTable(ctx); err != nil {
		return err
	}
	if o.Slurm {
		err = c.run(ctx)
	} else {
		err = s.runHere(ctx)
	}
	return s.conclude(ctx, err)
}

// plan reads the script and lists the runs. It writes nothing.
func (s *sweep) plan(ctx context.Context) (runs []ledger.Run, err error) {
	out, err := filepath.Abs(s.Out)
	if err != nil {
		return nil, err
	}
	s.ledger, s.Path = ledger.Ledger(out), s.Script
	if s.Home, err = os.Getwd(); err != nil {
		return nil, err
	}
	script, err := lang.Load(ctx, s.Script)
	if err != nil {
		return nil, err
	}
	declared, err := script.Params(ctx)
	if err != nil {
		return nil, err
	}
	s.Code = script.Code()
	s.params, runs, err = values.Runs(ctx, declared, s.Table, s.Pairs)
	for _, run := range runs {
		s.rows = append(s.rows, &row{run.Name(), ledger.Record{Params: run, Status: ledger.Waiting}})
	}
	return runs, err
}

func (s *sweep) with(status ledger.Status) (rows []*row) {
	for _, r := range s.rows {
		if r.Status == status {
			rows = append(rows, r)
		}
	}
	return rows
}

// take gives a row its record. The params stay in the order of this command.
func (r *row) take(record ledger.Record) {
	record.Params = r.Params
	r.Record = record
}

// collect reads the records of the runs that have got a folder.
func (s *sweep) collect() error {
	finished, err := s.ledger.Finished()
	if err != nil {
		return err
	}
	for _, r := range s.rows {
		if finished[r.name] && (r.Status == ledger.Waiting || r.Status == ledger.Lost) {
			record, err := s.ledger.Record(r.Params)
			if err != nil {
				return err
			}
			r.take(record)
		}
	}
	return nil
}

// tally words how many runs have each status.
func (s *sweep) tally() string {
	counts := map[ledger.Status]int{}
	for _, r := range s.rows {
		counts[r.Status]++
	}
	words := []string{fmt.Sprintf("%d of %s ok", counts[ledger.OK], prose.Count(len(s.rows), "run", "runs"))}
	for _, status := range []ledger.Status{ledger.Failed, ledger.Limit, ledger.Lost, ledger.Changed, ledger.Waiting} {
		if n := counts[status]; n > 0 {
			words = append(words, fmt.Sprint(n, " ", strings.Replace(string(status), "limit", "at a limit", 1)))
		}
	}
	return strings.Join(words, ", ")
}

// report shows the progress, and keeps the table fairly current. Writing it takes at most a twentieth of the time.
func (s *sweep) report(ctx context.Context, detail string) error {
	s.Progress(s.tally() + detail)
	if time.Now().Before(s.tableDue) {
		return nil
	}
	return s.writeTable(ctx)
}

// conclude writes the table and the summary, also after an interruption or another error.
func (s *sweep) conclude(ctx context.Context, stop error) error {
	ctx = context.WithoutCancel(ctx)
	err := s.collect()
	if stop == nil {
		for r, change := range s.changes(ctx) {
			if r.Status == ledger.OK {
				r.Status, r.Message, r.Results = ledger.Changed, change+" has changed during the sweep", nil
			}
		}
	}
	if err = cmp.Or(err, s.writeTable(ctx)); err != nil {
		return cmp.Or(stop, err)
	}
	s.advise(ctx, stop)
	earlier := ""
	if s.kept > 0 {
		earlier = fmt.Sprintf(" (%d from before)", s.kept)
	}
	_, err = fmt.Fprintf(s.Stdout, "%s%s: %s\n", s.tally(), earlier, filepath.Join(s.Out, ledger.TableFile))
	if ended := len(s.rows) - len(s.with(ledger.Waiting)); len(s.with(ledger.OK)) < ended {
		err = cmp.Or(err, ErrIncomplete)
	}
	return cmp.Or(stop, err)
}

// advise shows the first run of each kind of trouble, and what to do about it.
func (s *sweep) advise(ctx context.Context, stop error) {
	more := "with a longer --timeout, or fewer --jobs to share the memory"
	if s.Slurm {
		more = "with more time or memory"
	}
	for _, trouble := range []struct {
		status ledger.Status
		advice string
	}{
		{ledger.Failed, "mend the script or its input, or add --retry"},
		{ledger.Limit, "add --retry, " + more},
		{ledger.Lost, "the same command runs it again"},
		{ledger.Changed, "add --redo to run it again"},
	} {
		if rows := s.with(trouble.status); len(rows) > 0 {
			work.Note(ctx, "%v: %s\n      %s", rows[0].Params, rows[0].Message, trouble.advice)
		}
	}
	if noted := slices.DeleteFunc(s.with(ledger.OK), func(r *row) bool { return r.Message == "" }); len(noted) > 0 {
		work.Note(ctx, "%v: %s\n      %s in the table", noted[0].Params, noted[0].Message, prose.Count(len(noted), "good run has a message", "good runs have a message"))
	}
	if stop != nil && len(s.with(ledger.Waiting)) > 0 {
		work.Note(ctx, "the same command goes on from here")
	}
}

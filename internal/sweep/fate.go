package sweep

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/sweep/slurm"
)

// fate returns the record of a run whose task has ended without one. If a limit of Slurm's was the run's own doing, that is its result.
func (c *cluster) fate(cl *claim, run ledger.Run) (ledger.Record, error) {
	path, state := filepath.Join(cl.batch.folder, slurm.Log(cl.task)), c.task(cl).State
	log, missing := tail(path, 64<<10)
	record := ledger.Record{Params: run, Status: ledger.Lost, Script: ledger.Hash(cl.batch.Code), Message: slurm.LimitReached(state, string(log))}
	if record.Message == "" {
		record.Message = "Slurm ended its task" + strings.TrimSuffix(" as "+string(state), " as ")
		if missing == nil {
			record.Message += lastWords(string(log), run.Name())
		} else if state == "FAILED" {
			record.Message += ", and it left no log; every node must see " + string(c.ledger)
		}
		return record, nil
	}
	// The mark keeps a later command from giving the old limit to a run that is being tried again.
	mark := path + ".counted"
	if _, err := os.Stat(mark); err == nil || len(cl.batch.Tasks[cl.task]) > 1 {
		return record, nil
	}
	scratch, err := c.ledger.Begin()
	defer func() { _ = os.RemoveAll(scratch) }() // It is gone unless the commit failed.
	if err = cmp.Or(err, os.WriteFile(filepath.Join(scratch, ledger.StderrFile), log, 0o666)); err != nil {
		return record, err
	}
	record.Status = ledger.Limit
	if err := os.WriteFile(mark, nil, 0o666); err != nil {
		return record, err
	}
	return c.ledger.Commit(scratch, record)
}

// lastWords returns, after a colon, what a log says of a run, or else its last line.
func lastWords(log, name string) (words string) {
	for line := range strings.Lines(log) {
		if own, ok := strings.CutPrefix(line, name); ok {
			return strings.TrimSpace(own)
		}
		words = ": " + strings.TrimSpace(line)
	}
	return words
}

package sweep

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/sweep/slurm"
	"github.com/kuwari/kuwari/internal/work"
)

// A batch is one job array. It is written to a folder of its own before it is submitted, and its tasks
// start there. So the queue tells which jobs are a sweep's, even if the command died before it learnt their ids.
type batch struct {
	source
	Limits Limits         `json:"limits"`
	Tasks  [][]ledger.Run `json:"tasks"`

	folder string
}

const (
	batchPrefix   = "batch-"
	programPrefix = "program-"
	batchFile     = "batch.json"
	// jobScript holds no word of the user's. The program and the batch are its arguments, and the params are in the batch.
	jobScript = "#!/bin/sh\n#SBATCH --requeue\nexec \"$1\" " + TaskCommand + " \"$2\"\n"
)

func (b *batch) name() string { return filepath.Base(b.folder) }

// write makes the batch's folder, and returns the script to submit.
func (b *batch) write(l ledger.Ledger) (script string, err error) {
	b.folder = l.Hidden(batchPrefix + rand.Text())
	script = filepath.Join(b.folder, "job.sh")
	if err := os.Mkdir(b.folder, 0o777); err != nil {
		return "", err
	}
	if err := os.WriteFile(script, []byte(jobScript), 0o666); err != nil {
		return "", err
	}
	return script, ledger.WriteJSON(filepath.Join(b.folder, batchFile), b)
}

// readBatches returns those of earlier commands. One that was never written whole was never submitted, and has no tasks.
func readBatches(l ledger.Ledger) (batches []*batch, err error) {
	entries, err := os.ReadDir(l.Hidden())
	for _, entry := range entries {
		if b := (&batch{folder: l.Hidden(entry.Name())}); strings.HasPrefix(entry.Name(), batchPrefix) {
			if err := ledger.ReadJSON(filepath.Join(b.folder, batchFile), b); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
			batches = append(batches, b)
		}
	}
	return batches, err
}

// copyProgram puts this program in the sweep's folder, where the nodes can reach it and no upgrade replaces it.
func copyProgram(l ledger.Ledger) (path string, err error) {
	own, err := os.Executable()
	if err != nil {
		return "", err
	}
	file, err := os.Open(own)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // It was only read.
	path = l.Hidden(programPrefix+rand.Text(), "kuwari")
	if err := os.Mkdir(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	err = atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	})
	if err != nil {
		return "", err
	}
	return path, os.Chmod(path, 0o755)
}

// Task does one task of the batch in a folder, on a node that allows the process so much memory.
// It says in the log why a run is lost. A run that fails has a result, and is no error here.
func Task(ctx context.Context, folder string, allowed int64, log io.Writer) error {
	var b batch
	if err := ledger.ReadJSON(filepath.Join(folder, batchFile), &b); err != nil {
		return err
	}
	given := slurm.Allocated(os.Getenv)
	if given.Task >= len(b.Tasks) {
		return fmt.Errorf("%s has no task %d", folder, given.Task)
	}
	r := runner{b.source, ledger.Ledger(filepath.Dir(filepath.Dir(folder))), b.Limits.within(given, allowed, runtime.NumCPU())}
	var lost error
	for _, run := range b.Tasks[given.Task] {
		if _, err := r.ledger.Record(run); err == nil {
			continue // The task was requeued.
		}
		record, err := r.attempt(ctx, run)
		if err = cmp.Or(work.Err(ctx), err); err != nil {
			return err
		}
		if record.Status == ledger.Lost {
			fmt.Fprintf(log, "%s: %s\n", run.Name(), record.Message)
			lost = ErrIncomplete
		}
	}
	return lost
}

// within lowers some limits to a task's allocation, on a node of so many cores.
// As by default, a fifth of the memory is left over. Where Slurm does not share it out, it goes with the cores.
func (l Limits) within(given slurm.Allocation, allowed int64, cores int) Limits {
	memory := given.Memory / 5 * 4
	if memory == 0 {
		memory = allowed / int64(cores) * int64(min(given.CPUs, cores))
	}
	return Limits{lower(l.Threads, given.CPUs), lower(l.Memory, lower(allowed, memory)), l.Timeout}
}

// lower returns the lower of two limits, of which 0 is none.
func lower[N int | int64](a, b N) N { return min(cmp.Or(a, b), cmp.Or(b, a)) }

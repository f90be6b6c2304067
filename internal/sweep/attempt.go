package sweep

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/work"
)

// Limits are those of a run, or of all runs together. A zero sets none.
type Limits struct {
	Threads int           `json:"threads"`
	Memory  int64         `json:"memory"`
	Timeout time.Duration `json:"timeout"`
}

func (l Limits) flags() (flags []string) {
	if l.Threads > 0 {
		flags = append(flags, fmt.Sprint("--threads=", min(l.Threads, 1024)))
	}
	if l.Memory > 0 {
		flags = append(flags, fmt.Sprint("--max-memory=", max(l.Memory, 1e6)))
	}
	if l.Timeout > 0 {
		flags = append(flags, fmt.Sprint("--timeout=", l.Timeout))
	}
	return flags
}

// A runner makes attempts at the runs of one script, each in a process of its own.
type runner struct {
	source
	ledger ledger.Ledger
	limits Limits
}

// attempt runs a run, and keeps its result unless that is lost. An error is one that other runs would meet too.
func (r runner) attempt(ctx context.Context, run ledger.Run) (ledger.Record, error) {
	record := ledger.Record{Params: run, Status: ledger.Lost, Script: ledger.Hash(r.Code)}
	scratch, err := r.ledger.Begin()
	defer func() { _ = os.RemoveAll(scratch) }() // The next command removes what stays.
	q := request{r.source, run, filepath.Join(scratch, "run"), filepath.Join(scratch, "report")}
	if err == nil {
		err = r.supervise(ctx, q, &record)
	}
	if err == nil && record.Status == ledger.OK {
		var remark string
		record.Results, remark, err = readResults(filepath.Join(q.Folder, ledger.StdoutFile))
		record.Message = cmp.Or(remark, firstNote(q.Folder))
	}
	if err == nil && record.Status != ledger.Lost {
		record, err = r.ledger.Commit(q.Folder, record)
	}
	if err != nil {
		if cause, ok := errors.AsType[syscall.Errno](err); ok && isDiskFault(cause) {
			err = fmt.Errorf("cannot write in %s: %w", r.ledger, cause)
		}
		record.Status, record.Results, record.Message = ledger.Lost, nil, err.Error()
	}
	return record, err
}

// supervise runs the process of a request, and fills in how it ended.
func (r runner) supervise(ctx context.Context, q request, record *ledger.Record) error {
	program, err := os.Executable()
	if err = cmp.Or(err, os.Mkdir(q.Folder, 0o777)); err != nil {
		return err
	}
	stdout, stderr := openLog(filepath.Join(q.Folder, ledger.StdoutFile)), openLog(filepath.Join(q.Folder, ledger.StderrFile))
	cmd := exec.CommandContext(ctx, program, append(r.limits.flags(), RunCommand)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = r.Home, stdout, stderr
	cmd.Cancel = func() error {
		time.AfterFunc(time.Second, func() { _ = cmd.Process.Kill() }) // It may have ended by then.
		return cmd.Process.Signal(syscall.SIGTERM)
	}
	start := time.Now()
	stdin, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		_ = json.NewEncoder(stdin).Encode(q) // If the process has died, it leaves no report.
		_ = cmd.Wait()                       // The report and the logs tell more.
	}
	if err = cmp.Or(work.Err(ctx), err, stdout.close(), stderr.close()); err != nil {
		return err
	}
	end := readReport(q.Report, record)
	record.Seconds, record.Peak = time.Since(start).Round(time.Millisecond).Seconds(), cmp.Or(end.Peak, mem.PeakOf(cmd.ProcessState))
	record.Status, record.Message = cmp.Or(end.Status, ledger.Lost), end.Message
	switch {
	case end.Full:
		return errors.New(end.Message)
	case end.Status == "":
		record.Message = fmt.Sprintf("its process ended with %v%s", cmd.ProcessState, firstComplaint(stderr.path))
	}
	return nil
}

// A log is a file that remembers its first error.
type log struct {
	path string
	file *os.File
	err  error
}

func openLog(path string) *log {
	file, err := os.Create(path)
	return &log{path, file, err}
}

func (l *log) Write(p []byte) (n int, err error) {
	if l.err == nil {
		n, l.err = l.file.Write(p)
	}
	return n, l.err
}

func (l *log) close() error { return cmp.Or(l.err, l.file.Sync(), l.file.Close()) }

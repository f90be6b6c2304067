package sweep

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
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
		record.Results, record.Message, err = readResults(filepath.Join(q.Folder, ledger.StdoutFile))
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

// readReport adds the inputs to a record, and returns the last event, which has no status if the process did not reach its end.
func readReport(path string, record *ledger.Record) (end event) {
	data, _ := os.ReadFile(path) // Without a report, the run is lost.
	for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More() && end.Status == ""; {
		if end = (event{}); decoder.Decode(&end) != nil {
			return event{}
		}
		if end.Input != nil {
			record.Inputs = append(record.Inputs, *end.Input)
		}
	}
	return end
}

// firstComplaint returns the first line of a standard error that is no note, after a colon, or "".
func firstComplaint(path string) string {
	text, _ := tail(path, 1<<20) // It only adds to a message.
	for line := range strings.Lines(string(text)) {
		if !strings.HasPrefix(line, "note: ") {
			return ": " + strings.TrimSpace(line)
		}
	}
	return ""
}

// tail returns at most so many bytes from the end of a file.
func tail(path string, most int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // It was only read.
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.NewSectionReader(file, max(0, info.Size()-most), most))
}

// readResults returns the last line of an output that is not blank, if it is a JSON map. If it only looks like one, remark says why it is not.
func readResults(path string) (results json.RawMessage, remark string, err error) {
	const most = 16 << 20
	output, err := tail(path, most)
	text := bytes.TrimSpace(output)
	start := bytes.LastIndexByte(text, '\n') + 1
	switch line := bytes.TrimSpace(text[start:]); {
	case err != nil:
		return nil, "", err
	case start == 0 && len(output) == most:
		return nil, "its last line is too long for the table, which takes " + work.FormatBytes(most), nil
	case !bytes.HasPrefix(line, []byte("{")):
		return nil, "", nil
	default:
		if _, err := ledger.Fields(line); err != nil {
			return nil, fmt.Sprintf("its last line is no JSON map, since %v; print json(m)", err), nil
		}
		var compact bytes.Buffer // It is what a record gives back.
		err := json.Compact(&compact, line)
		return compact.Bytes(), "", err
	}
}

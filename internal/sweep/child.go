package sweep

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/internal/console"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/lang"
)

// The commands by which kuwari starts itself: for one run, and for one task of a job array.
const (
	RunCommand  = "sweep-run"
	TaskCommand = "sweep-task"
)

// A source is a script as it was when the sweep began, so that editing it does not reach runs that are queued.
type source struct {
	// Home is where the sweep was started, and Path is the script's from there.
	Home string `json:"home"`
	Path string `json:"path"`
	Code string `json:"code"`
}

// folder returns the script's, in full.
func (s source) folder() string {
	if filepath.IsAbs(s.Path) {
		return filepath.Dir(s.Path)
	}
	return filepath.Join(s.Home, filepath.Dir(s.Path))
}

// A request is what the process of a run reads from its standard input.
type request struct {
	source
	Run ledger.Run
	// Folder is for its files. Report is a file for its events.
	Folder, Report string
}

// An event is a line of a report: an input, or else the end.
type event struct {
	Input   *ledger.Input `json:",omitempty"`
	Status  ledger.Status `json:",omitempty"`
	Message string        `json:",omitempty"`
	Peak    int64         `json:",omitempty"`
	// Full says that the disk took no more.
	Full bool `json:",omitempty"`
}

// A Child is the process of one run.
type Child struct {
	request
	mu      sync.Mutex
	report  *os.File
	besides []string
	seen    map[string]string // the size and the time of each input
}

// NewChild reads a request. The process ends if its parent does, which closes the stream.
func NewChild(stdin io.Reader) (c *Child, err error) {
	c = &Child{seen: map[string]string{}}
	if err := json.NewDecoder(stdin).Decode(&c.request); err != nil {
		return nil, fmt.Errorf("%s is for kuwari sweep alone: %w", RunCommand, err)
	}
	go func() {
		_, _ = io.Copy(io.Discard, stdin) // However it ends, nobody is left to take the result.
		atomicfile.Abandon()
		os.Exit(2)
	}()
	c.report, err = os.Create(c.Report)
	return c, err
}

// Run runs the script.
func (c *Child) Run(ctx context.Context, stdout io.Writer) error {
	script, err := lang.ParseFile(ctx, c.Path, c.Code)
	if err != nil {
		return err
	}
	params := map[string]string{}
	for _, p := range c.request.Run {
		params[p.Name] = p.Value
	}
	files := &access.Run{Folder: c.Folder, Beside: c.beside, Depends: func(path string) error { return c.depend(ctx, path) }}
	return script.Run(access.InRun(ctx, files), lang.Options{Stdout: stdout, Params: params})
}

func (c *Child) beside(path string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !slices.Contains(c.besides, path) {
		c.besides = append(c.besides, path)
	}
}

// depend reports an input before it is read. If it changes in between, the result passes for out of date, and never the other way round.
func (c *Child) depend(ctx context.Context, path string) error {
	stamp := "absent"
	if info, err := os.Stat(path); err == nil {
		stamp = fmt.Sprint(info.Size(), info.ModTime())
	}
	c.mu.Lock()
	known := c.seen[path] == stamp
	c.seen[path] = stamp
	c.mu.Unlock()
	if known {
		return nil
	}
	content, err := ledger.Content(ctx, path)
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	input := &ledger.Input{Path: path, Content: content}
	// A path leads to the files of a folder, and to those that differ from it only in their extension.
	leads := func(from string) bool {
		return filepath.IsAbs(from) && strings.HasPrefix(path, strings.TrimSuffix(from, filepath.Ext(from)))
	}
	if slices.ContainsFunc(c.besides, leads) && !slices.ContainsFunc(c.request.Run, func(p ledger.Param) bool { return leads(p.Value) }) {
		if relative, err := filepath.Rel(c.folder(), path); err == nil {
			input.Path, input.Beside = filepath.ToSlash(relative), true
		}
	}
	return json.NewEncoder(c.report).Encode(event{Input: input})
}

// End reports how the run ended, and returns its error.
func (c *Child) End(err error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	end := event{Status: ledger.OK, Peak: mem.Peak(), Full: isDiskFault(err)}
	if err != nil {
		end.Status = ledger.Failed
		end.Message, _, _ = strings.Cut(strings.ReplaceAll(err.Error(), c.Folder+string(filepath.Separator), ""), "\n")
	}
	switch {
	case end.Full || errors.Is(err, console.ErrInterrupted):
		end.Status = ledger.Lost
	case errors.Is(err, lang.ErrLimit):
		end.Status = ledger.Limit
	}
	return cmp.Or(err, json.NewEncoder(c.report).Encode(end))
}

// isDiskFault reports whether an error is the disk's, and so says nothing of the script.
func isDiskFault(err error) bool {
	// Windows has ERROR_HANDLE_DISK_FULL and ERROR_DISK_FULL.
	faults := []syscall.Errno{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG, syscall.EIO, syscall.ESTALE}
	if filepath.Separator == '\\' {
		faults = []syscall.Errno{39, 112}
	}
	errno, ok := errors.AsType[syscall.Errno](err)
	return ok && slices.Contains(faults, errno)
}

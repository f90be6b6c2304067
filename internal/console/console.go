// Package console runs work for a user at a terminal or in a pipeline: under
// limits on time and memory, stopped by signals, with notes and progress on
// standard error.
package console

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/kuwari/kuwari/internal/work"
)

// Settings are the user's choices. The zero value sets no limits and uses every core.
type Settings struct {
	MaxMemory int64
	Timeout   time.Duration
	Threads   int
	Quiet     bool
}

// A Console shares the process's standard output and error between results,
// notes and a progress line.
type Console struct {
	// Stuck, if set, ends the process when work goes on after it
	// was told to stop, as a read from a silent pipe would, or runs far past the
	// memory limit. It is called on another goroutine, says the last words and calls [Exit].
	Stuck func(cause error)

	settings Settings
	terminal bool // standard error is one

	// The progress has its own lock, so that reporting never waits for output.
	progressMu sync.Mutex
	progress   work.Progress
	status     string    // stands in for it, unless it is empty
	logged     time.Time // when a status last went to a log, or the first came

	screenMu sync.Mutex
	shown    bool // the progress line is on the screen
}

// Open returns a console.
func Open(settings Settings) *Console {
	return &Console{settings: settings, terminal: term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"}
}

// Stdout returns standard output, which clears the progress line before it is written to.
func (c *Console) Stdout() io.Writer { return stream{c, os.Stdout} }

// Stderr is [Console.Stdout] for standard error.
func (c *Console) Stderr() io.Writer { return stream{c, os.Stderr} }

// Do runs body under the limits, which travel in its context, and writes its notes to notes.
func (c *Console) Do(ctx context.Context, notes io.Writer, body func(context.Context) error) error {
	done := make(chan struct{})
	limits := work.Limits{Memory: c.settings.MaxMemory, Threads: c.settings.Threads}
	if !c.settings.Quiet {
		var mu sync.Mutex
		limits.Note = func(note string) {
			mu.Lock()
			defer mu.Unlock()
			select {
			case <-done: // It comes from a step that nobody waits for.
			default:
				fmt.Fprintln(notes, "note:", note)
			}
		}
		if c.terminal {
			limits.Progress = c.setProgress
		}
	}
	ctx, cancel := context.WithCancelCause(work.With(ctx, limits))
	defer cancel(nil)
	if timeout := c.settings.Timeout; timeout > 0 {
		timer := time.AfterFunc(timeout, func() { cancel(work.Limitf("the time limit of %s was reached", timeout)) })
		defer timer.Stop()
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	c.limitHeap()
	c.setProgress(work.Progress{})

	var watchers sync.WaitGroup
	watchers.Go(func() { c.watch(ctx, cancel, done) })
	if limits.Memory > 0 {
		watchers.Go(func() { c.watchMemory(ctx, cancel, done) })
	}
	if limits.Progress != nil {
		watchers.Go(func() { c.showProgress(done) })
	}
	defer watchers.Wait()
	defer close(done)
	return body(ctx)
}

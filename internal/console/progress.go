package console

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/mattn/go-runewidth"
	"golang.org/x/term"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

const clearLine = "\r\x1b[K"

type stream struct {
	console *Console
	to      io.Writer
}

func (s stream) Write(p []byte) (int, error) {
	s.console.screenMu.Lock()
	defer s.console.screenMu.Unlock()
	s.console.hide()
	if s.to == os.Stderr {
		return writeStderr(p)
	}
	return s.to.Write(p)
}

// hide clears the progress line. The caller holds screenMu.
func (c *Console) hide() {
	if c.shown {
		fmt.Fprint(os.Stderr, clearLine)
		c.shown = false
	}
}

func (c *Console) setProgress(p work.Progress) {
	c.progressMu.Lock()
	c.progress = p
	c.progressMu.Unlock()
}

// Status reports progress that other processes make. On a terminal it is the progress line. A log gets it now and then, if it is new.
func (c *Console) Status(line string) {
	const pause = 10 * time.Second
	c.progressMu.Lock()
	if c.logged.IsZero() {
		c.logged = time.Now()
	}
	due := !c.terminal && !c.settings.Quiet && line != c.status && time.Since(c.logged) >= pause
	if due {
		c.logged = time.Now()
	}
	if due || c.terminal {
		c.status = line
	}
	c.progressMu.Unlock()
	if due {
		fmt.Fprintln(c.Stderr(), line)
	}
}

// showProgress keeps the line current from the first second on, and clears it when done.
func (c *Console) showProgress(done <-chan struct{}) {
	start := time.Now()
	for wait := time.Second; ; wait = 200 * time.Millisecond {
		select {
		case <-done:
			c.screenMu.Lock()
			c.hide()
			c.screenMu.Unlock()
			return
		case <-time.After(wait):
		}
		c.progressMu.Lock()
		line := progressLine(c.progress, mem.Used(), time.Since(start))
		if c.status != "" {
			line = fmt.Sprintf("%s, %s", c.status, time.Since(start).Truncate(time.Second))
		}
		c.progressMu.Unlock()
		// A line that wrapped could not be cleared.
		if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && columns > 1 {
			line = runewidth.Truncate(line, columns-1, "")
		}
		c.screenMu.Lock()
		fmt.Fprint(os.Stderr, clearLine+line)
		c.shown = true
		c.screenMu.Unlock()
	}
}

func progressLine(p work.Progress, memory int64, elapsed time.Duration) string {
	if p.Task == "" || p.Total > 0 && p.Done >= p.Total {
		p = work.Progress{Task: "running"}
	}
	line := p.Task + ": "
	if p.Total > 0 {
		line += fmt.Sprintf("%s %d of %d, ", p.Unit, p.Done, p.Total)
	} else if p.Done > 0 {
		line += fmt.Sprintf("%s %d, ", p.Unit, p.Done)
	}
	if p.Detail != "" {
		line += p.Detail + ", "
	}
	if p.Width > 0 {
		line += fmt.Sprintf("width %d, ", p.Width)
	}
	return fmt.Sprintf("%s%s, %s", line, work.FormatBytes(memory), elapsed.Truncate(time.Second))
}

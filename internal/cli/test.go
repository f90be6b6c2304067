package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/kuwari/kuwari/internal/console"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang"
)

// errTestsFailed needs no message: the summary has said it.
var errTestsFailed = errors.New("tests failed")

// An outcome is how one script of a test run went.
type outcome struct {
	path    string
	elapsed time.Duration
	output  string
	err     error
}

// A suite is one run of kuwari test.
type suite struct {
	console  *console.Console
	junit    string
	outcomes []outcome
}

func (in *invocation) test(paths []string) error {
	if len(paths) == 0 {
		return errors.New("test needs a script or a folder: kuwari test PATH")
	}
	files, err := findScripts(paths)
	if errors.Is(err, fs.ErrNotExist) && strings.Contains(err.Error(), "=") {
		return fmt.Errorf("%w; test sets no params, and run does", err)
	} else if err != nil {
		return err
	}
	s := &suite{console: console.Open(in.settings), junit: in.junit}
	defer s.console.Close()
	for i, file := range files {
		o := s.run(file, files[i+1:])
		if errors.Is(o.err, console.ErrInterrupted) {
			return cmp.Or(s.sumUp(), o.err)
		}
		s.record(o)
	}
	return s.verdict()
}

func (s *suite) record(o outcome) {
	s.outcomes = append(s.outcomes, o)
	if o.err == nil {
		fmt.Printf("ok    %s (%.2fs)\n", o.path, o.elapsed.Seconds())
		return
	}
	details := strings.ReplaceAll(o.output+o.err.Error(), "\n", "\n      ")
	fmt.Printf("FAIL  %s (%.2fs)\n      %s\n", o.path, o.elapsed.Seconds(), details)
}

func (s *suite) failed() (n int) {
	for _, o := range s.outcomes {
		if o.err != nil {
			n++
		}
	}
	return n
}

// sumUp writes the last line and the report.
func (s *suite) sumUp() error {
	err := show(fmt.Sprintf("%d passed, %d failed\n", len(s.outcomes)-s.failed(), s.failed()))
	if err != nil || s.junit == "" {
		return err
	}
	return writeJUnit(s.junit, s.outcomes)
}

func (s *suite) verdict() error {
	if err := s.sumUp(); err != nil || s.failed() == 0 {
		return err
	}
	return errTestsFailed
}

// run runs one script. If that cannot be stopped, it ends the process, and the later ones fail unrun.
func (s *suite) run(path string, later []string) outcome {
	start := time.Now()
	var (
		output tail
		room   emptyFolder
	)
	s.console.Stuck = func(cause error) int {
		if home := room.abandon(); s.junit != "" && !filepath.IsAbs(s.junit) {
			s.junit = filepath.Join(home, s.junit)
		}
		if errors.Is(cause, console.ErrInterrupted) {
			return report(os.Stderr, cmp.Or(s.sumUp(), cause))
		}
		s.record(outcome{path, time.Since(start), output.String(), cause})
		for _, file := range later {
			s.record(outcome{path: file, err: fmt.Errorf("not run, since %s could not be stopped", path)})
		}
		return report(os.Stderr, s.verdict())
	}
	err := s.console.Do(context.Background(), &output, func(ctx context.Context) error {
		script, err := load(ctx, path)
		if err == nil {
			err = room.enter()
		}
		if err != nil {
			return err
		}
		if err = script.Run(ctx, lang.Options{Stdout: &output}); errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%w\nnote: a test runs in an empty folder, and here(\"x\") is the path of x beside its script", err)
		}
		return err
	})
	o := outcome{path, time.Since(start), output.String(), errors.Join(err, room.leave())}
	work.Reclaim() // One script's diagrams must not count against the next.
	return o
}

// An emptyFolder is a working directory for one script.
type emptyFolder struct {
	mu        sync.Mutex
	home, dir string
}

func (f *emptyFolder) enter() (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.home, err = os.Getwd(); err != nil {
		return err
	}
	if f.dir, err = os.MkdirTemp("", "kuwari-test-"); err != nil {
		return err
	}
	return os.Chdir(f.dir)
}

// leave goes back and removes the folder, if it was made.
func (f *emptyFolder) leave() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.dir == "" {
		return nil
	}
	return errors.Join(os.Chdir(f.home), os.RemoveAll(f.dir))
}

// abandon removes the folder without leaving it, so that a script that still runs writes nowhere else.
// It returns the earlier working directory, or "" if that was not left.
func (f *emptyFolder) abandon() (home string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	_ = os.RemoveAll(f.dir) // Windows keeps a working directory.
	return f.home
}

// A tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	kept []byte
	cut  bool
}

func (t *tail) Write(p []byte) (int, error) {
	const most = 32 << 10
	t.mu.Lock()
	defer t.mu.Unlock()
	t.kept = append(t.kept, p[max(0, len(p)-most-1):]...)
	if len(t.kept) > most {
		t.kept, t.cut = t.kept[len(t.kept)-most:], true
	}
	return len(p), nil
}

func (t *tail) String() string {
	if t.cut {
		return "..." + strings.ToValidUTF8(string(t.kept), "")
	}
	return string(t.kept)
}

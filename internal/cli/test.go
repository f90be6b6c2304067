package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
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

func (in *invocation) test(paths []string) error {
	if len(paths) == 0 {
		return errors.New("test needs a script or a folder: kuwari test PATH")
	}
	files, err := findScripts(paths)
	if err != nil {
		return err
	}
	c := console.Open(in.settings)
	defer c.Close()
	var outcomes []outcome
	var stop error
	failed := 0
	for _, file := range files {
		o := testScript(c, file)
		if errors.Is(o.err, console.ErrInterrupted) {
			stop = o.err
			break
		}
		outcomes = append(outcomes, o)
		if o.err == nil {
			fmt.Printf("ok    %s (%.2fs)\n", o.path, o.elapsed.Seconds())
			continue
		}
		failed, stop = failed+1, errTestsFailed
		details := strings.ReplaceAll(o.output+o.err.Error(), "\n", "\n      ")
		fmt.Printf("FAIL  %s (%.2fs)\n      %s\n", o.path, o.elapsed.Seconds(), details)
	}
	if err := show(fmt.Sprintf("%d passed, %d failed\n", len(outcomes)-failed, failed)); err != nil {
		return err
	}
	if in.junit != "" {
		if err := writeJUnit(in.junit, outcomes); err != nil {
			return err
		}
	}
	return stop
}

// findScripts returns each path that is a file, and the .kw files under each
// that is a folder, outside hidden folders. A folder without any is an error.
func findScripts(paths []string) (files []string, err error) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == "-" || err == nil && !info.IsDir() {
			files = append(files, path)
			continue
		} else if err != nil {
			return nil, cannot("read", err)
		}
		before := len(files)
		// The separator makes the walk follow a link that is named directly.
		root := path + string(filepath.Separator)
		err = filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.IsDir() && name != root && strings.HasPrefix(entry.Name(), "."):
				return fs.SkipDir
			case !entry.IsDir() && filepath.Ext(name) == ".kw":
				files = append(files, name)
			}
			return nil
		})
		if err != nil {
			return nil, cannot("read", err)
		}
		if len(files) == before {
			return nil, fmt.Errorf("there is no .kw file in %s", path)
		}
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(files, func(file string) bool {
		file = filepath.Clean(file)
		repeated := seen[file]
		seen[file] = true
		return repeated
	}), nil
}

func testScript(c *console.Console, path string) outcome {
	start := time.Now()
	var output tail
	script, err := load(path)
	if err == nil {
		err = inEmptyFolder(func() error {
			return c.Do(context.Background(), &output, func(ctx context.Context) error {
				return script.Run(ctx, lang.Options{Stdout: &output})
			})
		})
	}
	elapsed := time.Since(start)
	work.Reclaim() // One script's diagrams must not count against the next.
	return outcome{path, elapsed, output.String(), err}
}

func inEmptyFolder(body func() error) (err error) {
	home, err := os.Getwd()
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "kuwari-test-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.Chdir(home), os.RemoveAll(dir)) }()
	if err := os.Chdir(dir); err != nil {
		return err
	}
	return body()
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

// Package acceptance_test tries the language and its built-ins as a user does, by whole scripts.
package acceptance_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/testkit/command"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang"
)

// The scripts in ../shared/acceptance that must pass. Most of them read real maps.
var (
	sharedScripts     = []string{"language.kw", "evacuation.kw", "algebra.kw", "partitions.kw", "files.kw", "samplers.kw", "plane.kw", "families.kw", "districts.kw", "faults/*.kw"}
	slowSharedScripts = []string{"city.kw", "sketch.kw"}
)

func TestSharedScripts(t *testing.T) {
	dir := testkit.Shared(t, "acceptance")
	for _, pattern := range slices.Concat(sharedScripts, slowSharedScripts) {
		t.Run(strings.TrimSuffix(pattern, "/*.kw"), func(t *testing.T) {
			if slices.Contains(slowSharedScripts, pattern) {
				testkit.Slow(t)
			}
			passAll(t, filepath.Join(dir, pattern))
		})
	}
}

// These need nothing from outside the repository.
func TestOwnScripts(t *testing.T) { passAll(t, "testdata/*.kw") }

// Each of these once gave a wrong answer or a needless refusal.
func TestMendedFaults(t *testing.T) { passAll(t, "testdata/faults/*.kw") }

// passAll runs each script that matches a pattern in an empty folder.
func passAll(t *testing.T, pattern string) {
	t.Helper()
	paths := brute.Must(filepath.Glob(brute.Must(filepath.Abs(pattern))))
	if len(paths) == 0 {
		t.Fatalf("no script matches %s", pattern)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			defer work.Reclaim()
			t.Chdir(t.TempDir())
			script, err := lang.Load(t.Context(), path)
			if err == nil {
				err = script.Run(t.Context(), lang.Options{Stdout: io.Discard})
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

// eval runs code in a folder, and reports as kuwari eval does: notes and the
// error go to Stderr, and the status is 1 for an assertion, 3 for a limit and 2 otherwise.
func eval(t *testing.T, dir, code string) command.Result {
	t.Helper()
	t.Chdir(dir)
	var (
		stdout, stderr strings.Builder
		mu             sync.Mutex
	)
	say := func(text string) {
		mu.Lock()
		defer mu.Unlock()
		fmt.Fprintln(&stderr, text)
	}
	// The limits only end a case that has gone wrong.
	ctx, cancel := context.WithTimeout(work.With(t.Context(), work.Limits{Memory: 4 << 30, Note: say}), time.Minute)
	defer cancel()
	script, err := lang.Read(ctx, "<eval>", strings.NewReader(code))
	if err == nil {
		err = script.Run(ctx, lang.Options{Stdout: &stdout, PrintLast: true})
	}
	status := 0
	switch {
	case errors.Is(err, lang.ErrLimit):
		status = 3
	case errors.Is(err, lang.ErrAssertion):
		status = 1
	case err != nil:
		status = 2
	}
	if err != nil {
		say(err.Error())
	}
	return command.Result{Status: status, Stdout: stdout.String(), Stderr: stderr.String()}
}

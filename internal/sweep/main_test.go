package sweep_test

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/kuwari/kuwari/cli"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/testkit/command"
)

// TestMain makes the test binary the kuwari command too.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"kuwari": func() { cli.Main(os.Args[1:], nil) }})
}

// counting saves a file and prints a result. The run whose n is stall then goes on until the file gate has a second edge.
const counting = `param n = 2
param stall = 0
param word = ""
assert n != 13, "unlucky"
found = count(paths(grid(n, n), 0, n * n - 1))
save([{"found": found}], "found.csv")
while_shut = 0
if n == stall {
    for i in range(10 ** 9) {
        if len(edges(load("gate"))) > 1 { break }
        while_shut = count(paths(grid(6, 6), 0, 35))
    }
}
print("a line before")
print(json({"found": found, "said": word}))
`

// A place is a folder in which a user gives commands, with some more variables in the environment.
type place struct {
	t   *testing.T
	dir string
	env []string
}

func newPlace(t *testing.T, files map[string]string) place {
	t.Parallel()
	p := place{t: t, dir: command.Folder(t, files)}
	p.write("count.kw", counting)
	p.write("gate", "a b\n")
	return p
}

func (p place) path(name string) string { return filepath.Join(p.dir, name) }

// write replaces a file in one step, since runs may be reading it.
func (p place) write(name, text string) {
	p.t.Helper()
	if err := os.WriteFile(p.path(name+".new"), []byte(text), 0o755); err != nil {
		p.t.Fatal(err)
	}
	if err := os.Rename(p.path(name+".new"), p.path(name)); err != nil {
		p.t.Fatal(err)
	}
}

func (p place) command(args ...string) *exec.Cmd {
	cmd := command.New(p.t, p.dir, args...)
	cmd.Env = append(cmd.Env, p.env...)
	return cmd
}

func (p place) run(args ...string) command.Result {
	p.t.Helper()
	return command.Finish(p.t, p.command(args...))
}

// sweep runs kuwari sweep into the folder out. The line is split at blanks, and more follows it.
func (p place) sweep(line string, more ...string) command.Result {
	p.t.Helper()
	return p.run(slices.Concat([]string{"sweep", "--out", "out"}, strings.Fields(line), more)...)
}

// start is sweep in the background. The function that it returns waits for the end.
func (p place) start(line string) (*os.Process, func() command.Result) {
	p.t.Helper()
	var stdout, stderr strings.Builder
	cmd := p.command(append([]string{"sweep", "--out", "out"}, strings.Fields(line)...)...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Start(); err != nil {
		p.t.Fatal(err)
	}
	return cmd.Process, func() command.Result {
		defer time.AfterFunc(patience, func() { _ = cmd.Process.Kill() }).Stop()
		_ = cmd.Wait()
		return command.Result{Status: cmd.ProcessState.ExitCode(), Stdout: stdout.String(), Stderr: stderr.String()}
	}
}

func (p place) glob(pattern string) []string { return brute.Must(filepath.Glob(p.path(pattern))) }

// patience only keeps a broken test from hanging.
const patience = 3 * time.Minute

// until waits for a condition.
func (p place) until(what string, holds func() bool) {
	p.t.Helper()
	for start := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > patience {
			p.t.Fatalf("it never came to pass that %s", what)
		}
	}
}

// untilStalled waits until so many runs have finished, and one more has saved its file and goes on.
func (p place) untilStalled(finished int) {
	p.t.Helper()
	p.until("a run stalls", func() bool {
		return len(p.glob("out/runs/*")) == finished && len(p.glob("out/.sweep/attempts/*/run/found.csv")) > 0
	})
}

// column returns some columns of the table, with a blank between two cells and a semicolon between two rows.
func (p place) column(headings ...string) string {
	p.t.Helper()
	table := brute.Must(csv.NewReader(strings.NewReader(string(brute.Must(os.ReadFile(p.path("out/results.csv")))))).ReadAll())
	var rows []string
	for _, row := range table[1:] {
		var cells []string
		for _, heading := range headings {
			at := slices.Index(table[0], heading)
			if at < 0 {
				p.t.Fatalf("the table has no %s, but %q", heading, table[0])
			}
			cells = append(cells, row[at])
		}
		rows = append(rows, strings.TrimSpace(strings.Join(cells, " ")))
	}
	return strings.Join(rows, "; ")
}

func (p place) expect(want string, headings ...string) {
	p.t.Helper()
	if got := p.column(headings...); got != want {
		p.t.Errorf("the table has %q under %v, want %q", got, headings, want)
	}
}

// awkward is values that a shell, a path, Slurm or a spreadsheet would act on, and what the table must show of them.
const (
	awkward      = `word=$(touch pwned);'x',../../up,=1+1,"a,\"b\"\n#SBATCH -n 9",%a 避難,--help`
	awkwardCells = "$(touch pwned);'x'; ../../up; '=1+1; a,\"b\"\n#SBATCH -n 9; %a 避難; '--help"
)

// pooling saves a sketch and prints a histogram, and pooled joins those of a sweep.
const (
	pooling = `param seed = 0
save(sketch(paths(grid(7, 7), 0, 48), width=8, runs=5, seed=seed), "s.kwd")
start = plan(grid(4, 4), [floor(v / 8) for v in range(16)])
print(json({"cuts": histogram(recom(start, steps=50, tolerance=0.25, seed=seed), "cut_edges")}))
`
	pooled = `runs = sweep_runs("out")
assert pool(runs, "s.kwd") == estimate([sketch(paths(grid(7, 7), 0, 48), width=8, runs=5, seed=i) for i in range(1, 7)])
start = plan(grid(4, 4), [floor(v / 8) for v in range(16)])
cuts = [cut_edges(p) for i in range(1, 7) for p in recom(start, steps=50, tolerance=0.25, seed=i)]
assert pool(runs, "cuts") == {c: len([d for d in cuts if d == c]) for c in cuts}
`
)

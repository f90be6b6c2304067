package sweep_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/testkit/command"
)

// children returns the processes of the runs that work in the place, with their arguments.
func (p place) children() map[int]string {
	found := map[int]string{}
	for _, folder := range brute.Must(filepath.Glob("/proc/[0-9]*")) {
		args, _ := os.ReadFile(folder + "/cmdline")
		if dir, _ := os.Readlink(folder + "/cwd"); dir == p.dir && strings.HasSuffix(string(args), "sweep-run\x00") {
			found[brute.Must(strconv.Atoi(filepath.Base(folder)))] = strings.ReplaceAll(string(args), "\x00", " ")
		}
	}
	return found
}

func TestAStoppedSweepLeavesNoHalfResult(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			p := newPlace(t, nil)
			const line = "count.kw n=2..4 stall=3 --jobs 1"
			process, wait := p.start(line)
			p.untilStalled(1)
			_ = process.Signal(signal)
			if r := wait(); signal == syscall.SIGINT {
				r.Expect(t, -1, "1 of 3 runs ok, 2 waiting", "the same command goes on")
				p.expect("ok; waiting; waiting", "status")
			}
			p.until("the run ends too", func() bool { return len(p.children()) == 0 })
			p.write("gate", "a b\nb c\n")
			p.sweep(line).Expect(t, 0, `3 of 3 runs ok \(1 from before\)`, "")
			p.expect("2; 12; 184", "found")
			if litter := p.glob("out/.sweep/*/*"); len(litter) > 0 {
				t.Errorf("there is still %v", litter)
			}
		})
	}
}

func TestAKilledRunIsLostAndRunsAgain(t *testing.T) {
	p := newPlace(t, nil)
	const line = "count.kw n=2,3 stall=3 --threads 6 --max-memory 2G"
	_, wait := p.start(line)
	p.untilStalled(1)
	for pid, args := range p.children() {
		if !strings.Contains(args, "--threads=3 --max-memory=1073741824") {
			t.Errorf("one of two runs has %s", args)
		}
		_ = syscall.Kill(pid, syscall.SIGKILL)
	}
	wait().Expect(t, 1, "1 lost", "signal: killed")
	p.expect("ok 2; lost", "status", "found")
	p.write("gate", "a b\nb c\n")
	p.sweep(line).Expect(t, 0, "1 from before", "")
}

// A limit on the size of files stands for a full disk.
func TestAFullDiskLeavesNoHalfResult(t *testing.T) {
	for name, filler := range map[string]string{"a file": `save(grid(n, n), "grid.json")`, "the output": `print(edges(grid(n, n)))`} {
		t.Run(name, func(t *testing.T) {
			p := newPlace(t, map[string]string{"big.kw": "param n = 0\n" + filler + "\nprint(json({\"done\": n}))"})
			cmd := exec.Command("sh", "-c", "ulimit -f 16; exec kuwari sweep big.kw n=2,99,3 --jobs 1 --out out")
			cmd.Dir = p.dir
			command.Finish(t, cmd).Expect(t, 2, "1 of 3 runs ok, 1 lost, 1 waiting", "file too large")
			if runs := p.glob("out/runs/*"); len(runs) != 1 {
				t.Errorf("there are %v", runs)
			}
			p.sweep("big.kw n=2,99,3").Expect(t, 0, "1 from before", "")
			p.expect("2; 99; 3", "done")
		})
	}
}

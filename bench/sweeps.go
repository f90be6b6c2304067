package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// sweeps times runs that do nothing, so all that they take is overhead. With -slurm, the temporary folder must be one that the nodes see.
func (b *bench) sweeps() error {
	script := filepath.Join(b.scratch, "idle.kw")
	if err := os.WriteFile(script, []byte("param n = 0\nprint(json({\"square\": n * n}))\n"), 0o666); err != nil {
		return err
	}
	heading("way", "runs", "time for each run", "peak of the command")
	show := func(way string, runs int, r result) {
		if r.err != nil {
			row(way, strconv.Itoa(runs), r.String(), "")
			return
		}
		row(way, strconv.Itoa(runs), fmt.Sprintf("%.3g ms", 1000*r.elapsed.Seconds()/float64(runs)), fmt.Sprintf("%d MB", r.peak/1e6))
	}
	show("kuwari run", 1, b.measure([]string{b.kuwari, "run", script})[0])
	for _, c := range []struct {
		way, out string
		runs     int
		flags    []string
	}{
		{"on this machine", "here", 2000, nil},
		{"the same again, with nothing to do", "here", 2000, nil},
		{"on Slurm, a task for each", "tasks", 40, []string{"--slurm"}},
		{"the same, as many at once as fit", "all", 400, []string{"--slurm", "--jobs=400"}},
		{"on Slurm, 100 for each task", "packed", 1000, []string{"--slurm", "--per-task=100"}},
	} {
		if c.flags == nil || b.slurm {
			show(c.way, c.runs, b.once(slices.Concat([]string{b.kuwari, "sweep", script, fmt.Sprint("n=1..", c.runs), "--jobs=1", "--out", filepath.Join(b.scratch, c.out)}, c.flags)))
		}
	}
	return nil
}

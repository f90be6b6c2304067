package main

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/kuwari/kuwari/internal/mem"
)

// A result is what running a command gave.
type result struct {
	output  string
	log     string // standard error
	elapsed time.Duration
	cpu     time.Duration
	peak    int64 // resident bytes, or 0 where the system does not say
	err     error
}

func (b *bench) once(command []string) result {
	ctx, cancel := context.WithTimeout(context.Background(), b.timeout)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	r := result{output: strings.TrimSpace(stdout.String()), log: stderr.String(), elapsed: time.Since(start)}
	if cmd.ProcessState != nil {
		r.peak, r.cpu = mem.PeakOf(cmd.ProcessState), cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()
	}
	if ctx.Err() != nil {
		r.err = fmt.Errorf("no answer in %v", b.timeout)
	} else if err != nil {
		line, _, _ := strings.Cut(strings.TrimSpace(stderr.String()), "\n")
		r.err = fmt.Errorf("%w: %s", err, line)
	}
	return r
}

// measure runs the commands in turn, again and again, so that all meet the
// same machine. Each result has the median time, the least CPU time and the highest peak.
func (b *bench) measure(commands ...[]string) []result {
	results, times := make([]result, len(commands)), make([][]time.Duration, len(commands))
	for range b.runs {
		for i, command := range commands {
			if results[i].err == nil {
				r := b.once(command)
				times[i], r.peak = append(times[i], r.elapsed), max(r.peak, results[i].peak)
				if len(times[i]) > 1 {
					r.cpu = min(r.cpu, results[i].cpu)
				}
				slices.Sort(times[i])
				results[i] = r
				results[i].elapsed = times[i][len(times[i])/2]
			}
		}
	}
	return results
}

// eval returns the command that runs some code.
func (b *bench) eval(code string, flags ...string) []string {
	return slices.Concat([]string{b.kuwari, "--quiet"}, flags, []string{"eval", code})
}

// String gives the time and the memory.
func (r result) String() string {
	if r.err != nil {
		return fmt.Sprintf("stopped after %.1f s: %v", r.elapsed.Seconds(), r.err)
	}
	return fmt.Sprintf("%.2f s, %d MB", r.elapsed.Seconds(), r.peak/1e6)
}

func row(cells ...string) { fmt.Println("|", strings.Join(cells, " | "), "|") }

func heading(cells ...string) {
	row(cells...)
	row(slices.Repeat([]string{"---"}, len(cells))...)
}

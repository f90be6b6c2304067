// Package slurm submits, lists and cancels job arrays through Slurm's own commands.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kuwari/kuwari/internal/work"
)

// unwanted are the starts of the variables that Slurm's commands do not get. Some would hide jobs, or make a command
// wait. The others describe an allocation that this process may be in, and a task would take them for its own.
var unwanted = []string{"SQUEUE_", "SCANCEL_", "SBATCH_ARRAY_INX=", "SBATCH_WAIT=", "SLURM_ARRAY_", "SLURM_CPUS_", "SLURM_MEM_"}

// call runs one of Slurm's commands, and returns what it prints.
func call(ctx context.Context, name string, args ...string) (stdout, stderr string, err error) {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(pair string) bool {
		return slices.ContainsFunc(unwanted, func(start string) bool { return strings.HasPrefix(pair, start) })
	})
	var out, errs bytes.Buffer
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &out, &errs, time.Second
	err = cmd.Run()
	stderr = strings.TrimSpace(errs.String())
	switch {
	case err == nil:
		return out.String(), stderr, nil
	case ctx.Err() != nil:
		return "", "", context.Cause(ctx)
	case errors.Is(err, exec.ErrNotFound):
		return "", "", fmt.Errorf("%w: there is no %s on the path", ErrAbsent, name)
	}
	return "", stderr, fmt.Errorf("%s failed: %s", name, cmp.Or(stderr, strings.TrimSpace(out.String()), err.Error()))
}

var (
	// ErrAbsent matches the error for a machine without Slurm's commands.
	ErrAbsent = errors.New("this machine cannot submit to Slurm")
	// ErrFull matches a refusal that fewer tasks, or a later try, may overcome.
	ErrFull = errors.New("the queue takes no more jobs for now")
)

// Limits are those of a cluster.
type Limits struct {
	// Array is the most tasks of an array, or 0 if there are no arrays. Jobs is the most jobs of all users.
	Array, Jobs int
}

// ReadLimits asks the controller.
func ReadLimits(ctx context.Context) (Limits, error) {
	config, _, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return Limits{}, err
	}
	return parseLimits(config), nil
}

func parseLimits(config string) Limits {
	setting := func(pattern string, usual int) int {
		if match := regexp.MustCompile(`(?mi)` + pattern + `(\d{1,9})\b`).FindStringSubmatch(config); match != nil {
			usual, _ = strconv.Atoi(match[1]) // It is digits.
		}
		return usual
	}
	array := setting(`^MaxArraySize *= *`, 1001)
	return Limits{min(array, setting(`^SchedulerParameters *=.*\bmax_array_tasks=`, array)), setting(`^MaxJobCount *= *`, 10000)}
}

// An Array is a job to submit. Its tasks are numbered from 0.
type Array struct {
	// Folder is where the tasks start and write their logs. [Queue] knows an array by it.
	Folder, Name string
	// Tasks is their number, or 0 for a job that is no array. At most AtOnce run together, unless that is 0.
	Tasks, AtOnce int
	// Options are the user's, and Command is the script with its arguments.
	Options, Command []string
}

// Log returns the name of a task's log.
func Log(task int) string { return strconv.Itoa(task) + ".log" }

// reserved are the options of sbatch that Submit needs for itself, or that would keep it from following a job.
var reserved = regexp.MustCompile(`^(--(array|chdir|output|error|wrap|wait|test-only|clusters?)(=|$)|-[aDoeWM])`)

// CheckOptions refuses options of sbatch that a sweep cannot pass on.
func CheckOptions(options []string) error {
	if len(options) > 0 && !strings.HasPrefix(options[0], "-") {
		return fmt.Errorf("what follows -- goes to sbatch, and %q is not an option", options[0])
	}
	for _, option := range options {
		switch {
		case !reserved.MatchString(option):
		case strings.HasPrefix(option, "--cluster") || strings.HasPrefix(option, "-M"):
			return fmt.Errorf("%s would hide the jobs from squeue; name one cluster in SLURM_CLUSTERS instead", option)
		default:
			return fmt.Errorf("a sweep cannot pass %s to sbatch, since it sets the array, the folder and the logs, and follows the jobs itself", option)
		}
	}
	return nil
}

var (
	jobID   = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)
	crowded = regexp.MustCompile(`(Max|Grp)Submit|temporarily una`)
)

// Submit returns the id of the new job. The user's options override its name.
func Submit(ctx context.Context, a Array) (id string, err error) {
	own, log := []string{"--parsable", "--chdir=" + a.Folder, "--open-mode=truncate"}, Log(0)
	if a.Tasks > 0 {
		array := fmt.Sprintf("--array=0-%d", a.Tasks-1)
		if a.AtOnce > 0 {
			array += "%" + strconv.Itoa(a.AtOnce)
		}
		own, log = append(own, array), "%a.log"
	}
	args := slices.Concat([]string{"--job-name=" + cmp.Or(os.Getenv("SBATCH_JOB_NAME"), a.Name)}, a.Options, own, []string{"--output=" + log, "--error=" + log}, a.Command)
	stdout, stderr, err := call(ctx, "sbatch", args...)
	match := jobID.FindStringSubmatch(stdout)
	switch {
	case err != nil && crowded.MatchString(stderr):
		return "", fmt.Errorf("%w: %s", ErrFull, stderr)
	case err != nil:
		return "", err
	case match == nil:
		return "", fmt.Errorf("sbatch gave no job's id, but %q", stdout)
	case stderr != "":
		work.Note(ctx, "%s", stderr)
	}
	return match[1], nil
}

// Cancel cancels whole jobs.
func Cancel(ctx context.Context, ids []string) error {
	_, _, err := call(ctx, "scancel", append([]string{"--quiet"}, ids...)...)
	return err
}

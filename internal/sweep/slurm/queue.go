package slurm

import (
	"context"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A State is a task's, in squeue's words. It is "" for one that the controller has forgotten.
type State string

// The states that matter by name.
const (
	Pending    State = "PENDING"
	Completing State = "COMPLETING"
	Completed  State = "COMPLETED"
)

var endStates = []State{"", Completed, "BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}

// Ended reports whether a task will do no more. One that is requeued is pending again.
func (s State) Ended() bool { return slices.Contains(endStates, s) }

// A Task is a line of the queue.
type Task struct {
	Job    string
	State  State
	Reason string
}

// A Listing holds tasks by the last name of their folder, and by their number.
type Listing map[string]map[int]Task

// others is the number of a line that stands for several tasks, or for a job that is no array.
const others = -1

// Task returns a task, which has no state if it is not listed.
func (l Listing) Task(folder string, number int) Task {
	if t, ok := l[folder][number]; ok {
		return t
	}
	return l[folder][others]
}

// With returns the listing with a job that has just been submitted.
func (l Listing) With(folder, job string) Listing {
	if l == nil {
		l = Listing{}
	}
	l[folder] = map[int]Task{others: {job, Pending, "None"}}
	return l
}

// Queue lists the user's jobs, with those that ended in the last minutes. It needs no accounting database.
func Queue(ctx context.Context) (Listing, error) {
	text, _, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--states=all", "--user="+strconv.Itoa(os.Getuid()), "--format=%F|%K|%T|%r|%Z")
	return parseQueue(text), err
}

func parseQueue(text string) Listing {
	l := Listing{}
	for line := range strings.Lines(text) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 5)
		if len(fields) < 5 {
			continue
		}
		number, err := strconv.Atoi(fields[1])
		if err != nil {
			number = others
		}
		folder := path.Base(fields[4])
		if l[folder] == nil {
			l[folder] = map[int]Task{}
		}
		if l[folder][number].State.Ended() {
			l[folder][number] = Task{fields[0], State(fields[2]), fields[3]}
		}
	}
	return l
}

var (
	outOfTime   = regexp.MustCompile(`(?m)^\S*slurmstepd.*DUE TO TIME LIMIT|\] error: \*\*\* JOB .*DUE TO TIME LIMIT`)
	outOfMemory = regexp.MustCompile(`(?mi)^\S*(slurmstepd|\] error:).*(oom[-_]kill|exceeded (job )?memory limit)`)
)

// LimitReached says which limit of its allocation ended a task, or returns "". Its log tells that after the queue has forgotten it.
func LimitReached(state State, log string) string {
	switch {
	case state == "TIMEOUT" || outOfTime.MatchString(log):
		return "Slurm's time limit was reached; ask for more with --time"
	case state == "OUT_OF_MEMORY" || outOfMemory.MatchString(log):
		return "Slurm's memory limit was reached; ask for more with --mem"
	}
	return ""
}

// An Allocation is what the task that this process runs was given.
type Allocation struct {
	Task, CPUs int
	// Memory is in bytes, or 0 where Slurm does not share it out.
	Memory int64
}

// Allocated reads an allocation from a task's environment.
func Allocated(getenv func(string) string) Allocation {
	number := func(name string) int {
		n, _ := strconv.Atoi(getenv(name)) // What is not set is 0.
		return max(n, 0)
	}
	onNode := max(number("SLURM_CPUS_ON_NODE"), 1)
	a := Allocation{Task: number("SLURM_ARRAY_TASK_ID"), CPUs: onNode, Memory: int64(number("SLURM_MEM_PER_NODE")) << 20}
	if asked := number("SLURM_CPUS_PER_TASK"); asked > 0 {
		a.CPUs = asked
	}
	if a.Memory == 0 {
		a.Memory = int64(number("SLURM_MEM_PER_CPU")) * int64(onNode) << 20
	}
	return a
}

package sweep_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/testkit/command"
)

// onSlurm is newPlace with the cluster of .ci/slurm, whose arrays have at most 8 tasks. No test goes to any other.
func onSlurm(t *testing.T, files map[string]string) place {
	cluster := os.Getenv("KUWARI_SLURM")
	if cluster == "" {
		t.Skip("it needs Slurm: run .ci/slurm start DIR, and set KUWARI_SLURM=DIR")
	}
	p := newPlace(t, files)
	// A user's own settings for squeue must not hide the jobs.
	p.env = []string{"SLURM_CONF=" + filepath.Join(cluster, "slurm.conf"), "SQUEUE_PARTITION=none"}
	return p
}

func (p place) slurm(name string, args ...string) string {
	p.t.Helper()
	cmd := exec.Command(name, args...)
	cmd.Env = append(os.Environ(), p.env[0])
	r := command.Finish(p.t, cmd)
	if r.Status != 0 {
		p.t.Fatalf("%s %v: %s", name, args, r.Stderr)
	}
	return r.Stdout
}

// tasks returns a field of each task of the place that is in one of some states.
func (p place) tasks(states, field string) (found []string) {
	p.t.Helper()
	for line := range strings.Lines(p.slurm("squeue", "-h", "-r", "-t", states, "-o", field+"|%Z")) {
		if value, folder, _ := strings.Cut(line, "|"); strings.HasPrefix(folder, p.dir) {
			found = append(found, value)
		}
	}
	return found
}

// The test that kills n2 has that node to itself.
const onN1 = " -- --nodelist=n1 --mem=300M"

func TestSlurmKeepsWithinTheArraySize(t *testing.T) {
	p := onSlurm(t, nil)
	p.sweep("count.kw n=2,13 --slurm", awkward, "--", "-w", "n1", "-J", "mine").Expect(t, 1, "6 of 12 runs ok, 6 failed", "submitted 2 jobs")
	p.expect(awkwardCells+"; ; ; ; ; ; ", "said")
	if names := p.tasks("all", "%j"); len(names) != 12 || names[0] != "mine" {
		t.Errorf("the tasks are %v", names)
	}
	p.sweep("count.kw n=2,13 --slurm -q", awkward).Expect(t, 1, "12 from before", "")
	if n := len(p.tasks("all", "%i")); n != 12 {
		t.Errorf("there are %d tasks", n)
	}
}

func TestSlurmPoolsAsThisMachineDoes(t *testing.T) {
	p := onSlurm(t, map[string]string{"pool.kw": pooling})
	p.sweep("pool.kw seed=1..2 -q").Expect(t, 0, "2 of 2", "")
	p.sweep("pool.kw seed=1..6 --slurm --per-task 3 --jobs 1"+onN1).Expect(t, 0, `6 of 6 runs ok \(2 from before\)`, "submitted 1 job")
	p.run("eval", "-q", pooled).Expect(t, 0, "", "")
	if n := len(p.tasks("all", "%i")); n != 2 {
		t.Errorf("there are %d tasks", n)
	}
}

func TestSlurmCanBeLeftAndJoined(t *testing.T) {
	p := onSlurm(t, nil)
	p.env = append(p.env, "SLURM_MEM_PER_NODE=77") // It is left over from an allocation that the user is in.
	const line = "count.kw n=2..4 stall=3 --slurm"
	p.sweep(line+" --detach -- -w n1 -c 2 --mem-per-cpu=250M").Expect(t, 0, "waiting", "the jobs go on")
	p.untilStalled(2)
	for _, args := range p.children() {
		if !strings.Contains(args, "--threads=2 --max-memory=419430400") {
			t.Errorf("a task of 2 cores and 500 MiB has %s", args)
		}
	}
	p.sweep("count.kw n=2..4 stall=3").Expect(t, 2, "", "has jobs on Slurm")
	p.write("count.kw", counting+"\n")
	p.sweep(line).Expect(t, 2, "", "count.kw has changed since the jobs")
	p.write("count.kw", counting)

	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGINT} {
		_ = os.Remove(p.path("out/results.csv"))
		process, wait := p.start(line)
		p.until("it has joined", func() bool { return len(p.glob("out/results.csv")) == 1 })
		_ = process.Signal(signal)
		if r, running := wait(), len(p.tasks("PENDING,RUNNING", "%i")); signal == syscall.SIGHUP && running == 1 {
			r.Expect(t, -1, "2 of 3 runs ok, 1 waiting", "the jobs go on")
		} else if r.Expect(t, -1, "1 waiting", "cancelled"); running != 0 || signal != syscall.SIGINT {
			t.Fatalf("%d tasks are left after %v", running, signal)
		}
	}
	p.until("the run ends", func() bool { return len(p.children()) == 0 })
	p.write("gate", "a b\nb c\n")
	p.sweep(line+onN1).Expect(t, 0, `3 of 3 runs ok \(2 from before\)`, "submitted 1 job")
	p.expect("2; 12; 184", "found")
	if n := len(p.tasks("all", "%i")); n != 4 {
		t.Errorf("there are %d tasks", n)
	}
}

func TestSlurmOutlastsAKilledNode(t *testing.T) {
	p := onSlurm(t, nil)
	script, cluster := brute.Must(filepath.Abs("../../.ci/slurm")), os.Getenv("KUWARI_SLURM")
	_, wait := p.start("count.kw n=2..4 stall=3 --slurm --per-task 3 -- --nodelist=n2")
	p.untilStalled(1)
	first := brute.Must(os.ReadFile(p.glob("out/runs/*/run.info")[0]))
	p.slurm(script, "kill", cluster, "n2")
	p.until("the run has died with its node", func() bool { return len(p.children()) == 0 })
	if runs := p.glob("out/runs/*"); len(runs) != 1 {
		t.Errorf("there are %v", runs)
	}
	p.write("gate", "a b\nb c\n")
	p.until("Slurm gives the node up", func() bool { return len(p.tasks("RUNNING", "%i")) == 0 })
	p.slurm(script, "boot", cluster, "n2")
	wait().Expect(t, 0, "3 of 3 runs ok", "submitted 1 job")
	p.expect("2; 12; 184", "found")
	if again := brute.Must(os.ReadFile(p.glob("out/runs/*/run.info")[0])); string(again) != string(first) {
		t.Errorf("the requeued task replaced %s with %s", first, again)
	}
}

func TestSlurmsEndingsAreRows(t *testing.T) {
	p := onSlurm(t, nil)
	const line = "count.kw n=2,3 stall=3 --slurm" + onN1
	_, wait := p.start(line)
	p.untilStalled(1)
	p.until("only that run is left", func() bool { return len(p.tasks("RUNNING", "%i")) == 1 })
	p.slurm("scancel", p.tasks("RUNNING", "%i")[0])
	wait().Expect(t, 1, "1 lost", "Slurm ended its task as CANCELLED")
	p.expect("ok 2; lost", "status", "found")

	_, wait = p.start(line + " --time=1")
	p.until("it runs again", func() bool { return len(p.children()) == 1 })
	p.slurm("scontrol", "update", "JobId="+p.tasks("RUNNING", "%i")[0], "EndTime=now+1")
	wait().Expect(t, 1, "1 at a limit", "Slurm's time limit")
	p.write("gate", "a b\nb c\n")
	p.sweep(line).Expect(t, 1, "2 from before", "--retry")
	p.sweep("--retry "+line).Expect(t, 0, "2 of 2", "submitted")
}

func TestSlurmsRefusalsAreShown(t *testing.T) {
	p := onSlurm(t, nil)
	p.sweep("count.kw n=2 --slurm -- --partition=absent").Expect(t, 2, "1 waiting", "sbatch failed: .*invalid partition")
	p.sweep("count.kw n=2 --slurm --detach -- --partition=closed").Expect(t, 0, "1 waiting", "submitted 1 job")
	p.write("count.kw", counting+"\n")
	p.sweep("count.kw n=2 --slurm --redo"+onN1).Expect(t, 0, "1 of 1", "submitted 1 job")
	if left := p.tasks("PENDING", "%i"); len(left) > 0 {
		t.Errorf("the old script still has %v", left)
	}
}

// A limit on a user's jobs needs the accounting database. This sbatch refuses as it would, past two tasks in the queue.
func TestSlurmWaitsForRoomInTheQueue(t *testing.T) {
	p := onSlurm(t, map[string]string{"bin/.keep": ""})
	p.write("bin/sbatch", `#!/bin/sh
last=$(echo "$@" | sed 's/.*--array=0-\([0-9]*\).*/\1/')
if [ $(($(squeue -h -r -n limited | wc -l) + last)) -ge 2 ]; then
  echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2
  exit 1
fi
exec `+brute.Must(exec.LookPath("sbatch"))+` "$@"
`)
	p.env = append(p.env, "PATH="+p.path("bin")+":"+os.Getenv("PATH"))
	p.sweep("count.kw n=2..6 --slurm"+onN1+" -J limited").Expect(t, 0, "5 of 5", "takes no more jobs for now")
	if n := len(p.tasks("all", "%i")); n != 5 {
		t.Errorf("there are %d tasks", n)
	}
}

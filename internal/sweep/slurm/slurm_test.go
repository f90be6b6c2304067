package slurm

import "testing"

func TestLimitsAreTheLowest(t *testing.T) {
	for config, want := range map[string]Limits{
		"MaxArraySize            = 8\nMaxJobCount             = 500\nSchedulerParameters     = (null)\n":  {8, 500},
		"MaxArraySize            = 100001\nSchedulerParameters     = bf_interval=1,max_array_tasks=300\n": {300, 10000},
		"MaxArraySize            = 0\n": {0, 10000},
	} {
		if got := parseLimits(config); got != want {
			t.Errorf("%q gives %v", config, got)
		}
	}
}

const listing = `CLUSTER: test
7|0|COMPLETED|None|/a|b/batch-A
7|1|REQUEUE_HOLD|JobHeldAdmin|/a|b/batch-A
7|2-5%2|PENDING|JobArrayTaskLimit|/a|b/batch-A
9|N/A|RUNNING|None|/a/batch-B
`

func TestAListingKnowsWhatMayStillRun(t *testing.T) {
	l := parseQueue(listing)
	for _, c := range []struct {
		folder string
		task   int
		ended  bool
	}{{"batch-A", 0, true}, {"batch-A", 1, false}, {"batch-A", 4, false}, {"batch-B", 0, false}, {"batch-C", 0, true}} {
		if got := l.Task(c.folder, c.task); got.State.Ended() != c.ended {
			t.Errorf("%v is %v", c, got)
		}
	}
}

func TestALogTellsOfALimit(t *testing.T) {
	for log, limited := range map[string]bool{
		"slurmstepd-n1: error: *** JOB 4 ON n1 CANCELLED AT 2026-01-05T10:00:00 DUE TO TIME LIMIT ***":   true,
		"slurmstepd: error: Detected 1 oom-kill event(s) in StepId=4.batch.":                             true,
		"[2026-01-05T10:00:00.000] error: Detected 1 oom_kill event in StepId=4.batch.":                  true,
		"slurmstepd-n1: error: *** JOB 4 ON n1 CANCELLED AT 2026-01-05T10:00:00 DUE TO NODE FAILURE ***": false,
		"word-oom-kill_0123456789ab: its process ended with signal: killed":                              false,
	} {
		if got := LimitReached("", "first line\n"+log); (got != "") != limited {
			t.Errorf("%s gives %q", log, got)
		}
	}
}

func FuzzAnswers(f *testing.F) {
	f.Add(listing)
	f.Add("MaxArraySize = 99999999999999999999")
	f.Fuzz(func(t *testing.T, text string) {
		if l := parseLimits(text); l.Array < 0 || l.Jobs < 0 {
			t.Fatal(l)
		}
		if got := parseQueue(text+"\n3|1|RUNNING|None|/x/batch-Z\n").Task("batch-Z", 1); got.State.Ended() {
			t.Fatalf("other lines hide a task: %v", got)
		}
	})
}

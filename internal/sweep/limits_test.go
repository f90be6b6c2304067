package sweep

import (
	"testing"

	"github.com/kuwari/kuwari/internal/sweep/slurm"
)

const gib = 1 << 30

func TestRunsShareTheMachine(t *testing.T) {
	for _, c := range []struct {
		machine          Limits
		runs, jobs, want int
		each             Limits
	}{
		{Limits{8, 16 * gib, 5}, 100, 0, 8, Limits{1, 2 * gib, 5}},
		{Limits{8, 16 * gib, 0}, 2, 0, 2, Limits{4, 8 * gib, 0}},
		{Limits{64, 2 * gib, 0}, 100, 0, 4, Limits{16, gib / 2, 0}},
		{Limits{2, gib, 0}, 100, 4, 4, Limits{1, gib / 4, 0}},
		{Limits{2, 0, 0}, 0, 0, 1, Limits{2, 0, 0}},
	} {
		if jobs, each := c.machine.share(c.runs, c.jobs); jobs != c.want || each != c.each {
			t.Errorf("%+v gives %d of %v", c, jobs, each)
		}
	}
}

func TestATaskKeepsToItsAllocation(t *testing.T) {
	for _, c := range []struct {
		asked Limits
		env   map[string]string
		want  Limits
	}{
		{Limits{}, map[string]string{"SLURM_CPUS_ON_NODE": "4", "SLURM_CPUS_PER_TASK": "3", "SLURM_MEM_PER_CPU": "1280"}, Limits{3, 4 * gib, 0}},
		{Limits{2, gib, 7}, map[string]string{"SLURM_CPUS_ON_NODE": "4", "SLURM_MEM_PER_NODE": "5120"}, Limits{2, gib, 7}},
		{Limits{64, 99 * gib, 0}, map[string]string{"SLURM_CPUS_ON_NODE": "16", "SLURM_MEM_PER_NODE": "999999"}, Limits{16, 32 * gib, 0}},
		{Limits{}, map[string]string{"SLURM_CPUS_ON_NODE": "2"}, Limits{2, 4 * gib, 0}},
	} {
		if got := c.asked.within(slurm.Allocated(func(name string) string { return c.env[name] }), 32*gib, 16); got != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}

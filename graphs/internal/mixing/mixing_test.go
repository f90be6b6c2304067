package mixing

import (
	"math"
	"testing"

	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// judge gives the value function the last value of its chain, and a normal draw.
func judge(t *testing.T, chains, steps int, value func(chain, step int, last, noise float64) float64) (size, rHat float64) {
	work.Must(work.Do(t.Context(), func(j *work.Job) {
		var traces []*Trace
		for chain := range chains {
			trace, source, x := NewTrace(j, chains, steps), random.New(1, uint64(chain)), 0.0
			for step := range steps {
				x = value(chain, step, x, math.Sqrt2*math.Erfinv(2*source.Float()-1))
				trace.Add(x)
			}
			if traces = append(traces, trace); len(trace.halves[0].means) > mostBatches {
				t.Errorf("%d steps are kept in %d batches", steps, len(trace.halves[0].means))
			}
		}
		size, rHat = Judge(j, traces)
	}))
	return size, rHat
}

func TestTheSizeOfAnAutoregressionIsKnown(t *testing.T) {
	for _, c := range []struct {
		chains, steps int
		rho           float64
	}{{4, 2001, 0}, {4, 2000, 0.5}, {1, 100_000, 0.5}, {4, 50_000, 0.9}, {2, 300_000, 0.99}} {
		size, rHat := judge(t, c.chains, c.steps, func(_, _ int, last, noise float64) float64 { return c.rho*last + noise })
		if want := float64(c.chains*c.steps) * (1 - c.rho) / (1 + c.rho); !(math.Abs(size/want-1) < 0.15 && math.Abs(rHat-1) < 0.01) {
			t.Errorf("%v: the size is %v, want %v; R-hat is %v", c, size, want, rHat)
		}
	}
}

func TestChainsThatDisagreeAreFoundOut(t *testing.T) {
	for name, value := range map[string]func(chain, step int, last, noise float64) float64{
		"apart":  func(chain, _ int, _, noise float64) float64 { return 1e9 + float64(3*chain) + noise },
		"drift":  func(_, step int, _, noise float64) float64 { return float64(step)/1000 + noise },
		"spread": func(chain, _ int, _, noise float64) float64 { return float64(1+9*chain) * noise },
	} {
		if size, rHat := judge(t, 2, 10_000, value); !(rHat > 1.2) || name != "spread" && !(size < 10) {
			t.Errorf("%s: the size is %v and R-hat %v", name, size, rHat)
		}
	}
}

func TestStuckChainsAreNotFlattered(t *testing.T) {
	if size, rHat := judge(t, 2, 1000, func(chain, _ int, _, _ float64) float64 { return float64(chain) }); !math.IsNaN(size) || !math.IsNaN(rHat) {
		t.Errorf("constants have the size %v and R-hat %v", size, rHat)
	}
	if size, rHat := judge(t, 1, 7, func(_, _ int, _, noise float64) float64 { return noise }); !math.IsNaN(size) || !math.IsNaN(rHat) {
		t.Errorf("seven steps have the size %v and R-hat %v", size, rHat)
	}
	blip := func(_, step int, _, _ float64) float64 { return float64(min((step-300)*(step-300), 1)) }
	if size, rHat := judge(t, 1, 1000, blip); size != 2 || !math.IsNaN(rHat) {
		t.Errorf("one step away has the size %v and R-hat %v", size, rHat)
	}
}

// Package mixing judges how well Markov chains have mixed, from a number read at each step, in
// memory that does not grow with the steps. It follows Vehtari, Gelman, Simpson, Carpenter and
// Bürkner (2021), and compares the halves of all chains. Results are the same on every machine.
package mixing

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/portable"
	"github.com/kuwari/kuwari/internal/work"
)

const (
	// mostBatches is how many batches of steps a half is summed in, unless the chains are very many.
	mostBatches = 1024
	// fewestBatches is how many it takes to say anything.
	fewestBatches = 4
)

// A Trace sums up one chain.
type Trace struct {
	halves      [2]half
	batch, step int
	length      int // of a half
}

// A half keeps its values less the first, so that no digits cancel.
type half struct {
	first, last   float64
	changes       int
	sum, squares  float64 // of the whole batches
	open, opening float64 // the same, of the batch in hand
	filled        int
	means, draws  []float64 // of each batch, and its last value as it was given
}

// NewTrace returns the trace of one of so many chains, each of so many steps.
func NewTrace(j *work.Job, chains, steps int) *Trace {
	batches := min(max(1<<17/chains, 64), mostBatches)
	j.Reserve(mem.Bytes[float64](8 * batches))
	return &Trace{length: steps / 2, batch: max((steps/2+batches-1)/batches, 1)}
}

// Add takes the value at the next step.
func (t *Trace) Add(x float64) {
	h := &t.halves[0]
	switch t.step++; {
	case t.step > 2*t.length:
		return
	case t.step > t.length:
		h = &t.halves[1]
	}
	if h.filled == 0 && h.means == nil {
		h.first, h.last = x, x
	}
	if x != h.last {
		h.last, h.changes = x, h.changes+1
	}
	d := x - h.first
	h.open, h.opening = h.open+d, h.opening+float64(d*d)
	if h.filled++; h.filled == t.batch {
		h.means, h.draws = append(h.means, h.first+h.open/float64(t.batch)), append(h.draws, x)
		h.sum, h.squares, h.open, h.opening, h.filled = h.sum+h.open, h.squares+h.opening, 0, 0, 0
	}
}

// Judge returns the effective sample size and R-hat of some full traces. Either is NaN where it is not defined.
//
// The size is that for the mean, by Geyer's initial monotone sequence on the means of batches.
// It is at most the number of times that the value changed, and needs a change. R-hat is the larger of the
// rank-normalised and the folded one, on the last value of each batch. It needs a change in every half.
func Judge(j *work.Job, traces []*Trace) (size, rHat float64) {
	var means, draws [][]float64
	var centres []float64
	changes, idle, within := 0, false, 0.0
	n := float64(len(traces[0].halves[0].means) * traces[0].batch)
	for _, t := range traces {
		for _, h := range t.halves {
			if len(h.means) < fewestBatches {
				return math.NaN(), math.NaN()
			}
			means, draws, centres = append(means, h.means), append(draws, h.draws), append(centres, h.first+h.sum/n)
			within += (h.squares - float64(h.sum*h.sum)/n) / n
			changes, idle = changes+h.changes, idle || h.changes == 0
		}
	}
	_, between := moments(centres)
	variance := within/float64(len(means)) + between
	if changes == 0 || variance <= 0 {
		return math.NaN(), math.NaN()
	}
	size = float64(changes)
	if noise := varianceOfMean(j, means); noise > 0 {
		size = min(size, variance/noise)
	}
	if idle {
		return size, math.NaN()
	}
	return size, rankedRHat(j, draws)
}

// moments returns the mean and the sample variance.
func moments(xs []float64) (mean, variance float64) {
	for _, x := range xs {
		mean += x - xs[0]
	}
	mean = xs[0] + mean/float64(len(xs))
	for _, x := range xs {
		variance += float64((x - mean) * (x - mean))
	}
	return mean, variance / float64(len(xs)-1)
}

// spread returns the mean of each series, the variance within them, and the estimate of the whole variance.
func spread(series [][]float64) (means []float64, within, whole float64) {
	for _, xs := range series {
		mean, variance := moments(xs)
		means, within = append(means, mean), within+variance/float64(len(series))
	}
	_, between := moments(means)
	return means, within, within - within/float64(len(series[0])) + between
}

// varianceOfMean estimates that of the mean of all the series.
func varianceOfMean(j *work.Job, series [][]float64) float64 {
	means, within, whole := spread(series)
	if whole == 0 {
		return 0
	}
	total := float64(len(series) * len(series[0]))
	correlation := func(lag int) float64 {
		if j.Check(); lag == 0 {
			return 1
		}
		sum := 0.0
		for i, xs := range series {
			for at, x := range xs[lag:] {
				sum += float64((x - means[i]) * (xs[at] - means[i]))
			}
		}
		return 1 - (within-sum/total)/whole
	}
	time, pair := -1.0, math.Inf(1)
	for lag := 0; lag+1 < len(series[0]); lag += 2 {
		if pair = min(pair, correlation(lag)+correlation(lag+1)); pair <= 0 {
			break
		}
		time += pair + pair
	}
	return float64(whole*time) / total
}

func rankedRHat(j *work.Job, series [][]float64) float64 {
	all := slices.Concat(series...)
	j.Reserve(mem.Bytes[float64](3 * len(all)))
	sorted := slices.Sorted(slices.Values(all))
	bulk := normalRHat(j, all, len(series))
	median := (sorted[len(all)/2-1] + sorted[len(all)/2]) / 2
	for i, x := range all {
		all[i] = math.Abs(x - median)
	}
	if tail := normalRHat(j, all, len(series)); tail > bulk { // Two values may fold into one, which tells nothing.
		return tail
	}
	return bulk
}

// normalRHat returns the R-hat of some series, laid end to end, once each value is the normal score of its rank.
func normalRHat(j *work.Job, all []float64, series int) float64 {
	j.Check()
	sorted, scores := slices.Sorted(slices.Values(all)), make([]float64, len(all))
	for i, x := range all {
		below, _ := slices.BinarySearch(sorted, x)
		upTo, _ := slices.BinarySearch(sorted, math.Nextafter(x, math.Inf(1)))
		scores[i] = normalQuantile((float64(below+upTo+1) - 0.75) / (float64(2*len(all)) + 0.5))
	}
	_, within, whole := spread(slices.Collect(slices.Chunk(scores, len(all)/series)))
	if within == 0 {
		return math.NaN()
	}
	return math.Sqrt(whole / within)
}

// normalQuantile is within 0.0005 of the truth, by formula 26.2.23 of Abramowitz and Stegun.
func normalQuantile(p float64) float64 {
	t := math.Sqrt(-2 * portable.Log(min(p, 1-p)))
	above := 2.515517 + float64(t*(0.802853+float64(t*0.010328)))
	below := 1 + float64(t*(1.432788+float64(t*(0.189269+float64(t*0.001308)))))
	return math.Copysign(t-above/below, p-0.5)
}

package frontier

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// A forecast is the size of some levels, as a few narrow runs see it.
//
// Two runs that each hold w of a level's n states have at least w²/n in common,
// on average, and more if some states are likelier to be held than others. So
// counting what the runs share gives a size that errs on the low side.
type forecast struct {
	states, widest float64
	// vague says that the runs shared too little on some level to show how wide it is.
	vague bool
}

const (
	probes = 8
	// What the runs share is counted on every so many levels.
	probeStride = 4
	// unseen is added to the states that they share, since finding none does not show that there are none.
	unseen = 3
)

// forecast looks from the builder's level down to a step, with runs of some width.
func (b *builder) forecast(width, until int) (f forecast) {
	levels := (until - b.step) / probeStride
	hashes := make([][probes][]uint64, levels)
	b.job.Reserve(int64(8 * probes * width * levels))
	b.job.EachJob(probes, func(j *work.Job, i int) {
		source, probe := random.New(uint64(b.step), uint64(i)), *b
		probe.job, probe.sieve, probe.width = j, dd.NewSieve(j, b.words), min(width, b.width)
		probe.sieve.Keys.Resize(j, probe.width*b.words)
		for k := range probe.width {
			from := k
			if b.width > width {
				from = source.Below(b.width)
			}
			copy(probe.state(k), b.state(from))
		}
		t := newThinner(&probe, width, source)
		t.even = true
		for level := 0; level < levels && probe.descend(t, probe.step+probeStride); level++ {
			hashes[level][i] = make([]uint64, probe.width)
			for k := range probe.width {
				hashes[level][i][k] = dd.HashKey(probe.state(k))
			}
		}
	})
	widths, shared := make([]float64, levels), make([]int, levels)
	b.job.Each(levels, func(_, level int) { widths[level], shared[level] = widthFrom(hashes[level][:]) })
	for level, w := range widths {
		f.states, f.widest = f.states+float64(w*probeStride), max(f.widest, w)
		f.vague = f.vague || shared[level] < 4*unseen && w > float64(width)
	}
	return f
}

// widthFrom estimates the size of a set from some samples of it, and returns how many pairs of them were equal.
func widthFrom(samples [][]uint64) (width float64, shared int) {
	all, pairs := slices.Concat(samples...), 0
	for _, sample := range samples {
		pairs += len(sample) * (len(all) - len(sample))
	}
	slices.Sort(all)
	for i, equal := 1, 0; i < len(all); i++ {
		equal++
		if all[i] != all[i-1] {
			equal = 0
		}
		shared += equal
	}
	return float64(pairs/2) / float64(shared+unseen), shared
}

// Forecast returns about how many states a build would meet, from runs that
// take about so many. It errs on the low side, the more so the larger the build is.
func (d *Definition) Forecast(ctx context.Context, effort int) (states float64, err error) {
	err = work.Do(ctx, func(j *work.Job) {
		if b := builderFor(d.layout); b.start(j, d.whole()) {
			states = b.forecast(max(16, effort/(probes*b.steps+1)), b.steps).states
		}
	})
	return states, err
}

// A lookout gives a build up once it is plain that it cannot fit in memory.
type lookout struct {
	// next is how many states the build has when the lookout is next due.
	next int
}

const (
	firstLook = 1 << 23
	// A level narrower than this is no cause to look.
	ominousWidth = 1 << 17
	// vastMemory stands in where memory has no limit.
	vastMemory = 256 << 30
	// A build is given up if it needs so many times the limit.
	hopeless = 1.5
	// farthestLook is the most levels that are looked at.
	farthestLook = 512
)

// refuseIfHopeless is told how many bytes of each arc are kept to the end.
func (l *lookout) refuseIfHopeless(b *builder, arcBytes float64) {
	if b.states < max(l.next, firstLook) || b.width < ominousWidth {
		return
	}
	l.next = 4 * b.states
	limit := cmp.Or(work.From(b.job.Context()).Memory, vastMemory)
	until, fan := min(b.steps, b.step+farthestLook), float64(b.fanAt(b.step))
	for width := 256; probes*width*(until-b.step) <= max(b.states/4, 3*firstLook) && probes*width <= b.width; width *= 4 {
		f := b.forecast(width, until)
		// A level's states are held beside their children.
		bytes := float64(arcBytes*fan*(float64(b.states)+f.states)) + float64(f.widest*float64(16*b.words))
		if bytes > hopeless*float64(limit) {
			work.Abort(fmt.Errorf("at least %s more states lie ahead, which would pass the memory limit of %s, so %w",
				prose.Scientific(new(big.Rat).SetFloat64(f.states)), work.FormatBytes(limit), work.ErrHopeless))
		}
		if !f.vague {
			if until == b.steps {
				l.next = 16 * b.states
			}
			return
		}
	}
}

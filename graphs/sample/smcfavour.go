package sample

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/internal/portable"
	"github.com/kuwari/kuwari/internal/random"
)

// A limit on splits is kept by refusing the cuts that break it. Two things here keep those few
// without changing the distribution: trees that favour whole counties, and a pace for spending the limit.

const (
	// A trial of a lightness ends after so many balanced cuts, or so many trees.
	cutsPerTrial  = 128
	treesPerTrial = 1024
	// A lightness will do if it has at most so many cuts refused for each that is kept.
	refusalsPerChild = 16
)

// lightnesses are those that a generation chooses among.
var lightnesses = []lightness{uniform, 1, 2, 3, 4, 5, 6, 8, 10}

// chooseLightness tries ever lighter borders on the particles, and takes the first
// that will do, since the lighter they are, the more the children's weights differ.
// If none will, it takes the first that is half as good as the best.
func (p *population) chooseLightness(choices []lightness) {
	p.trial = true
	defer func() { p.trial = false }()
	var rates []float64
	// One generation needs much what the last did.
	choices = choices[max(0, slices.Index(choices, p.lightness)-2):]
	for _, p.lightness = range choices {
		var children []*particle
		trees, before, refused := 0, p.refused(), 0
		for ; trees < treesPerTrial && len(children)+refused < cutsPerTrial && len(children) < 2*cutsPerTrial/refusalsPerChild; trees += 2 * treesPerTask {
			children = p.round(2*treesPerTask, children)
			refused = p.refused() - before
		}
		if refused <= refusalsPerChild*len(children) {
			return
		}
		rates = append(rates, float64(len(children))/float64(trees))
	}
	if best := slices.Max(rates); best > 0 {
		p.lightness = choices[slices.IndexFunc(rates, func(rate float64) bool { return 2*rate >= best })]
	}
}

// logPace is the logarithm of the factor by which a partial plan is held back for having
// split more than its part of the limit. It would otherwise crowd out those that can
// be finished. The factor is never 0, and it is 1 for a whole plan.
//
// It is far smaller where a cut to come is left no split at all. That cut loses
// every way across a county, and those grow exponentially with the county's width.
func (t *territory) logPace(splits int32, due int) float64 {
	limit, cutsLeft := float64(t.regions.MaxSplits), float64(due-1)
	kept := limit * cutsLeft / float64(t.zones-1)
	ahead, short := max(0, float64(splits)-limit+kept), max(0, float64(splits)-limit+math.Floor(min(kept, cutsLeft)))
	width := math.Sqrt(float64(len(t.countyOf)) / float64(len(t.countySize)))
	return -float64(ahead*ahead*math.Ln2) - float64(short*(width-1))
}

// admits reports whether a child with so many splits is kept, and the logarithm of the factor that its weight then needs.
func (s *splitter) admits(splits int32, source *random.Source) (logFactor float64, ok bool) {
	if int(splits) > s.regions.MaxSplits {
		return 0, false
	}
	logFactor = s.logPace(splits, s.due-1) - s.logPace(s.parent.splits, s.due)
	if logFactor >= 0 {
		return logFactor, true
	}
	return 0, source.Float() < portable.Exp(logFactor)
}

// newSplits returns how many counties the marked sides divide, of those that lie wholly in the loaded rest.
func (s *splitter) newSplits() (splits int32) {
	for _, v := range s.vertices {
		s.sides[s.countyOf[v]] = [2]int32{}
	}
	for i, v := range s.vertices {
		sides := &s.sides[s.countyOf[v]]
		if s.side[i] {
			sides[0]++
		} else {
			sides[1]++
		}
		if sides[0] > 0 && sides[1] > 0 && sides[0]+sides[1] == s.countySize[s.countyOf[v]] {
			splits++
		}
	}
	return splits
}

// logCorrection returns the logarithm of the factor that turns the chance of the
// marked sides under trees with light borders into that under uniform trees.
func (s *splitter) logCorrection(l lightness) float64 {
	excess := func(vertices []int32) float64 {
		return s.logTrees(vertices, nil, uniform) - s.logTrees(vertices, s.countyOf, l)
	}
	if s.excessFor != l {
		s.excess, s.excessFor = excess(s.members), l
	}
	s.marked, s.others = s.halves(s.marked[:0], s.others[:0])
	return excess(s.marked) + excess(s.others) - s.excess
}

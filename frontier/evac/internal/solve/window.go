package solve

import (
	"cmp"
	"slices"

	"github.com/kuwari/kuwari/internal/random"
)

// An improver solves a plan again window by window. A window is a few
// neighbouring shelters, which share out afresh the blocks that they hold.
// Windows open where the plan is farthest above the bound, and grow where small ones find nothing.
type improver struct {
	*dual
	plan   Plan
	search brancher // the settings of each window's search
	source *random.Source
	// likely marks the picks that windows may use, beside those of the plan.
	likely []bool
	// size is, by shelter, the blocks that its next window should have, and spent the steps that its windows have taken.
	size    []int
	spent   []int64
	cutters []*cutter // by thread

	// These follow from the plan.
	zones [][]int32 // by shelter, its blocks
	gaps  []int64   // by shelter, what its zone costs it above its part of the bound
	links [][]link
}

const (
	// likelyPicks is how many picks of each block windows may use, beside those that the dual takes.
	likelyPicks = 10
	// firstSize is the blocks of a shelter's first window, and annealedSize those of one that is annealed.
	firstSize, annealedSize = 100, 8000
	// stepsPerPick is how long a window is searched at most.
	stepsPerPick = 4000
)

// A link says how likely it is that a shelter should trade blocks with another.
type link struct{ shelter, strength int32 }

type window struct {
	seed     int32
	shelters []int32
	blocks   []int32
	source   *random.Source

	// The result: the picks that change, and whether no better plan was left to find.
	picks    []int32
	complete bool
	steps    int64
}

func newImprover(d *dual, plan Plan, search brancher, source *random.Source) *improver {
	return &improver{
		dual: d, plan: plan, search: search, source: source, likely: d.nearest(likelyPicks), cutters: make([]*cutter, d.crew.Threads()),
		size: slices.Repeat([]int{firstSize}, len(d.room)), spent: make([]int64, len(d.room)),
	}
}

// improve solves one batch of windows, on all threads, and returns the steps that it took.
// The batch does not depend on the threads.
func (im *improver) improve(mostSteps int64) (steps int64) {
	im.survey()
	windows := im.open(max(12, len(im.room)/16))
	im.crew.Each(len(windows), func(thread, k int) { im.branch(windows[k], thread, mostSteps/4) })
	changed := make([]bool, len(im.room))
	for _, w := range windows {
		steps += w.steps
		im.spent[w.seed] += w.steps
		switch size := &im.size[w.seed]; {
		case !w.complete:
			*size = max(*size*2/3, 20)
		case len(w.picks) == 0:
			*size = min(max(*size, len(w.blocks))*3/2, len(im.plan))
		}
		im.apply(w.picks, changed)
	}
	return steps + int64(len(im.picks))
}

// apply takes some picks, unless a shelter that they concern has changed already.
func (im *improver) apply(picks []int32, changed []bool) {
	var shelters []int32
	for _, i := range picks {
		shelters = append(shelters, im.picks[i].shelter, im.picks[im.plan[im.picks[i].block]].shelter)
	}
	if slices.ContainsFunc(shelters, func(s int32) bool { return changed[s] }) {
		return
	}
	for _, s := range shelters {
		changed[s] = true
	}
	for _, i := range picks {
		im.plan[im.picks[i].block] = i
	}
}

func (im *improver) survey() {
	n := len(im.room)
	im.zones, im.gaps, im.links = make([][]int32, n), make([]int64, n), make([][]link, n)
	for s, load := range im.loads(im.plan) {
		im.gaps[s] = im.price[s]*max(0, load-im.room[s]) - im.shelters[s].value
	}
	join := func(s, t, strength int32) {
		k := slices.IndexFunc(im.links[s], func(l link) bool { return l.shelter == t })
		if k < 0 {
			k, im.links[s] = len(im.links[s]), append(im.links[s], link{shelter: t})
		}
		im.links[s][k].strength = max(im.links[s][k].strength, strength)
	}
	for b, taken := range im.plan {
		s := im.picks[taken].shelter
		im.zones[s], im.gaps[s] = append(im.zones[s], int32(b)), im.gaps[s]+im.cost[taken]-im.offer[b]
		for i := im.first[b]; i < im.first[b+1]; i++ {
			if i == taken || !im.likely[i] {
				continue
			}
			strength := int32(im.share(i) * 100)
			if im.supported(im.plan, i) {
				strength++
			}
			if t := im.picks[i].shelter; strength > 0 {
				join(s, t, strength)
				join(t, s, strength)
			}
		}
	}
}

// open returns up to so many windows, around the shelters that promise the most for the steps spent on them.
func (im *improver) open(most int) (windows []*window) {
	seeds, covered := upTo(int32(len(im.room))), make([]int, len(im.room))
	promise := func(s int32) float64 { return float64(im.gaps[s]) / float64(im.spent[s]+100_000) }
	slices.SortStableFunc(seeds, func(s, t int32) int { return cmp.Compare(promise(t), promise(s)) })
	for overlap := range 3 {
		for _, s := range seeds[:1+(len(seeds)-1)/2] {
			if len(windows) < most && covered[s] == overlap && im.gaps[s] > 0 {
				w := im.around(s, im.size[s], nil)
				for _, t := range w.shelters {
					covered[t]++
				}
				windows = append(windows, w)
			}
		}
	}
	slices.SortStableFunc(windows, largestFirst)
	return windows
}

// around grows a window of about so many blocks from a shelter, along links
// drawn by their strength. It leaves out the shelters that are barred, which may be nil.
func (im *improver) around(seed int32, size int, barred []bool) *window {
	w := &window{seed: seed, source: random.New(im.source.Uint64(), 0)}
	var border []link
	for s := seed; ; {
		w.shelters, w.blocks = append(w.shelters, s), append(w.blocks, im.zones[s]...)
		border = slices.DeleteFunc(append(border, im.links[s]...), func(l link) bool { return barred != nil && barred[l.shelter] || slices.Contains(w.shelters, l.shelter) })
		if len(border) == 0 || len(w.shelters) > 2 && len(w.blocks) >= size {
			return w
		}
		total := 0
		for _, l := range border {
			total += int(l.strength)
		}
		for k, draw := 0, im.source.Below(total); draw >= 0; k++ {
			s, draw = border[k].shelter, draw-int(border[k].strength)
		}
	}
}

// cut returns the problem of a window.
func (im *improver) cut(w *window, thread int) *part {
	if im.cutters[thread] == nil {
		im.cutters[thread] = newCutter(im.Problem)
	}
	inside := make([]bool, len(im.room))
	for _, s := range w.shelters {
		inside[s] = true
	}
	return im.cutters[thread].cut(w.blocks, func(i int32) bool {
		return im.plan[im.picks[i].block] == i || im.likely[i] && inside[im.picks[i].shelter]
	})
}

// changes returns the picks in which a plan of a window differs from the plan.
func (im *improver) changes(pt *part, plan Plan) (picks []int32) {
	for _, m := range pt.members {
		if i := pt.pickIn(plan, m); i != im.plan[m.block] {
			picks = append(picks, i)
		}
	}
	return picks
}

// branch searches a window by branch and bound.
func (im *improver) branch(w *window, thread int, mostSteps int64) {
	pt, br := im.cut(w, thread), im.search
	budget := min(mostSteps, int64(len(pt.picks))*stepsPerPick)
	br.crew, br.steps = alone{im.crew}, budget
	if better := br.below(im.inherit(pt, br.crew), pt.Cost(pt.lower(im.plan))); better != nil {
		w.picks = im.changes(pt, better)
	}
	w.complete, w.steps = br.steps >= 0, budget-br.steps+30*int64(len(w.blocks))
}

// anneal covers the map with large windows, and anneals each. The heat is for each unit of a block's weight.
func (im *improver) anneal(heat float64, steps int64) {
	im.survey()
	var windows []*window
	covered := make([]bool, len(im.room))
	for s := range int32(len(im.room)) {
		if !covered[s] {
			windows = append(windows, im.around(s, annealedSize, covered))
			for _, t := range windows[len(windows)-1].shelters {
				covered[t] = true
			}
		}
	}
	slices.SortStableFunc(windows, largestFirst)
	im.crew.Each(len(windows), func(thread, k int) {
		w := windows[k]
		pt := im.cut(w, thread)
		if pt.blocks() == 0 {
			return
		}
		tolls := make([]int64, len(pt.room))
		for s, whole := range pt.shelters {
			tolls[s] = min(pt.price[s], im.shelters[whole].toll)
		}
		share := steps / int64(len(im.plan)) * int64(len(w.blocks))
		w.picks = im.changes(pt, anneal(pt.Problem, pt.lower(im.plan), tolls, heat*pt.meanWeight(), share, w.source, im.crew))
	})
	changed := make([]bool, len(im.room))
	for _, w := range windows {
		im.apply(w.picks, changed)
	}
}

func largestFirst(a, b *window) int { return len(b.blocks) - len(a.blocks) }

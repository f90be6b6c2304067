package vertexset

import (
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/internal/work"
)

// demandSpec has a bit for each demand that is open: some of its sites were skipped, and none was taken.
//
// What is left of a demand is its undecided sites. An open demand is forgotten once it has all that is left
// of another open one, and two with the same sites left share a bit. So no two states have the same future.
type demandSpec struct {
	steps []demandStep
	words int
}

type demandStep struct {
	met, opened, lastChance mask // the demands that have this site, those that have it first, and last
	absorbed, merged        []implication
}

// An implication says that meeting one demand will meet others.
type implication struct {
	by     patch
	others mask
}

func (sp *demandSpec) Root() frontier.State { return make(frontier.State, sp.words) }

func (sp *demandSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	at := &sp.steps[step]
	if branch == frontier.Take {
		at.met.clear(s)
		return true
	}
	at.opened.set(s)
	for _, p := range at.lastChance {
		if p.meets(s) {
			return false
		}
	}
	for _, rule := range at.absorbed {
		if rule.by.meets(s) {
			rule.others.clear(s)
		}
	}
	for _, rule := range at.merged {
		if rule.by.meets(s) {
			s[rule.by.word] &^= rule.by.bits
			rule.others.set(s)
		}
	}
	return true
}

// newDemandSpec takes demands whose sites are steps. None may hold all the sites of another.
func newDemandSpec(j *work.Job, demands []demand, steps int) *demandSpec {
	lives, heirs := demandLives(j, demands)
	sp := &demandSpec{make([]demandStep, steps), max(1, (lives.Assign()+63)/64)}
	having := make([][]int32, steps)
	for a, d := range demands {
		life := lives[a]
		for _, step := range d {
			if j.Tick(); int(step) <= life.Last {
				sp.steps[step].met = sp.steps[step].met.with(life.Slot)
			}
			having[step] = append(having[step], int32(a))
		}
		first, last := &sp.steps[life.First], &sp.steps[life.Last]
		first.opened = first.opened.with(life.Slot)
		if heirs[a] < 0 {
			last.lastChance = last.lastChance.with(life.Slot)
		} else {
			last.merged = append(last.merged, implication{bitOf(life.Slot), mask{bitOf(lives[heirs[a]].Slot)}})
		}
	}
	for a, d := range demands {
		by := bitOf(lives[a].Slot)
		for _, b := range having[d[len(d)-1]] {
			j.Spend(16)
			step := max(lastApart(d, demands[b]), lives[b].First)
			if int(b) == a || int(b) == heirs[a] && step == lives[a].Last || step > min(lives[a].Last, lives[b].Last) {
				continue
			}
			rules := &sp.steps[step].absorbed
			if len(*rules) == 0 || (*rules)[len(*rules)-1].by != by {
				*rules = append(*rules, implication{by: by})
			}
			rule := &(*rules)[len(*rules)-1]
			rule.others = rule.others.with(lives[b].Slot)
		}
	}
	return sp
}

// lastApart returns the last step of a that b lacks, or -1. After it, what is left of a lies within b.
func lastApart(a, b demand) int {
	k := len(b) - 1
	for _, step := range slices.Backward(a) {
		for k >= 0 && b[k] > step {
			k--
		}
		if k < 0 || b[k] != step {
			return int(step)
		}
	}
	return -1
}

// demandLives returns the steps during which each demand needs a bit. Where what is left
// of it comes to equal what is left of another, that one is its heir. Otherwise the heir is -1.
func demandLives(j *work.Job, demands []demand) (lives slots.Lives, heirs []int) {
	// Sorted by their steps from the last back, demands that end alike stand together, and the first of them lives longest.
	sorted := make([]int, len(demands))
	for a := range sorted {
		sorted[a] = a
	}
	slices.SortFunc(sorted, func(a, b int) int {
		j.Tick()
		x, y, n := demands[a], demands[b], sharedTail(demands[a], demands[b])
		if a == b {
			return 0
		}
		return int(x[len(x)-1-n] - y[len(y)-1-n])
	})
	lives, heirs = slots.NewLives(len(demands)), slices.Repeat([]int{-1}, len(demands))
	var holders []int // for each length from 1, the first demand that ends in so many steps of the one in hand
	for i, a := range sorted {
		d, n := demands[a], 0
		if i > 0 {
			n = sharedTail(d, demands[sorted[i-1]])
		}
		if holders = holders[:n]; n > 0 {
			heirs[a] = holders[n-1]
		}
		for len(holders) < len(d) {
			holders = append(holders, a)
		}
		lives.Use(a, int(d[0]))
		lives.Use(a, int(d[len(d)-1-n]))
	}
	return lives, heirs
}

// sharedTail returns in how many steps two demands end alike.
func sharedTail(a, b demand) (n int) {
	for n < min(len(a), len(b)) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}

// Package runs holds what the runs of a sketch have found, and draws the conclusions.
// Package frontier makes the runs, and package kwd saves them. Its terms are these:
//
//   - A run is one pass of the builder with a cap on its width.
//   - A state's mass is the number of ways from the root that it stands for.
//   - A path is a branch for each step, and a layout turns it into a member.
package runs

import (
	"sort"

	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// A Run has a count, which is 0 if it died out, and otherwise some of its members.
type Run struct {
	Count Mass
	Paths []Path
}

// A Set is the runs of one sketch.
type Set struct {
	Universe zdd.Universe
	Kind     string
	// Identity is a hash of the family's definition.
	Identity uint64
	Seed     uint64
	// Family is nil unless no level was cut, and then the fields below are not used.
	Family *zdd.Family

	Width  int
	Layout *Layout
	Runs   []Run
	// Shares holds the share of the members that take each branch.
	Shares []float64
}

// A Held is a set without methods or fields to show, so that a public type can be defined as one.
type Held struct{ set *Set }

// Hold wraps a set.
func Hold(s *Set) *Held { return &Held{s} }

// Open unwraps it.
func Open(h *Held) *Set { return h.set }

// Counts returns the count of each run.
func (s *Set) Counts() []Mass {
	counts := make([]Mass, len(s.Runs))
	for i, r := range s.Runs {
		counts[i] = r.Count
	}
	return counts
}

// Taken reports for each branch whether a kept path takes it.
func (s *Set) Taken(j *work.Job) []bool {
	taken := make([]bool, s.Layout.Branches())
	for _, run := range s.Runs {
		for _, path := range run.Paths {
			j.Spend(1024)
			for step := range s.Layout.Steps() {
				taken[s.Layout.Index(step, s.Layout.Get(path, step))] = true
			}
		}
	}
	return taken
}

// Proportions returns each mass as a share of their sum, which is not 0.
func Proportions(masses []Mass) []float64 {
	shares, total := make([]float64, len(masses)), Sum(masses)
	for i, m := range masses {
		shares[i] = m.Over(total)
	}
	return shares
}

// An Urn draws indices in proportion to some weights. It holds their running sums.
type Urn []float64

// NewUrn is given weights that are not all 0.
func NewUrn(weights []float64) Urn {
	u, sum := make(Urn, len(weights)), 0.0
	for i, w := range weights {
		sum += w
		u[i] = sum
	}
	return u
}

// Draw returns an index whose weight is not 0.
func (u Urn) Draw(source *random.Source) int {
	x := (1 - source.Float()) * u[len(u)-1]
	return sort.SearchFloat64s(u, x)
}

// Sample draws n of the kept paths. It takes each from a run chosen by its count,
// and takes none twice before that run's are used up. It also returns how many it took again.
func (s *Set) Sample(n int, source *random.Source) (paths []Path, repeats int) {
	urn := NewUrn(Proportions(s.Counts()))
	decks, dealt := make([][]Path, len(s.Runs)), make([]int, len(s.Runs))
	for range n {
		r := urn.Draw(source)
		if decks[r] == nil {
			decks[r] = append(decks[r], s.Runs[r].Paths...)
		}
		deck := decks[r]
		if dealt[r] >= len(deck) {
			repeats++
		}
		top := dealt[r] % len(deck)
		other := top + source.Below(len(deck)-top)
		deck[top], deck[other] = deck[other], deck[top]
		paths, dealt[r] = append(paths, deck[top]), dealt[r]+1
	}
	return paths, repeats
}

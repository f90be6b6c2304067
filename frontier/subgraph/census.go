package subgraph

import (
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
)

// censusSpec counts the vertices of each degree. It has a field for the degree
// in each slot, and then one for the vertices of each degree that are still wanted.
type censusSpec struct {
	sweep  *frontier.Sweep
	fields frontier.Fields
	wanted []int // by degree
	// free is the highest degree that any number of vertices may have, or 0.
	free int
}

// newCensusSpec takes the counts of [Subgraphs].
func newCensusSpec(sweep *frontier.Sweep, counts map[int]int) frontier.Spec {
	sp := &censusSpec{sweep: sweep, wanted: []int{AnyNumber}}
	highest := highestDegree(sweep)
	for degree, n := range counts {
		switch {
		case n > sweep.Graph.NumVertices() || n > 0 && degree > highest:
			return nil
		case degree <= highest:
			sp.wanted = append(sp.wanted, make([]int, max(degree+1-len(sp.wanted), 0))...)
			sp.wanted[degree] = n
			if n == AnyNumber {
				sp.free = max(sp.free, degree)
			}
		}
	}
	if sp.wanted[0] != AnyNumber {
		_, lone := parts.Unseen(sweep)
		sp.wanted[0] -= lone
		if sp.wanted[0] < 0 || sp.wanted[0] > 0 && len(sweep.Steps) == 0 {
			return nil
		}
	}
	sp.fields = frontier.NewFields(max(len(sp.wanted), slices.Max(sp.wanted)))
	return sp
}

func (sp *censusSpec) Root() frontier.State {
	s := make(frontier.State, sp.fields.Words(sp.sweep.Slots+len(sp.wanted)))
	for degree, n := range sp.wanted {
		sp.fields.Set(s, sp.sweep.Slots+degree, max(n, 0))
	}
	return s
}

func (sp *censusSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	ends, tally := &sp.sweep.Steps[step].Ends, sp.sweep.Slots
	for i := range ends {
		degree := sp.fields.Get(s, ends[i].Slot) + int(branch)
		if degree >= len(sp.wanted) {
			return false
		}
		if ends[i].Left > 0 {
			sp.fields.Set(s, ends[i].Slot, degree)
			continue
		}
		sp.fields.Set(s, ends[i].Slot, 0)
		if sp.wanted[degree] != AnyNumber {
			left := sp.fields.Get(s, tally+degree)
			if left == 0 {
				return false
			}
			sp.fields.Set(s, tally+degree, left-1)
		}
	}
	if step == len(sp.sweep.Steps)-1 {
		return slices.Max(s) == 0
	}
	return sp.hasRoom(s)
}

// hasRoom reports whether, for each degree, the frontier's vertices that have reached it are no more than are wanted at or above it.
func (sp *censusSpec) hasRoom(s frontier.State) bool {
	room := 0
	for degree := len(sp.wanted) - 1; degree > sp.free; degree-- {
		room += sp.fields.Get(s, sp.sweep.Slots+degree)
		for slot := range sp.sweep.Slots {
			if sp.fields.Get(s, slot) == degree {
				room--
			}
		}
		if room < 0 {
			return false
		}
	}
	return true
}

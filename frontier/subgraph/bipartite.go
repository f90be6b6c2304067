package subgraph

import (
	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
)

// bipartiteSpec gives each vertex a side within its part. The vertex that a part is labelled after is on side 0.
type bipartiteSpec struct {
	sweep  *frontier.Sweep
	labels parts.Labels
	sides  []parts.Counter // by slot
}

func newBipartiteSpec(sweep *frontier.Sweep) frontier.Spec {
	sp := &bipartiteSpec{sweep: sweep, labels: parts.New(sweep.Slots)}
	for range sweep.Slots {
		sp.sides = append(sp.sides, sp.labels.NewCounter(1))
	}
	return sp
}

func (sp *bipartiteSpec) Root() frontier.State { return make(frontier.State, sp.labels.Words()) }

func (sp *bipartiteSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	ends := &sp.sweep.Steps[step].Ends
	a, b := sp.labels.Enter(s, &ends[0]), sp.labels.Enter(s, &ends[1])
	if branch == frontier.Take {
		if sp.sides[ends[0].Slot].Get(s) == sp.sides[ends[1].Slot].Get(s) {
			if a == b {
				return false
			}
			sp.swapSides(s, max(a, b))
		}
		sp.labels.Join(s, a, b)
	}
	for i := range ends {
		if ends[i].Left == 0 {
			sp.sides[ends[i].Slot].Set(s, 0)
			if _, label := sp.labels.Remove(s, ends[i].Slot); label != 0 && sp.sides[label-1].Get(s) != 0 {
				sp.swapSides(s, label)
			}
		}
	}
	return true
}

func (sp *bipartiteSpec) swapSides(s frontier.State, label int) {
	for slot := label - 1; slot < len(sp.sides); slot++ {
		if sp.labels.Get(s, slot) == label {
			sp.sides[slot].Set(s, 1-sp.sides[slot].Get(s))
		}
	}
}

// Class sorts states by their parts.
func (sp *bipartiteSpec) Class(s frontier.State, _ int) uint32 { return uint32(sp.labels.Count(s)) }

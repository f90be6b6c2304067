package subgraph

import "github.com/kuwari/kuwari/frontier"

// regularSpec has a field for the degree in each slot, and then one for the degree that all must share.
// That is 0 until a vertex leaves with an edge.
type regularSpec struct {
	sweep  *frontier.Sweep
	fields frontier.Fields
}

func newRegularSpec(sweep *frontier.Sweep) frontier.Spec {
	if len(sweep.Steps) == 0 {
		return nil
	}
	return &regularSpec{sweep, frontier.NewFields(highestDegree(sweep))}
}

func highestDegree(sweep *frontier.Sweep) (most int) {
	for _, step := range sweep.Steps {
		most = max(most, step.Ends[0].Left+1, step.Ends[1].Left+1)
	}
	return most
}

func (sp *regularSpec) Root() frontier.State {
	return make(frontier.State, sp.fields.Words(sp.sweep.Slots+1))
}

func (sp *regularSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	ends, shared := &sp.sweep.Steps[step].Ends, sp.fields.Get(s, sp.sweep.Slots)
	for i := range ends {
		degree := sp.fields.Get(s, ends[i].Slot) + int(branch)
		if shared == 0 && ends[i].Left == 0 {
			shared = degree
		}
		if shared != 0 && degree != 0 && (degree > shared || degree+ends[i].Left < shared) {
			return false
		}
		if ends[i].Left == 0 {
			degree = 0
		}
		sp.fields.Set(s, ends[i].Slot, degree)
	}
	sp.fields.Set(s, sp.sweep.Slots, shared)
	return shared != 0 || step < len(sp.sweep.Steps)-1
}

// Class sorts states by the shared degree, and by the vertices that still need an edge.
func (sp *regularSpec) Class(s frontier.State, _ int) uint32 {
	shared := sp.fields.Get(s, sp.sweep.Slots)
	class := uint32(shared) << 16
	for slot := range sp.sweep.Slots {
		if degree := sp.fields.Get(s, slot); degree != 0 && degree != shared {
			class++
		}
	}
	return class
}

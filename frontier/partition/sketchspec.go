package partition

import (
	"context"
	"errors"
	"math/bits"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/graphs/plane"
)

// A sketchSpec is the whole spec of some partitions, with what a sketch needs
// to tell the states that have a future from those that have none.
//
// Connected parts cannot cross, so k of them cut at most 2(k−1) edges of one
// face. A splitSpec learns that only where the face ends. On the rim of a map that is far
// too late: doomed states would crowd out the rest. So the cuts of each long face are counted.
type sketchSpec struct {
	frontier.Spec
	split   *splitSpec
	regions *regionSpec // or nil
	// start is the place in the state where the counters begin, and words their size.
	start, words int
	counters     []parts.Counter
	sides        [][]side // by step
	mostCuts     int64
}

// A side is a long face beside a step's edge.
type side struct {
	cuts parts.Counter
	last bool
}

const (
	// A face is long from so many edges on.
	longFace = 8
	// With more parts than this, the bound is too weak to pay for the states that the counts keep apart.
	mostRimmedParts = 5
)

// newSketchSpec is given the whole spec, whose state starts with that of a splitSpec.
func newSketchSpec(ctx context.Context, whole frontier.Spec, split *splitSpec, regions *regionSpec) (*sketchSpec, error) {
	steps := split.sweep.Steps
	sp := &sketchSpec{Spec: whole, split: split, regions: regions, start: len(whole.Root()), sides: make([][]side, len(steps)), mostCuts: 2 * int64(split.parts-1)}
	if split.parts < 2 || split.parts > mostRimmedParts {
		return sp, nil
	}
	embedding, err := plane.Embed(ctx, split.sweep.Graph)
	if errors.Is(err, plane.ErrNonPlanar) {
		return sp, nil
	} else if err != nil {
		return nil, err
	}
	longFaces := func(step int) (faces []int) {
		for dart := int32(2 * steps[step].Edge); dart < int32(2*steps[step].Edge+2); dart++ {
			if face := embedding.Face(dart); len(embedding.Boundary(face)) >= longFace {
				faces = append(faces, face)
			}
		}
		return faces
	}
	lives, fields := slots.NewLives(embedding.NumFaces()), parts.New(1)
	for step := range steps {
		for _, face := range longFaces(step) {
			lives.Use(face, step)
		}
	}
	for range lives.Assign() {
		sp.counters = append(sp.counters, fields.NewCounter(uint64(sp.mostCuts)))
	}
	for step := range steps {
		for _, face := range longFaces(step) {
			sp.sides[step] = append(sp.sides[step], side{sp.counters[lives[face].Slot], lives[face].Last == step})
		}
	}
	sp.words = fields.Words()
	return sp, nil
}

func (sp *sketchSpec) Root() frontier.State {
	root := sp.Spec.Root()
	if root == nil {
		return nil
	}
	return append(root, make(frontier.State, sp.words)...)
}

func (sp *sketchSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	for _, side := range sp.sides[step] {
		cuts := side.cuts.Get(s[sp.start:])
		if branch == frontier.Skip {
			cuts++
		}
		if cuts > sp.mostCuts {
			return false
		}
		if side.last {
			cuts = 0
		}
		side.cuts.Set(s[sp.start:], cuts)
	}
	return sp.Spec.Child(s[:sp.start], step, branch)
}

// Class sorts states by the parts left, their components and the pairs of those
// that are apart, the cuts of long faces, the splits left, and the weight that the heaviest part is sure to have.
func (sp *sketchSpec) Class(s frontier.State, _ int) uint32 {
	split, left := sp.split, sp.split.quota.Left(s)
	class := uint32(left)<<26 | uint32(split.labels.Count(s)&63)<<20 | uint32(split.apart.Count(s)&255)<<12
	for _, cuts := range sp.counters {
		class += uint32(cuts.Get(s[sp.start:])) << 6
	}
	if sp.regions != nil {
		class ^= uint32(sp.regions.left.Get(s[split.labels.Words():])) * 0x9e3779c0 // The low bits stay free.
	}
	if split.scales == nil {
		return class
	}
	if left == 2 && split.sweep.Slots <= 63 {
		const grades = 16
		return class | uint32(min(split.heavierSide(s)/(split.scales.enough/grades+1), grades))
	}
	const grades = 6
	var heaviest int64
	for _, weight := range split.scales.of[1:] {
		heaviest = max(heaviest, weight.Get(s))
	}
	return class | uint32(heaviest/(split.scales.enough/grades+1))
}

// heavierSide returns the most weight that one of the last two parts is sure to have: two components that are apart from a third are together.
func (sp *splitSpec) heavierSide(s frontier.State) (most int64) {
	var partners [64]uint64
	for todo := sp.apart.AllPartners(s, &partners); todo != 0; {
		var sides [2]int64
		for side, next := 0, todo&-todo; next != 0; side ^= 1 {
			var further uint64
			for todo &^= next; next != 0; next &= next - 1 {
				label := bits.TrailingZeros64(next)
				sides[side], further = sides[side]+sp.scales.of[label].Get(s), further|partners[label]
			}
			next = further & todo
		}
		most = max(most, sides[0], sides[1])
	}
	for _, weight := range sp.scales.of[1:] {
		most = max(most, weight.Get(s))
	}
	return most
}

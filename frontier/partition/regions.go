package partition

import (
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/graphs"
)

// regionSpec accepts the partitions that split at most so many regions.
//
// A region is split as soon as an edge within it is cut. If it is in several pieces, those must also
// end in one part. Only then does the state have labels, and an anchor for each such piece: the label
// of the component that holds it. The anchors are the last words.
type regionSpec struct {
	sweep  *frontier.Sweep
	steps  []regionStep
	labels parts.Labels
	// left is how many more regions may be split, from allowed down.
	left    parts.Counter
	allowed int64
	regions []region
	// regionOf is the region of each anchor.
	regionOf []int32
}

type region struct {
	// split is set from when the region is found split until the step last.
	split parts.Counter
	// last is that of its last inner edge, or the one at which its last piece enters.
	last int
	// Its anchors are those from first up to end.
	first, end int
}

type regionStep struct {
	within  int32    // the region of the edge, or -1 if it joins two
	anchors [2]int32 // that each end sets as it enters, or -1
	// open is how many regions could still be found split after the step.
	open int64
}

// newRegionSpec returns nil if lone vertices alone split too many regions.
func newRegionSpec(sweep *frontier.Sweep, of []int32, allowed int) *regionSpec {
	sp := &regionSpec{sweep: sweep, steps: make([]regionStep, len(sweep.Steps)), regions: make([]region, slices.Max(of)+1)}
	pieceOf, anchorOf, doomed := sp.findPieces(sweep.Graph, of)
	for _, is := range doomed {
		if is {
			allowed--
		}
	}
	if allowed < 0 {
		return nil
	}
	lives := slots.NewLives(len(sp.regions))
	for i, step := range sweep.Steps {
		at := regionStep{within: -1, anchors: [2]int32{-1, -1}}
		if r := of[step.Ends[0].Vertex]; r == of[step.Ends[1].Vertex] && !doomed[r] {
			at.within = r
			lives.Use(int(r), i)
		}
		for k, end := range step.Ends {
			if piece := pieceOf(end.Vertex); anchorOf[piece] >= 0 {
				at.anchors[k], anchorOf[piece] = anchorOf[piece], -1
				lives.Use(int(of[end.Vertex]), i)
			}
		}
		sp.steps[i] = at
	}
	sp.labels = *parts.After(0)
	if len(sp.regionOf) > 0 {
		sp.labels = parts.New(sweep.Slots)
	}
	sp.allowed = int64(min(allowed, len(sp.regions)))
	sp.left = sp.labels.NewCounter(uint64(max(sp.allowed, 1)))
	bits := make([]parts.Counter, lives.Assign())
	for i := range bits {
		bits[i] = sp.labels.NewCounter(1)
	}
	for r, life := range lives {
		if !life.Used() {
			continue
		}
		own := &sp.regions[r]
		own.split, own.last = bits[life.Slot], life.Last
		if own.first < own.end {
			sp.steps[len(sp.steps)-1].open++
		} else if life.Last > 0 {
			sp.steps[life.Last-1].open++
		}
	}
	for i := len(sp.steps) - 2; i >= 0; i-- {
		sp.steps[i].open += sp.steps[i+1].open
	}
	return sp
}

// findPieces gives an anchor to each piece of a region that has several. A region that has a lone vertex among others is doomed to be split.
func (sp *regionSpec) findPieces(g *graphs.Graph, of []int32) (pieceOf func(v int) int, anchorOf []int32, doomed []bool) {
	var inner []int
	for e := range g.NumEdges() {
		if of[g.Edge(e).U] == of[g.Edge(e).V] {
			inner = append(inner, e)
		}
	}
	pieces := graphs.PlanOfEdges(g, inner)
	byRegion, lone := make([][]int, len(sp.regions)), make([]bool, len(sp.regions))
	for piece, vertices := range pieces.Vertices() {
		r := of[vertices[0]]
		byRegion[r], lone[r] = append(byRegion[r], piece), lone[r] || len(g.Arcs(vertices[0])) == 0
	}
	anchorOf, doomed = slices.Repeat([]int32{-1}, len(pieces.Zones())), make([]bool, len(sp.regions))
	for r, own := range byRegion {
		if doomed[r] = len(own) > 1 && lone[r]; len(own) > 1 && !doomed[r] {
			sp.regions[r].first = len(sp.regionOf)
			for _, piece := range own {
				anchorOf[piece], sp.regionOf = int32(len(sp.regionOf)), append(sp.regionOf, int32(r))
			}
			sp.regions[r].end = len(sp.regionOf)
		}
	}
	return pieces.ZoneOf, anchorOf, doomed
}

func (sp *regionSpec) Root() frontier.State {
	s := make(frontier.State, sp.labels.Words()+sp.labels.Fields.Words(len(sp.regionOf)))
	sp.left.Set(s, sp.allowed)
	return s
}

func (sp *regionSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	at := &sp.steps[step]
	if at.within >= 0 && branch == frontier.Skip && !sp.split(s, at.within, step) {
		return false
	}
	if len(sp.regionOf) > 0 && !sp.follow(s, step, branch) {
		return false
	}
	sp.forget(s, at.within, step)
	for _, anchor := range at.anchors {
		if anchor >= 0 {
			sp.forget(s, sp.regionOf[anchor], step)
		}
	}
	sp.left.Set(s, min(sp.left.Get(s), at.open))
	return true
}

// forget frees the bit of a region, unless that is -1, if this is its last step.
func (sp *regionSpec) forget(s frontier.State, r int32, step int) {
	if r >= 0 && sp.regions[r].last == step {
		sp.regions[r].split.Set(s, 0)
	}
}

// split counts a region as split unless it is already, and reports whether the limit allows that.
func (sp *regionSpec) split(s frontier.State, r int32, step int) bool {
	own := &sp.regions[r]
	if step <= own.last {
		if own.split.Get(s) != 0 {
			return true
		}
		own.split.Set(s, 1)
	}
	sp.dropAnchors(s, own)
	left := sp.left.Get(s)
	sp.left.Set(s, left-1)
	return left > 0
}

func (sp *regionSpec) dropAnchors(s frontier.State, own *region) {
	for anchor := own.first; anchor < own.end; anchor++ {
		sp.labels.Set(s[sp.labels.Words():], anchor, 0)
	}
}

// follow keeps the labels and the anchors, and judges the regions that a complete part has a piece of.
func (sp *regionSpec) follow(s frontier.State, step int, branch frontier.Branch) bool {
	ends, anchors := &sp.sweep.Steps[step].Ends, s[sp.labels.Words():]
	labels := [2]int{sp.labels.Enter(s, &ends[0]), sp.labels.Enter(s, &ends[1])}
	for k, anchor := range sp.steps[step].anchors {
		if anchor >= 0 && sp.regions[sp.regionOf[anchor]].split.Get(s) == 0 {
			sp.labels.Set(anchors, int(anchor), labels[k])
		}
	}
	if a, b := labels[0], labels[1]; branch == frontier.Take && a != b {
		sp.labels.Replace(anchors, max(a, b), sp.labels.Join(s, a, b))
		sp.dropWhole(s, min(a, b))
	}
	for i := range ends {
		if ends[i].Left > 0 {
			continue
		}
		before, after := sp.labels.Remove(s, ends[i].Slot)
		if after != 0 {
			sp.labels.Replace(anchors, before, after)
			continue
		}
		for anchor := sp.labels.Find(anchors, before); anchor >= 0; anchor = sp.labels.Find(anchors, before) {
			if !sp.split(s, sp.regionOf[anchor], step) {
				return false
			}
		}
	}
	return true
}

// dropWhole drops the anchors of the regions whose pieces all have one label.
func (sp *regionSpec) dropWhole(s frontier.State, label int) {
	anchors := s[sp.labels.Words():]
	for anchor := sp.labels.Find(anchors, label); anchor >= 0 && anchor < len(sp.regionOf); {
		own := &sp.regions[sp.regionOf[anchor]]
		joined := own.first
		for joined < own.end && sp.labels.Get(anchors, joined) == label {
			joined++
		}
		if anchor = own.end; joined == own.end {
			sp.dropAnchors(s, own)
		}
	}
}

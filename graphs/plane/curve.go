package plane

import (
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// A curveStep is an alternating path as it crosses an edge: twice the dart
// whose face it enters, plus the hand that it turns to in the next odd face.
// Walked backwards, a path has the reverse darts and the same hands. So the
// hand also tells apart the two paths on an edge.
type curveStep int32

// curveOutside stands for an outer face, and for the step that would follow one.
const curveOutside = -1

func (s curveStep) dart() int32 { return int32(s >> 1) }
func (s curveStep) edge() int32 { return int32(s >> 2) }
func (s curveStep) hand() int32 { return int32(s & 1) }

// lane numbers the two paths of each edge, whichever way they are walked.
func (s curveStep) lane() int32 { return 2*s.edge() + s.hand() }

func (s curveStep) reverse() curveStep { return s ^ 2 }

// partner returns the step of the other path on the same edge.
func (s curveStep) partner() curveStep { return s ^ 1 }

// curveFaces are the faces that alternating paths run through. Each block of
// the graph counts as drawn by itself, so every inner face is a simple cycle,
// and a bridge has the outside on both sides. The faces are numbered by their
// distance from the embedding's outer face, and live as long as the job.
type curveFaces struct {
	job   *work.Job
	first []int32     // the darts of face f are ring[first[f]:first[f+1]]
	ring  []int32     // a face's first dart is its way down to the outside
	face  []int32     // by dart, or curveOutside
	after []int32     // by dart of an inner face: the next one around it
	depth []int32     // by face: the edges between it and the outside
	next  []curveStep // by step, or curveOutside
}

// newCurveFaces searches the dual of a connected graph breadth first.
func newCurveFaces(job *work.Job, e *Embedding) *curveFaces {
	darts := len(e.head)
	c := &curveFaces{
		job: job, first: scratch[int32](job, e.NumFaces()+1)[:1], ring: scratch[int32](job, darts)[:0],
		face: scratch[int32](job, darts), after: scratch[int32](job, darts),
		depth: scratch[int32](job, e.NumFaces())[:0], next: scratch[curveStep](job, 2*darts),
	}
	if darts == 0 {
		return c
	}
	for dart := range c.face {
		job.Tick()
		c.face[dart], c.next[2*dart], c.next[2*dart+1] = curveOutside, curveOutside, curveOutside
	}
	reached, entries := scratch[bool](job, e.NumFaces()), scratch[int32](job, e.NumFaces())[:0]
	spread := func(face int) {
		for _, dart := range e.Boundary(face) {
			if job.Tick(); !reached[e.face[dart^1]] {
				reached[e.face[dart^1]], entries = true, append(entries, dart^1)
			}
		}
	}
	outer := slices.Index(e.outer, true)
	reached[outer] = true
	spread(outer)
	left := scratch[bool](job, len(e.firstAround)-1)
	for i := 0; i < len(entries); i++ {
		c.addFace(e, entries[i], left)
		spread(e.Face(entries[i]))
	}
	return c
}

// addFace adds the simple cycle through the dart by which the search entered a
// face. The rest of the boundary belongs to blocks that hang inside the face.
// No vertex is marked as left, before or after.
func (c *curveFaces) addFace(e *Embedding, entry int32, left []bool) {
	start := len(c.ring)
	for dart := entry; ; dart = e.next[dart] {
		c.job.Tick()
		for left[e.Tail(dart)] { // The walk is back from a block that hangs here.
			left[e.Tail(c.ring[len(c.ring)-1])], c.ring = false, c.ring[:len(c.ring)-1]
		}
		left[e.Tail(dart)], c.ring = true, append(c.ring, dart)
		if e.Head(dart) == e.Tail(entry) {
			break
		}
	}
	ring, face := c.ring[start:], int32(len(c.depth))
	before := ring[len(ring)-1]
	for i, dart := range ring {
		left[e.Tail(dart)], c.face[dart], c.after[before] = false, face, dart
		before = dart
		for hand := range 2 {
			exit := i + (len(ring)+hand)/2
			if exit >= len(ring) {
				exit -= len(ring)
			}
			c.next[2*int(dart)+hand] = curveStep(2*(ring[exit]^1)) + curveStep(hand^(len(ring)&1))
		}
	}
	c.first = append(c.first, int32(len(c.ring)))
	c.depth = append(c.depth, c.depthOf(c.face[entry^1])+1)
}

func (c *curveFaces) darts(face int32) []int32 { return c.ring[c.first[face]:c.first[face+1]] }

// descent returns the dart of a face across which the way to the outside is shortest.
func (c *curveFaces) descent(face int32) int32 { return c.ring[c.first[face]] }

// below returns the face across the descent.
func (c *curveFaces) below(face int32) int32 { return c.face[c.descent(face)^1] }

func (c *curveFaces) depthOf(face int32) int32 {
	if face == curveOutside {
		return 0
	}
	return c.depth[face]
}

// extend returns the edges that a path crosses once both its ends have descended
// to the outside. If they meet in a face before, the curve closes there, and
// its first edge is listed again.
func (c *curveFaces) extend(path []curveStep, edges []int) []int {
	from, to := c.face[path[0].dart()^1], c.face[path[len(path)-1].dart()]
	meeting := from
	for other := to; meeting != other; {
		if c.job.Tick(); c.depthOf(meeting) >= c.depthOf(other) {
			meeting = c.below(meeting)
		} else {
			other = c.below(other)
		}
	}
	descend := func(face int32) {
		for ; face != meeting; face = c.below(face) {
			edges = append(edges, int(c.descent(face)/2))
		}
	}
	edges = edges[:0]
	descend(from)
	slices.Reverse(edges)
	for _, step := range path {
		edges = append(edges, int(step.edge()))
	}
	if descend(to); meeting != curveOutside {
		edges = append(edges, edges[0])
	}
	return edges
}

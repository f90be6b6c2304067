package adjacency

import (
	"cmp"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

type box struct{ west, south, east, north float64 }

func (s *segment) box() box {
	slack := 2 * s.slack()
	return box{s.a.X - slack, min(s.a.Y, s.b.Y) - slack, s.b.X + slack, max(s.a.Y, s.b.Y) + slack}
}

func (b box) meets(c box) bool {
	return b.west <= c.east && c.west <= b.east && b.south <= c.north && c.south <= b.north
}

func (b box) with(c box) box {
	return box{min(b.west, c.west), min(b.south, c.south), max(b.east, c.east), max(b.north, c.north)}
}

// A node bounds a range of segments. Its first child follows it.
type node struct {
	box
	from, to int
	second   int // 0 in a leaf
}

const leafSize = 8

// A tree is a hierarchy of bounding boxes.
type tree struct {
	job      *work.Job
	segments []segment
	nodes    *work.Array[node]
	visit    func(s, t *segment)
}

// nearPairs visits each pair of segments of different units whose boxes meet. It reorders the segments.
func nearPairs(j *work.Job, segments []segment, visit func(s, t *segment)) {
	if len(segments) == 0 {
		return
	}
	t := &tree{j, segments, work.NewArray[node](j, 0), visit}
	defer t.nodes.Free()
	t.build(0, len(segments))
	t.join(0, 0)
}

func (t *tree) build(from, to int) int {
	t.job.Tick()
	i, n := len(t.nodes.S), node{from: from, to: to}
	t.nodes.Push(t.job, n)
	if to-from <= leafSize {
		n.box = t.segments[from].box()
		for k := from + 1; k < to; k++ {
			n.box = n.with(t.segments[k].box())
		}
	} else {
		middle := from + split(t.job, t.segments[from:to])
		t.build(from, middle)
		n.second = t.build(middle, to)
		n.box = t.nodes.S[i+1].with(t.nodes.S[n.second].box)
	}
	t.nodes.S[i] = n
	return i
}

// split divides segments across the axis on which their midpoints spread most,
// and returns the size of the first part. Neither part is under a sixteenth,
// which bounds the depth of the tree.
func split(j *work.Job, segments []segment) int {
	if len(segments) > 1<<12 {
		j.Check()
	}
	var spread box
	var sumX, sumY float64
	for i := range segments {
		s := &segments[i]
		x, y := s.a.X+s.b.X, s.a.Y+s.b.Y
		if i == 0 {
			spread = box{x, y, x, y}
		}
		spread, sumX, sumY = spread.with(box{x, y, x, y}), sumX+x, sumY+y
	}
	key, sum := func(s *segment) float64 { return s.a.X + s.b.X }, sumX
	if spread.north-spread.south > spread.east-spread.west {
		key, sum = func(s *segment) float64 { return s.a.Y + s.b.Y }, sumY
	}
	mean, n := sum/float64(len(segments)), 0
	for i := range segments {
		if key(&segments[i]) < mean {
			segments[i], segments[n] = segments[n], segments[i]
			n++
		}
	}
	if min(n, len(segments)-n) > len(segments)/16 {
		return n
	}
	slices.SortFunc(segments, func(s, t segment) int {
		j.Tick()
		return cmp.Compare(key(&s), key(&t))
	})
	return len(segments) / 2
}

// join visits the pairs with one segment under each node.
func (t *tree) join(i, k int) {
	a, b := &t.nodes.S[i], &t.nodes.S[k]
	switch {
	case !a.meets(b.box):
	case a.second == 0 && b.second == 0:
		t.joinLeaves(a, b)
	case i == k:
		t.join(i+1, i+1)
		t.join(i+1, a.second)
		t.join(a.second, a.second)
	case a.to-a.from > b.to-b.from:
		t.join(i+1, k)
		t.join(a.second, k)
	default:
		t.join(i, k+1)
		t.join(i, b.second)
	}
}

func (t *tree) joinLeaves(a, b *node) {
	t.job.Tick()
	for i := a.from; i < a.to; i++ {
		s := &t.segments[i]
		around, from := s.box(), b.from
		if a == b {
			from = i + 1
		}
		if !around.meets(b.box) {
			continue
		}
		for k := from; k < b.to; k++ {
			if other := &t.segments[k]; other.unit != s.unit && around.meets(other.box()) {
				t.visit(s, other)
			}
		}
	}
}

package sample

import (
	"fmt"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

// A separator draws a whole tree as in theorem 1.2 of Cannon, Pegden and
// Tucker-Foltz: it cuts every block by walks, and then the blocks that are left.
// It is the region tree without weights, and the rival of [dual.finish] in BenchmarkTree.
type separator struct {
	*dual
	// A block with a rim up to this long is finished by plain walks. At 0, none is.
	plainUpTo int
	listed    []uint32 // by face, the stamp of the tree

	tour  []corner
	here  int32   // the vertex that the tour has reached
	place []int32 // of each vertex's corner in the tour, if it has one
}

func newSeparator(r *region, plainUpTo int) *separator {
	return &separator{dual: &r.dual, plainUpTo: plainUpTo, listed: make([]uint32, len(r.dual.nodes)), place: make([]int32, len(r.nodes))}
}

// span joins every face to a new tree of the dual.
func (s *separator) span(source *random.Source) {
	s.plantOutside()
	outer := s.nodes[s.outer]
	s.rim, s.rims, s.starts = s.rim[:0], s.rims[:0], s.starts[:0]
	for at := outer.first; at < outer.first+outer.degree; at++ {
		s.rim = append(s.rim, corner{dart: at, tail: s.darts[s.darts[at].twin].head})
	}
	for s.findBlocks(); len(s.starts) > 0; {
		start := s.starts[len(s.starts)-1]
		s.rim = append(s.rim[:0], s.rims[start:]...)
		s.rims, s.starts = s.rims[:start], s.starts[:len(s.starts)-1]
		if len(s.rim) <= s.plainUpTo {
			s.fill(source)
			continue
		}
		s.refine(source)
		s.findBlocks()
	}
}

// fill joins all the faces of the block in hand.
func (s *separator) fill(source *random.Source) {
	s.queue = append(s.queue[:0], s.to[s.rim[0].dart])
	for i := 0; i < len(s.queue); i++ {
		f := s.nodes[s.queue[i]]
		for _, next := range s.to[f.first : f.first+f.degree] {
			if !s.inTree(next) && s.listed[next] != s.stamp {
				s.listed[next], s.queue = s.stamp, append(s.queue, next)
			}
		}
	}
	for _, face := range s.queue {
		s.join(face, source)
	}
}

// findBlocks is [dual.retrace], but keeps every block.
func (s *separator) findBlocks() {
	s.tour, s.here = s.tour[:0], s.rim[0].tail
	for _, old := range s.rim {
		if !s.crossed(old.dart) {
			s.take(old.dart)
			continue
		}
		end := s.darts[old.dart].twin
		for at := s.darts[end].next; at != end; at = s.darts[at].next {
			if s.crossed(at) {
				at = s.darts[at].twin
			} else {
				s.take(at)
			}
		}
	}
}

func (s *separator) take(at int32) {
	head, tail := s.darts[at].head, s.here
	s.here, s.place[tail] = head, int32(len(s.tour))
	s.tour = append(s.tour, corner{dart: at, tail: tail})
	if from := int(s.place[head]); from < len(s.tour) && s.tour[from].tail == head {
		if loop := s.tour[from:]; len(loop) > 2 {
			s.starts, s.rims = append(s.starts, len(s.rims)), append(s.rims, loop...)
		}
		s.tour = s.tour[:from]
	}
}

// edges returns those that no walk has crossed.
func (s *separator) edges(g *graphs.Graph) (edges []int) {
	for e := range g.NumEdges() {
		if !s.crossed(s.ofArc[s.arcOf[2*e]]) {
			edges = append(edges, e)
		}
	}
	return edges
}

func TestTreesBySeparatorsAreUniform(t *testing.T) {
	// This rim is long enough to be cut along a chord.
	var ring []graphs.Link
	for v := range shortRim + 2 {
		ring = append(ring, graphs.Link{From: fmt.Sprint(v), To: fmt.Sprint((v + 1) % (shortRim + 2))})
	}
	theta := brute.Must(graphs.FromLinks(append(ring, graphs.Link{From: "0", To: "2"}, graphs.Link{From: "0", To: "4"}), nil))
	for _, g := range []*graphs.Graph{specimens["exact balance"].Graph, specimens["hole"].Graph, specimens["cut vertex"].Graph, theta} {
		expected := map[string]float64{}
		var list func(kept []int, next int)
		list = func(kept []int, next int) {
			switch missing := g.NumVertices() - 1 - len(kept); {
			case missing == 0 && len(graphs.PlanOfEdges(g, kept).Zones()) == 1:
				expected[fmt.Sprint(kept)] = 1
			case missing > 0 && missing <= g.NumEdges()-next:
				list(append(kept, next), next+1)
				list(kept, next+1)
			}
		}
		list(nil, 0)
		work.Must(onWhole(t.Context(), g, make([]int64, g.NumVertices()), 0, func(r *region) {
			for _, plainUpTo := range []int{0, 6} {
				s, source, observed := newSeparator(r, plainUpTo), random.New(1, 0), map[string]int{}
				for range testkit.Size(10, 100) * len(expected) {
					s.span(source)
					observed[fmt.Sprint(s.edges(g))]++
				}
				if !testkit.ChiSquared(observed, expected) {
					t.Errorf("%v: the trees are not uniform: %v", g, observed)
				}
			}
		}))
	}
}

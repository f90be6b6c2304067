package streets

import (
	"cmp"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/internal/work"
)

// A network is the streets before simplification: a simple graph on the
// indices of nodes, with a segment between neighbours on a way.
type network struct {
	segments [][2]int32
	wayOf    map[[2]int32]int32   // by segment, the first feature that has it
	alsoOn   map[[2]int32][]int32 // and any later ones
	first    []int32              // the segments at node n are incident[first[n]:first[n+1]]
	incident []int32
	passable map[[2]int32]bool // each step from a node to the next that may be taken; empty if directions are ignored
}

func between(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }

func (n *network) at(node int32) []int32 { return n.incident[n.first[node]:n.first[node+1]] }

// other returns the far end of a segment.
func (n *network) other(segment, node int32) int32 {
	return n.segments[segment][0] + n.segments[segment][1] - node
}

func newNetwork(job *work.Job, nodes int) *network {
	return &network{first: bounded.Make[int32](job, nodes+1), wayOf: map[[2]int32]int32{}, alsoOn: map[[2]int32][]int32{}, passable: map[[2]int32]bool{}}
}

// add puts a segment on a way, and reports whether no way had it before.
func (n *network) add(job *work.Job, way int32, segment [2]int32) (isNew bool) {
	if _, seen := n.wayOf[segment]; seen {
		n.alsoOn[segment] = bounded.Append(job, n.alsoOn[segment], way)
		return false
	}
	n.wayOf[segment], n.segments = way, bounded.Append(job, n.segments, segment)
	return true
}

// link lists the segments at each node, once all are added.
func (n *network) link(job *work.Job) {
	for _, s := range n.segments {
		n.first[s[0]+1]++
		n.first[s[1]+1]++
	}
	for i := 1; i < len(n.first); i++ {
		n.first[i] += n.first[i-1]
	}
	n.incident = bounded.Make[int32](job, 2*len(n.segments))
	next := slices.Clone(n.first)
	for i, s := range n.segments {
		for _, node := range s {
			n.incident[next[node]] = int32(i)
			next[node]++
		}
	}
}

// tie is the metres within which two lengths are equal, so that rounding does not choose between them.
const tie = 0.001

// A road is a run of nodes from one vertex to the next.
type road struct {
	nodes  []int32
	metres []float64 // the distance along the street at each node
}

func (r road) length() float64 { return r.metres[len(r.metres)-1] - r.metres[0] }

func (r road) ends() [2]int32 { return between(r.nodes[0], r.nodes[len(r.nodes)-1]) }

// split cuts the road at the inner node nearest to a share of its length,
// leaving at least spare inner nodes in the second part.
func (r road) split(share float64, spare int) (road, road) {
	goal, at := r.metres[0]+share*r.length(), 1
	for i := 2; i < len(r.nodes)-1-spare; i++ {
		if math.Abs(r.metres[i]-goal) < math.Abs(r.metres[at]-goal)-tie {
			at = i
		}
	}
	return road{r.nodes[:at+1], r.metres[:at+1]}, road{r.nodes[at:], r.metres[at:]}
}

// roads walks from junction to junction. A junction is a node where other than
// two segments meet, one that is kept, or the first node of a ring that has none.
func (n *network) roads(job *work.Job, metres func(from, to int32) float64, kept func(node int32) bool) []road {
	isJunction := func(node int32) bool { return len(n.at(node)) != 2 || kept(node) }
	var roads []road
	walked := make([]bool, len(n.segments))
	walk := func(start, segment int32) road {
		r := road{[]int32{start}, []float64{0}}
		for node := start; ; {
			job.Tick()
			walked[segment] = true
			next := n.other(segment, node)
			r.metres = append(r.metres, r.metres[len(r.metres)-1]+metres(node, next))
			r.nodes, node = append(r.nodes, next), next
			both := n.at(node)
			if isJunction(node) || node == start {
				return r
			}
			segment = both[0] + both[1] - segment
		}
	}
	for _, rings := range []bool{false, true} {
		for node := range int32(len(n.first) - 1) {
			for _, segment := range n.at(node) {
				if !walked[segment] && (rings || isJunction(node)) {
					roads = bounded.Append(job, roads, walk(node, segment))
				}
			}
		}
	}
	return roads
}

// simple splits roads until none is a loop and no two share both ends, unless parallel roads are wanted.
// The network is simple, so a loop has two inner nodes to spare, and of the roads
// between two junctions all but one have an inner node.
func simple(job *work.Job, roads []road, parallel bool) []road {
	bounded.Sort(job, roads, func(a, b road) int {
		p, q := a.ends(), b.ends()
		return cmp.Or(slices.Compare(p[:], q[:]), cmp.Compare(min(len(a.nodes), 3), min(len(b.nodes), 3)), cmp.Compare(a.length(), b.length()))
	})
	parts := bounded.Grow(job, []road{}, len(roads))
	for i, r := range roads {
		job.Tick()
		switch ends := r.ends(); {
		case ends[0] == ends[1]:
			first, rest := r.split(1.0/3, 1)
			second, third := rest.split(0.5, 0)
			parts = bounded.Append(job, parts, first, second, third)
		case !parallel && i > 0 && roads[i-1].ends() == ends:
			first, second := r.split(0.5, 0)
			parts = bounded.Append(job, parts, first, second)
		default:
			parts = bounded.Append(job, parts, r)
		}
	}
	return parts
}

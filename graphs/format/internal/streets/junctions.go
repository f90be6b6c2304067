package streets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/osm"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/globe"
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
}

func between(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }

func (n *network) at(node int32) []int32 { return n.incident[n.first[node]:n.first[node+1]] }

// network cuts each street where the file lacks a node, and never bridges the gap.
func (b *Builder) network() *network {
	n := &network{first: bounded.Make[int32](b.job, len(b.nodes)+1), wayOf: map[[2]int32]int32{}, alsoOn: map[[2]int32][]int32{}}
	var clipped, overlapping, empty []string
	for way, f := range b.features {
		if !f.street {
			continue
		}
		var gap, overlap bool
		previous, before := int32(-1), len(n.segments)
		for _, id := range b.ways[osm.WayID(f.id)] {
			b.job.Tick()
			node, ok := b.find(id)
			segment := between(previous, node)
			switch _, seen := n.wayOf[segment]; {
			case !ok:
				gap, node = true, -1
			case previous < 0 || previous == node:
			case seen:
				overlap, n.alsoOn[segment] = true, bounded.Append(b.job, n.alsoOn[segment], int32(way))
			default:
				n.wayOf[segment], n.segments = int32(way), bounded.Append(b.job, n.segments, segment)
			}
			previous = node
		}
		switch {
		case gap:
			clipped = append(clipped, f.String())
		case !overlap && len(n.segments) == before:
			empty = append(empty, f.String())
		}
		if overlap {
			overlapping = append(overlapping, f.String())
		}
	}
	b.note(clipped, "cut %s at nodes that are not in the file", "street", "streets")
	b.note(overlapping, "merged the stretches where %s along another", "street runs", "streets run")
	b.note(empty, "dropped %s with fewer than two nodes", "street", "streets")
	n.link(b.job)
	return n
}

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

// bendsOf returns the inner nodes of a road, from the first of its ends to the second.
func (b *Builder) bendsOf(r road) []graphs.Point {
	bends := bounded.Make[graphs.Point](b.job, len(r.nodes)-2)
	for i := range bends {
		n := b.nodes[r.nodes[i+1]]
		bends[i] = graphs.Point{X: n.lon, Y: n.lat}
	}
	if r.nodes[0] != r.ends()[0] {
		slices.Reverse(bends)
	}
	return bends
}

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
// two segments meet, or the first node of a ring that has none.
func (b *Builder) roads(n *network) []road {
	var roads []road
	walked := make([]bool, len(n.segments))
	walk := func(start, segment int32) road {
		r := road{[]int32{start}, []float64{0}}
		for node := start; ; {
			b.job.Tick()
			walked[segment] = true
			next := n.segments[segment][0] + n.segments[segment][1] - node
			r.metres = append(r.metres, r.metres[len(r.metres)-1]+globe.Metres(b.nodes[node].point(), b.nodes[next].point()))
			r.nodes, node = append(r.nodes, next), next
			both := n.at(node)
			if len(both) != 2 || node == start {
				return r
			}
			segment = both[0] + both[1] - segment
		}
	}
	for _, rings := range []bool{false, true} {
		for node := range int32(len(b.nodes)) {
			for _, segment := range n.at(node) {
				if !walked[segment] && (rings || len(n.at(node)) != 2) {
					roads = bounded.Append(b.job, roads, walk(node, segment))
				}
			}
		}
	}
	return roads
}

// simple splits roads until none is a loop and no two share both ends. The
// network is simple, so a loop has two inner nodes to spare, and of the roads
// between two junctions all but one have an inner node.
func simple(job *work.Job, roads []road) []road {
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
		case i > 0 && roads[i-1].ends() == ends:
			first, second := r.split(0.5, 0)
			parts = bounded.Append(job, parts, first, second)
		default:
			parts = bounded.Append(job, parts, r)
		}
	}
	return parts
}

// junctionGraph returns the simplified streets, with their bends, x, y, length and the columns of their tags.
func (b *Builder) junctionGraph() *graphs.Graph {
	n := b.network()
	roads := simple(b.job, b.roads(n))
	if len(roads) == 0 {
		advice := `; network="walk" also takes footways, paths and service roads`
		if b.options.Network == "walk" {
			advice = ""
		}
		work.Abort(fmt.Errorf("%s has no streets, which are ways with a highway tag whose nodes are in the file%s", b.path, advice))
	}
	isVertex := make([]bool, len(b.nodes))
	for _, r := range roads {
		for _, node := range r.ends() {
			isVertex[node] = true
		}
	}
	var ids, xs, ys []string
	vertexOf := bounded.Make[int32](b.job, len(b.nodes))
	for i, n := range b.nodes {
		if b.job.Tick(); isVertex[i] {
			vertexOf[i], ids = int32(len(ids)), bounded.Append(b.job, ids, strconv.FormatInt(int64(n.id), 10))
			xs, ys = bounded.Append(b.job, xs, strconv.FormatFloat(n.lon, 'f', -1, 64)), bounded.Append(b.job, ys, strconv.FormatFloat(n.lat, 'f', -1, 64))
		}
	}
	edges, lengths := bounded.Make[graphs.Edge](b.job, len(roads)), bounded.Make[string](b.job, len(roads))
	bends := bounded.Make[[]graphs.Point](b.job, len(roads))
	for e, r := range roads {
		b.job.Tick()
		ends := r.ends()
		edges[e] = graphs.Edge{U: int(vertexOf[ends[0]]), V: int(vertexOf[ends[1]])}
		lengths[e], bends[e] = strconv.Itoa(max(1, int(math.Ceil(r.length())))), b.bendsOf(r)
	}
	places := []*graphs.Column{graphs.NewColumn(graphs.X, xs), graphs.NewColumn(graphs.Y, ys)}
	ofRoads := append([]*graphs.Column{graphs.NewColumn(graphs.Length, lengths)}, b.tagColumns(n, roads)...)
	return bounded.WithBends(b.job, bounded.Graph(b.job, ids, edges, places, ofRoads), bends)
}

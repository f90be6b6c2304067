package geo_test

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/random"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func planOf(g *graphs.Graph, zoneOf []int32) *graphs.Plan {
	zones := make([]graphs.Zone, slices.Max(zoneOf)+1)
	for i := range zones {
		zones[i] = graphs.Zone{Name: strconv.Itoa(i), Numeric: true}
	}
	return must(graphs.NewPlan(g, zones, slices.Clone(zoneOf)))
}

// drawn returns the plan of a grid with a digit for each cell's zone, or a dot where it has no cell.
func drawn(picture string) *graphs.Plan {
	rows := strings.Fields(picture)
	var cells []int
	var zoneOf []int32
	for cell, digit := range strings.Join(rows, "") {
		if digit != '.' {
			cells, zoneOf = append(cells, cell), append(zoneOf, digit-'0')
		}
	}
	return planOf(must(graphs.Grid(len(rows), len(rows[0]))).Subgraph(cells), zoneOf)
}

// grown returns contiguous zones grown from so many random vertices, and one more for each component that they miss.
func grown(g *graphs.Graph, zones int, r *random.Source) []int32 {
	zoneOf := slices.Repeat([]int32{-1}, g.NumVertices())
	var edge []int
	var next int32
	plant := func(v int) {
		if zoneOf[v] < 0 {
			zoneOf[v], edge, next = next, append(edge, v), next+1
		}
	}
	for range zones {
		plant(r.Below(len(zoneOf)))
	}
	for v := range zoneOf {
		for len(edge) > 0 {
			i := r.Below(len(edge))
			u := edge[i]
			edge[i], edge = edge[len(edge)-1], edge[:len(edge)-1]
			for _, arc := range g.Arcs(u) {
				if zoneOf[arc.To] < 0 {
					zoneOf[arc.To], edge = zoneOf[u], append(edge, int(arc.To))
				}
			}
		}
		plant(v)
	}
	return zoneOf
}

// A plain is a plan that answers by searching whole zones.
type plain struct {
	graph  *graphs.Graph
	zoneOf []int32
	size   []int
	seen   []int
	pass   int
	queue  []int32
}

func newPlain(p *graphs.Plan) *plain {
	n := p.Graph().NumVertices()
	s := &plain{graph: p.Graph(), zoneOf: make([]int32, n), size: make([]int, len(p.Zones())), seen: make([]int, n), queue: make([]int32, 0, n)}
	for v := range n {
		s.zoneOf[v] = int32(p.ZoneOf(v))
		s.size[p.ZoneOf(v)]++
	}
	return s
}

func (s *plain) move(v int, to int32) {
	s.size[s.zoneOf[v]]--
	s.size[to]++
	s.zoneOf[v] = to
}

func (s *plain) connected(zone int32) bool {
	if s.size[zone] == 0 {
		return false
	}
	s.pass++
	queue := s.queue[:1]
	queue[0] = int32(slices.Index(s.zoneOf, zone))
	s.seen[queue[0]] = s.pass
	for i := 0; i < len(queue); i++ {
		for _, arc := range s.graph.Arcs(int(queue[i])) {
			if s.zoneOf[arc.To] == zone && s.seen[arc.To] != s.pass {
				s.seen[arc.To], queue = s.pass, append(queue, arc.To)
			}
		}
	}
	return len(queue) == s.size[zone]
}

// connectedAfter reports whether some zones would each be in one piece after a move.
func (s *plain) connectedAfter(v int, to int32, zones ...int32) bool {
	defer s.move(v, s.zoneOf[v])
	s.move(v, to)
	return !slices.ContainsFunc(zones, func(zone int32) bool { return !s.connected(zone) })
}

// pockets floods all but one zone at a time. touches lists what each node
// touches. The vertices come first, then any water, and the outside is last.
func (s *plain) pockets(touches [][]int32) [][][]int {
	// A zone counts as one place, even if its units are in several pieces.
	zones := len(s.size)
	place := func(node int) int {
		if node < len(s.zoneOf) {
			return int(s.zoneOf[node])
		}
		return node - len(s.zoneOf) + zones
	}
	links := make([][]int, place(len(touches)))
	for node, others := range touches {
		for _, other := range others {
			if a, b := place(node), place(int(other)); a != b && !slices.Contains(links[a], b) {
				links[a], links[b] = append(links[a], b), append(links[b], a)
			}
		}
	}
	pockets := make([][][]int, zones)
	for zone := range zones {
		seen := make([]bool, len(links))
		flood := func(start int) (found []int) {
			seen[start] = true
			for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
				if queue[0] < zones {
					found = append(found, queue[0])
				}
				for _, next := range links[queue[0]] {
					if !seen[next] {
						seen[next], queue = true, append(queue, next)
					}
				}
			}
			return slices.Sorted(slices.Values(found))
		}
		seen[zone] = true
		flood(len(links) - 1)
		for inner := range zones {
			if !seen[inner] {
				pockets[zone] = append(pockets[zone], flood(inner))
			}
		}
	}
	return pockets
}

// cellTouches returns what touches what in a grid of which some cells are vertices, and the rest water.
func cellTouches(rows, cols int, cells []int) [][]int32 {
	nodeOf, next := slices.Repeat([]int32{-1}, rows*cols), int32(len(cells))
	for v, cell := range cells {
		nodeOf[cell] = int32(v)
	}
	for cell := range nodeOf {
		if nodeOf[cell] < 0 {
			nodeOf[cell], next = next, next+1
		}
	}
	touches := make([][]int32, next+1)
	for cell, node := range nodeOf {
		for i := range 9 {
			other := next
			if row, col := cell/cols+i/3-1, cell%cols+i%3-1; row >= 0 && row < rows && col >= 0 && col < cols {
				other = nodeOf[row*cols+col]
			}
			touches[node] = append(touches[node], other)
		}
	}
	return touches
}

// shapeTouches returns what touches what in a map whose borders have the same points on both sides.
func shapeTouches(g *graphs.Graph) [][]int32 {
	n := g.NumVertices()
	units, sides := map[graphs.Point][]int32{}, map[[2]graphs.Point]bool{}
	for v := range n {
		for _, ring := range slices.Concat(g.Shape(v)...) {
			for i, p := range ring {
				units[p], sides[[2]graphs.Point{p, ring[(i+1)%len(ring)]}] = append(units[p], int32(v)), true
			}
		}
	}
	touches, along := make([][]int32, n), map[graphs.Point][]graphs.Point{}
	for side := range sides {
		if !sides[[2]graphs.Point{side[1], side[0]}] {
			along[side[0]] = append(along[side[0]], side[1])
		}
		for _, v := range units[side[0]] {
			for _, u := range units[side[0]] {
				if !slices.Contains(touches[v], u) {
					touches[v] = append(touches[v], u)
				}
			}
		}
	}
	var lakes, coasts []shore
	for start := range along {
		var s shore
		for queue := []graphs.Point{start}; len(queue) > 0; queue = queue[1:] {
			p := queue[0]
			for _, q := range along[p] {
				s.units, s.sides, queue = append(s.units, units[p]...), append(s.sides, [2]graphs.Point{p, q}), append(queue, q)
				s.area += (p.X-start.X)*(q.Y-start.Y) - (p.Y-start.Y)*(q.X-start.X)
			}
			delete(along, p)
		}
		if s.area < 0 {
			lakes = append(lakes, s)
		} else {
			coasts = append(coasts, s)
		}
	}
	slices.SortFunc(lakes, func(a, b shore) int { return cmp.Compare(b.area, a.area) }) // smallest first
	lakes = append(lakes, shore{})                                                      // the outside
	for _, coast := range coasts {
		i := slices.IndexFunc(lakes, func(lake shore) bool { return lake.sides == nil || lake.encloses(coast.sides[0][0]) })
		lakes[i].units = append(lakes[i].units, coast.units...)
	}
	for _, lake := range lakes {
		touches = append(touches, lake.units)
	}
	return touches
}

type shore struct {
	units []int32
	sides [][2]graphs.Point
	area  float64 // negative around a lake
}

func (s shore) encloses(p graphs.Point) (inside bool) {
	for _, side := range s.sides {
		if a, b := side[0], side[1]; (a.X > p.X) != (b.X > p.X) && a.Y+(b.Y-a.Y)*(p.X-a.X)/(b.X-a.X) > p.Y {
			inside = !inside
		}
	}
	return inside
}

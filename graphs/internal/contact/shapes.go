package contact

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"sort"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// A side runs between two numbered points, with its unit on the left.
type side struct{ from, to, unit int32 }

// A survey finds the sites of a polygon map.
type survey struct {
	job    *work.Job
	points []graphs.Point
	same   forest // joins points that differ only by rounding
}

// ofShapes returns a site for each set of units that meet at a point, and one for each gap.
func ofShapes(j *work.Job, g *graphs.Graph) *Sites {
	s := &survey{job: j}
	sides := s.sides(g)
	corners := make([]incidence, len(sides)) // Their sites are still points.
	for i, side := range sides {
		corners[i] = incidence{side.unit, side.from}
	}
	loose := s.split(s.unmatched(sides))
	for _, side := range loose {
		corners = append(corners, incidence{side.unit, side.from})
	}
	gapAt, sites := s.gaps(s.unmatched(loose))

	for i := range corners {
		corners[i].site = s.same.root(corners[i].site)
	}
	slices.SortFunc(corners, func(a, b incidence) int {
		j.Tick()
		return cmp.Or(cmp.Compare(a.site, b.site), cmp.Compare(a.vertex, b.vertex))
	})
	corners = slices.Compact(corners)
	seen := map[string]bool{} // All the points along one border make one site.
	var units []byte
	var incidences []incidence
	for len(corners) > 0 {
		j.Tick()
		n := 0
		for units = units[:0]; n < len(corners) && corners[n].site == corners[0].site; n++ {
			units = binary.LittleEndian.AppendUint32(units, uint32(corners[n].vertex))
		}
		site, wanted := gapAt[corners[0].site]
		if !wanted && n > 1 && !seen[string(units)] {
			seen[string(units)], site, wanted = true, sites, true
			sites++
		}
		if wanted {
			for _, corner := range corners[:n] {
				incidences = append(incidences, incidence{corner.vertex, site})
			}
		}
		corners = corners[n:]
	}
	return newSites(j, g.NumVertices(), int(sites), incidences)
}

// sides numbers the points, and returns the sides of all rings.
func (s *survey) sides(g *graphs.Graph) []side {
	corners := 0
	for v := range g.NumVertices() {
		s.job.Tick()
		for _, polygon := range g.Shape(v) {
			for _, ring := range polygon {
				corners += len(ring)
			}
		}
	}
	s.job.Reserve(mem.Bytes[side](corners))
	sides := make([]side, 0, corners)
	numbers := map[graphs.Point]int32{}
	number := func(p graphs.Point) int32 {
		s.job.Tick()
		i, ok := numbers[p]
		if !ok {
			i = s.add(p)
			numbers[p] = i
		}
		return i
	}
	for v := range g.NumVertices() {
		for _, polygon := range g.Shape(v) {
			for _, ring := range polygon {
				if len(ring) == 0 {
					continue
				}
				from := number(ring[len(ring)-1])
				for _, p := range ring {
					to := number(p)
					sides, from = append(sides, side{from, to, int32(v)}), to
				}
			}
		}
	}
	s.job.Reserve(mem.Bytes[incidence](3 * len(sides)))
	return sides
}

func (s *survey) add(p graphs.Point) int32 {
	i := int32(len(s.points))
	s.points, s.same = append(s.points, p), append(s.same, i)
	return i
}

// unmatched drops the sides that have a unit on both hands. It reuses the slice.
func (s *survey) unmatched(sides []side) []side {
	key := func(a side) int64 { return int64(min(a.from, a.to))<<32 | int64(max(a.from, a.to)) }
	slices.SortFunc(sides, func(a, b side) int {
		s.job.Tick()
		// Ties decide which of two overlapping units keeps a side, so they are not left to the sort.
		return cmp.Or(cmp.Compare(key(a), key(b)), cmp.Compare(a.unit, b.unit))
	})
	left := sides[:0]
	for len(sides) > 0 {
		n, forward := 0, 0
		for ; n < len(sides) && key(sides[n]) == key(sides[0]); n++ {
			forward += cmp.Compare(sides[n].to, sides[n].from)
		}
		for _, side := range sides[:n] {
			if way := cmp.Compare(side.to, side.from); way*forward > 0 {
				left, forward = append(left, side), forward-way
			}
		}
		sides = sides[n:]
	}
	return left
}

// A shore is a connected set of sides with nothing beyond them. A ray runs west from its westernmost point.
type shore struct {
	point   int32
	cover   int     // the units that lie where the ray starts
	nearest int32   // a point of the first shore that the ray meets, or -1
	x       float64 // where it meets it
}

// gaps makes a site of each area that no unit covers, and returns that of each point on a
// shore, and their number. Gaps that meet at a point are one, as no zone passes between them.
func (s *survey) gaps(sides []side) (gapAt map[int32]int32, sites int32) {
	joined := make(forest, len(s.points)+1)
	for i := range joined {
		joined[i] = int32(i)
	}
	outside := int32(len(s.points))
	for _, side := range sides {
		joined.join(side.from, side.to)
	}
	var shores []shore
	shoreOf := map[int32]int{}
	for _, side := range sides {
		root := joined.root(side.from)
		if i, ok := shoreOf[root]; !ok {
			shoreOf[root], shores = len(shores), append(shores, shore{point: side.from, nearest: -1, x: math.Inf(-1)})
		} else if s.points[side.from].X < s.points[shores[i].point].X {
			shores[i].point = side.from
		}
	}
	s.castRays(shores, sides, joined)
	for _, shore := range shores {
		switch {
		case shore.nearest < 0:
			joined.join(shore.point, outside)
		case shore.cover == 0: // an island, in the gap that the ray crosses
			joined.join(shore.point, shore.nearest)
		}
	}
	gapAt, siteOf := map[int32]int32{}, map[int32]int32{joined.root(outside): Outside}
	for _, side := range sides {
		root := joined.root(side.from)
		if _, ok := siteOf[root]; !ok {
			siteOf[root] = int32(len(siteOf))
		}
		gapAt[side.from] = siteOf[root]
	}
	return gapAt, int32(len(siteOf))
}

// castRays fills in what the ray of each shore meets.
func (s *survey) castRays(shores []shore, sides []side, joined forest) {
	slices.SortFunc(shores, func(a, b shore) int { return cmp.Compare(s.points[a.point].Y, s.points[b.point].Y) })
	for _, side := range sides {
		low, high, entering := s.points[side.from], s.points[side.to], -1
		if low.Y > high.Y { // A side that runs south has its unit to the east.
			low, high, entering = high, low, 1
		}
		first := sort.Search(len(shores), func(i int) bool { return s.points[shores[i].point].Y >= low.Y })
		for i := first; i < len(shores) && s.points[shores[i].point].Y < high.Y; i++ {
			s.job.Tick()
			shore := &shores[i]
			start := s.points[shore.point]
			x := low.X + (high.X-low.X)*(start.Y-low.Y)/(high.Y-low.Y)
			if x >= start.X || joined.root(side.from) == joined.root(shore.point) {
				continue
			}
			shore.cover += entering
			if x > shore.x {
				shore.x, shore.nearest = x, side.from
			}
		}
	}
}

// A forest holds disjoint sets, as the parent of each element.
type forest []int32

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

func (f forest) join(a, b int32) {
	a, b = f.root(a), f.root(b)
	f[max(a, b)] = min(a, b)
}

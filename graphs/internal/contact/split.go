package contact

import (
	"cmp"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/mem"
)

// rounding is the relative error allowed in a coordinate, as when neighbours are found.
const rounding = 0x1p-46

// A cut is a point in the middle of a side.
type cut struct {
	side, point int32
	along       float64
}

// A box bounds a side, with room for rounding.
type box struct {
	side                     int32
	west, south, east, north float64
}

// split cuts sides where others end on them or cross them, so that the two
// banks of a border come to have the same points.
func (s *survey) split(sides []side) (pieces []side) {
	var cuts []cut
	s.nearPairs(sides, func(a, b int32) { cuts = s.meet(cuts, sides, a, b) })
	slices.SortFunc(cuts, func(a, b cut) int {
		s.job.Tick()
		return cmp.Or(cmp.Compare(a.side, b.side), cmp.Compare(a.along, b.along), cmp.Compare(a.point, b.point))
	})
	for i, whole := range sides {
		from := s.same.root(whole.from)
		for ; len(cuts) > 0 && cuts[0].side == int32(i); cuts = cuts[1:] {
			to := s.same.root(cuts[0].point)
			pieces, from = append(pieces, side{from, to, whole.unit}), to
		}
		pieces = append(pieces, side{from, s.same.root(whole.to), whole.unit})
	}
	return pieces
}

func (s *survey) slack(a side) float64 {
	p, q := s.points[a.from], s.points[a.to]
	return float64(rounding * max(math.Abs(p.X), math.Abs(p.Y), math.Abs(q.X), math.Abs(q.Y)))
}

// meet adds the cuts that two sides make in each other, and joins their ends where those coincide.
func (s *survey) meet(cuts []cut, sides []side, a, b int32) []cut {
	slack := max(s.slack(sides[a]), s.slack(sides[b]))
	var offsets [2][2]float64 // of the other's ends, from each side's line; 0 if on it
	for i, pair := range [2][2]int32{{a, b}, {b, a}} {
		line, other := sides[pair[0]], sides[pair[1]]
		for k, point := range [2]int32{other.from, other.to} {
			across, along, length := s.locate(line, s.points[point])
			switch {
			case distance(s.points[point], s.points[line.from]) <= 4*slack:
				s.same.join(point, line.from)
			case distance(s.points[point], s.points[line.to]) <= 4*slack:
				s.same.join(point, line.to)
			case math.Abs(across) > slack:
				offsets[i][k] = across
			case along > 0 && along < length:
				cuts = append(cuts, cut{pair[0], point, along})
			}
		}
	}
	if offsets[0][0]*offsets[0][1] < 0 && offsets[1][0]*offsets[1][1] < 0 {
		p, q := s.points[sides[b].from], s.points[sides[b].to]
		share := offsets[0][0] / (offsets[0][0] - offsets[0][1])
		crossing := s.add(graphs.Point{X: p.X + float64(share*(q.X-p.X)), Y: p.Y + float64(share*(q.Y-p.Y))})
		for _, i := range [2]int32{a, b} {
			_, along, _ := s.locate(sides[i], s.points[crossing])
			cuts = append(cuts, cut{i, crossing, along})
		}
	}
	return cuts
}

// locate returns how far a point lies to the left of a side and along it, and
// the side's length. The conversions forbid fused operations, which differ between machines.
func (s *survey) locate(line side, p graphs.Point) (across, along, length float64) {
	from, to := s.points[line.from], s.points[line.to]
	dx, dy, x, y := to.X-from.X, to.Y-from.Y, p.X-from.X, p.Y-from.Y
	length = math.Sqrt(float64(dx*dx) + float64(dy*dy))
	return (float64(dx*y) - float64(dy*x)) / length, (float64(dx*x) + float64(dy*y)) / length, length
}

func distance(p, q graphs.Point) float64 { return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y) }

// nearPairs visits once each pair of sides whose boxes meet. It sweeps from west
// to east in strips, each of which takes a like share of the southern ends.
func (s *survey) nearPairs(sides []side, visit func(a, b int32)) {
	s.job.Reserve(mem.Bytes[box](len(sides)) + mem.Bytes[int](len(sides)))
	boxes := make([]box, len(sides))
	for i, side := range sides {
		p, q, room := s.points[side.from], s.points[side.to], float64(4*s.slack(side))
		boxes[i] = box{int32(i), min(p.X, q.X) - room, min(p.Y, q.Y) - room, max(p.X, q.X) + room, max(p.Y, q.Y) + room}
	}
	slices.SortFunc(boxes, func(a, b box) int {
		s.job.Tick()
		return cmp.Or(cmp.Compare(a.south, b.south), cmp.Compare(a.side, b.side))
	})
	var strip []box
	stripOf := make([]int, len(sides)) // the first that holds each side, from 1
	number := 0
	for fresh := range slices.Chunk(boxes, 1+int(math.Sqrt(float64(len(boxes))))) {
		number++
		for _, b := range fresh {
			stripOf[b.side] = number
		}
		strip = append(slices.DeleteFunc(strip, func(b box) bool { return b.north < fresh[0].south }), fresh...)
		slices.SortFunc(strip, func(a, b box) int { return cmp.Or(cmp.Compare(a.west, b.west), cmp.Compare(a.side, b.side)) })
		for i, a := range strip {
			for _, b := range strip[i+1:] {
				s.job.Tick()
				if b.west > a.east {
					break
				}
				if a.south <= b.north && b.south <= a.north && max(stripOf[a.side], stripOf[b.side]) == number {
					visit(a.side, b.side)
				}
			}
		}
	}
}

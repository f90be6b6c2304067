package zoning

// Outlines are the lengths of the borders of a map's units, in any one unit.
// They need not follow the graph's edges.
type Outlines struct {
	// Around is the whole perimeter of each vertex.
	Around []int64
	// The borders of v are Borders[First[v]:First[v+1]].
	First   []int32
	Borders []Border
}

// A Border is a stretch that a unit shares with another.
type Border struct {
	With   int32
	Length int64
}

// rims are the perimeters of a state's zones.
type rims struct {
	*Outlines
	sums []int64
}

// Perimeters returns that of each zone: those of its units, less the borders
// between them. Move keeps the slice up to date.
func (s *State) Perimeters(o *Outlines) []int64 {
	sums := make([]int64, len(s.Zones))
	for v, zone := range s.ZoneOf {
		sums[zone] += o.Around[v]
		for _, b := range o.Borders[o.First[v]:o.First[v+1]] {
			if s.ZoneOf[b.With] == zone {
				sums[zone] -= b.Length
			}
		}
	}
	s.rims = append(s.rims, rims{o, sums})
	return sums
}

func (r rims) move(zoneOf []int32, v int, to int32) {
	from := zoneOf[v]
	var opened, closed int64
	for _, b := range r.Borders[r.First[v]:r.First[v+1]] {
		zone := zoneOf[b.With]
		if zone == from {
			opened += b.Length
		}
		if zone == to {
			closed += b.Length
		}
	}
	r.sums[from] += 2*opened - r.Around[v]
	r.sums[to] += r.Around[v] - 2*closed
}

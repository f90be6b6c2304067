package contact

import (
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/crs"
	"github.com/kuwari/kuwari/internal/work"
)

// Measures are the areas of a map's units and the lengths of their borders.
type Measures struct {
	// Area and Outer, the length that a unit shares with no other, are by vertex.
	Area, Outer []float64
	// Shared may list a pair of units several times.
	Shared []Stretch
	// Crossings counts the places where outlines cross, and so bound slivers.
	Crossings int
}

// A Stretch is some border between two units.
type Stretch struct {
	U, V   int32
	Length float64
}

// Measure returns the measures of a graph's shapes. It ignores the edges.
func Measure(j *work.Job, g *graphs.Graph) *Measures {
	units := g.Frame().Units
	if units == graphs.UnknownUnits {
		_, units = g.Points()
	}
	surface := crs.OfMap(g.Frame().Projection, units == graphs.Degrees).Surface()
	m := &Measures{Area: make([]float64, g.NumVertices()), Outer: make([]float64, g.NumVertices())}
	waiting := newWaitingRoom(j, g.NumVertices())
	for v := range g.NumVertices() {
		for _, polygon := range g.Shape(v) {
			for _, ring := range polygon {
				for i, p := range ring {
					j.Tick()
					q := ring[0]
					if i+1 < len(ring) {
						q = ring[i+1]
					}
					length, sweep := surface.Side(p.X, p.Y, q.X, q.Y, ring[0].Y)
					m.Area[v] += sweep
					if u, met := waiting.meet(bank{p, q, int32(v)}); met {
						m.share(u, int32(v), length)
					}
				}
			}
		}
	}
	m.matchLoose(j, surface, waiting.rest())
	return m
}

// share adds a side between two units. One between two parts of a unit is no border.
func (m *Measures) share(u, v int32, length float64) {
	if last := len(m.Shared) - 1; last >= 0 && m.Shared[last].U == u && m.Shared[last].V == v {
		m.Shared[last].Length += length
	} else if u != v {
		m.Shared = append(m.Shared, Stretch{u, v, length})
	}
}

// matchLoose finds the borders whose banks have different points. What is left is outer.
func (m *Measures) matchLoose(j *work.Job, surface crs.Surface, loose []bank) {
	s, numbers := &survey{job: j}, map[graphs.Point]int32{}
	number := func(p graphs.Point) int32 {
		j.Tick()
		if _, ok := numbers[p]; !ok {
			numbers[p] = s.add(p)
		}
		return numbers[p]
	}
	sides := make([]side, len(loose))
	for i, b := range loose {
		sides[i] = side{number(b.from), number(b.to), b.unit}
	}
	pieces := s.split(sides)
	m.Crossings = len(s.points) - len(numbers)
	length := func(a side) float64 {
		p, q := s.points[a.from], s.points[a.to]
		length, _ := surface.Side(p.X, p.Y, q.X, q.Y, 0)
		return length
	}
	waiting := map[[2]int32][]int{}
	matched := make([]bool, len(pieces))
	for i, a := range pieces {
		j.Tick()
		forth, back := [2]int32{a.from, a.to}, [2]int32{a.to, a.from}
		if others := waiting[back]; len(others) > 0 {
			waiting[back], matched[i], matched[others[0]] = others[1:], true, true
			m.share(pieces[others[0]].unit, a.unit, length(a))
		} else {
			waiting[forth] = append(waiting[forth], i)
		}
	}
	for i, a := range pieces {
		if j.Tick(); !matched[i] {
			m.Outer[a.unit] += length(a)
		}
	}
}

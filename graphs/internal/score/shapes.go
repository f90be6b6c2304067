package score

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/contact"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// compactnessSteps is what the Polsby-Popper score is rounded to. As it holds π, it cannot be exact.
const compactnessSteps = 1e9

// shapes are the areas and the outlines of the units, in fixed point.
type shapes struct {
	zoning.Outlines
	area []int64
	// factor times an area over a perimeter squared is a score.
	factor float64
}

// polsbyPopper returns the mean over the zones that have an area, in steps. It does not depend on their order.
func (c *Card) polsbyPopper() int64 {
	const finer = 16
	var sum, zones int64
	for zone, area := range c.area {
		around := float64(c.perimeter[zone])
		if area <= 0 || around <= 0 {
			c.Met |= noArea
			continue
		}
		// Only columns that contradict each other give more than 1. The bound keeps their sum in range.
		score := min(c.scorer.shapes.factor*float64(area)/around/around, 1000)
		sum, zones = sum+int64(float64(score*(finer*compactnessSteps))+0.5), zones+1
	}
	zones = finer * max(zones, 1)
	return (sum + zones/2) / zones
}

func newShapes(ctx context.Context, g *graphs.Graph) (s *shapes, err error) {
	err = work.Do(ctx, func(j *work.Job) {
		if g.HasShapes() {
			s = fixed(j, outlined(j, g))
		} else {
			s = fixed(j, tabled(j, g))
		}
	})
	return s, err
}

// outlined measures the shapes of a map.
func outlined(j *work.Job, g *graphs.Graph) *contact.Measures {
	m := contact.Measure(j, g)
	if m.Crossings > 0 {
		work.Note(j.Context(), "outlines cross at %s, and polsby_popper counts the edges of those slivers as perimeter; clean the map in a GIS", prose.Count(m.Crossings, "place", "places"))
	}
	var bare []string
	for v := range g.NumVertices() {
		if j.Tick(); m.Area[v] == 0 && len(g.Shape(v)) == 0 {
			bare = append(bare, g.ID(v))
		}
	}
	if len(bare) > 0 && len(bare) < g.NumVertices() {
		work.Note(j.Context(), "units without an outline add nothing to polsby_popper: %s", prose.Quoted(bare, 5))
	}
	return m
}

// tabled reads the columns that GerryChain writes.
func tabled(j *work.Job, g *graphs.Graph) *contact.Measures {
	areas, noAreas := g.VertexColumn("area")
	outers, noOuters := g.VertexColumn("boundary_perim")
	borders := g.Borders()
	if noAreas != nil || noOuters != nil || borders == nil {
		work.Abort(lack{errors.New("a map of polygons, or the vertex columns area and boundary_perim and the edge column shared_perim")})
	}
	read := func(cell string, place func() string) float64 {
		j.Tick()
		if cell == "" {
			return 0
		}
		x, ok := exact.Parse(cell)
		if !ok || x.Sign() < 0 {
			work.Abort(fmt.Errorf("the %s is %q, and must be a number of at least 0", place(), cell))
		}
		f, _ := x.Float64()
		return f
	}
	m := &contact.Measures{Area: make([]float64, g.NumVertices()), Outer: make([]float64, g.NumVertices())}
	for v := range m.Area {
		if areas.Text(v) == "" {
			work.Abort(fmt.Errorf("vertex %q has no %s", g.ID(v), areas.Name()))
		}
		m.Area[v] = read(areas.Text(v), func() string { return fmt.Sprintf("area of vertex %q", g.ID(v)) })
		m.Outer[v] = read(outers.Text(v), func() string { return fmt.Sprintf("boundary_perim of vertex %q", g.ID(v)) })
	}
	blank := 0
	for _, b := range borders {
		length := read(b.Length, func() string { return fmt.Sprintf("shared_perim of an edge at vertex %q", g.ID(b.U)) })
		switch {
		case b.Length == "":
			blank++
		case b.V < 0:
			m.Outer[b.U] += length
		default:
			m.Shared = append(m.Shared, contact.Stretch{U: int32(b.U), V: int32(b.V), Length: length})
		}
	}
	work.Note(j.Context(), "polsby_popper comes from the columns area, boundary_perim and shared_perim, and is distorted if those were measured in degrees")
	if blank > 0 {
		work.Note(j.Context(), "polsby_popper takes %s without a shared_perim to be no border", prose.Count(blank, "edge", "edges"))
	}
	return m
}

// fixed rounds measures to integers whose totals have about 60 bits.
func fixed(j *work.Job, m *contact.Measures) *shapes {
	n := len(m.Area)
	j.Reserve(mem.Bytes[int64](3*n) + mem.Bytes[zoning.Border](2*len(m.Shared)))
	s := &shapes{area: make([]int64, n), Outlines: zoning.Outlines{Around: make([]int64, n), First: make([]int32, n+1), Borders: make([]zoning.Border, 2*len(m.Shared))}}
	var area, length float64
	for v := range n {
		area, length = area+math.Abs(m.Area[v]), length+m.Outer[v]
	}
	for _, b := range m.Shared {
		length += float64(2 * b.Length)
		s.First[b.U+1]++
		s.First[b.V+1]++
	}
	if !(area > 0 && length > 0 && area+length <= math.MaxFloat64) {
		work.Abort(lack{errors.New("units whose areas and perimeters can be measured")})
	}
	_, areaBits := math.Frexp(area)
	_, lengthBits := math.Frexp(length)
	round := func(x float64, bits int) int64 { return int64(math.Round(math.Ldexp(x, 60-bits))) }
	s.factor = math.Ldexp(4*math.Pi, areaBits-2*lengthBits+60)
	for v := range n {
		j.Tick()
		s.area[v], s.Around[v] = round(m.Area[v], areaBits), round(m.Outer[v], lengthBits)
		s.First[v+1] += s.First[v]
	}
	next := slices.Clone(s.First)
	for _, b := range m.Shared {
		j.Tick()
		length := round(b.Length, lengthBits)
		for _, ends := range [2][2]int32{{b.U, b.V}, {b.V, b.U}} {
			s.Borders[next[ends[0]]] = zoning.Border{With: ends[1], Length: length}
			s.Around[ends[0]] += length
			next[ends[0]]++
		}
	}
	return s
}

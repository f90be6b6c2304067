package graphs

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs/internal/nearest"
	"github.com/kuwari/kuwari/internal/prose"
)

// CheckConnected returns nil for a connected graph. Otherwise the error lists
// the smaller components, each with the shortest edge that would join it to the largest.
func (g *Graph) CheckConnected() error { return g.CheckJoined(g.LargestComponent()) }

// CheckJoined is CheckConnected for a graph in which each component should hold one of the anchors.
func (g *Graph) CheckJoined(anchors []int) error {
	component, n := g.components(func(int32) bool { return true })
	anchored := make([]bool, n)
	for _, v := range anchors {
		anchored[component[v]] = true
	}
	var (
		mainland []int
		islands  [][]int
	)
	for c, vertices := range group(component, n) {
		if anchored[c] {
			mainland = append(mainland, vertices...)
		} else {
			islands = append(islands, vertices)
		}
	}
	if len(islands) == 0 {
		return nil
	}
	const mostListed = 10
	var lines []string
	bridge := g.bridgeTo(mainland)
	for _, island := range islands[:min(len(islands), mostListed)] {
		ids := make([]string, len(island))
		for i, v := range island {
			ids[i] = g.ids[v]
		}
		lines = append(lines, prose.Quoted(ids, 4)+bridge(island))
	}
	if len(islands) > mostListed {
		lines = append(lines, fmt.Sprintf("and %d more", len(islands)-mostListed))
	}
	return fmt.Errorf("%s cut off: %s. Use add_edges or largest_component",
		prose.Count(len(islands), "component is", "components are"), strings.Join(lines, "; "))
}

// bridgeTo returns a function that names the shortest edge from an island to the mainland, if there are coordinates.
func (g *Graph) bridgeTo(mainland []int) func(island []int) string {
	places, placed := g.places()
	mainland = slices.DeleteFunc(mainland, func(v int) bool { return !placed[v] })
	shore := make([]nearest.Point, len(mainland))
	for i, v := range mainland {
		shore[i] = places[v]
	}
	index := nearest.NewIndex(shore)
	return func(island []int) (text string) {
		shortest := math.Inf(1)
		for _, v := range island {
			if i := index.Nearest(places[v]); placed[v] && i >= 0 && shore[i].SquaredDistance(places[v]) < shortest {
				shortest = shore[i].SquaredDistance(places[v])
				text = fmt.Sprintf(", which the edge [%q, %q] would join", g.ids[v], g.ids[mainland[i]])
			}
		}
		return text
	}
}

// places returns where the vertices lie in space, and which have coordinates.
func (g *Graph) places() (places []nearest.Point, placed []bool) {
	places, placed = make([]nearest.Point, len(g.ids)), make([]bool, len(g.ids))
	points, units := g.Points()
	for v, p := range points {
		placed[v] = !math.IsNaN(p.X)
		if places[v] = (nearest.Point{p.X, p.Y}); units == Degrees {
			places[v] = nearest.OnGlobe(p.X, p.Y)
		}
	}
	return places, placed
}

// Points returns the columns x and y, with NaN for a vertex that lacks either,
// and their units. Unknown units are judged from the numbers. The points are
// nil if the graph has no such columns.
func (g *Graph) Points() (points []Point, units Units) {
	xs, ys := matchColumn(g.vertexColumns, X), matchColumn(g.vertexColumns, Y)
	if xs == nil || ys == nil {
		return nil, UnknownUnits
	}
	points = make([]Point, len(g.ids))
	onGlobe, whole := true, true
	for v := range points {
		p := Point{coordinate(xs, v), coordinate(ys, v)}
		if sum := p.X + p.Y; math.IsNaN(sum) || math.IsInf(sum, 0) {
			points[v] = Point{math.NaN(), math.NaN()}
			continue
		}
		points[v] = p
		onGlobe = onGlobe && math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90
		whole = whole && p.X*8 == math.Trunc(p.X*8) && p.Y*8 == math.Trunc(p.Y*8)
	}
	if units = g.frame.Units; units == UnknownUnits {
		if units = Planar; onGlobe && !whole {
			units = Degrees
		}
	}
	return points, units
}

func coordinate(c *Column, v int) float64 {
	if x, err := strconv.ParseFloat(c.cells[v], 64); err == nil {
		return x
	}
	if exact, ok := c.Number(v); ok {
		x, _ := exact.Float64()
		return x
	}
	return math.NaN()
}

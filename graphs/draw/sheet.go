package draw

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/chart"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// Sizes of a map, in pixels.
const (
	usualMap   = 860.0  // on the longer side
	largestMap = 1500.0 // that of a city
	mapPadding = 22.0   // room for the symbols at the rim
)

// A sheet is a page with a map of a graph on it.
type sheet struct {
	*page
	terrain
	at      []point                  // of each vertex; not known for one without coordinates
	project func(graphs.Point) point // it ticks the job
	metres  float64                  // in a pixel, or 0 if unknown
	spacing float64                  // the pixels between the vertices in view, were they spread evenly
	inView  int                      // the number of those vertices
	cropped bool                     // whether the map ends at the edges of the page
	focus   int                      // the zone that the map is about, or noZone
	marked  int                      // the closed edges that have been drawn
	taken   []chart.Box
}

const noZone = -1

// newSheet sizes the page for all of a terrain, or for the part that the options ask for.
func newSheet(p *page, t terrain, plan *graphs.Plan, options Options) *sheet {
	s := &sheet{page: p, terrain: t, focus: noZone}
	box := s.crop(plan, options)
	n := float64(len(t.places))
	side, padding := min(max(usualMap, 18*math.Sqrt(n)), largestMap, max(360, 130*math.Sqrt(n))), mapPadding
	if s.cropped {
		side, padding = min(side, usualMap), 0
	}
	width, height := t.size(box)
	scale := 1.0
	if longer := max(width, height); longer > 1e-100 {
		scale = side / longer
	}
	s.width, s.height = max(width*scale, 120)+2*padding, max(height*scale, 40)+2*padding
	p.job.Reserve(mem.Bytes[point](len(t.places)))
	s.aim(box, scale)
	return s
}

// aim puts the middle of a box at that of the page, with so many pixels to a unit of y.
func (s *sheet) aim(box chart.Box, scale float64) {
	s.project = s.projection(s.job, box, scale, xy(s.width/2, s.height/2))
	s.metres, s.at = s.unit/scale, make([]point, len(s.places))
	for v, place := range s.places {
		if s.at[v] = s.project(place); s.shows(s.at[v]) {
			s.inView++
		}
	}
	s.spacing = math.Sqrt(s.width * s.height / float64(max(s.inView, 1)))
}

// detached runs a step over the whole graph that makes no checks of its own.
func detached[T any](job *work.Job, g *graphs.Graph, step func() (T, error)) T {
	result, err := work.DetachLarge(job.Context(), g.NumVertices(), step)
	work.Must(err)
	return result
}

// thickness returns a width of line that suits the density of the map.
func (s *sheet) thickness() float64 { return min(max(s.spacing/12, 0.5), 4) }

// hairline returns a width for the borders of units.
func (s *sheet) hairline() float64 { return min(max(s.spacing/40, 0.3), 1) }

// ends returns the places of the ends of an edge.
func (s *sheet) ends(e int) (a, b point) { return s.at[s.graph.Edge(e).U], s.at[s.graph.Edge(e).V] }

// course returns the line of an edge on the page, from U to V.
func (s *sheet) course(e int) []point {
	return s.through(s.graph.Edge(e).U, s.graph.Bends(e), s.graph.Edge(e).V)
}

// through returns the line on the page from one vertex to another, by way of some bends.
func (s *sheet) through(u int, bends []graphs.Point, v int) []point {
	line := append(make([]point, 0, len(bends)+2), s.at[u])
	for i := 0; s.bent && i < len(bends); i++ {
		line = append(line, s.project(bends[i]))
	}
	return append(line, s.at[v])
}

// leaving returns the line of an edge from its end v.
func (s *sheet) leaving(v, e int) []point {
	line := s.course(e)
	if s.graph.Edge(e).U != v {
		slices.Reverse(line)
	}
	return line
}

func lengthOf(line []point) (length float64) {
	for i := 1; i < len(line); i++ {
		length += distance(line[i-1], line[i])
	}
	return length
}

// firstHalf cuts a line short at its middle.
func firstHalf(line []point) []point {
	left := lengthOf(line) / 2
	for i := 1; i < len(line); i++ {
		step := distance(line[i-1], line[i])
		if step > left {
			return append(line[:i], between(line[i-1], line[i], left/step))
		}
		left -= step
	}
	return line // It has no length, or an end without a place.
}

// units draws the shapes, if there are any, as a background.
func (s *sheet) units() {
	if !s.graph.HasShapes() {
		return
	}
	var shapes path
	for v := range s.at {
		s.addShape(&shapes, v)
	}
	s.path(&shapes, "units", area(faint, pale, s.hairline()))
}

// scaleBar draws one under the map, if its scale is known.
func (s *sheet) scaleBar() {
	if s.metres == 0 {
		return
	}
	metres := roundStep(s.metres * s.width / 4)
	name := number(metres) + " m"
	if metres >= 1000 {
		name = number(metres/1000) + " km"
	}
	s.bar(metres/s.metres, name)
}

// bar draws a scale bar of so many pixels.
func (s *sheet) bar(length float64, name string) {
	if s.cropped {
		s.height += 10 // clear of the frame
	}
	s.printf(`<path class="scale" d="M%g %.1fv6h%.1fv-6" %s/>`, mapPadding, s.height+4, length, stroke(ink, 1.2))
	s.text(xy(mapPadding+length+8, s.height+6), plain, name)
	s.height += 24
}

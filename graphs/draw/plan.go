package draw

import (
	"cmp"
	"context"
	"io"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
)

// Plan draws each zone in a colour that its neighbours lack: its shapes filled,
// or without shapes its streets. The legend gives each zone's weight.
func Plan(ctx context.Context, w io.Writer, p *graphs.Plan, options Options) error {
	return renderMap(ctx, w, p.Graph(), options, func(s *sheet) {
		colours, vertices := s.zones(p, nil, nil), p.Vertices()
		measure := cmp.Or(options.Weight, graphs.Population)
		weights := detached(s, func() ([]*big.Rat, error) {
			weights, err := p.Weights(measure)
			if err != nil && options.Weight == "" {
				measure = graphs.Unweighted
				return p.Weights(measure)
			}
			return weights, err
		})
		if measure == graphs.Unweighted {
			measure = "vertices"
		}
		s.heading("Zone", measure)
		s.explainMany(len(colours), func(zone int) { s.explain(s.swatch(colours[zone]), p.Zones()[zone].Name, amount(weights[zone])) })
		for zone := range vertices {
			if len(vertices[zone]) > 0 && len(vertices) <= mostNamed {
				s.label(s.heart(vertices[zone], p.ZoneOf), beside, 0, centred, shorten(p.Zones()[zone].Name, 16))
			}
		}
	})
}

func amount(x *big.Rat) string {
	f, _ := x.Float64()
	return number(f)
}

// grades are the steps of certainty that a map tells apart.
var grades = [...]struct {
	least    *big.Rat
	paleness float64
	name     string
}{
	{percent(100), 0, "in every plan"},
	{percent(90), 0.25, "90% or more"},
	{percent(70), 0.5, "70% to 90%"},
	{percent(50), 0.68, "50% to 70%"},
	{percent(0), 0.83, "under 50%"},
}

// zones paints a plan, paler where a vertex's share is lower, and returns the
// colour of each zone. Without shares, every vertex is certain. The wishes are
// those of [zoneColours].
func (s *sheet) zones(p *graphs.Plan, shares []*big.Rat, wishes []colour) []colour {
	colours := zoneColours(s.job, p, wishes)
	for zone, vertices := range p.Vertices() {
		var graded [len(grades)][]int
		for _, v := range vertices {
			s.job.Tick()
			grade := 0
			for shares != nil && !reaches(shares[v], grades[grade].least) {
				grade++
			}
			graded[grade] = append(graded[grade], v)
		}
		if s.shaped {
			colours[zone] = colours[zone].paler(0.25)
			s.district(zone, colours[zone], graded)
		} else {
			s.streets(zone, colours[zone], graded)
		}
	}
	return colours
}

// district fills the units of a zone over a thick stroke of them all. The fill
// hides the stroke between units and leaves it around the zone, so the border
// is right even where neighbours share no corners.
func (s *sheet) district(zone int, c colour, graded [len(grades)][]int) {
	s.printf(`<use class="border" xlink:href="#zone%d" %s/>`, zone, pen(ink, 2.2+2*s.hairline()))
	s.printf(`<g %s><g id="zone%d">`, pen(c.paler(min(0.5, s.spacing/25)), s.hairline()+0.15), zone)
	for grade, vertices := range graded {
		var shapes path
		for _, v := range vertices {
			shapes.addShape(s.graph.Shape(v), s.project)
		}
		s.path(&shapes, "zone", fill(c.paler(grades[grade].paleness)))
	}
	s.printf(`</g></g>`)
}

// streets draws each vertex of a zone with the nearer half of its edges.
func (s *sheet) streets(zone int, c colour, graded [len(grades)][]int) {
	s.printf(`<g id="zone%d">`, zone)
	for grade, vertices := range graded {
		var halves, dots path
		for _, v := range vertices {
			s.job.Tick()
			dots.add(s.at[v])
			for _, arc := range s.graph.Arcs(v) {
				halves.add(s.nearerHalf(v, int(arc.Edge))...)
			}
		}
		shade := c.paler(grades[grade].paleness)
		s.path(&halves, "zone", pen(shade, s.thickness())+` stroke-linecap="butt"`)
		s.path(&dots, "vertices", pen(shade, s.thickness()*min(max(s.spacing/45, 1), 2.5)))
	}
	s.printf(`</g>`)
}

package draw

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/chart"
	"github.com/kuwari/kuwari/internal/work"
)

// Evacuation draws a plan whose zones are named by the ids of shelters, and
// shows each shelter's load and capacity. The columns are named as for
// [graphs.Graph.Weights] and [graphs.Graph.Shelters].
func Evacuation(ctx context.Context, w io.Writer, p *graphs.Plan, weight, capacity string, options Options) error {
	return renderMap(ctx, w, p.Graph(), options, func(s *sheet) {
		loads := detached(s, func() ([]*big.Rat, error) { return p.Weights(weight) })
		s.heading("Shelter", "load / capacity")
		s.shelters(p, nil, capacity, loads)
	})
}

// Certainty is [Evacuation] for many plans at once. The plan gives each vertex
// its likeliest shelter, and shares[v] is the share of the plans that agree.
// The lower it is, the paler the vertex.
func Certainty(ctx context.Context, w io.Writer, likeliest *graphs.Plan, shares []*big.Rat, capacity string, options Options) error {
	return renderMap(ctx, w, likeliest.Graph(), options, func(s *sheet) {
		s.checkShares(shares, len(s.at), "vertices")
		s.heading("Likeliest shelter", "capacity")
		s.shelters(likeliest, shares, capacity, nil)
		s.heading("Goes to that shelter", "")
		for _, grade := range grades {
			s.explain(s.swatch(ink.paler(grade.paleness)), grade.name, "")
		}
	})
}

const badgeRadius = 10.0

// shelters paints the zones, and marks each shelter with a number that the
// legend explains. The shares and the loads may be nil.
func (s *sheet) shelters(p *graphs.Plan, shares []*big.Rat, column string, loads []*big.Rat) {
	shelters := detached(s, func() ([]graphs.Shelter, error) { return sheltersOfZones(p, column) })
	colours := s.zones(p, shares, s.shelterColours(p, shelters))
	names, _ := s.graph.VertexColumn("shelter") // It is nil if absent.
	figures, places := make([]string, len(shelters)), make([]point, len(shelters))
	for zone, shelter := range shelters {
		s.job.Tick()
		if figures[zone] = amount(shelter.Capacity); loads != nil {
			figures[zone] = amount(loads[zone]) + " / " + figures[zone]
		}
		at := s.at[shelter.Vertex]
		var free bool
		if places[zone], free = s.claim(at, beside, 2*badgeRadius+2, 2*badgeRadius+2, 24); !free {
			places[zone] = at
		} else if places[zone] != at {
			s.line(at, places[zone], ink, 1.2)
			s.line(at, at, ink, 5)
		}
	}
	for zone, at := range places {
		if chart.Known(at) {
			s.badge(at, zone, colours[zone])
		}
	}
	overloaded := func(zone int) bool { return loads[zone].Cmp(shelters[zone].Capacity) > 0 }
	for zone := range loads {
		look := style{size: 12, anchor: "middle", colour: ink}
		if overloaded(zone) {
			look.colour = alarm
		}
		s.label(places[zone], beside, badgeRadius, look, figures[zone])
	}
	s.explainMany(len(shelters), func(zone int) {
		name := p.Zones()[zone].Name
		if names != nil {
			name = cmp.Or(names.Text(shelters[zone].Vertex), name)
		}
		s.explain(func(at point) { s.badge(at, zone, colours[zone]) }, name, figures[zone])
		s.legend[len(s.legend)-1].alarming = loads != nil && overloaded(zone)
	})
	for zone := range loads {
		if overloaded(zone) {
			s.explain(func(at point) { s.text(at, style{smallSize, "middle", alarm, false}, "red") }, "load above capacity", "")
			break
		}
	}
}

// shelterColours colours the plan that sends each vertex to the shelter the
// fewest edges away. So a shelter tends to keep its colour from map to map.
func (s *sheet) shelterColours(p *graphs.Plan, shelters []graphs.Shelter) []colour {
	zoneOf, reached := make([]int32, len(s.at)), make([]bool, len(s.at))
	var queue []int32
	for zone, shelter := range shelters {
		zoneOf[shelter.Vertex], reached[shelter.Vertex], queue = int32(zone), true, append(queue, int32(shelter.Vertex))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		s.job.Tick()
		for _, arc := range s.graph.Arcs(int(queue[0])) {
			if !reached[arc.To] {
				zoneOf[arc.To], reached[arc.To], queue = zoneOf[queue[0]], true, append(queue, arc.To)
			}
		}
	}
	nearest, err := graphs.NewPlan(s.graph, p.Zones(), zoneOf)
	work.Must(err)
	return zoneColours(s.job, nearest, nil)
}

func (s *sheet) badge(at point, zone int, c colour) {
	s.printf(`<circle class="shelter" cx="%.1f" cy="%.1f" r="%g" %s %s/>`, at.X, at.Y, badgeRadius, fill(c), stroke(ink, 1.2))
	s.text(at, style{smallSize, "middle", c.lettering(), true}, strconv.Itoa(zone+1))
}

func sheltersOfZones(p *graphs.Plan, column string) ([]graphs.Shelter, error) {
	all, err := p.Graph().Shelters(column)
	if err != nil {
		return nil, err
	}
	byID := make(map[string]graphs.Shelter, len(all))
	for _, shelter := range all {
		byID[p.Graph().ID(shelter.Vertex)] = shelter
	}
	shelters := make([]graphs.Shelter, len(p.Zones()))
	for i, zone := range p.Zones() {
		var ok bool
		if shelters[i], ok = byID[zone.Name]; !ok {
			return nil, fmt.Errorf("the zone %q is not a shelter, since no vertex of that id has a %s", zone.Name, cmp.Or(column, graphs.Capacity))
		}
	}
	return shelters, nil
}

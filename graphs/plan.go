package graphs

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
)

// A Zone is the name of a part of a plan: a text, or a number written as a [Column] holds it.
type Zone struct {
	Name    string
	Numeric bool
}

// A Plan gives each vertex of a graph a zone. It is immutable.
type Plan struct {
	graph  *Graph
	zones  []Zone
	zoneOf []int32
}

// NewPlan returns the plan that puts vertex v in zones[zoneOf[v]]. The zones
// must differ from each other, and may be empty. It keeps both slices.
func NewPlan(g *Graph, zones []Zone, zoneOf []int32) (*Plan, error) {
	if len(zoneOf) != len(g.ids) {
		return nil, fmt.Errorf("a plan needs a zone for each of the %d vertices, and has %d", len(g.ids), len(zoneOf))
	}
	for v, zone := range zoneOf {
		if zone < 0 || int(zone) >= len(zones) {
			return nil, fmt.Errorf("vertex %q has no zone", g.ids[v])
		}
	}
	return &Plan{g, zones, zoneOf}, nil
}

// PlanOfEdges returns the plan whose zones are the components that the edges
// make, numbered from 1 in the order of their first vertex.
func PlanOfEdges(g *Graph, edges []int) *Plan {
	kept := marks(len(g.edges), edges)
	zoneOf, n := g.components(func(e int32) bool { return kept[e] })
	zones := make([]Zone, n)
	for i := range zones {
		zones[i] = Zone{strconv.Itoa(i + 1), true}
	}
	return &Plan{g, zones, zoneOf}
}

// PlanOfLabels returns the plan that puts vertex v in the zone labels[v]. Zones
// that are numbers come first, in ascending order, and then texts in the order
// of their first vertex. An empty label is an error.
func PlanOfLabels(g *Graph, labels []Zone) (*Plan, error) {
	if len(labels) != len(g.ids) {
		return nil, fmt.Errorf("a plan needs a zone for each of the %d vertices, and has %d", len(g.ids), len(labels))
	}
	var numeric, texts []Zone
	numberOf := map[Zone]*big.Rat{}
	canonical := map[Zone]Zone{} // 1.0 and 1 are one zone.
	for v, label := range labels {
		if _, seen := canonical[label]; seen {
			continue
		}
		if label.Name == "" {
			return nil, fmt.Errorf("vertex %q has no zone", g.ids[v])
		}
		if !label.Numeric {
			canonical[label], texts = label, append(texts, label)
			continue
		}
		x, ok := exact.Parse(label.Name)
		if !ok {
			return nil, fmt.Errorf("the zone of vertex %q is %q, which is not a number", g.ids[v], label.Name)
		}
		zone := Zone{exact.Text(x), true}
		if canonical[label] = zone; numberOf[zone] == nil {
			numberOf[zone], numeric = x, append(numeric, zone)
		}
	}
	slices.SortFunc(numeric, func(a, b Zone) int { return numberOf[a].Cmp(numberOf[b]) })
	p := &Plan{g, slices.Concat(numeric, texts), make([]int32, len(labels))}
	index := make(map[Zone]int32, len(p.zones))
	for i, zone := range p.zones {
		index[zone] = int32(i)
	}
	for v, label := range labels {
		p.zoneOf[v] = index[canonical[label]]
	}
	return p, nil
}

// PlanOfColumn is [PlanOfLabels] with the labels in a vertex column.
func PlanOfColumn(g *Graph, name string) (*Plan, error) {
	c, err := g.VertexColumn(name)
	if err != nil {
		return nil, err
	}
	labels := make([]Zone, len(c.cells))
	for v, cell := range c.cells {
		if cell == "" {
			return nil, fmt.Errorf("vertex %q has no zone in the column %q", g.ids[v], c.name)
		}
		labels[v] = Zone{cell, c.numeric}
	}
	return PlanOfLabels(g, labels)
}

// String describes the plan by its size.
func (p *Plan) String() string {
	return fmt.Sprintf("plan of %s on %s", prose.Count(len(p.zones), "zone", "zones"), prose.Count(len(p.zoneOf), "vertex", "vertices"))
}

// Graph returns the graph that the plan divides.
func (p *Plan) Graph() *Graph { return p.graph }

// Zones returns the zones. The caller must not change them.
func (p *Plan) Zones() []Zone { return p.zones }

// ZoneOf returns the index in Zones of the zone of vertex v.
func (p *Plan) ZoneOf(v int) int { return int(p.zoneOf[v]) }

// Vertices returns the vertices of each zone.
func (p *Plan) Vertices() [][]int { return group(p.zoneOf, len(p.zones)) }

// Weights returns the weight of each zone. The column is named as for [Graph.Weights].
func (p *Plan) Weights(column string) ([]*big.Rat, error) {
	w, err := p.graph.Weights(column)
	if err != nil {
		return nil, err
	}
	sums := make([]int64, len(p.zones))
	for v, zone := range p.zoneOf {
		sums[zone] += w.Of[v]
	}
	weights := make([]*big.Rat, len(sums))
	for zone, sum := range sums {
		weights[zone] = w.Exact(sum)
	}
	return weights, nil
}

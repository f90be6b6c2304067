// Package geo changes plans one vertex at a time.
//
// A [Graph] is a geo-graph: a plan together with the places where its units and
// its zones meet. It tells from a vertex's surroundings alone whether the vertex
// can change zones, and which zones surround others. [Improve] is local search on it,
// and [Divide] makes a start for that from the cuts of curves.
//
// The method is from D. M. King, S. H. Jacobson and E. C. Sewell, "Efficient
// geo-graph contiguity and hole algorithms for geographic zoning and dynamic
// plane graph partitioning" (2014).
//
// Vertices are numbered as in [graphs.Graph], and zones as in [graphs.Plan.Zones].
package geo

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/geograph"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/work"
)

// A Graph is a plan that changes move by move. None of its methods is safe for concurrent use.
type Graph struct {
	state *zoning.State
	geo   *geograph.Graph
	// broken lists the zones that are empty or in pieces. Any move leaves none.
	broken []int32
}

// New returns the geo-graph of a plan, which need not be contiguous nor its graph
// planar. It takes linear time. What depends on the graph alone is remembered for the last few graphs.
func New(ctx context.Context, p *graphs.Plan) (*Graph, error) {
	g := &Graph{}
	err := work.Do(ctx, func(j *work.Job) {
		var err error
		g.state = zoning.New(j, p)
		g.geo, err = geograph.New(ctx, g.state)
		work.Must(err)
	})
	if err != nil {
		return nil, err
	}
	for zone, pieces := range p.Pieces() {
		if pieces != 1 {
			g.broken = append(g.broken, int32(zone))
		}
	}
	return g, nil
}

// Plan returns the plan as it is now.
func (g *Graph) Plan() *graphs.Plan { return g.state.Plan() }

// Pockets returns, for each zone, its pockets: the groups of zones that it cuts
// off from the outside and from each other. Zones that meet at a point or on one
// lake are not cut off from each other. A pocket includes those nested in it.
// Each is in ascending order, and they are in the order of their first zone.
//
// The shapes say what touches what, or without shapes the graph's embedding. A
// graph that has neither is an error.
func (g *Graph) Pockets(ctx context.Context) ([][][]int, error) { return g.geo.Pockets(ctx) }

// CanMove reports whether every zone would be connected and not empty with
// vertex v in a zone. It is false if there is no such vertex or zone.
//
// For a contiguous plan of a planar graph it looks only at the faces around v, and allocates nothing.
func (g *Graph) CanMove(v, zone int) bool { return g.has(v, zone) && g.obstacle(v, int32(zone)) < 0 }

// Move puts vertex v in a zone. If [Graph.CanMove] is false it changes nothing, and the error says why.
func (g *Graph) Move(v, zone int) error {
	if !g.has(v, zone) {
		return fmt.Errorf("cannot move vertex number %d to zone number %d: there are %d vertices and %d zones, numbered from 0",
			v, zone, len(g.state.ZoneOf), len(g.state.Zones))
	}
	to := int32(zone)
	if obstacle := g.obstacle(v, to); obstacle >= 0 {
		return fmt.Errorf("cannot move vertex %q to zone %s: %s", g.state.Graph.ID(v), g.state.Zones[to].Name, g.explain(obstacle, v, to))
	}
	g.geo.Move(v, to)
	g.broken = nil
	return nil
}

func (g *Graph) has(v, zone int) bool {
	return 0 <= v && v < len(g.state.ZoneOf) && 0 <= zone && zone < len(g.state.Zones)
}

// obstacle returns a zone that would not be in one piece after a move, or -1.
func (g *Graph) obstacle(v int, to int32) int32 {
	from := g.state.ZoneOf[v]
	if len(g.broken) > 0 { // The local test does not hold, and the move may mend the plan.
		for _, zone := range g.broken {
			if from == to || zone != from && zone != to {
				return zone
			}
		}
		for _, zone := range [2]int32{to, from} {
			if g.geo.PiecesAfter(zone, v, to) != 1 {
				return zone
			}
		}
		return -1
	}
	if from == to {
		return -1
	}
	if _, joined := g.geo.Neighbours(v, to); joined == 0 {
		return to
	}
	if !g.geo.Spares(v) {
		return from
	}
	return -1
}

func (g *Graph) explain(obstacle int32, v int, to int32) string {
	name, pieces := g.state.Zones[obstacle].Name, g.geo.PiecesAfter(obstacle, v, to)
	switch already := slices.Contains(g.broken, obstacle); {
	case already && pieces == 0:
		return fmt.Sprintf("zone %s is empty, and would stay so", name)
	case already:
		return fmt.Sprintf("zone %s is not contiguous, and would still be in %d pieces", name, pieces)
	case obstacle == to:
		return "it has no neighbour in that zone"
	case pieces == 0:
		return fmt.Sprintf("zone %s would be empty", name)
	}
	return fmt.Sprintf("zone %s would fall into %d pieces", name, pieces)
}

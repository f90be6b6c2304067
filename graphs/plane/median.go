package plane

import (
	"context"
	"fmt"
	"math/big"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane/internal/median"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// Median returns all the vertices with the least weighted distance to the rest,
// in ascending order. If no vertex has weight, that is every vertex. The columns
// are named as for [graphs.Graph.Weights] and [graphs.Graph.Lengths]. The graph
// must be connected, and need not be planar.
//
// On a [Squaregraph] or a [Trigraph] whose edges are equally long, the time is
// linear. Otherwise it is that of a search from each vertex that has weight,
// shared among all threads. Either way the sums are exact.
func Median(ctx context.Context, g *graphs.Graph, weight, length string) ([]int, error) {
	return work.DetachLarge(ctx, g.NumEdges(), func() ([]int, error) {
		weights, err := g.Weights(weight)
		if err != nil {
			return nil, err
		}
		return medianSet(ctx, g, weights.Of, length)
	})
}

// Medians returns the [Median] of each zone of a plan, by paths that stay within
// the zone. A zone in several pieces is an error.
func Medians(ctx context.Context, p *graphs.Plan, weight, length string) ([][]int, error) {
	g := p.Graph()
	weights, err := g.Weights(weight)
	if err != nil {
		return nil, err
	}
	var lengths []*big.Rat
	if length != graphs.Unweighted {
		if lengths, err = g.Lengths(length); err != nil {
			return nil, err
		}
		length = graphs.Length
	}
	zones := p.Vertices()
	number := make([]int, g.NumVertices())
	sets := make([][]int, len(zones))
	for zone, vertices := range zones {
		zoneWeights := make([]int64, len(vertices))
		for i, v := range vertices {
			number[v], zoneWeights[i] = i, weights.Of[v]
		}
		h, err := medianZoneGraph(p, vertices, number, lengths)
		if err != nil {
			return nil, err
		}
		if pieces := h.Components(); len(pieces) > 1 {
			name := p.Zones()[zone].Name
			if !p.Zones()[zone].Numeric {
				name = strconv.Quote(name)
			}
			return nil, fmt.Errorf("zone %s is in %d pieces, so it has no median: no path within it joins %q and %q",
				name, len(pieces), h.ID(pieces[0][0]), h.ID(pieces[1][0]))
		}
		if sets[zone], err = medianSet(ctx, h, zoneWeights, length); err != nil {
			return nil, err
		}
		for i, v := range sets[zone] {
			sets[zone][i] = vertices[v]
		}
	}
	return sets, nil
}

func medianSet(ctx context.Context, g *graphs.Graph, weights []int64, length string) (set []int, err error) {
	err = work.Do(ctx, func(job *work.Job) { set, _ = median.Find(job, g, weights, length) })
	return set, err
}

// medianZoneGraph returns the graph on a zone's vertices, which have the given
// numbers in it, with the lengths unless they are nil. Unlike
// [graphs.Graph.Subgraph] it takes time only in the size of the zone.
func medianZoneGraph(p *graphs.Plan, vertices, number []int, lengths []*big.Rat) (*graphs.Graph, error) {
	var (
		ids, cells []string
		edges      []graphs.Edge
	)
	for _, v := range vertices {
		ids = append(ids, p.Graph().ID(v))
		for _, arc := range p.Graph().Arcs(v) {
			if u := int(arc.To); u < v && p.ZoneOf(u) == p.ZoneOf(v) {
				edges = append(edges, graphs.Edge{U: number[u], V: number[v]})
				if lengths != nil {
					cells = append(cells, exact.Text(lengths[arc.Edge]))
				}
			}
		}
	}
	h, err := graphs.New(ids, edges)
	if err != nil || lengths == nil {
		return h, err
	}
	return h.WithEdgeColumns(graphs.NewColumn(graphs.Length, cells))
}

package plane

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane/internal/median"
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
	return work.DetachLarge(ctx, p.Graph().NumEdges(), func() ([][]int, error) { return medians(ctx, p, weight, length) })
}

func medians(ctx context.Context, p *graphs.Plan, weight, length string) ([][]int, error) {
	g := p.Graph()
	weights, err := g.Weights(weight)
	if err != nil {
		return nil, err
	}
	var lengths *graphs.Column
	if length != graphs.Unweighted {
		// A bad length is an error even between zones.
		if _, err := g.Metric(length); err != nil {
			return nil, err
		}
		if lengths, err = g.EdgeColumn(cmp.Or(length, graphs.Length)); err != nil {
			return nil, err
		}
	}
	zones := p.Vertices()
	number := make([]int, g.NumVertices())
	sets := make([][]int, len(zones))
	for zone, vertices := range zones {
		const bytesPerVertex = 256 // of a zone's graph, with about three edges
		if err := cmp.Or(work.Err(ctx), work.Reserve(ctx, bytesPerVertex*int64(len(vertices)))); err != nil {
			return nil, err
		}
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
func medianZoneGraph(p *graphs.Plan, vertices, number []int, lengths *graphs.Column) (*graphs.Graph, error) {
	var cells []string
	ids, edges := make([]string, 0, len(vertices)), make([]graphs.Edge, 0, 2*len(vertices))
	for _, v := range vertices {
		ids = append(ids, p.Graph().ID(v))
		for _, arc := range p.Graph().Arcs(v) {
			if u := int(arc.To); u < v && p.ZoneOf(u) == p.ZoneOf(v) {
				edges = append(edges, graphs.Edge{U: number[u], V: number[v]})
				if lengths != nil {
					cells = append(cells, lengths.Text(int(arc.Edge)))
				}
			}
		}
	}
	h, err := graphs.New(ids, edges)
	if err != nil || lengths == nil {
		return h, err
	}
	return h.WithEdgeColumns(graphs.TextColumn(lengths.Name(), cells))
}

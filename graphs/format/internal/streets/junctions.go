package streets

import (
	"fmt"
	"strconv"

	"github.com/paulmach/osm"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/internal/crs"
	"github.com/kuwari/kuwari/graphs/internal/nearest"
	"github.com/kuwari/kuwari/internal/work"
)

// network cuts each street where the file lacks a node, and never bridges the gap.
func (b *Builder) network() *network {
	n := newNetwork(b.job, len(b.nodes))
	var clipped, overlapping, empty []string
	for way, f := range b.features {
		if !f.street {
			continue
		}
		var gap, overlap bool
		previous, before := int32(-1), len(n.segments)
		for _, id := range b.ways[osm.WayID(f.id)] {
			b.job.Tick()
			node, ok := b.find(id)
			if !ok {
				gap, node = true, -1
			} else if previous >= 0 && previous != node {
				isNew := n.add(b.job, int32(way), between(previous, node))
				overlap = overlap || !isNew
				if b.options.Directed {
					n.allow(previous, node, f.heading)
				}
			}
			previous = node
		}
		switch {
		case gap:
			clipped = append(clipped, f.String())
		case !overlap && len(n.segments) == before:
			empty = append(empty, f.String())
		}
		if overlap {
			overlapping = append(overlapping, f.String())
		}
	}
	b.note(clipped, "cut %s at nodes that are not in the file", "street", "streets")
	b.note(overlapping, "merged the stretches where %s along another", "street runs", "streets run")
	b.note(empty, "dropped %s with fewer than two nodes", "street", "streets")
	n.link(b.job)
	return n
}

// junctionGraph returns the simplified streets, with their bends, x, y, length and the columns of their tags.
// If the options ask for a network, the graph is the one beneath that.
func (b *Builder) junctionGraph() (*graphs.Graph, graphs.Network) {
	n := b.network()
	metres := func(from, to int32) float64 { return nearest.Metres(b.nodes[from].point(), b.nodes[to].point()) }
	roads := simple(b.job, n.roads(b.job, metres, n.changesHeading), b.options.Parallel)
	if len(roads) == 0 {
		advice := `; Options.Network = "walk" also takes footways, paths and service roads`
		if b.options.Network == "walk" {
			advice = ""
		}
		work.Abort(fmt.Errorf("%s has no streets, which are ways with a highway tag whose nodes are in the file%s", b.path, advice))
	}
	c := course{
		nodes: len(b.nodes),
		id:    func(node int32) string { return strconv.FormatInt(int64(b.nodes[node].id), 10) },
		point: func(node int32) graphs.Point { return graphs.Point{X: b.nodes[node].lon, Y: b.nodes[node].lat} },
		text:  wholeMetres,
	}
	if b.options.Lengths == "exact" {
		c.text = crs.WGS84().Ruler().Text
	}
	if !b.options.Directed && !b.options.Parallel {
		return c.graph(b.job, roads, b.tagColumns(n, roads)), nil
	}
	links := b.links(n, c, roads)
	return bounded.Step(b.job, links.NumLinks(), bounded.GraphBytes(links.NumVertices(), links.NumLinks()), links.Simple), links
}

package streets

import (
	"slices"
	"strings"

	"github.com/paulmach/osm"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/internal/work"
)

// A heading says in which directions a way may be travelled, by the order of its nodes.
type heading uint8

const (
	along heading = 1 << iota
	against
	// changing marks a way whose one direction changes with the time.
	changing
	// unclear marks a way with a tag that says nothing known.
	unclear

	twoWay = along | against
)

// onewayValues are those of the tags oneway and oneway:foot. An alternating way lets each direction through in turn.
var onewayValues = map[string]heading{
	"yes": along, "true": along, "1": along,
	"-1": against, "reverse": against,
	"no": twoWay, "false": twoWay, "0": twoWay, "alternating": twoWay,
	"reversible": twoWay | changing,
}

// headingOf reads the tags for vehicles or, on a network for walkers, those for walkers.
// A value outweighs what the kind of way implies.
func (b *Builder) headingOf(tags osm.Tags) heading {
	tag := func(name string) string { return strings.ToLower(strings.TrimSpace(tags.Find(name))) }
	value, implied := tag("oneway"), twoWay
	switch {
	case b.options.Network == "walk":
		value = tag("oneway:foot")
		if says(tag("foot:backward")) == closed || tag("conveying") == "forward" {
			implied = along
		} else if says(tag("foot:forward")) == closed || tag("conveying") == "backward" {
			implied = against
		}
	case tag("junction") == "roundabout", tag("junction") == "circular", tag("highway") == "motorway":
		implied = along
	}
	if h, known := onewayValues[value]; known {
		return h
	}
	if value != "" {
		return implied | unclear
	}
	return implied
}

// allow opens the step between two nodes that follow each other on a way. Where ways share it, each adds its directions.
func (n *network) allow(from, to int32, h heading) {
	if h&along != 0 {
		n.passable[[2]int32{from, to}] = true
	}
	if h&against != 0 {
		n.passable[[2]int32{to, from}] = true
	}
}

// changesHeading reports whether the two segments at a node differ in their directions, so that no road may join them.
func (n *network) changesHeading(node int32) bool {
	if len(n.passable) == 0 {
		return false
	}
	a, b := n.other(n.at(node)[0], node), n.other(n.at(node)[1], node)
	return n.passable[[2]int32{a, node}] != n.passable[[2]int32{node, b}] || n.passable[[2]int32{b, node}] != n.passable[[2]int32{node, a}]
}

// links returns the network of the roads: an edge for each, or an arc for each way that it may be travelled.
func (b *Builder) links(n *network, c course, roads []road) graphs.Network {
	var backward []bool // by link: whether it runs from the second end of its road to the first
	if b.options.Directed {
		b.noteHeadings(changing, "took %s with the time, by oneway=reversible, to run both ways", "way that changes direction", "ways that change direction")
		b.noteHeadings(unclear, "ignored the one-way tag of %s, since its value is not a known one", "way", "ways")
		roads, backward = n.journeys(b.job, roads)
	}
	m := c.lay(b.job, roads, b.tagColumns(n, roads))
	for i, back := range backward {
		if back {
			m.edges[i] = graphs.Edge{U: m.edges[i].V, V: m.edges[i].U}
			slices.Reverse(m.bends[i])
		}
	}
	links, err := graphs.WithVerticesOf(bounded.Network(b.job, b.options.Directed, m.ids, m.edges, m.columns), bounded.Graph(b.job, m.ids, nil, m.places, nil))
	work.Must(err)
	return bounded.WithLinkBends(b.job, links, m.bends)
}

// journeys lists each road once for each way that it may be travelled, and says which start at its second end.
func (n *network) journeys(job *work.Job, roads []road) (travelled []road, backward []bool) {
	for _, r := range roads {
		job.Tick()
		step := [2]int32{r.nodes[0], r.nodes[1]}
		if r.nodes[0] != r.ends()[0] {
			step = [2]int32{step[1], step[0]}
		}
		for back, way := range [2][2]int32{step, {step[1], step[0]}} {
			if n.passable[way] {
				travelled, backward = bounded.Append(job, travelled, r), bounded.Append(job, backward, back == 1)
			}
		}
	}
	return travelled, backward
}

func (b *Builder) noteHeadings(mark heading, format, one, many string) {
	var ways []string
	for _, f := range b.features {
		if b.job.Tick(); f.street && f.heading&mark != 0 {
			ways = bounded.Append(b.job, ways, f.String())
		}
	}
	b.note(ways, format, one, many)
}

// among returns the part of a network on the vertices that g has kept.
func among(job *work.Job, links graphs.Network, g *graphs.Graph) graphs.Network {
	vertices := bounded.Make[int](job, g.NumVertices())
	for v := range vertices {
		job.Tick()
		vertices[v], _ = links.Vertex(g.ID(v)) // The graph is a part of the one beneath.
	}
	size, bytes := links.NumVertices()+links.NumLinks(), bounded.GraphBytes(links.NumVertices(), links.NumLinks())
	return bounded.Step(job, size, 2*bytes, func() graphs.Network { return graphs.Subnetwork(links, vertices) })
}

package evac

import (
	"context"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// An option is a shelter that a vertex may go to.
type option struct {
	shelter  int // an index into the network's shelters
	distance graphs.Distance
	// parents lead one step along a shortest path, to vertices that have the same option.
	parents []graphs.Arc
}

// A network holds the routes that the limits on distance allow. An edge that
// is no option's parent is in no forest, and plays no further part.
type network struct {
	graph    *graphs.Graph
	metric   *graphs.Metric
	shelters []graphs.Shelter
	options  [][]option // by vertex, nearest first
	stranded []int      // the vertices without an option
}

func newNetwork(ctx context.Context, g *graphs.Graph, rules Rules) (*network, error) {
	n := &network{graph: g, options: make([][]option, g.NumVertices())}
	var err error
	if n.shelters, err = rules.shelters(g); err != nil {
		return nil, err
	}
	n.metric, err = work.DetachLarge(ctx, g.NumEdges(), func() (*graphs.Metric, error) { return g.Metric(graphs.Length) })
	if err != nil {
		return nil, err
	}
	err = work.Do(ctx, func(j *work.Job) {
		search := n.metric.NewSearch()
		farthest := n.farthest(j, search, rules)
		for shelter := range n.shelters {
			n.spread(j, search, shelter, farthest)
		}
		for v, options := range n.options {
			slices.SortStableFunc(options, func(a, b option) int { return a.distance.Compare(b.distance) })
			if len(options) == 0 {
				n.stranded = append(n.stranded, v)
			}
		}
		if len(n.stranded) == 0 {
			n.narrow(j)
		}
	})
	return n, err
}

func (n *network) shelterVertices() []int {
	vertices := make([]int, len(n.shelters))
	for i, shelter := range n.shelters {
		vertices[i] = shelter.Vertex
	}
	return vertices
}

// farthest returns how far each vertex may be from its shelter. That is 0 for
// a shelter, so no route passes through one.
func (n *network) farthest(j *work.Job, search *graphs.Search, rules Rules) []graphs.Distance {
	var most graphs.Distance
	if rules.MaxDistance != nil {
		most = n.metric.Floor(rules.MaxDistance)
	} else {
		for e := range n.graph.NumEdges() {
			most = most.Add(n.metric.Length(e))
		}
	}
	farthest := make([]graphs.Distance, len(n.options))
	for v, nearest := range search.From(n.shelterVertices()...) {
		j.Tick()
		if nearest == (graphs.Distance{}) {
			continue
		}
		farthest[v] = most
		if rules.MaxDetour != nil {
			if d := n.metric.Floor(new(big.Rat).Mul(rules.MaxDetour, n.metric.Exact(nearest))); d.Compare(most) < 0 {
				farthest[v] = d
			}
		}
	}
	return farthest
}

// spread walks a shelter's shortest paths outward, and gives it as an option
// to the vertices that can follow one all the way.
func (n *network) spread(j *work.Job, search *graphs.Search, shelter int, farthest []graphs.Distance) {
	var horizon graphs.Distance // nothing beyond it has a parent
	for v, distance := range search.From(n.shelters[shelter].Vertex) {
		j.Tick()
		if distance.Compare(horizon) > 0 {
			return
		}
		if distance.Compare(farthest[v]) > 0 {
			continue
		}
		var parents []graphs.Arc
		for _, arc := range n.graph.Arcs(v) {
			if theirs := n.options[arc.To]; len(theirs) > 0 && theirs[len(theirs)-1].shelter == shelter && search.Precedes(arc, v) {
				parents = append(parents, arc)
			}
		}
		if len(parents) == 0 && v != n.shelters[shelter].Vertex {
			continue
		}
		n.options[v] = append(n.options[v], option{shelter, distance, parents})
		for _, arc := range n.graph.Arcs(v) {
			if next := distance.Add(n.metric.Length(int(arc.Edge))); next.Compare(horizon) > 0 {
				horizon = next
			}
		}
	}
}

// optionOf returns the index of a shelter among a vertex's options, or -1.
func (n *network) optionOf(v, shelter int) int {
	return slices.IndexFunc(n.options[v], func(o option) bool { return o.shelter == shelter })
}

// onlyWay returns the arc by which v leaves in every forest, if there is one.
func (n *network) onlyWay(v int) (way graphs.Arc, ok bool) {
	for i, o := range n.options[v] {
		if len(o.parents) != 1 || i > 0 && o.parents[0] != way {
			return way, false
		}
		way = o.parents[0]
	}
	return way, true
}

// narrow drops options that no forest uses. A vertex cannot go where someone
// who must pass through it cannot, which is how a dead end's limit on distance
// comes to bind its neighbour. Sending everyone to the nearest shelter stays
// possible, so no vertex loses its last option.
func (n *network) narrow(j *work.Job) {
	pending, waits := make([]int, len(n.options)), make([]bool, len(n.options))
	for v := range pending {
		pending[v], waits[v] = v, true
	}
	drop := func(v int, unusable func(option) bool) {
		before := len(n.options[v])
		if n.options[v] = slices.DeleteFunc(n.options[v], unusable); len(n.options[v]) == before {
			return
		}
		for _, arc := range append(n.graph.Arcs(v), graphs.Arc{To: int32(v)}) {
			if !waits[arc.To] {
				pending, waits[arc.To] = append(pending, int(arc.To)), true
			}
		}
	}
	for len(pending) > 0 {
		j.Tick()
		v := pending[len(pending)-1]
		pending, waits[v] = pending[:len(pending)-1], false
		for i := range n.options[v] {
			o := &n.options[v][i]
			o.parents = slices.DeleteFunc(o.parents, func(p graphs.Arc) bool { return n.optionOf(int(p.To), o.shelter) < 0 })
		}
		drop(v, func(o option) bool { return len(o.parents) == 0 && n.shelters[o.shelter].Vertex != v })
		if way, ok := n.onlyWay(v); ok {
			drop(int(way.To), func(o option) bool { return n.optionOf(v, o.shelter) < 0 })
		}
	}
}

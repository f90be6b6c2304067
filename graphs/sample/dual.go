package sample

import "github.com/kuwari/kuwari/internal/random"

// A dual is the faces of a planar region. The edges that a spanning tree of the
// dual crosses are just those that a spanning tree of the region lacks.
//
// Its arcs are the region's darts, numbered face by face in the order of each
// boundary. An arc leads to the face across its edge.
type dual struct {
	walker
	darts []dart
	outer int32

	ofArc []int32 // the dart of each of the region's arcs
	arcOf []int32 // the region's arc of each of the graph's darts
	queue []int32
	sides

	regionTree
}

type dart struct {
	twin, next, head int32 // next is around its face
	// crossed has the walker's stamp once the tree has crossed the edge, and so removed it from the region.
	crossed uint32
	// home is the weight of the tail if this is its first dart. Each vertex thus lies in one face.
	home int64
	// Summed along any closed walk, area gives the weight in the faces on its far side.
	area int64
}

func (d *dual) crossed(at int32) bool { return d.darts[at].crossed == d.stamp }

// plantOutside starts a new tree at the outer face.
func (d *dual) plantOutside() {
	if d.plant(d.outer); d.stamp == 1 {
		for i := range d.darts {
			d.darts[i].crossed = 0
		}
	}
}

// join adds a face to the tree, and crosses out the edges on the way.
func (d *dual) join(face int32, source *random.Source) {
	if d.inTree(face) {
		return
	}
	d.walk(face, source)
	nodes, to, darts, stamp := d.nodes, d.to, d.darts, d.stamp
	for f := &nodes[face]; f.stamp != stamp; f = &nodes[to[f.exit]] {
		exit := &darts[f.exit]
		f.stamp, exit.crossed, darts[exit.twin].crossed = stamp, stamp, stamp
	}
}

// finish joins all faces, and returns the edges of the graph that are left.
func (d *dual) finish(r *region, source *random.Source) []int {
	for face := range d.nodes {
		d.join(int32(face), source)
	}
	edges := resized[int](d.job, nil, len(r.nodes)-1)[:0]
	for e := range r.graph.NumEdges() {
		d.pace(e)
		if !d.crossed(d.ofArc[d.arcOf[2*e]]) {
			edges = append(edges, e)
		}
	}
	return edges
}

// build traces the faces of a region. A hole is a face like any other.
func (d *dual) build(r *region) {
	arcs := len(r.to)
	d.arcOf = resized(d.job, d.arcOf, 2*r.graph.NumEdges())
	d.ofArc, d.darts, d.to = resized(d.job, d.ofArc, arcs), resized(d.job, d.darts, arcs), resized(d.job, d.to, arcs)
	d.nodes = resized(d.job, d.nodes, arcs/2-len(r.nodes)+2)[:0] // by Euler's formula
	for from := 0; from < arcs; from += checkEvery {
		d.job.Check()
		for i, dart := range r.darts[from:min(from+checkEvery, arcs)] {
			d.arcOf[dart], d.ofArc[from+i] = int32(from+i), -1
		}
	}
	d.outer = 0
	n := int32(0)
	for start := range int32(arcs) {
		if d.ofArc[start] >= 0 {
			continue
		}
		d.pace(len(d.nodes))
		face := node{first: n}
		for arc := start; d.ofArc[arc] < 0; n++ {
			back, head := d.arcOf[r.darts[arc]^1], r.to[arc]
			d.ofArc[arc] = n
			at := &d.darts[n]
			at.next, at.head, at.crossed, at.home, at.area = n+1, head, 0, 0, 0
			if twin := d.ofArc[back]; twin >= 0 {
				at.twin, d.darts[twin].twin, d.to[n], d.to[twin] = twin, n, d.to[twin], int32(len(d.nodes))
			} else {
				d.to[n] = int32(len(d.nodes)) // until its twin comes and swaps
			}
			if arc = back - 1; back == r.nodes[head].first {
				arc += r.nodes[head].degree
			}
		}
		face.degree, d.darts[n-1].next = n-face.first, face.first
		if d.nodes = append(d.nodes, face); face.degree > d.nodes[d.outer].degree {
			d.outer = int32(len(d.nodes) - 1)
		}
	}
	d.job.Check()
	for v, n := range r.nodes {
		d.darts[d.ofArc[n.first]].home = r.weight[v]
	}
	d.measure()
	d.place, d.open = resized(d.job, d.place, len(r.nodes)), resized(d.job, d.open, len(r.nodes))
	d.tour = resized(d.job, d.tour, len(r.nodes)+1)
	for v := range d.open {
		d.open[v] = 1
	}
	d.outline, d.opening.valid, d.attempts, d.opposites = d.outline[:0], false, 0, d.opposites[:0]
	d.order = d.order[:0]
	d.findUsual()
	outer := d.nodes[d.outer]
	for at := outer.first; at < outer.first+outer.degree; at++ {
		d.outline = append(d.outline, corner{at, d.darts[d.darts[at].twin].head, d.darts[at].home})
	}
}

// measure sets the areas so that each inner face's sum to minus the weight in
// it. Any tree of the dual can carry them, from its leaves up.
func (d *dual) measure() {
	d.plantOutside()
	for i := 0; i < len(d.path); i++ {
		f := d.nodes[d.path[i]]
		for at := f.first; at < f.first+f.degree; at++ {
			if child := &d.nodes[d.to[at]]; child.stamp != d.stamp {
				child.stamp, child.exit, d.path = d.stamp, d.darts[at].twin, append(d.path, d.to[at])
			}
		}
	}
	d.job.Check()
	for i := len(d.path) - 1; i > 0; i-- {
		f := d.nodes[d.path[i]]
		var sum int64
		for at := f.first; at < f.first+f.degree; at++ {
			sum += d.darts[at].home + d.darts[at].area
		}
		d.darts[f.exit].area, d.darts[d.darts[f.exit].twin].area = -sum, sum
	}
}

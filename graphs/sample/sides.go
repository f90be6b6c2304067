package sample

import "slices"

// sides is what a dual needs to find the two sides of a bridge.
type sides struct {
	open  []uint8 // by vertex: 1 if it is in the region
	fence []int32 // the darts from the bridge's head side to the other

	// Any spanning tree of the region, once the dual has served many attempts. Each vertex comes after its parent.
	order, parent []int32
}

// markSide gives a mark to the vertices beyond the head of a bridge, and the opposite to the rest.
func (d *dual) markSide(r *region, bridge int32, mark bool) {
	d.findFence(bridge)
	side, head := r.side, d.darts[bridge].head
	if r.drawnOn == r && d.attempts >= manyAttempts {
		d.sweep(r, head, mark)
		return
	}
	for v := range side {
		side[v] = !mark
	}
	for _, at := range d.fence {
		d.open[d.darts[at].head] = 0
	}
	for _, v := range d.flood(r.drawnOn, head) {
		d.open[v] = 1
		if r.drawnOn != r {
			v = r.local[v]
		}
		side[v] = mark
	}
	for _, at := range d.fence {
		d.open[d.darts[at].head] = 1
	}
	d.job.Check()
}

// findFence follows the cycle that a bridge closes in the dual's tree. The edges across it are all that join the two sides.
func (d *dual) findFence(bridge int32) {
	fence := d.fence[:0]
	fence = append(fence, d.darts[bridge].twin)
	for f := d.to[bridge]; f != d.outer; f = d.to[d.nodes[f].exit] {
		fence = append(fence, d.darts[d.nodes[f].exit].twin)
	}
	turn := len(fence)
	for f := d.to[d.darts[bridge].twin]; f != d.outer; f = d.to[d.nodes[f].exit] {
		fence = append(fence, d.nodes[f].exit)
	}
	// What the two ways to the outside share is not on the cycle.
	shared := 0
	for shared < min(turn-1, len(fence)-turn) && fence[turn-1-shared] == d.darts[fence[len(fence)-1-shared]].twin {
		shared++
	}
	d.fence = slices.Delete(fence[:len(fence)-shared], turn-shared, turn)
}

// flood closes all that can be reached from a vertex through open ones, and lists it.
func (d *dual) flood(r *region, start int32) []int32 {
	d.queue = resized(d.job, d.queue, len(r.nodes))
	nodes, to, open, queue := r.nodes, r.to, d.open, d.queue
	queue[0], open[start] = start, 0
	n := 1
	for i := 0; i < n; i++ {
		at := &nodes[queue[i]]
		for _, v := range to[at.first : at.first+at.degree] {
			if open[v] != 0 {
				queue[n], open[v] = v, 0
				n++
			}
		}
	}
	return queue[:n]
}

// sweep marks the sides without a search: a vertex is on its parent's, unless the fence lies between them.
func (d *dual) sweep(r *region, head int32, mark bool) {
	if len(d.order) == 0 {
		d.findParents(r)
	}
	side, parent := r.side, d.parent
	clear(side)
	for _, at := range d.fence {
		switch u, v := d.darts[at].head, d.darts[d.darts[at].twin].head; {
		case parent[u] == v:
			side[u] = true
		case parent[v] == u:
			side[v] = true
		}
	}
	// The root is marked so that the head will be.
	for v := head; v >= 0; v = parent[v] {
		mark = mark != side[v]
	}
	side[d.order[0]] = mark
	for _, v := range d.order[1:] {
		side[v] = side[v] != side[parent[v]]
	}
	d.job.Check()
}

func (d *dual) findParents(r *region) {
	d.order, d.parent = resized(d.job, d.order, len(r.nodes)), resized(d.job, d.parent, len(r.nodes))
	copy(d.order, d.flood(r, 0))
	for i, v := range d.order {
		d.pace(i)
		d.parent[v], d.open[v] = -1, 1
		n := r.nodes[v]
		for _, earlier := range r.to[n.first : n.first+n.degree] {
			if d.open[earlier] != 0 {
				d.parent[v] = earlier
			}
		}
	}
}

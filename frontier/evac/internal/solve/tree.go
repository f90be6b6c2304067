package solve

import "slices"

// A tree is one shelter's picks, each under the nearest pick that it cannot be
// taken without. A zone is a set of nodes that holds the parent of each.
// The nodes are in preorder, and node 0 is the shelter itself.
type tree struct {
	nodes       []node
	room, price int64
}

type node struct {
	weight int64
	// value and load are those of the best zone of the node's subtree that holds the node, with the toll.
	value, load int64
	pick, block int32
	up, end     int32 // its parent, and the node after its subtree
}

// dominators returns, for each pick, the nearest that it cannot be taken without, or -1.
// The order has each pick after its parents.
func (p *Problem) dominators() (above, order []int32) {
	above, order = make([]int32, len(p.picks)), make([]int32, 0, len(p.picks))
	waiting, rank := make([]int32, len(p.picks)), make([]int32, len(p.picks)+1)
	for i := range int32(len(p.picks)) {
		waiting[i] = int32(len(p.parents.at(i)))
		if waiting[i] == 0 {
			order = append(order, i)
		}
	}
	for k := 0; k < len(order); k++ {
		i := order[k]
		above[i], rank[i+1] = -1, int32(k+1)
		for n, parent := range p.parents.at(i) {
			if n == 0 {
				above[i] = parent
			}
			for above[i] != parent {
				if rank[above[i]+1] > rank[parent+1] {
					above[i] = above[above[i]]
				} else {
					parent = above[parent]
				}
			}
		}
		for _, child := range p.children.at(i) {
			waiting[child]--
			if waiting[child] == 0 {
				order = append(order, child)
			}
		}
	}
	return above, order
}

// trees returns the tree of each shelter.
func (p *Problem) trees() []tree {
	above, order := p.dominators()
	size, sizes := slices.Repeat([]int32{1}, len(p.picks)), slices.Repeat([]int32{1}, len(p.room))
	for _, i := range slices.Backward(order) {
		sizes[p.picks[i].shelter]++
		if above[i] >= 0 {
			size[above[i]] += size[i]
		}
	}
	trees, nodes, places := make([]tree, len(p.room)), make([]node, len(p.picks)+len(p.room)), make([]int32, len(p.picks))
	for s := range trees {
		trees[s] = tree{nodes[:sizes[s]], p.room[s], p.price[s]}
		trees[s].nodes[0] = node{pick: -1, end: 1}
		nodes = nodes[sizes[s]:]
	}
	// A node's end moves on as its children take their places.
	for _, i := range order {
		pk, up := p.picks[i], int32(0)
		if above[i] >= 0 {
			up = places[above[i]]
		}
		t := trees[pk.shelter].nodes
		at := t[up].end
		t[up].end += size[i]
		t[at], places[i] = node{weight: p.weight[pk.block], pick: i, block: pk.block, up: up, end: at + 1}, at
	}
	return trees
}

// prune returns the tree of the picks that are wanted, and of those above them. It reuses the nodes of old.
func (t *tree) prune(wanted []bool, old tree) tree {
	places := make([]int32, len(t.nodes))
	for i := len(t.nodes) - 1; i > 0; i-- {
		if n := &t.nodes[i]; places[i] > 0 || wanted[n.pick] {
			places[i]++ // For now, the size of its subtree.
			places[n.up] += places[i]
		}
	}
	kept := old.nodes[:0]
	kept = append(kept, node{pick: -1, end: places[0] + 1})
	places[0] = 0
	for i, n := range t.nodes {
		if size := places[i]; size > 0 {
			places[i] = int32(len(kept))
			n.up, n.end = places[n.up], places[i]+size
			kept = append(kept, n)
		}
	}
	return tree{kept, t.room, t.price}
}

// grow sets the values and loads, from the costs of the picks, the offers of the blocks and a toll on each unit of weight.
func (t *tree) grow(costs, offers []int64, toll int64) {
	nodes := t.nodes
	nodes[0].value, nodes[0].load = 0, 0
	for i := 1; i < len(nodes); i++ {
		n := &nodes[i]
		n.value, n.load = costs[n.pick]-offers[n.block]+toll*n.weight, n.weight
	}
	for i := len(nodes) - 1; i > 0; i-- {
		n := &nodes[i]
		up, gains := &nodes[n.up], n.value>>63
		up.value += n.value & gains
		up.load += n.load & gains
	}
}

// zone appends the picks of the best zone, after the given nodes have done
// the opposite of what is best. Those are in descending order.
func (t *tree) zone(zone, contrary []int32) []int32 {
	for i := int32(1); int(i) < len(t.nodes); {
		in := t.nodes[i].value < 0
		if last := len(contrary) - 1; last >= 0 && contrary[last] == i {
			in, contrary = !in, contrary[:last]
		}
		if in {
			zone = append(zone, t.nodes[i].pick)
			i++
		} else {
			i = t.nodes[i].end
		}
	}
	return zone
}

// tune moves the toll of a tree that has just grown toward the one at which its
// best zone fills the room, and leaves it grown with that. The stride is a guess at how far that is.
func (t *tree) tune(costs, offers []int64, toll, stride int64) (_ int64, steps int) {
	// Each zone is a line under which the bound lies as the toll varies. The best toll is near where two cross.
	type line struct{ toll, cost, load int64 }
	var over, under *line
	for range 2 {
		root, next := &t.nodes[0], toll
		now := &line{toll, root.value - toll*root.load, root.load}
		if root.load > t.room {
			over, next = now, min(toll+stride, t.price)
		} else if root.load < t.room {
			under, next = now, max(toll-stride, 0)
		}
		if over != nil && under != nil && root.load != t.room {
			next = max(over.toll, min((under.cost-over.cost)/(over.load-under.load), under.toll))
		}
		if next == toll {
			break
		}
		toll, stride, steps = next, min(4*stride, t.price), steps+len(t.nodes)
		t.grow(costs, offers, toll)
	}
	return toll, steps + len(t.nodes)
}

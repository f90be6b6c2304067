package solve

import "slices"

// A packer finds a shelter's best zone when overflow has its true price, which
// is a knapsack problem on the tree.
//
// It starts from the best zone under a toll. Any other zone differs from that
// by contrary nodes, which do the opposite of what is best for them, given that
// their parent is in. Each adds the size of its value to the zone's regret.
// The misfit of a load is what the true price charges for it beyond the toll.
// The best zone has the least sum of the two, so only nodes whose regret is
// below that sum matter.
type packer struct {
	*tree
	toll int64
	// slopes are changes of the toll, first upward and then downward. Each gives a lower bound on the misfit.
	slopes lanes
	// gains holds, by node, the most that each slope can save among its children. It is set where open is.
	gains []lanes
	// open marks the nodes with a cheap change in their subtree.
	open []bool
	// best is the least regret and misfit so far, and found its trail, or -1.
	best  int64
	found int32
	// states is a stack of lists, each sorted by load.
	states, merged []packing
	trail          []contrary
	// A list is thinned when it is longer than width. Dropped is the least that a state so lost could have come to.
	width   int
	dropped int64
	steps   int
}

const eachWay = 4

// lanes holds a number for each slope.
type lanes [2 * eachWay]int64

// A packing is a zone in which the nodes still to come do what is best for them.
type packing struct {
	off, regret int64 // Off is its load less the room.
	trail       int32
}

type contrary struct{ node, before int32 }

// misfit returns what the true price adds to the toll for a load that is off by so much.
func (k *packer) misfit(off int64) int64 { return max(off*(k.price-k.toll), -off*k.toll) }

// pack returns at most the least regret and misfit of any zone of a tree that
// has just grown, and exactly that unless a list was thinned. It appends
// the contrary nodes of a good zone. The hint is a guess at the result, and
// reach is how far the toll might sensibly change.
func (k *packer) pack(t *tree, toll, hint, reach int64, contraries []int32) (least int64, _ []int32) {
	k.tree, k.toll, k.steps = t, toll, 0
	for i := range eachWay {
		k.slopes[i], k.slopes[eachWay+i] = min(t.price-toll, reach)>>(2*i), -(min(toll, reach) >> (2 * i))
	}
	plain := k.misfit(t.nodes[0].load - t.room)
	k.best, k.found = 0, -1
	for ceiling := max(hint, plain>>8, 1); k.found < 0 && k.best < plain; ceiling *= 3 {
		k.search(min(ceiling, plain))
		least = max(least, min(k.best, k.dropped))
	}
	for at := k.found; at > 0; at = k.trail[at].before {
		contraries = append(contraries, k.trail[at].node)
	}
	return least, contraries
}

// search looks for a zone below a ceiling.
func (k *packer) search(ceiling int64) {
	nodes := k.nodes
	if len(k.open) < len(nodes) {
		k.open, k.gains = make([]bool, len(nodes)), make([]lanes, len(nodes))
	}
	clear(k.open[:len(nodes)])
	k.steps += len(nodes) / 4
	k.gains[0], k.open[0] = lanes{}, true
	for i := len(nodes) - 1; i > 0; i-- {
		n := &nodes[i]
		if n.value >= ceiling || !k.open[i] && (-n.value >= ceiling || n.load == 0) {
			k.open[i] = false
			continue
		}
		if !k.open[i] {
			k.open[i], k.gains[i] = true, lanes{}
		}
		if !k.open[n.up] {
			k.open[n.up], k.gains[n.up] = true, lanes{}
		}
		k.addGain(&k.gains[n.up], int32(i), 1)
	}
	k.best, k.found, k.dropped = ceiling, -1, ceiling
	k.trail = append(k.trail[:0], contrary{})
	k.states = append(k.states[:0], packing{off: nodes[0].load - k.room})
	k.children(0, 0, lanes{})
}

// addGain adds, with a sign, the most that each slope can save at a node and under it.
func (k *packer) addGain(sum *lanes, i int32, sign int64) {
	value, load, under := k.nodes[i].value, k.nodes[i].load, &k.gains[i]
	k.steps += 2
	for lane := range sum {
		gain := max(under[lane], value+k.slopes[lane]*load)
		if value >= 0 {
			gain -= value + k.slopes[lane]*load
		}
		sum[lane] += sign * gain
	}
}

// children extends the last list, which starts at from, by the choices under a
// node. Ahead is what the nodes after its subtree can save.
func (k *packer) children(i int32, from int, ahead lanes) {
	for lane := range ahead {
		ahead[lane] += k.gains[i][lane]
	}
	for c := i + 1; c < k.nodes[i].end && len(k.states) > from; c = k.nodes[c].end {
		if !k.open[c] {
			continue
		}
		k.addGain(&ahead, c, -1)
		n, other := &k.nodes[c], len(k.states)
		switch {
		case n.value >= k.best:
			continue
		case -n.value >= k.best:
			k.children(c, from, ahead)
			continue
		case n.value >= 0:
			k.shift(from, c, n.load, n.value)
		default:
			// The list that goes on to the children must be the last, so the two change places.
			k.shift(from, c, -n.load, -n.value)
			k.merged = append(k.merged[:0], k.states[from:other]...)
			k.states = append(append(k.states[:from], k.states[other:]...), k.merged...)
			other = len(k.states) - len(k.merged)
		}
		if c+1 < n.end {
			k.children(c, other, ahead)
		}
		k.merge(from, other, &ahead)
	}
}

// shift pushes the last list as it is after one more contrary node.
func (k *packer) shift(from int, node int32, load, regret int64) {
	list := k.states[from:]
	k.steps += len(list)
	for _, s := range list {
		s.regret += regret
		if s.regret >= k.best {
			continue
		}
		k.trail = append(k.trail, contrary{node, s.trail})
		s.off, s.trail = s.off+load, int32(len(k.trail)-1)
		k.states = append(k.states, s)
		if total := s.regret + k.misfit(s.off); total < k.best {
			k.best, k.found = total, s.trail
		}
	}
}

// merge joins the last two lists. It drops each state that cannot beat the best, or that another beats whatever follows.
func (k *packer) merge(from, other int, ahead *lanes) {
	a, b, merged := k.states[from:other], k.states[other:], k.merged[:0]
	k.steps += len(a) + len(b)
	for len(a)+len(b) > 0 {
		var s packing
		if len(b) == 0 || len(a) > 0 && a[0].off <= b[0].off {
			s, a = a[0], a[1:]
		} else {
			s, b = b[0], b[1:]
		}
		n := len(merged)
		if s.regret+k.leastAhead(s.off, ahead) >= k.best || n > 0 && merged[n-1].regret+(s.off-merged[n-1].off)*k.toll <= s.regret {
			continue
		}
		for n > 0 && s.regret+(s.off-merged[n-1].off)*(k.price-k.toll) <= merged[n-1].regret {
			n--
		}
		merged = append(merged[:n], s)
	}
	if len(merged) > k.width {
		merged = k.thin(merged, ahead)
	}
	k.states, k.merged = append(k.states[:from], merged...), merged
}

// thin keeps the more hopeful half of a list.
func (k *packer) thin(list []packing, ahead *lanes) []packing {
	const samples = 7
	var hopes [samples]int64
	for i := range hopes {
		s := list[(2*i+1)*len(list)/(2*samples)]
		hopes[i] = s.regret + k.leastAhead(s.off, ahead)
	}
	slices.Sort(hopes[:])
	kept := list[:0]
	for _, s := range list {
		if hope := s.regret + k.leastAhead(s.off, ahead); hope <= hopes[samples/2] && len(kept) < k.width {
			kept = append(kept, s)
		} else {
			k.dropped = min(k.dropped, hope)
		}
	}
	k.steps += len(list)
	return kept
}

// leastAhead returns at most the misfit and further regret of a load that is off by so much.
func (k *packer) leastAhead(off int64, ahead *lanes) int64 {
	lane := off >> 63 & eachWay
	slopes, gains := (*[eachWay]int64)(k.slopes[lane:]), (*[eachWay]int64)(ahead[lane:])
	return max(0, off*slopes[0]-gains[0], off*slopes[1]-gains[1], off*slopes[2]-gains[2], off*slopes[3]-gains[3])
}

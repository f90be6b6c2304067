package dd

import (
	"math/bits"

	"github.com/kuwari/kuwari/internal/work"
)

// filterByLevels marks the nodes that stay in use from the top down, and then copies them from the bottom up.
// Those beneath the level stay distinct, so only those above it go through the sieve.
func filterByLevels(j *work.Job, a *Root, level uint32, holding bool) (result *Root) {
	Read(j, a, func(l *Layers) {
		first, above := l.Start[level], l.Start[level+1]
		if first == above && !holding {
			result = a
			return
		}
		// Above the level, an arc to a node before this one loses all its members.
		var floor Ref
		if holding {
			floor = first
		}
		kept, images := markKept(j, l, first, above, floor, holding), work.NewArray[Ref](j, len(l.Nodes)).S
		result = layered(j, a.order, a.universe, func(s *store) Ref {
			s.nodes.Resize(j, kept.total)
			s.nodes.S = copyBeneath(j, l.Nodes[:first], kept, images, s.nodes.S)
			filterLevel(j, s, l.Nodes[:above], first, kept, images, holding)
			r := newReducer(j, s)
			for level := level + 1; level <= l.Top(); level++ {
				start, here := l.Start[level], images[l.Start[level]:l.Start[level+1]]
				r.addLevel(level, here, func(from, to int, keys []uint64, has []uint32) int {
					return childImages(l.Nodes, start+Ref(from), kept, images, floor, here[from:to], keys, has)
				})
			}
			if l.Root < floor {
				return Empty
			}
			return images[l.Root]
		})
		noteChange(a, result, len(l.Nodes)-int(first))
	})
	return result
}

// markKept returns the nodes that the filter visits or keeps. The level's own are those from first up to above.
func markKept(j *work.Job, l *Layers, first, above, floor Ref, holding bool) *nodeSet {
	kept := newNodeSet(max(l.Root, Unit))
	kept.add(fromFloor(l.Root, floor))
	kept.spread(j.Tick, l.Nodes, above, Ref(len(l.Nodes)), floor)
	for ref := first; ref < above; ref++ {
		child := l.Nodes[ref].Lo
		if holding {
			child = l.Nodes[ref].Hi
		}
		kept.add(child & kept.mask(ref))
	}
	kept.spread(j.Tick, l.Nodes, 2, first, 0)
	kept.number()
	return kept
}

// mask returns all ones for a member, and else 0.
func (s *nodeSet) mask(ref Ref) Ref { return -Ref(s.bits[ref/64] >> (ref % 64) & 1) }

// copyBeneath copies those of some first nodes that are kept, on all threads, and sets their images.
func copyBeneath(j *work.Job, nodes []Node, kept *nodeSet, images []Ref, copies []Node) []Node {
	j.Ranges((len(nodes)+63)/64, 256, func(_, from, to int) {
		for w := from; w < to; w++ {
			next := kept.before[w]
			for word := kept.bits[w] & (^uint64(0) >> max(0, 64*w+64-len(nodes))); word != 0; word &= word - 1 {
				ref := 64*w + bits.TrailingZeros64(word)
				n := &nodes[ref]
				copies[next], images[ref] = Node{n.Level, kept.rank(n.Lo), kept.rank(n.Hi)}, next
				next++
			}
		}
	})
	last := Ref(len(nodes) - 1)
	return copies[:kept.rank(last)-kept.mask(last)]
}

// filterLevel sets the images of the nodes from first on, which are on the filter's level.
// Where those hold the item, the ones that differ only in Lo become one.
func filterLevel(j *work.Job, s *store, nodes []Node, first Ref, kept *nodeSet, images []Ref, holding bool) {
	own, here := nodes[first:], images[first:len(nodes)]
	if !holding {
		for i, n := range own {
			here[i] = images[n.Lo&kept.mask(first+Ref(i))]
		}
	} else if len(own) > 0 {
		newReducer(j, s).addLevel(own[0].Level, here, func(from, to int, keys []uint64, has []uint32) (n int) {
			for i, node := range own[from:to] {
				hi := images[node.Hi&kept.mask(first+Ref(from+i))]
				keys[n], has[i] = uint64(hi), isNode(hi)
				n += int(has[i])
			}
			return n
		})
	}
}

// childImages is the reducer's source for the nodes from start on, one for each element of here. It passes over those that are not kept.
func childImages(nodes []Node, start Ref, kept *nodeSet, images []Ref, floor Ref, here []Ref, keys []uint64, has []uint32) (n int) {
	for i, node := range nodes[start:][:len(here)] {
		mask := kept.mask(start + Ref(i))
		lo, hi := images[fromFloor(node.Lo, floor)&mask], images[fromFloor(node.Hi, floor)&mask]
		here[i], keys[n], has[i] = lo, uint64(lo)<<32|uint64(hi), isNode(hi)
		n += int(has[i])
	}
	return n
}

// stacked returns the join of two families if all items of the first are above those of the second, and else nil.
// That is the first with the second in place of its Unit.
func stacked(j *work.Job, upper, lower operand, order *Order, universe Universe) (result *Root) {
	levelOf := func(x operand) func(uint32) uint32 {
		if levels := x.order.levelsIn(order); levels != nil {
			return func(level uint32) uint32 { return levels[level] }
		}
		return func(level uint32) uint32 { return level }
	}
	upperLevel, lowerLevel := levelOf(upper), levelOf(lower)
	Read(j, upper.Root, func(top *Layers) {
		v := openView(j, lower.Root)
		beneath := v.root != Empty && lowerLevel(v.nodes[v.root].Level) < upperLevel(top.Nodes[2].Level)
		v.close()
		if !beneath {
			return
		}
		Read(j, lower.Root, func(bottom *Layers) {
			result = layered(j, order, universe, func(s *store) Ref {
				shift := bottom.Root - 1
				checkNodes(len(top.Nodes) + int(shift))
				s.nodes.Resize(j, len(top.Nodes)+int(shift))
				place := func(nodes []Node, shift Ref, level func(uint32) uint32) {
					j.Ranges(len(nodes)-2, 1<<15, func(_, from, to int) {
						for i, n := range nodes[2+from : 2+to] {
							s.nodes.S[int(shift)+2+from+i] = Node{level(n.Level), n.Lo + shift*isNode(n.Lo), n.Hi + shift}
						}
					})
				}
				place(bottom.Nodes, 0, lowerLevel)
				place(top.Nodes, shift, upperLevel)
				return top.Root + shift
			})
		})
	})
	return result
}

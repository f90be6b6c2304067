package dd

import (
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// filterByLevels returns the members that meet some demands, as a [delay] has them. It marks the nodes that stay
// in use from the top down, and then copies them from the bottom up. Those beneath every demand stay distinct, so
// only the others go through the sieve. If those are few, the rest is copied as it is, and its dead nodes are left
// to a later operation.
func filterByLevels(j *work.Job, a *Root, demands []role) (result *Root) {
	readLayers(j, a, true, func(l *Layers) {
		lowest := uint32(slices.IndexFunc(demands, func(demand role) bool { return demand != sometimes }))
		first, floor := l.Start[lowest], floors(demands)
		root := fromFloor(l.Root, l.Start[floor[len(demands)]])
		kept, images := newNodeSet(max(l.Root, Unit)), imaging{unmoved: Unit}
		kept.add(root)
		for level := l.Top(); level >= lowest; level-- {
			kept.follow(j, l.Nodes[:l.Start[level+1]], l.Start[level], l.Start[floor[level]], demands[level])
		}
		littered := (len(l.Nodes)-int(first))*litterShare < len(l.Nodes)
		if littered {
			images.unmoved = first - 1
		}
		images.moved = work.NewArray[Ref](j, len(l.Nodes)-int(images.unmoved)).S
		result = layered(j, a.order, a.universe, func(s *store) Ref {
			if s.littered, s.dirty = littered, littered; littered {
				s.nodes.Resize(j, len(l.Nodes))
				s.nodes.S = s.nodes.S[:first]
				j.Ranges(int(first), 1<<16, func(_, from, to int) { copy(s.nodes.S[from:to], l.Nodes[from:to]) })
			} else {
				copyBeneath(j, s, l.Nodes[:first], kept, images)
			}
			r := newReducer(j, s)
			for level := lowest; level <= l.Top(); level++ {
				images.floor = l.Start[floor[level]]
				filterLevel(r, l.Nodes[:l.Start[level+1]], l.Start[level], kept, images, demands[level])
			}
			return images.of(root)
		})
		noteChange(a, result, len(l.Nodes)-int(first))
	})
	return result
}

// litterShare is how many times more nodes than it changes a filter must have, to leave the dead ones be.
const litterShare = 6

// An imaging maps old nodes to new ones.
type imaging struct {
	// The nodes up to unmoved keep their numbers. Moved has the images of the later ones, after a 0.
	unmoved Ref
	moved   []Ref
	// A node sees those before the floor as Empty.
	floor Ref
}

func (m imaging) of(ref Ref) Ref {
	stays := Ref((int64(ref) - int64(m.unmoved) - 1) >> 32)
	return ref&stays | m.moved[(ref-m.unmoved)&^stays]
}

func (m imaging) between(from, to Ref) []Ref { return m.moved[from-m.unmoved : to-m.unmoved] }

// follow adds the children that a demand keeps, of the members from the first node of a level on.
func (s *nodeSet) follow(j *work.Job, nodes []Node, first, floor Ref, demand role) {
	if demand == sometimes {
		s.spread(j.Tick, nodes, first, Ref(len(nodes)), floor)
		return
	}
	for i, n := range nodes[first:] {
		child := n.Lo
		if demand == always {
			child = n.Hi
		}
		s.add(fromFloor(child, floor) & s.mask(first+Ref(i)))
	}
}

// mask returns all ones for a member, and else 0.
func (s *nodeSet) mask(ref Ref) Ref { return -Ref(s.bits[ref/64] >> (ref % 64) & 1) }

// copyBeneath copies those of some first nodes that the kept ones reach, on all threads, and sets their images.
func copyBeneath(j *work.Job, s *store, nodes []Node, kept *nodeSet, images imaging) {
	kept.spread(j.Tick, nodes, 2, Ref(len(nodes)), 0)
	kept.number()
	s.nodes.Resize(j, kept.total)
	copies := s.nodes.S
	j.Ranges((len(nodes)+63)/64, 256, func(_, from, to int) {
		for w := from; w < to; w++ {
			next := kept.before[w]
			for word := kept.bits[w] & (^uint64(0) >> max(0, 64*w+64-len(nodes))); word != 0; word &= word - 1 {
				ref := 64*w + bits.TrailingZeros64(word)
				n := &nodes[ref]
				if ref > int(Unit) {
					copies[next], images.moved[ref-1] = Node{n.Level, kept.rank(n.Lo), kept.rank(n.Hi)}, next
				}
				next++
			}
		}
	})
	last := Ref(len(nodes) - 1)
	s.nodes.S = copies[:kept.rank(last)-kept.mask(last)]
}

// filterLevel sets the images of the nodes from first on, which are one level.
// Where those must hold the item, the ones that differ only in Lo become one.
func filterLevel(r *reducer, nodes []Node, first Ref, kept *nodeSet, images imaging, demand role) {
	own, here := nodes[first:], images.between(first, Ref(len(nodes)))
	switch {
	case len(own) == 0:
	case demand == never:
		for i, n := range own {
			here[i] = images.of(fromFloor(n.Lo, images.floor) & kept.mask(first+Ref(i)))
		}
	case demand == always:
		r.addLevel(own[0].Level, here, func(from, to int, keys []uint64, has []uint32) (n int) {
			for i, node := range own[from:to] {
				hi := images.of(fromFloor(node.Hi, images.floor) & kept.mask(first+Ref(from+i)))
				keys[n], has[i] = uint64(hi), isNode(hi)
				n += int(has[i])
			}
			return n
		})
	default:
		r.addLevel(own[0].Level, here, func(from, to int, keys []uint64, has []uint32) int {
			return childImages(nodes, first+Ref(from), kept, images, here[from:to], keys, has)
		})
	}
}

// childImages is the reducer's source for the nodes from start on, one for each element of here. It passes over those that are not kept.
func childImages(nodes []Node, start Ref, kept *nodeSet, images imaging, here []Ref, keys []uint64, has []uint32) (n int) {
	for i, node := range nodes[start:][:len(here)] {
		mask := kept.mask(start + Ref(i))
		lo, hi := images.of(fromFloor(node.Lo, images.floor)&mask), images.of(fromFloor(node.Hi, images.floor)&mask)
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

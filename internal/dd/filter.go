package dd

import "github.com/kuwari/kuwari/internal/work"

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
		images := work.NewArray[Ref](j, len(l.Nodes)).S
		markKept(j, l, images, first, above, floor, holding)
		result = layered(j, a.order, a.universe, func(s *store) Ref {
			s.nodes.Resize(j, countMarks(images)+3) // One more, for what an unmarked node writes.
			s.nodes.S = copyMarked(j, l.Nodes[:above], images, first, holding, s.nodes.S)
			r := newReducer(j, s)
			for level := level + 1; level <= l.Top(); level++ {
				nodes, here := l.Nodes[l.Start[level]:l.Start[level+1]], images[l.Start[level]:l.Start[level+1]]
				r.addLevel(level, here, func(from, to int, keys []uint64, has []uint32) int {
					return childImages(nodes[from:to], images, floor, here[from:to], keys, has)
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

// marked is all ones, so that a mark can mask a node's children.
const marked = ^Ref(0)

// markKept marks the nodes that the filter visits or keeps. The level's own are those from first up to above.
func markKept(j *work.Job, l *Layers, marks []Ref, first, above, floor Ref, holding bool) {
	marks[fromFloor(l.Root, floor)] = marked
	spread(j, l.Nodes, marks, above, floor)
	for ref := first; ref < above; ref++ {
		child := l.Nodes[ref].Lo
		if holding {
			child = l.Nodes[ref].Hi
		}
		marks[child&marks[ref]] = marked
	}
	spread(j, l.Nodes[:first], marks, 2, 0)
}

// spread marks the children of the marked nodes, from the last down to one, but none before the floor.
// It leaves the terminals with their images.
func spread(j *work.Job, nodes []Node, marks []Ref, downTo, floor Ref) {
	for ref := Ref(len(nodes)) - 1; ref >= downTo; ref-- {
		if ref%(1<<16) == 0 {
			j.Check()
		}
		if n := &nodes[ref]; marks[ref] != 0 {
			marks[fromFloor(n.Lo, floor)], marks[fromFloor(n.Hi, floor)] = marked, marked
		}
	}
	marks[Empty], marks[Unit] = Empty, Unit
}

func countMarks(marks []Ref) (n int) {
	for _, mark := range marks {
		n += int(mark >> 31)
	}
	return n
}

// fromFloor returns ref, or Empty if that is before the floor.
func fromFloor(ref, floor Ref) Ref {
	return ref &^ Ref((int64(ref)-int64(floor))>>32)
}

// copyMarked copies the marked nodes, of which those from first on are on the filter's level, and turns their marks into images.
func copyMarked(j *work.Job, nodes []Node, images []Ref, first Ref, holding bool, copies []Node) []Node {
	next := Ref(2)
	for ref := Ref(2); ref < first; ref++ {
		if ref%(1<<16) == 0 {
			j.Check()
		}
		n, mark := nodes[ref], images[ref]
		copies[next], images[ref] = Node{n.Level, images[n.Lo], images[n.Hi]}, next&mark
		next -= mark
	}
	// The level's nodes that differ only in Lo become one.
	var byHi map[Ref]Ref
	if holding {
		byHi = map[Ref]Ref{}
	}
	for ref := first; int(ref) < len(nodes); ref++ {
		j.Tick()
		switch n := nodes[ref]; {
		case images[ref] != marked:
		case !holding:
			images[ref] = images[n.Lo]
		default:
			if byHi[n.Hi] == Empty {
				copies[next], byHi[n.Hi] = Node{n.Level, Empty, images[n.Hi]}, next
				next++
			}
			images[ref] = byHi[n.Hi]
		}
	}
	return copies[:next]
}

// childImages is the source of a level for the reducer. Here holds the nodes' marks, and gets the images of their Lo.
func childImages(nodes []Node, images []Ref, floor Ref, here []Ref, keys []uint64, has []uint32) (n int) {
	for i, node := range nodes {
		lo, hi := images[fromFloor(node.Lo, floor)&here[i]], images[fromFloor(node.Hi, floor)&here[i]]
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

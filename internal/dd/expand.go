package dd

import (
	"context"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// Expand returns a family in which each item is replaced by a run of items,
// all in a member or none, and every member also has the common items. The
// runs are given from the top level down.
func Expand(ctx context.Context, r *Root, common []int, runs [][]int, universe Universe) (result *Root, err error) {
	order, err := NewOrder(slices.Concat(common, slices.Concat(runs...)))
	if err != nil {
		return nil, err
	}
	err = Query(ctx, r, func(j *work.Job, l *Layers) {
		result = layered(j, order, universe, func(s *store) Ref {
			root := expand(j, l, runs, s)
			for level := order.Len() - len(common) + 1; level <= order.Len() && root != Empty; level++ {
				s.nodes.Push(j, Node{uint32(level), Empty, root})
				root = Ref(len(s.nodes.S) - 1)
			}
			return root
		})
	})
	return result, err
}

func expand(j *work.Job, l *Layers, runs [][]int, s *store) Ref {
	copies := work.NewArray[Ref](j, len(l.Nodes)).S
	copies[Unit] = Unit
	// tails[hi] is the latest node that adds the last item of a run to hi.
	tails := work.NewArray[Ref](j, len(l.Nodes)).S
	level := uint32(0)
	for old := 1; old <= int(l.Top()); old++ {
		j.Check()
		run := uint32(len(runs[len(runs)-old]))
		nodes := l.Nodes[l.Start[old]:l.Start[old+1]]
		start, hiOf, shift := Ref(len(s.nodes.S)), copies, Ref(0)
		if run > 1 {
			for _, n := range nodes {
				if tails[n.Hi] < start {
					tails[n.Hi] = Ref(len(s.nodes.S))
					s.nodes.Push(j, Node{level + 1, Empty, copies[n.Hi]})
				}
			}
			width := Ref(len(s.nodes.S)) - start
			checkNodes(int(start) + int(width)*int(run))
			for link := uint32(2); link < run; link++ {
				for range width {
					s.nodes.Push(j, Node{level + link, Empty, Ref(len(s.nodes.S)) - width})
				}
			}
			hiOf, shift = tails, width*(run-2)
		}
		level += run
		checkNodes(len(s.nodes.S) + len(nodes))
		for i, n := range nodes {
			copies[int(l.Start[old])+i] = Ref(len(s.nodes.S))
			s.nodes.Push(j, Node{level, copies[n.Lo], hiOf[n.Hi] + shift})
		}
	}
	return copies[l.Root]
}

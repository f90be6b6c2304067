package dd

import "github.com/kuwari/kuwari/internal/work"

// Project returns a family with some items struck from every member. For each
// level of r, levels gives its level in the new order, or 0 to strike its item.
func Project(j *work.Job, r *Root, levels []uint32, order *Order, universe Universe) *Root {
	return mapLevels(j, r, levels, order, universe, (*Op).Union)
}

// mapLevels moves each node to the level that levels gives. Where that is 0, drop makes one family of the node's children.
func mapLevels(j *work.Job, r *Root, levels []uint32, order *Order, universe Universe, drop func(o *Op, lo, hi Ref) Ref) (result *Root) {
	Read(j, r, func(l *Layers) {
		result = Make(j, order, universe, func(o *Op) Ref {
			images := work.NewArray[Ref](j, len(l.Nodes)).S
			images[Unit] = Unit
			for ref := 2; ref < len(images); ref++ {
				j.Tick()
				if n := l.Nodes[ref]; levels[n.Level] == 0 {
					images[ref] = drop(o, images[n.Lo], images[n.Hi])
				} else {
					images[ref] = o.Node(levels[n.Level], images[n.Lo], images[n.Hi])
				}
			}
			return images[l.Root]
		})
	})
	return result
}

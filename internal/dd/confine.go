package dd

import (
	"fmt"

	"github.com/kuwari/kuwari/internal/work"
)

// Confine returns the members of a family that hold only items of an order, in that very order and its universe.
func Confine(j *work.Job, r *Root, order *Order, universe Universe) *Root {
	merged, mine, theirs := universe.Merge(r.universe)
	if merged == nil {
		work.Abort(fmt.Errorf("a family over %v cannot lie within one over %v", universe, r.universe))
	}
	target, source := order.renamed(mine), r.order.renamed(theirs)
	if aligner := alignerOf(r); aligner != nil {
		if _, agree := target.merged(source); !agree {
			arranged, err := aligner.Arrange(j.Context(), r, order, universe)
			work.Must(err)
			r, source = arranged, arranged.order.renamed(theirs)
		}
	}
	kept, levels := &Order{}, make([]uint32, source.Len()+1)
	for level := source.Len(); level > 0; level-- {
		if item := source.Item(uint32(level)); target.Level(item) != 0 {
			kept.items = append(kept.items, item)
		}
	}
	if kept.Len() < source.Len() {
		for level := 1; level < len(levels); level++ {
			levels[level] = kept.Level(source.Item(uint32(level)))
		}
		r = mapLevels(j, r, levels, kept, merged, func(_ *Op, lo, _ Ref) Ref { return lo })
	}
	return Make(j, order, universe, func(o *Op) Ref {
		v := openView(j, r)
		defer v.close()
		return o.bringFrom(&v.nodes, v.root, kept.levelsIn(target))
	})
}

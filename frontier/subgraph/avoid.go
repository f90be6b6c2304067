package subgraph

import (
	"context"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

// avoiding returns all sets that match no member of a signed family. For t = t0 ∪ (+v)·t₊ ∪ (−v)·t₋,
// those are A(t) = (A(t0) ∩ A(t₋)) ∪ v·(A(t0) ∩ A(t₊)).
func avoiding(ctx context.Context, sweep *frontier.Sweep, patterns *tdd.Family) (f *zdd.Family, err error) {
	order, err := dd.NewOrder(sweep.Order())
	if err != nil {
		return nil, err
	}
	// A result is the sets of the items up to a level.
	type result struct {
		ref   dd.Ref
		level uint32
	}
	err = work.Do(ctx, func(j *work.Job) {
		f = door.Family(dd.Make(j, order, sweep.Universe(), func(o *dd.Op) dd.Ref {
			all := []dd.Ref{dd.Unit}
			for level := range uint32(order.Len()) {
				all = append(all, o.Node(level+1, all[level], all[level]))
			}
			upTo := func(level uint32, r result) dd.Ref {
				if r.ref == all[r.level] {
					return all[level]
				}
				for ; r.level < level; r.level++ {
					j.Tick()
					r.ref = o.Node(r.level+1, r.ref, r.ref)
				}
				return r.ref
			}
			root, err := tdd.Fold(ctx, patterns, result{dd.Unit, 0}, result{dd.Empty, 0}, func(edge int, zero, plus, minus result) result {
				below := order.Level(edge) - 1
				either := upTo(below, zero)
				return result{o.Node(below+1, o.Intersect(either, upTo(below, minus)), o.Intersect(either, upTo(below, plus))), below + 1}
			})
			work.Must(err)
			return upTo(uint32(order.Len()), root)
		}))
	})
	return f, err
}

// avoidSpec accepts the sets that match no member of a signed family.
// Its state has a bit for each node of that family's diagram that the choices so far lead to.
type avoidSpec struct {
	root  frontier.State
	nodes [][]patternNode // by step
}

// A patternNode holds the bits of a node and of its children.
type patternNode struct {
	bit      int
	children [3]int // zero, plus and minus
}

// The terminals stand in the place of bits.
const (
	noPattern = -1 - iota
	matched
)

// newAvoidSpec returns the spec, or nil if every set matches, and a hash of the patterns.
func newAvoidSpec(ctx context.Context, sweep *frontier.Sweep, patterns *tdd.Family) (spec frontier.Spec, hash uint64, err error) {
	const nodeBytes = 128
	size, err := patterns.Nodes(ctx)
	if err == nil {
		err = work.Reserve(ctx, nodeBytes*int64(size))
	}
	if err != nil {
		return nil, 0, err
	}
	stepOf := make([]int, len(sweep.Steps))
	for i, step := range sweep.Steps {
		stepOf[step.Edge] = i
	}
	type ref struct {
		number int
		hash   uint64
	}
	sp, lives := &avoidSpec{nodes: make([][]patternNode, len(sweep.Steps))}, slots.Lives{}
	root, err := tdd.Fold(ctx, patterns, ref{noPattern, 0}, ref{matched, 1}, func(edge int, zero, plus, minus ref) ref {
		step, node := stepOf[edge], patternNode{len(lives), [3]int{zero.number, plus.number, minus.number}}
		lives, sp.nodes[step] = append(lives, slots.Life{First: step, Last: step}), append(sp.nodes[step], node)
		for _, child := range node.children {
			if child >= 0 {
				lives.Use(child, step)
			}
		}
		return ref{node.bit, dd.HashKey([]uint64{uint64(step), zero.hash, plus.hash, minus.hash})}
	})
	if err != nil || root.number == matched {
		return nil, root.hash, err
	}
	sp.root = make(frontier.State, lives.Assign()/64+1)
	bitOf := func(number int) int {
		if number < 0 {
			return number
		}
		return lives[number].Slot
	}
	for _, nodes := range sp.nodes {
		for i, n := range nodes {
			nodes[i] = patternNode{bitOf(n.bit), [3]int{bitOf(n.children[0]), bitOf(n.children[1]), bitOf(n.children[2])}}
		}
	}
	if bit := bitOf(root.number); bit >= 0 {
		sp.root[bit/64] = 1 << (bit % 64)
	}
	return sp, root.hash, nil
}

func (sp *avoidSpec) Root() frontier.State { return slices.Clone(sp.root) }

func (sp *avoidSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	sign := frontier.Take
	if branch == frontier.Skip {
		sign = frontier.Minus
	}
	for i := range sp.nodes[step] {
		n := &sp.nodes[step][i]
		if s[n.bit>>6]>>(n.bit&63)&1 == 0 {
			continue
		}
		s[n.bit>>6] &^= 1 << (n.bit & 63)
		for _, child := range [2]int{n.children[frontier.Skip], n.children[sign]} {
			if child == matched {
				return false
			}
			if child != noPattern {
				s[child>>6] |= 1 << (child & 63)
			}
		}
	}
	return true
}

package evac

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/internal/ordering"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// Plans under different rules, or with a road closed, come in orders that have
// little in common. Reordering a diagram takes time in the product of its sizes
// before and after, while building it anew takes only the latter.

// A rebuilder builds plans anew from their [derivation].
type rebuilder struct{}

// alignment keeps the name of an embedded field unexported.
type alignment = dd.Alignment

const (
	// pairsPerState is how many pairs of nodes cost a reordering as much as one state costs a build.
	pairsPerState = 32
	// fewStates is less than a build is worth setting up for.
	fewStates = 1 << 16
	// statesPerNode is a generous guess at what a build meets for each node that it keeps.
	statesPerNode = 64
	// statesToFollow, for each node, is what a build may meet in a family's order before another order is sought.
	statesToFollow = 4
	// fewMembers are quickly reordered, since no level can have more nodes than that.
	fewMembers = 256
)

// Align rebuilds two families of plans, if that is likely to be quicker than to reorder one.
func (rebuilder) Align(ctx context.Context, x, y *dd.Root) (_, _ *dd.Root, err error) {
	if dd.IsUnaligned(ctx) {
		return x, y, nil
	}
	families := [2]*zdd.Family{door.Family(x), door.Family(y)}
	defer work.Catch(&err)
	nodes := [2]int{must(families[0].Nodes(ctx)), must(families[1].Nodes(ctx))}
	smaller := families[slices.Index(nodes[:], slices.Min(nodes[:]))]
	if states := nodes[0] / pairsPerState * nodes[1]; states > fewStates && !hasFewMembers(ctx, smaller) {
		families = must(align(ctx, families, states))
	}
	return door.Root(families[0]), door.Root(families[1]), nil
}

// Arrange rebuilds a family of plans in an order, if that is likely to be quicker than to reorder it.
func (rebuilder) Arrange(ctx context.Context, x *dd.Root, order *dd.Order, universe dd.Universe) (_ *dd.Root, err error) {
	pairs, ok := universe.(*Pairs)
	if !ok || dd.IsUnaligned(ctx) {
		return x, nil
	}
	defer work.Catch(&err)
	f := door.Family(x)
	nodes := must(f.Nodes(ctx))
	if states := nodes / pairsPerState * nodes; states > fewStates && !hasFewMembers(ctx, f) {
		f = arranged(ctx, f, pairs, order.Items(), states)
	}
	return door.Root(f), nil
}

// arranged returns the same family, nearly in an order of some pairs if it can be built anew within so many states.
func arranged(ctx context.Context, f *zdd.Family, pairs *Pairs, order []int, states int) *zdd.Family {
	tryWithin(ctx, states, func(ctx context.Context) {
		if d := derivationOf(ctx, f); d != nil {
			f = d.replayLike(ctx, pairs, order)
		}
	})
	return f
}

func hasFewMembers(ctx context.Context, f *zdd.Family) bool {
	return must(f.Count(ctx)).Cmp(big.NewInt(fewMembers)) <= 0
}

func must[T any](t T, err error) T {
	work.Must(err)
	return t
}

// tryWithin runs some work that aborts if it fails, and reports whether it ended before its builds met so many states.
// Nothing else counts, since the way that an operation takes may depend on what else its store holds.
func tryWithin(ctx context.Context, states int, try func(context.Context)) bool {
	limited, release := work.Supervise(dd.Unaligned(ctx), func(now work.Progress) error {
		if now.Task == "building" || now.Task == "reordering" {
			states -= now.Width
		}
		if states < 0 {
			return errTooSlow
		}
		return nil
	})
	defer release()
	err := func() (err error) {
		defer work.Catch(&err)
		try(limited)
		return nil
	}()
	work.Must(work.Err(ctx))
	if err != nil && (states < 0 || errors.Is(err, work.ErrHopeless)) {
		return false
	}
	work.Must(err)
	return true
}

var errTooSlow = errors.New("another way is likely to be quicker")

// align returns the same two families of plans in orders that nearly agree, if
// either can be built anew from its rules within so many states.
func align(ctx context.Context, families [2]*zdd.Family, states int) (_ [2]*zdd.Family, err error) {
	defer work.Catch(&err)
	var derivations [2]*derivation
	var sizes [2]int
	for i, f := range families {
		tryWithin(ctx, states, func(ctx context.Context) { derivations[i] = derivationOf(ctx, f) })
		sizes[i] = must(f.Nodes(ctx))
	}
	nodes, smaller := sizes[0]+sizes[1], slices.Index(sizes[:], slices.Min(sizes[:]))
	// If one's order will do for the other, its filters need not run again.
	for _, i := range []int{smaller, 1 - smaller} {
		d, other, limit := derivations[i], derivations[1-i], states
		switch {
		case d == nil:
			continue
		case other == nil:
		case other.covers(d):
			limit = min(limit, statesPerNode*nodes)
		case d.lineage.IsOrigin() && !other.lineage.IsOrigin():
			limit = min(limit, statesToFollow*nodes)
		default:
			continue
		}
		done := tryWithin(ctx, limit, func(ctx context.Context) {
			families[i] = d.replayLike(ctx, must(PairsOf(families[1-i])), families[1-i].Order())
		})
		if done {
			return families, nil
		}
	}
	if x, y := derivations[0], derivations[1]; x != nil && y != nil {
		tryWithin(ctx, states, func(ctx context.Context) {
			orders := orderTogether(ctx, slices.Concat(x.recipes, y.recipes), min(statesPerNode*nodes, slowStates))
			families = [2]*zdd.Family{x.replay(ctx, orders[:len(x.recipes)]), y.replay(ctx, orders[len(x.recipes):])}
		})
	}
	return families, nil
}

// orderTogether finds one order that suits the blocks of some recipes. Blocks
// that share a vertex form a cluster, and stand together.
func orderTogether(ctx context.Context, recipes []*recipe, states int) [][]int32 {
	clusterOf, n := clusters(recipes)
	joint := ordering.Problem{Links: make([][]int32, n), Costs: make([]int, n), Likely: states}
	for i, r := range recipes {
		if !slices.ContainsFunc(recipes[:i], r.sameAs) {
			joint.Overlay(memory(r.Choices, r.limits), clusterOf[i])
		}
	}
	order, _, err := ordering.Find(ctx, joint)
	work.Must(err)
	places, orders := make([]int, n), make([][]int32, len(recipes))
	for place, cluster := range order {
		places[cluster] = place
	}
	for i, r := range recipes {
		orders[i] = r.allBlocks()
		slices.SortStableFunc(orders[i], func(a, b int32) int { return cmp.Compare(places[clusterOf[i][a]], places[clusterOf[i][b]]) })
	}
	return orders
}

// clusters returns the cluster of each block of each recipe, and their number.
func clusters(recipes []*recipe) (clusterOf [][]int32, n int32) {
	// The number of each vertex in the first graph, and the way back.
	toFirst, fromFirst := make([][]int, len(recipes)), make([][]int, len(recipes))
	for i, r := range recipes {
		toFirst[i], _ = r.Graph.VerticesIn(recipes[0].Graph)
		fromFirst[i], _ = recipes[0].Graph.VerticesIn(r.Graph)
		clusterOf = append(clusterOf, slices.Repeat([]int32{-1}, len(r.Blocks)))
	}
	type sided struct {
		side  int
		block int32
	}
	for side := range recipes {
		for start := range clusterOf[side] {
			if clusterOf[side][start] >= 0 {
				continue
			}
			for pending := []sided{{side, int32(start)}}; len(pending) > 0; {
				at := pending[len(pending)-1]
				pending = pending[:len(pending)-1]
				if at.block < 0 || clusterOf[at.side][at.block] >= 0 {
					continue
				}
				clusterOf[at.side][at.block] = n
				for _, v := range recipes[at.side].Blocks[at.block].Vertices {
					for i, r := range recipes {
						pending = append(pending, sided{i, r.BlockOf[fromFirst[i][toFirst[at.side][v]]]})
					}
				}
			}
			n++
		}
	}
	return clusterOf, n
}

// orderLike sorts the blocks by where an order of pairs decides their vertices. A block
// whose vertices have no choice there goes with the nearest that has.
func (r *recipe) orderLike(pairs *Pairs, order []int) []int32 {
	counterparts, _ := pairs.graph.VerticesIn(r.Graph)
	places, seen := slices.Repeat([]int{-1}, len(r.Blocks)), make([]bool, len(counterparts))
	var placed []int32
	for place, item := range order {
		v, _ := pairs.Pair(item)
		if b := r.BlockOf[counterparts[v]]; seen[v] && b >= 0 && places[b] < 0 {
			places[b], placed = place, append(placed, b)
		}
		seen[v] = true
	}
	for ; len(placed) > 0; placed = placed[1:] {
		for _, b := range r.Links[placed[0]] {
			if places[b] < 0 {
				places[b], placed = places[placed[0]], append(placed, b)
			}
		}
	}
	return slices.SortedStableFunc(slices.Values(r.allBlocks()), func(a, b int32) int { return cmp.Compare(places[a], places[b]) })
}

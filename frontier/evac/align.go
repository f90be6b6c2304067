package evac

import (
	"cmp"
	"context"
	"errors"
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

// A rebuilder builds plans anew from the rules that their [Pairs] carry.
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
)

// Align rebuilds two families of plans, if that is likely to be quicker than to reorder one.
func (rebuilder) Align(ctx context.Context, x, y *dd.Root) (_, _ *dd.Root, err error) {
	families := [2]*zdd.Family{door.Family(x), door.Family(y)}
	defer work.Catch(&err)
	if states := must(families[0].Nodes(ctx)) / pairsPerState * must(families[1].Nodes(ctx)); states > fewStates {
		families = must(align(ctx, families, states))
	}
	return door.Root(families[0]), door.Root(families[1]), nil
}

func must[T any](t T, err error) T {
	work.Must(err)
	return t
}

// align returns the same two families of plans in orders that nearly agree, if
// either can be built anew from its rules within so many states.
func align(ctx context.Context, families [2]*zdd.Family, states int) ([2]*zdd.Family, error) {
	limited, release := budgeted(ctx, &states)
	defer release()
	aligned, err := rebuild(limited, families)
	if states < 0 {
		return families, nil
	}
	return aligned, err
}

func rebuild(ctx context.Context, families [2]*zdd.Family) (_ [2]*zdd.Family, err error) {
	defer work.Catch(&err)
	var (
		recipes [2]*recipe
		orders  [2][]int32
		nodes   int
	)
	for i, f := range families {
		recipes[i], orders[i] = recipeOf(ctx, f)
		nodes += must(f.Nodes(ctx))
	}
	for i, r := range recipes {
		if r != nil && recipes[1-i] == nil {
			orders[i] = r.orderLike(families[1-i], orders[i])
		}
	}
	if recipes[0] != nil && recipes[1] != nil {
		orders = orderTogether(ctx, recipes, statesPerNode*nodes)
	}
	for i, r := range recipes {
		if r != nil {
			families[i] = must(r.plans(ctx, orders[i]))
		}
	}
	return families, nil
}

// recipeOf returns the recipe of a family and its order of blocks, if the
// family is all the plans that its rules allow.
func recipeOf(ctx context.Context, f *zdd.Family) (*recipe, []int32) {
	pairs := must(PairsOf(f))
	p, err := newProblem(ctx, pairs.graph, pairs.rules)
	if errors.Is(err, work.ErrLimit) {
		work.Abort(err)
	}
	if err != nil { // The rules need not even suit the graph, unless the family came from them.
		return nil, nil
	}
	r := p.recipe(pairs)
	if r == nil {
		return nil, nil
	}
	blocks := r.orderLike(f, r.allBlocks())
	settled, runs := r.spellOut(r.PicksOf(blocks))
	if !slices.Equal(f.Order(), append(settled, slices.Concat(runs...)...)) || !must(f.Equal(ctx, must(r.plans(ctx, blocks)))) {
		return nil, nil
	}
	return r, blocks
}

// orderTogether finds one order that suits the blocks of two recipes. Blocks
// that share a vertex form a cluster, and stand together.
func orderTogether(ctx context.Context, recipes [2]*recipe, states int) (orders [2][]int32) {
	clusterOf, n := clusters(recipes)
	joint := ordering.Problem{Links: make([][]int32, n), Costs: make([]int, n), Likely: states}
	members := make([][2][]int32, n)
	for i, r := range recipes {
		joint.Overlay(memory(r.Choices, r.limits), clusterOf[i])
		for b, cluster := range clusterOf[i] {
			members[cluster][i] = append(members[cluster][i], int32(b))
		}
	}
	order, _, err := ordering.Find(ctx, joint)
	work.Must(err)
	for _, cluster := range order {
		for i := range orders {
			orders[i] = append(orders[i], members[cluster][i]...)
		}
	}
	return orders
}

// clusters returns the cluster of each block of each recipe, and their number.
func clusters(recipes [2]*recipe) (clusterOf [2][]int32, n int32) {
	var counterparts [2][]int // of each vertex, in the other graph
	for i, r := range recipes {
		counterparts[i], _ = r.Graph.VerticesIn(recipes[1-i].Graph)
		clusterOf[i] = slices.Repeat([]int32{-1}, len(r.Blocks))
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
					pending = append(pending, sided{1 - at.side, recipes[1-at.side].BlockOf[counterparts[at.side][v]]})
				}
			}
			n++
		}
	}
	return clusterOf, n
}

// orderLike sorts the blocks by where a family decides their vertices. A block
// whose vertices have no choice there goes with the nearest that has.
func (r *recipe) orderLike(f *zdd.Family, blocks []int32) []int32 {
	pairs, order := must(PairsOf(f)), f.Order()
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
	return slices.SortedStableFunc(slices.Values(blocks), func(a, b int32) int { return cmp.Compare(places[a], places[b]) })
}

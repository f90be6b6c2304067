package evac

import (
	"context"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// A family without a lineage, such as one from a file, may show how it was filtered. Its hull is
// all the plans that its rules allow with the pairs that it holds. A filter is
// accepted only if it is proved to tell the family from the rest of the hull.

// A planFilter keeps some of a family's plans.
type planFilter func(context.Context, *zdd.Family) (*zdd.Family, error)

// recovered returns a lineage that leads from the origin of d to f, or nil.
func (d *derivation) recovered(ctx context.Context, f *zdd.Family) *dd.Lineage {
	hull := d.replayLike(ctx, d.pairs, f.Order())
	missing := new(big.Int).Sub(must(hull.Count(ctx)), must(f.Count(ctx)))
	if missing.Sign() < 0 || f.IsEmpty() {
		return nil
	}
	rest := must(hull.Difference(ctx, f))
	if must(rest.Count(ctx)).Cmp(missing) != 0 { // Some member breaks the rules.
		return nil
	}
	if rest.IsEmpty() {
		return d.lineage
	}
	filter := d.byCost(ctx, f, rest)
	if filter == nil {
		filter = d.byFewVertices(ctx, f, rest)
	}
	if filter == nil {
		return nil
	}
	return d.lineage.Then(0, func(ctx context.Context, r *dd.Root) (*dd.Root, error) {
		kept, err := filter(ctx, door.Family(r))
		return door.Root(kept), err
	})
}

// byCost returns the bound on one of the plans' own costs that all of f keep and all the rest break, or nil.
func (d *derivation) byCost(ctx context.Context, f, rest *zdd.Family) planFilter {
	costs := []zdd.Cost{must(d.pairs.Distance(ctx, d.support)), must(d.pairs.PersonDistance(ctx, d.support))}
	if d.pairs.rules.Risk != "" {
		costs = append(costs, must(d.pairs.Blocked(ctx, d.support)))
	}
	for _, up := range costs {
		down := zdd.Cost(func(item int) *big.Rat { return new(big.Rat).Neg(up(item)) })
		for _, way := range [][2]zdd.Cost{{up, down}, {down, up}} {
			cost, opposite := way[0], way[1]
			if most := cost.Of(must(f.Best(ctx, opposite))); most.Cmp(cost.Of(must(rest.Best(ctx, cost)))) < 0 {
				return func(ctx context.Context, g *zdd.Family) (*zdd.Family, error) {
					return g.CostBetween(ctx, cost, nil, most)
				}
			}
		}
	}
	return nil
}

// The search for telling vertices ends after so many rounds, or once their choices take so many nodes.
const mostRounds, mostChoiceNodes = 24, 1 << 11

// byFewVertices looks for a few vertices whose shelters tell f from the rest, and returns the filter by those, or nil.
// While some plan of each agree on all so far, it adds the vertices on which two such plans, near to each other, differ.
func (d *derivation) byFewVertices(ctx context.Context, f, rest *zdd.Family) planFilter {
	telling := make([]bool, d.pairs.graph.NumVertices())
	for range mostRounds {
		choices := d.projected(ctx, f, telling)
		if must(choices.Nodes(ctx)) > mostChoiceNodes {
			break
		}
		common := must(choices.Intersect(ctx, d.projected(ctx, rest, telling)))
		if common.IsEmpty() {
			return func(ctx context.Context, g *zdd.Family) (*zdd.Family, error) { return g.Restrict(ctx, choices) }
		}
		in := d.nearest(ctx, f, d.nearest(ctx, common, nil, telling), telling)
		out := d.nearest(ctx, rest, in, telling)
		for _, item := range d.nearest(ctx, f, out, telling) {
			if _, shared := slices.BinarySearch(out, item); !shared {
				v, _ := d.pairs.Pair(item)
				telling[v] = true
			}
		}
	}
	return nil
}

// nearest returns the member that shares the most pairs with a set, those of the marked vertices before all others.
func (d *derivation) nearest(ctx context.Context, f *zdd.Family, set []int, marked []bool) []int {
	same, other, otherMarked := new(big.Rat), big.NewRat(1, 1), big.NewRat(int64(len(marked)+1), 1)
	return must(f.Best(ctx, func(item int) *big.Rat {
		if _, shared := slices.BinarySearch(set, item); shared {
			return same
		}
		if v, _ := d.pairs.Pair(item); marked[v] {
			return otherMarked
		}
		return other
	}))
}

// projected returns what the members of a family do with the marked vertices.
func (d *derivation) projected(ctx context.Context, f *zdd.Family, marked []bool) (part *zdd.Family) {
	order := must(dd.NewOrder(slices.DeleteFunc(f.Order(), func(item int) bool {
		v, _ := d.pairs.Pair(item)
		return !marked[v]
	})))
	whole := dd.OrderOf(door.Root(f))
	levels := make([]uint32, whole.Len()+1)
	for _, item := range order.Items() {
		levels[whole.Level(item)] = order.Level(item)
	}
	work.Must(work.Do(ctx, func(j *work.Job) { part = door.Family(dd.Project(j, door.Root(f), levels, order, d.pairs)) }))
	return part
}

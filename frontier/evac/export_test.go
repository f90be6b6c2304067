package evac

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/frontier/evac/internal/priced"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/zdd"
)

var (
	Align    = align
	Arranged = arranged
)

// PlansAmongRebuilt is PlansAmong as where the family's own order is slow. It may be nil.
func PlansAmongRebuilt(ctx context.Context, pairs *Pairs, among *zdd.Family) *zdd.Family {
	if r := recipeOf(ctx, pairs); r != nil {
		return r.plansAmongRebuilt(dd.Unaligned(ctx), among)
	}
	return nil
}

// BestAmongFew is Best as on a huge map, where each shelter holds only its nearest vertices.
func BestAmongFew(ctx context.Context, g *graphs.Graph, rules Rules, goal Goal) (*Solution, error) {
	return best(ctx, g, rules, goal, priced.Search{Gap: big.NewRat(1, 1000), Effort: 0.01}, 1)
}

// LeastLoadBySearch is LeastLoad as on a map too wide for any diagram. It returns the range.
func LeastLoadBySearch(ctx context.Context, g *graphs.Graph, rules Rules) (low, high *big.Rat) {
	p := must(newProblem(ctx, g, rules))
	if p.Choices == nil {
		return nil, nil
	}
	f := newFitter(p, 1)
	f.states = 0
	r := f.leastLoad(ctx)
	return r.low, r.high
}

// DefinePlansWith is DefinePlans with a limit on the entries of its tables.
var DefinePlansWith = definePlans

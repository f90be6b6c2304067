// Package evac counts and holds evacuation plans.
//
// Everyone walks to a shelter by a shortest path of the whole graph, which
// passes through no other shelter, and people whose routes meet go on
// together. The routes then form a spanning shortest path forest, with one
// shelter in each tree. A plan is the assignment of vertices to shelters that
// such a forest makes; equally short routes give several forests for one plan.
//
// [Best] finds one good plan for a map of any size, with a bound on how good
// any plan can be, and [NewReport] says what a plan means for those who walk it.
//
// [Plans] holds them all. Distance from the shelter grows strictly along a
// route, so no cycle can arise and no connectivity is tracked: a plan is
// feasible when each vertex has a neighbour one step nearer to its shelter that
// goes there too. Each capacity is then a linear bound on [vertex, shelter] pairs.
//
// [Forests] and [OverloadedTrees] are Nakahata's method, on sets of edges. The
// forests that contain no overloaded tree are the [Routes] of the plans.
package evac

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/graphs"
)

// Rules say which plans are feasible. Each limit is inclusive and exact, and nil is no limit.
type Rules struct {
	// MaxDistance is the farthest that anyone may walk.
	MaxDistance *big.Rat
	// MaxDetour bounds the distance to one's shelter, as a multiple of that to the nearest.
	MaxDetour *big.Rat
	// MaxLoad bounds the weight that a shelter takes, as a multiple of its capacity.
	MaxLoad *big.Rat
	// Weight and Capacity name vertex columns, as for [graphs.Graph.Weights] and [graphs.Graph.Shelters].
	Weight, Capacity string
	// Risk names an edge column: the chance that each street is blocked, independently
	// of the others, and 0 where it has no value. The risk of a [vertex, shelter] pair is that
	// of its safest shortest path on the whole graph.
	Risk string
	// MaxRisk bounds the risk of each vertex's pair.
	MaxRisk *big.Rat
}

func (r Rules) settings() []model.Setting { return model.Rules(r).Settings() }

// A problem is the model of some rules, on which this package hangs its searches.
type problem struct{ *model.Problem }

func newProblem(ctx context.Context, g *graphs.Graph, rules Rules) (*problem, error) {
	p, err := model.New(ctx, g, model.Rules(rules))
	return &problem{p}, err
}

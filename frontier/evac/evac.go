// Package evac counts and holds evacuation plans.
//
// Everyone walks to a shelter by a shortest path of the whole graph, which
// passes through no other shelter, and people whose routes meet go on
// together. The routes then form a spanning shortest path forest, with one
// shelter in each tree. A plan is the assignment of vertices to shelters that
// such a forest makes; equally short routes give several forests for one plan.
//
// [Plans] is the main method. Distance from the shelter grows strictly along a
// route, so no cycle can arise and no connectivity is tracked: a plan is
// feasible when each vertex has a neighbour one step nearer to its shelter that
// goes there too. Each capacity is then a linear bound on [vertex, shelter] pairs.
//
// [Forests] and [OverloadedTrees] are Nakahata's method, on sets of edges. The
// forests that contain no overloaded tree are the [Routes] of the plans.
package evac

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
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
}

type namedLimit struct {
	name  string
	value *big.Rat
}

func (r Rules) limits() []namedLimit {
	return []namedLimit{{"max_distance", r.MaxDistance}, {"max_detour", r.MaxDetour}, {"max_load", r.MaxLoad}}
}

// shelters checks the rules and returns the shelters, of which there is at least one.
func (r Rules) shelters(g *graphs.Graph) ([]graphs.Shelter, error) {
	for _, limit := range r.limits() {
		if limit.value != nil && limit.value.Sign() < 0 {
			return nil, fmt.Errorf("%s is %s, and cannot be negative", limit.name, exact.Text(limit.value))
		}
	}
	shelters, err := g.Shelters(r.Capacity)
	if err == nil && len(shelters) == 0 {
		return nil, errors.New("there is no shelter, since no vertex has a capacity; give one a capacity with set")
	}
	return shelters, err
}

// rooms returns the most weight that each shelter may take, in the units of
// the weights. Room for everyone is no limit.
func rooms(shelters []graphs.Shelter, weights *graphs.Weights, maxLoad *big.Rat) []int64 {
	rooms := make([]int64, len(shelters))
	for i, shelter := range shelters {
		rooms[i] = weights.Total
		if maxLoad != nil {
			rooms[i] = exact.Clamp(exact.Floor(weights.Scaled(new(big.Rat).Mul(maxLoad, shelter.Capacity))), 0, weights.Total)
		}
	}
	return rooms
}

// A problem is a network with the weights of its vertices, ready to be solved for any rooms.
type problem struct {
	*network
	*choices
	weights *graphs.Weights
}

// newProblem leaves choices nil if some vertex is stranded.
func newProblem(ctx context.Context, g *graphs.Graph, rules Rules) (*problem, error) {
	net, err := newNetwork(ctx, g, rules)
	if err != nil {
		return nil, err
	}
	p := &problem{network: net}
	if p.weights, err = g.Weights(rules.Weight); err != nil {
		return nil, err
	}
	if len(net.stranded) == 0 {
		p.choices = newChoices(net, p.weights)
	}
	return p, nil
}

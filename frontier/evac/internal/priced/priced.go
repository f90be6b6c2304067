// Package priced holds the evacuation problem in which overflow has a price and
// is not forbidden. It turns the model into integers for package solve, turns
// the answer back into exact numbers, and writes the problem for other solvers.
package priced

import (
	"context"
	"math/big"

	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// Terms say what a plan may do and what it costs.
type Terms struct {
	model.Rules
	Crossing bool
	// OverflowCost is for each person past a shelter's room, and RiskCost for each who is expected to be blocked.
	OverflowCost, RiskCost *big.Rat
}

// A Problem is a map on which every vertex can reach a shelter, with its terms.
type Problem struct {
	*model.Network
	Terms   Terms
	Weights *graphs.Weights
	Rooms   []int64
}

// New returns the problem. MostOptions is as in [model.Scope].
func New(ctx context.Context, g *graphs.Graph, terms Terms, mostOptions int) (*Problem, error) {
	weights, err := g.Weights(terms.Weight)
	if err != nil {
		return nil, err
	}
	net, err := model.NewNetwork(ctx, g, terms.Rules, model.Scope{Nearest: true, Crossing: terms.Crossing, MostOptions: mostOptions})
	if err != nil {
		return nil, err
	}
	for v, options := range net.Options {
		if terms.Crossing && weights.Of[v] == 0 { // Nobody depends on where it goes.
			net.Options[v] = options[:1]
		}
	}
	return &Problem{net, terms, weights, model.Rooms(net.Shelters, weights, terms.MaxLoad)}, nil
}

// An Assignment gives each vertex the index of one of its options.
type Assignment []int32

// nearest returns the assignment that sends everyone to the nearest shelter, and to the first of those in a tie.
func (p *Problem) nearest() Assignment { return make(Assignment, len(p.Options)) }

// A Bill is what an assignment costs, exactly.
type Bill struct{ PersonDistance, Overflow, Blocked, Cost *big.Rat }

// Bill prices an assignment.
func (p *Problem) Bill(j *work.Job, a Assignment) Bill {
	walked := new(big.Int)
	for v, k := range a {
		j.Tick()
		walked.Add(walked, new(big.Int).Mul(units(p.Options[v][k].Distance), big.NewInt(p.Weights.Of[v])))
	}
	var overflow int64
	for s, load := range p.loads(a) {
		overflow += max(0, load-p.Rooms[s])
	}
	b := Bill{
		PersonDistance: new(big.Rat).SetFrac(walked, new(big.Int).Mul(p.Weights.Scale, p.lengthScale())),
		Overflow:       p.Weights.Exact(overflow), Blocked: p.blocked(j, a),
	}
	b.Cost = sum(b.PersonDistance, product(p.Terms.OverflowCost, b.Overflow), product(p.Terms.RiskCost, b.Blocked))
	return b
}

func (p *Problem) loads(a Assignment) []int64 {
	loads := make([]int64, len(p.Shelters))
	for v, k := range a {
		loads[p.Options[v][k].Shelter] += p.Weights.Of[v]
	}
	return loads
}

// lengthScale returns how many of the metric's units make a length of 1.
func (p *Problem) lengthScale() *big.Int {
	if p.Graph.NumEdges() == 0 {
		return big.NewInt(1)
	}
	length := p.Metric.Length(0)
	return quotient(new(big.Rat).SetInt(units(length)), p.Metric.Exact(length)).Num()
}

// units returns a distance in the units of its metric.
func units(d graphs.Distance) *big.Int {
	high, low := d.Words()
	n := new(big.Int).SetUint64(high)
	return n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(low))
}

func (p *Problem) blocked(j *work.Job, a Assignment) *big.Rat {
	blocked := new(big.Rat)
	if p.Risks == nil {
		return blocked
	}
	zones := make([][]int, len(p.Shelters))
	for v, k := range a {
		if s := p.Options[v][k].Shelter; p.Weights.Of[v] > 0 {
			zones[s] = append(zones[s], v)
		}
	}
	walk := p.NewWalk()
	for s, zone := range zones {
		walk.Reach(j, p.Shelters[s].Vertex, zone, func(v int, _ graphs.Distance) {
			blocked.Add(blocked, product(walk.Risk(v), p.Weights.Exact(p.Weights.Of[v])))
		})
	}
	return blocked
}

func sum(terms ...*big.Rat) *big.Rat {
	total := new(big.Rat)
	for _, term := range terms {
		total.Add(total, term)
	}
	return total
}

func product(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func quotient(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

func whole(n int64) *big.Rat { return big.NewRat(n, 1) }

func rough(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

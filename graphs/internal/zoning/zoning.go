// Package zoning holds a plan that changes move by move, for the samplers and local search.
package zoning

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
)

// A State is a plan with its cut edges and the totals of its zones. Only Move may change its fields.
type State struct {
	Graph  *graphs.Graph
	Zones  []graphs.Zone
	ZoneOf []int32
	// Size is the number of vertices in each zone.
	Size []int
	// Cut lists the edges between zones, in no special order.
	Cut []int32

	place   []int32 // of each edge in Cut, plus 1
	tallies []tally
}

type tally struct{ of, sums []int64 }

// New returns the state of a plan.
func New(p *graphs.Plan) *State {
	g := p.Graph()
	s := &State{Graph: g, Zones: p.Zones(), ZoneOf: make([]int32, g.NumVertices()), Size: make([]int, len(p.Zones())), place: make([]int32, g.NumEdges())}
	for v := range s.ZoneOf {
		s.ZoneOf[v] = int32(p.ZoneOf(v))
		s.Size[s.ZoneOf[v]]++
	}
	for e := range s.place {
		if ends := g.Edge(e); s.ZoneOf[ends.U] != s.ZoneOf[ends.V] {
			s.toggle(int32(e))
		}
	}
	return s
}

// Tally returns each zone's sum of some weights. Move keeps the slice up to date.
func (s *State) Tally(weights []int64) []int64 {
	sums := make([]int64, len(s.Zones))
	for v, zone := range s.ZoneOf {
		sums[zone] += weights[v]
	}
	s.tallies = append(s.tallies, tally{weights, sums})
	return sums
}

// Move puts a vertex in a zone, and checks nothing.
func (s *State) Move(v int, to int32) {
	from := s.ZoneOf[v]
	if from == to {
		return
	}
	s.ZoneOf[v] = to
	s.Size[from]--
	s.Size[to]++
	for _, t := range s.tallies {
		t.sums[from] -= t.of[v]
		t.sums[to] += t.of[v]
	}
	for _, arc := range s.Graph.Arcs(v) {
		if zone := s.ZoneOf[arc.To]; zone == from || zone == to {
			s.toggle(arc.Edge)
		}
	}
}

func (s *State) toggle(e int32) {
	at := s.place[e]
	if at == 0 {
		s.Cut = append(s.Cut, e)
		s.place[e] = int32(len(s.Cut))
		return
	}
	last := s.Cut[len(s.Cut)-1]
	s.Cut[at-1], s.place[last] = last, at
	s.Cut, s.place[e] = s.Cut[:len(s.Cut)-1], 0
}

// Plan returns the plan as it is now.
func (s *State) Plan() *graphs.Plan {
	p, _ := graphs.NewPlan(s.Graph, s.Zones, slices.Clone(s.ZoneOf)) // Moves keep it valid.
	return p
}

// A Balance is the weight of each vertex, and the least and the most that a zone may weigh.
type Balance struct {
	*graphs.Weights
	Low, High int64
}

// NewBalance returns the balance of so many zones within a tolerance, or of any weight if that is nil.
func NewBalance(g *graphs.Graph, column string, zones int, tolerance *big.Rat) (Balance, error) {
	w, err := g.Weights(column)
	if err != nil {
		return Balance{}, err
	}
	b := Balance{w, 0, w.Total}
	if tolerance == nil || zones == 0 {
		return b, nil
	}
	if tolerance.Sign() < 0 {
		return b, fmt.Errorf("tolerance must be at least 0, not %s", exact.Text(tolerance))
	}
	b.Low, b.High = w.Balanced(zones, tolerance)
	return b, nil
}

// Holds reports whether a zone may have a weight.
func (b Balance) Holds(weight int64) bool { return b.Low <= weight && weight <= b.High }

// String gives the bounds, as in "95 to 105".
func (b Balance) String() string {
	return exact.Text(b.Exact(b.Low)) + " to " + exact.Text(b.Exact(b.High))
}

// CheckStart returns an error that names the zones which are empty, in pieces or out of balance.
func CheckStart(p *graphs.Plan, b Balance) error {
	var broken, uneven []string
	pieces := p.Pieces()
	for zone, vertices := range p.Vertices() {
		name := p.Zones()[zone].Name
		if pieces[zone] != 1 {
			broken = append(broken, fmt.Sprintf("zone %s is in %d pieces", name, pieces[zone]))
		}
		var weight int64
		for _, v := range vertices {
			weight += b.Of[v]
		}
		if !b.Holds(weight) {
			uneven = append(uneven, fmt.Sprintf("zone %s weighs %s", name, exact.Text(b.Exact(weight))))
		}
	}
	if len(broken) > 0 {
		err := fmt.Errorf("the starting plan is not contiguous: %s", prose.List(broken, 8))
		if gaps := p.Graph().CheckConnected(); gaps != nil {
			return fmt.Errorf("%w; in the graph, %w", err, gaps)
		}
		return err
	}
	if len(uneven) > 0 {
		return fmt.Errorf("the starting plan is not balanced: tolerance allows %v, and %s; raise tolerance, or start from random_plan", b, prose.List(uneven, 8))
	}
	return nil
}

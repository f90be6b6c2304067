// Package zoning holds a plan that changes move by move, for the samplers and local search.
package zoning

import (
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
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
	// Moves counts the moves so far. While it stays the same, so does the plan.
	Moves int
	// Digest is a hash of the plan. It is 0 at the start, and again whenever moves lead back to that.
	Digest uint64

	place   []int32 // of each edge in Cut, plus 1
	tallies []tally
	splits  []*Splits
	rims    []rims
}

type tally struct{ of, sums []int64 }

// New returns the state of a plan. Any thread of the job may call it.
func New(j *work.Job, p *graphs.Plan) *State {
	g := p.Graph()
	j.Reserve(mem.Bytes[int32](g.NumVertices() + g.NumEdges()))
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
	j.Check()
	return s
}

// MovesPerCheck returns how many moves may be tried between checks of a job. Most
// are quick, but one can cost a search of the whole graph or of all the zones.
func (s *State) MovesPerCheck() int { return 1 + 1<<21/(1+len(s.ZoneOf)+len(s.place)) }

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
	for _, t := range s.splits {
		t.Count, t.breaks[t.Of[v]] = t.after(v, to)
	}
	for _, r := range s.rims {
		r.move(s.ZoneOf, v, to)
	}
	s.Moves++
	s.ZoneOf[v] = to
	s.Digest += scramble(v) * uint64(to-from)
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

func scramble(v int) uint64 {
	x := uint64(v+1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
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

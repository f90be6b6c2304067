package priced

import (
	"slices"

	"github.com/kuwari/kuwari/frontier/evac/internal/queue"
	"github.com/kuwari/kuwari/frontier/evac/internal/solve"
	"github.com/kuwari/kuwari/internal/work"
)

// An escape stands for the options that a network left out, so that a bound covers the plans that use them.
//
// Each shelter charges a floor for every unit of load and is paid it back for
// its room, and its price of overflow falls by as much. That makes no plan
// dearer. A vertex may then escape to no shelter at all, for the least that a
// route through an exit would cost with its shelter's floor.
type escape struct {
	floors  []int64 // by shelter
	perUnit []int64 // by vertex; -1 if it cannot escape
}

const unreached = 4 * solve.MostCost

// newEscape is given about what a unit of room is worth at each shelter.
func (s *scale) newEscape(j *work.Job, tolls []int64) *escape {
	// A floor above what it costs to walk to a cheaper shelter would not make any escape dearer.
	starts := make([]visit, len(s.Shelters))
	for i, shelter := range s.Shelters {
		starts[i] = visit{min(tolls[i], s.price), shelter.Vertex}
	}
	least, esc := s.cheapest(j, starts), &escape{floors: make([]int64, len(s.Shelters))}
	refund := int64(0)
	for i, room := range s.rooms() {
		if floor := least[s.Shelters[i].Vertex]; refund < solve.MostCost {
			esc.floors[i], refund = floor, refund+floor*room
		}
	}

	plain, charged := make([]visit, len(s.Exits)), make([]visit, len(s.Exits))
	for k, exit := range s.Exits {
		plain[k] = visit{s.perUnit(exit.Distance, 0), exit.Vertex}
		charged[k] = visit{plain[k].cost + esc.floors[exit.Shelter], exit.Vertex}
	}
	esc.perUnit = s.cheapest(j, charged)
	most := solve.MostCost / max(1, s.Weights.Total>>s.shift)
	for v, way := range s.cheapest(j, plain) {
		// The limit was rounded down, and the margin is more than it can have lost.
		if limit := s.perUnit(s.Farthest[v], 0); way == unreached || way > limit+limit>>40+1 {
			esc.perUnit[v] = -1
		}
		esc.perUnit[v] = min(esc.perUnit[v], most)
	}
	return esc
}

// cheapest returns, by vertex, at most the cost of a start and of the way from there, for each unit of weight.
func (s *scale) cheapest(j *work.Job, starts []visit) []int64 {
	least, waiting := slices.Repeat([]int64{unreached}, len(s.Options)), queue.Queue{}
	for _, start := range starts {
		waiting.Push(start.cost, start.vertex)
	}
	for waiting.Len() > 0 {
		j.Spend(4)
		at := waiting.Pop()
		if least[at.Item] < unreached {
			continue
		}
		least[at.Item] = min(at.Cost, solve.MostCost)
		for _, arc := range s.Graph.Arcs(at.Item) {
			if least[arc.To] == unreached {
				waiting.Push(least[at.Item]+s.perUnit(s.Metric.Length(int(arc.Edge)), 0), int(arc.To))
			}
		}
	}
	return least
}

type visit struct {
	cost   int64
	vertex int
}

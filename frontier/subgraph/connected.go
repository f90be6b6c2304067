package subgraph

import (
	"context"
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/zdd"
)

// Connected returns the subgraphs in which the terminals are all joined,
// whatever other edges they have. Nil terminals are all the vertices.
func Connected(ctx context.Context, g *graphs.Graph, terminals []int) (*zdd.Family, error) {
	return connected(ctx, g, terminals).build(ctx)
}

func connected(ctx context.Context, g *graphs.Graph, terminals []int) request {
	if terminals == nil {
		for v := range g.NumVertices() {
			terminals = append(terminals, v)
		}
	}
	isTerminal, n, err := marked(g, terminals)
	if err != nil {
		return request{err: err}
	}
	noteGaps(ctx, g, terminals)
	return request{g: g, name: fmt.Sprint("connected: ", isTerminal), prepare: func(sweep *frontier.Sweep) frontier.Spec {
		sp := &connectedSpec{sweep: sweep, labels: parts.New(sweep.Slots), isTerminal: isTerminal, trivial: n < 2}
		sp.joined = sp.labels.NewCounter(1)
		for range sweep.Slots {
			sp.holds = append(sp.holds, sp.labels.NewCounter(1))
		}
		for i, step := range sweep.Steps {
			for _, end := range step.Ends {
				if end.First && isTerminal[end.Vertex] {
					sp.allSeen, n = i, n-1
				}
			}
		}
		if n > 0 && !sp.trivial {
			return nil
		}
		return sp
	}}
}

// connectedSpec marks the parts that hold a terminal. Once one holds them all, it forgets the parts.
type connectedSpec struct {
	sweep      *frontier.Sweep
	labels     parts.Labels
	holds      []parts.Counter // by label, less 1
	joined     parts.Counter
	isTerminal []bool
	allSeen    int // the step at which the last terminal enters
	trivial    bool
}

func (sp *connectedSpec) Root() frontier.State {
	s := make(frontier.State, sp.labels.Words())
	if sp.trivial {
		sp.joined.Set(s, 1)
	}
	return s
}

// moveMark gives the mark of one label to another, and returns it.
func (sp *connectedSpec) moveMark(s frontier.State, from, to int) bool {
	if sp.holds[from-1].Get(s) == 0 {
		return false
	}
	sp.holds[from-1].Set(s, 0)
	if to != 0 {
		sp.holds[to-1].Set(s, 1)
	}
	return true
}

func (sp *connectedSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	if sp.joined.Get(s) != 0 {
		return true
	}
	ends := &sp.sweep.Steps[step].Ends
	a, b := sp.labels.Enter(s, &ends[0]), sp.labels.Enter(s, &ends[1])
	for i := range ends {
		if ends[i].First && sp.isTerminal[ends[i].Vertex] {
			sp.holds[ends[i].Slot].Set(s, 1)
		}
	}
	if branch == frontier.Take && a != b && sp.moveMark(s, max(a, b), sp.labels.Join(s, a, b)) && step >= sp.allSeen {
		var marks int64
		for _, mark := range sp.holds {
			marks += mark.Get(s)
		}
		if marks == 1 {
			clear(s)
			sp.joined.Set(s, 1)
			return true
		}
	}
	for i := range ends {
		if ends[i].Left == 0 {
			if before, after := sp.labels.Remove(s, ends[i].Slot); sp.moveMark(s, before, after) && after == 0 {
				return false
			}
		}
	}
	return true
}

// Class sorts states by their parts, and those of them that hold a terminal.
func (sp *connectedSpec) Class(s frontier.State, _ int) uint32 {
	class := sp.joined.Get(s) << 31
	for _, mark := range sp.holds {
		class += mark.Get(s) << 16
	}
	return uint32(class) | uint32(sp.labels.Count(s))
}

// Reliability returns the exact chance that the terminals stay joined, when
// each edge works independently with its own chance. Nil terminals are all the vertices.
func Reliability(ctx context.Context, g *graphs.Graph, works func(edge int) *big.Rat, terminals []int) (*big.Rat, error) {
	for e := range g.NumEdges() {
		if err := exact.CheckChance(works(e)); err != nil {
			return nil, fmt.Errorf("the probability of the edge %s %w", g.EdgeName(e), err)
		}
	}
	joined, err := DefineConnected(ctx, g, terminals)
	if err != nil {
		return nil, err
	}
	return joined.Probability(ctx, works)
}

package subgraph

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/strand"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// Free stands for an end of a [Path] that may be any vertex.
const Free = strand.Free

// A Path is the shape of a simple path of at least one edge. In a digraph it follows the arcs.
type Path struct {
	// From and To are vertices, or [Free].
	From, To int
	// Hamiltonian says that it visits every vertex, and Through lists some that it visits.
	Hamiltonian bool
	Through     []int
	// MaxEdges bounds its length, unless it is 0.
	MaxEdges int
}

// A Cycle is the shape of a single simple cycle. In a digraph it follows the arcs, and there and back is a cycle.
type Cycle struct {
	// These are as for a [Path].
	Hamiltonian bool
	Through     []int
	MaxEdges    int
}

func (p Path) rules() strand.Rules {
	return strand.Rules{Ends: [2]int{p.From, p.To}, MaxEdges: p.MaxEdges}
}

func (c Cycle) rules() strand.Rules {
	return strand.Rules{Ends: [2]int{Free, Free}, Cycle: true, MaxEdges: c.MaxEdges}
}

func (p Path) request(ctx context.Context, g graphs.Undirected) request {
	if p.From != Free && p.To != Free && len(p.Through) == 0 && p.MaxEdges == 0 {
		return paths(ctx, g.Simple(), []int{p.From, p.To}, p.Hamiltonian)
	}
	return strands(ctx, g.Simple(), p.rules(), p.Hamiltonian, p.Through, [2]func(int) []graphs.Arc{g.Arcs, g.Arcs})
}

func (c Cycle) request(ctx context.Context, g graphs.Undirected) request {
	if len(c.Through) == 0 && c.MaxEdges == 0 {
		return paths(ctx, g.Simple(), nil, c.Hamiltonian)
	}
	return strands(ctx, g.Simple(), c.rules(), c.Hamiltonian, c.Through, [2]func(int) []graphs.Arc{g.Arcs, g.Arcs})
}

func (p Path) directed(ctx context.Context, d *graphs.Digraph) request {
	rules := p.rules()
	rules.Directed = true
	return strands(ctx, d.Simple(), rules, p.Hamiltonian, p.Through, [2]func(int) []graphs.Arc{d.Out, d.In})
}

func (c Cycle) directed(ctx context.Context, d *graphs.Digraph) request {
	rules := c.rules()
	rules.Directed = true
	return strands(ctx, d.Simple(), rules, c.Hamiltonian, c.Through, [2]func(int) []graphs.Arc{d.Out, d.In})
}

// strands completes the rules with the vertices to visit. It is given the links that lead away from each end.
func strands(ctx context.Context, g *graphs.Graph, rules strand.Rules, hamiltonian bool, through []int, away [2]func(int) []graphs.Arc) request {
	ends := slices.DeleteFunc(slices.Clone(rules.Ends[:]), func(v int) bool { return v == Free })
	visits, _, err := marked(g, slices.Concat(through, ends))
	switch {
	case err != nil:
		return request{err: err}
	case len(ends) == 2 && ends[0] == ends[1]:
		return request{err: errSameEnds(g, ends[0])}
	case rules.MaxEdges < 0:
		return request{err: errors.New("the limit on edges cannot be negative")}
	}
	if hamiltonian {
		visits = slices.Repeat([]bool{true}, len(visits))
	}
	rules.Visits = visits
	hops := [2][]int{hopsFrom(rules.Ends[0], len(visits), away[0]), hopsFrom(rules.Ends[1], len(visits), away[1])}
	most := len(visits)
	if rules.MaxEdges > 0 {
		most = min(most, rules.MaxEdges)
	}
	switch {
	case hamiltonian:
		noteGaps(ctx, g, nil)
	case len(ends) == 2 && hops[0][ends[1]] >= len(visits):
		work.Note(ctx, "no way leads from %q to %q, so the family is empty", g.ID(ends[0]), g.ID(ends[1]))
	case len(ends) == 2 && hops[0][ends[1]] > most:
		work.Note(ctx, "the shortest way from %q to %q has %d edges, so the family is empty", g.ID(ends[0]), g.ID(ends[1]), hops[0][ends[1]])
	}
	upTo := func(limit int) request {
		limited := rules
		limited.MaxEdges = limit
		useful := func(u, v int) bool {
			return hops[0][u]+1+hops[1][v] <= limit && u != rules.Ends[1] && v != rules.Ends[0]
		}
		return request{
			name:    fmt.Sprint("paths: ", limited),
			keep:    func(u, v int) bool { return useful(u, v) || !rules.Directed && useful(v, u) },
			prepare: func(sweep *frontier.Sweep) frontier.Spec { return strand.New(ctx, sweep, limited) },
		}
	}
	r := upTo(most)
	if most < len(visits) && len(ends) > 0 {
		r.short = &shortPaths{ends, max(1, hops[0][ends[len(ends)-1]]), most, upTo}
	}
	return r
}

// hopsFrom returns the fewest links from a vertex to each of n, or n where there is no way. All are 0 from a free end.
func hopsFrom(start, n int, away func(int) []graphs.Arc) []int {
	if start == Free {
		return make([]int, n)
	}
	hops, _ := breadthFirst(start, n, away)
	return hops
}

// breadthFirst is hopsFrom for a vertex. It also lists the vertices as it reaches them.
func breadthFirst(start, n int, away func(int) []graphs.Arc) (hops, reached []int) {
	hops, reached = slices.Repeat([]int{n}, n), []int{start}
	hops[start] = 0
	for i := 0; i < len(reached); i++ {
		for _, arc := range away(reached[i]) {
			if hops[arc.To] == n {
				hops[arc.To], reached = hops[reached[i]]+1, append(reached, int(arc.To))
			}
		}
	}
	return hops, reached
}

func errSameEnds(g *graphs.Graph, v int) error {
	return fmt.Errorf("a path needs two different ends, and both are %q; for closed walks see cycles", g.ID(v))
}

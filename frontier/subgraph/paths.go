package subgraph

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/zdd"
)

// Paths returns the simple paths between two different vertices.
func Paths(ctx context.Context, g *graphs.Graph, s, t int) (*zdd.Family, error) {
	return paths(ctx, g, []int{s, t}, false).build(ctx)
}

// HamiltonianPaths returns the paths between two different vertices that visit every vertex.
func HamiltonianPaths(ctx context.Context, g *graphs.Graph, s, t int) (*zdd.Family, error) {
	return paths(ctx, g, []int{s, t}, true).build(ctx)
}

// Cycles returns the single simple cycles.
func Cycles(ctx context.Context, g *graphs.Graph) (*zdd.Family, error) {
	return paths(ctx, g, nil, false).build(ctx)
}

// HamiltonianCycles returns the cycles that visit every vertex.
func HamiltonianCycles(ctx context.Context, g *graphs.Graph) (*zdd.Family, error) {
	return paths(ctx, g, nil, true).build(ctx)
}

func paths(ctx context.Context, g *graphs.Graph, terminals []int, hamiltonian bool) request {
	isTerminal, n, err := marked(g, terminals)
	if err != nil {
		return request{err: err}
	}
	if n < len(terminals) {
		return request{err: errSameEnds(g, terminals[0])}
	}
	if hamiltonian {
		noteGaps(ctx, g, nil)
	} else if terminals != nil {
		noteGaps(ctx, g, terminals)
	}
	return request{g: g, name: fmt.Sprint("paths: ", isTerminal, hamiltonian), prepare: func(sweep *frontier.Sweep) frontier.Spec {
		unseen, lone := parts.Unseen(sweep)
		if len(sweep.Steps) == 0 || hamiltonian && lone > 0 || slices.ContainsFunc(terminals, func(v int) bool { return len(g.Arcs(v)) == 0 }) {
			return nil
		}
		sp := newPathSpec(sweep, isTerminal, hamiltonian)
		sp.cycles, sp.unseen = terminals == nil, unseen
		return sp
	}}
}

// pathSpec keeps, for each frontier vertex, where the piece of path that ends
// there has its other end: 1 plus that vertex's slot, or the code for a
// terminal. A vertex holds 0 while it has no edge, and its own code once it can
// take no more.
type pathSpec struct {
	fields              frontier.Fields
	slots, terminal     int
	steps               []pathStep
	unseen              []int
	cycles, hamiltonian bool
}

type pathStep struct {
	ends   [2]pathEnd
	active int // vertices on the frontier after the step
}

type pathEnd struct {
	slot  int
	first bool
	start int // its code if it is first
	left  int
}

// finished fills the first word once the path is whole.
const finished = ^uint64(0)

func newPathSpec(sweep *frontier.Sweep, isTerminal []bool, hamiltonian bool) *pathSpec {
	// Both ends are read before either is written, so a vertex that enters may
	// take the slot of one that leaves. That often saves the state a word.
	lives := slots.NewLives(len(isTerminal))
	for i, step := range sweep.Steps {
		for _, end := range step.Ends {
			if end.First {
				lives.Use(end.Vertex, 2*i+1)
			} else {
				lives.Use(end.Vertex, 2*i)
			}
		}
	}
	sp := &pathSpec{slots: lives.Assign(), steps: make([]pathStep, len(sweep.Steps)), hamiltonian: hamiltonian}
	sp.terminal, sp.fields = sp.slots+1, frontier.NewFields(sp.slots+1)
	active := 0
	for i, step := range sweep.Steps {
		ends := &sp.steps[i].ends
		for k, end := range step.Ends {
			ends[k] = pathEnd{slot: lives[end.Vertex].Slot, first: end.First, left: end.Left}
			if isTerminal[end.Vertex] {
				ends[k].start = sp.terminal
			}
			if end.First {
				active++
			}
			if end.Left == 0 {
				active--
			}
		}
		sp.steps[i].active = active
		if ends[0].first {
			ends[0], ends[1] = ends[1], ends[0] // The one that may leave is written first.
		}
	}
	return sp
}

func (sp *pathSpec) Root() frontier.State { return make(frontier.State, sp.fields.Words(sp.slots)) }

func (sp *pathSpec) read(s frontier.State, end *pathEnd) int {
	if end.first {
		return end.start
	}
	return sp.fields.Get(s, end.slot)
}

func (sp *pathSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	if s[0] == finished {
		return branch == frontier.Skip
	}
	u, v := &sp.steps[step].ends[0], &sp.steps[step].ends[1]
	a, b := sp.read(s, u), sp.read(s, v)
	ownU, ownV := u.slot+1, v.slot+1
	if branch == frontier.Skip {
		return sp.write(s, u, a) && sp.write(s, v, b) && step < len(sp.steps)-1
	}
	if a == ownU || b == ownV || a == 0 && u.left == 0 || b == 0 && v.left == 0 {
		return false
	}
	if a == ownV || a == sp.terminal && b == sp.terminal {
		return sp.cycles == (a == ownV) && sp.finish(s, step)
	}
	// The far ends of the two pieces become the ends of one.
	farU, farV := a, b
	if a == 0 {
		farU = ownU
	}
	if b == 0 {
		farV = ownV
	}
	// An end whose last edge this is leaves the frontier, and its slot is cleared.
	if u.left == 0 {
		ownU = 0
	}
	if v.left == 0 {
		ownV = 0
	}
	sp.fields.Set(s, u.slot, ownU)
	sp.fields.Set(s, v.slot, ownV)
	if farU != sp.terminal {
		sp.fields.Set(s, farU-1, farV)
	}
	if farV != sp.terminal {
		sp.fields.Set(s, farV-1, farU)
	}
	return step < len(sp.steps)-1
}

// Class sorts states by their loose ends, and those of them that lead to a terminal.
func (sp *pathSpec) Class(s frontier.State, _ int) (class uint32) {
	if s[0] == finished {
		return 1 << 31
	}
	for slot := range sp.slots {
		switch sp.fields.Get(s, slot) {
		case 0, slot + 1: // No piece ends here.
		case sp.terminal:
			class += 1 << 16
		default:
			class++
		}
	}
	return class
}

// write stores the code of an end whose edge was skipped, and reports whether the end can still be served.
func (sp *pathSpec) write(s frontier.State, end *pathEnd, code int) bool {
	own := end.slot + 1
	if code == 0 && end.left < 2 {
		if sp.hamiltonian {
			return false
		}
		code = own // One edge is of no use to it.
	}
	if end.left == 0 {
		sp.fields.Set(s, end.slot, 0)
		return code == own
	}
	sp.fields.Set(s, end.slot, code)
	return true
}

// finish reports whether the edge that closes the path leaves no other piece.
func (sp *pathSpec) finish(s frontier.State, step int) bool {
	st := &sp.steps[step]
	for i := range st.ends {
		sp.fields.Set(s, st.ends[i].slot, (st.ends[i].slot+1)*min(st.ends[i].left, 1))
	}
	visited := 0
	for slot := range sp.slots {
		switch sp.fields.Get(s, slot) {
		case 0: // No edge touches it.
		case slot + 1:
			visited++
		default:
			return false
		}
	}
	clear(s)
	s[0] = finished
	return !sp.hamiltonian || visited == st.active && sp.unseen[step] == 0
}

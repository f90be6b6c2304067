package subgraph

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/zdd"
)

// Matchings returns the sets of edges that share no vertex.
func Matchings(ctx context.Context, g *graphs.Graph) (*zdd.Family, error) {
	return WithDegrees(ctx, g, atMostOne)
}

// PerfectMatchings returns the matchings that cover every vertex.
func PerfectMatchings(ctx context.Context, g *graphs.Graph) (*zdd.Family, error) {
	return WithDegrees(ctx, g, exactlyOne)
}

func atMostOne(int) []int  { return []int{0, 1} }
func exactlyOne(int) []int { return []int{1} }

// WithDegrees returns the subgraphs in which each vertex has one of its allowed degrees. Nil allows any.
func WithDegrees(ctx context.Context, g *graphs.Graph, allowed func(vertex int) []int) (*zdd.Family, error) {
	return withDegrees(g, allowed).build(ctx)
}

// Degrees is the shape of [WithDegrees]. A nil function allows any degree.
type Degrees struct {
	// Allowed counts all links at a vertex. In and Out count the arcs of a digraph.
	Allowed, In, Out func(vertex int) []int
}

func (s Degrees) request(_ context.Context, g graphs.Undirected) request {
	if s.In != nil || s.Out != nil {
		return request{err: errors.New("the degrees in and out need a directed graph")}
	}
	return withDegrees(g, s.Allowed)
}

func (s Degrees) directed(_ context.Context, d *graphs.Digraph) request {
	g := d.Simple()
	r := countDegrees(g, s.Out, func(v int) int { return len(d.Out(v)) }, [2]bool{true, false}).and(inDegrees(d, s.In))
	if s.Allowed != nil {
		r = r.and(countDegrees(g, s.Allowed, func(v int) int { return len(d.Out(v)) + len(d.In(v)) }, [2]bool{true, true}))
	}
	return r
}

func inDegrees(d *graphs.Digraph, allowed func(vertex int) []int) request {
	return countDegrees(d.Simple(), allowed, func(v int) int { return len(d.In(v)) }, [2]bool{false, true})
}

func withDegrees(g graphs.Undirected, allowed func(vertex int) []int) request {
	r := countDegrees(g.Simple(), allowed, func(v int) int { return len(g.Arcs(v)) }, [2]bool{true, true})
	r.g = g
	return r
}

// countDegrees counts a link for those of its two ends that are marked. It is told how many each vertex has.
func countDegrees(g *graphs.Graph, allowed func(vertex int) []int, links func(vertex int) int, counts [2]bool) request {
	counters, most := make([]degreeCounter, g.NumVertices()), 0
	possible := true
	for v := 0; v < len(counters) && allowed != nil; v++ {
		degrees := allowed(v)
		if degrees == nil {
			continue
		}
		if len(degrees) > 0 && slices.Min(degrees) < 0 {
			return request{err: fmt.Errorf("vertex %q cannot have degree %d", g.ID(v), slices.Min(degrees))}
		}
		possible = possible && slices.ContainsFunc(degrees, func(d int) bool { return d <= links(v) })
		if possible {
			counters[v] = newDegreeCounter(links(v), degrees)
		}
		for _, moves := range counters[v] {
			most = max(most, len(moves)-1)
		}
	}
	return request{name: fmt.Sprint("degrees: ", possible, counters), prepare: func(sweep *frontier.Sweep) frontier.Spec {
		if !possible {
			return nil
		}
		sp := &degreeSpec{fields: frontier.NewFields(most), steps: make([][2]degreeMove, len(sweep.Steps))}
		left := make([]int, len(counters))
		for i, step := range slices.Backward(sweep.Steps) {
			for k, end := range step.Ends {
				if counts[k] && counters[end.Vertex] != nil {
					sp.steps[i][k], sp.slots = degreeMove{end.Slot, counters[end.Vertex][left[end.Vertex]]}, sweep.Slots
					left[end.Vertex]++
				}
			}
		}
		return sp
	}}
}

// A degreeCounter is the smallest automaton that checks a vertex's degree:
// degrees so far that allow the same futures are one class. It gives the next
// class, or -1, by the edges left after this one, the class and the branch.
// The first class and the last are both 0.
type degreeCounter [][][2]int32

func newDegreeCounter(edges int, allowed []int) degreeCounter {
	// The class of each degree so far, from the last edge back.
	classes := slices.Repeat([]int32{-1}, min(edges, slices.Max(allowed))+2)
	for _, degree := range allowed {
		if degree <= edges {
			classes[degree] = 0
		}
	}
	counter := make(degreeCounter, edges)
	for left := range counter {
		for degree := range min(len(classes)-1, edges-left) {
			move := [2]int32{classes[degree], classes[degree+1]}
			if move == [2]int32{-1, -1} {
				continue
			}
			class := slices.Index(counter[left], move)
			if class < 0 {
				class, counter[left] = len(counter[left]), append(counter[left], move)
			}
			classes[degree] = int32(class)
		}
	}
	return counter
}

type degreeSpec struct {
	fields frontier.Fields
	slots  int
	steps  [][2]degreeMove
}

// A degreeMove is one row of a vertex's counter. It has no classes if the link does not count there.
type degreeMove struct {
	slot    int
	classes [][2]int32
}

func (sp *degreeSpec) Root() frontier.State { return make(frontier.State, sp.fields.Words(sp.slots)) }

func (sp *degreeSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	for i := range sp.steps[step] {
		if move := &sp.steps[step][i]; move.classes != nil {
			class := move.classes[sp.fields.Get(s, move.slot)][branch]
			if class < 0 {
				return false
			}
			sp.fields.Set(s, move.slot, int(class))
		}
	}
	return true
}

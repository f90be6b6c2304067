package subgraph

import (
	"context"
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

func withDegrees(g *graphs.Graph, allowed func(vertex int) []int) request {
	counters, most := make([]degreeCounter, g.NumVertices()), 0
	possible := true
	for v := range counters {
		degrees := allowed(v)
		if degrees == nil {
			continue
		}
		if len(degrees) > 0 && slices.Min(degrees) < 0 {
			return request{err: fmt.Errorf("vertex %q cannot have degree %d", g.ID(v), slices.Min(degrees))}
		}
		edges := len(g.Arcs(v))
		possible = possible && slices.ContainsFunc(degrees, func(d int) bool { return d <= edges })
		if possible {
			counters[v] = newDegreeCounter(edges, degrees)
		}
		for _, moves := range counters[v] {
			most = max(most, len(moves)-1)
		}
	}
	return request{g: g, name: fmt.Sprint("degrees: ", possible, counters), prepare: func(sweep *frontier.Sweep) frontier.Spec {
		if !possible {
			return nil
		}
		return &degreeSpec{sweep, frontier.NewFields(most), counters}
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
	sweep    *frontier.Sweep
	fields   frontier.Fields
	counters []degreeCounter
}

func (sp *degreeSpec) Root() frontier.State {
	return make(frontier.State, sp.fields.Words(sp.sweep.Slots))
}

func (sp *degreeSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	for i := range sp.sweep.Steps[step].Ends {
		end := &sp.sweep.Steps[step].Ends[i]
		if counter := sp.counters[end.Vertex]; counter != nil {
			class := counter[end.Left][sp.fields.Get(s, end.Slot)][branch]
			if class < 0 {
				return false
			}
			sp.fields.Set(s, end.Slot, int(class))
		}
	}
	return true
}

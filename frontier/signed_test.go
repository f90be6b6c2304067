package frontier_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

// scalePans is the spec of the ways to balance a load with weights on either pan.
type scalePans struct {
	load    int
	weights []int // by step
}

func (p scalePans) Root() frontier.State {
	if len(p.weights) == 0 && p.load != 0 {
		return nil
	}
	return frontier.State{uint64(p.load)}
}

func (p scalePans) Child(s frontier.State, step int, branch frontier.Branch) bool {
	s[0] += uint64([]int{frontier.Take: 1, frontier.Minus: -1}[branch] * p.weights[step])
	return step < len(p.weights)-1 || s[0] == 0
}

// sets lists the members, for the items in an order.
func (p scalePans) sets(order []int) []tdd.Set {
	if len(order) == 0 {
		return make([]tdd.Set, 1-min(1, p.load*p.load))
	}
	var sets []tdd.Set
	for sign := -1; sign <= 1; sign++ {
		for _, set := range (scalePans{p.load + sign*p.weights[0], p.weights[1:]}).sets(order[1:]) {
			if sign > 0 {
				set.Plus = append(set.Plus, order[0])
			} else if sign < 0 {
				set.Minus = append(set.Minus, order[0])
			}
			sets = append(sets, set)
		}
	}
	return sets
}

func TestSignedBuildsEqualBruteForce(t *testing.T) {
	ctx := t.Context()
	testkit.Check(t, 300, func(t *rapid.T) {
		edges := frontier.Edges{Graph: brute.Graph(t, 5, 6)}
		n := edges.Len()
		order := brute.Shuffled(t, []int{0, 1, 2, 3, 4, 5}[:n])
		pans := scalePans{rapid.IntRange(-3, 3).Draw(t, "load"), rapid.SliceOfN(rapid.IntRange(0, 4), n, n).Draw(t, "weights")}
		same := func(what string, got *tdd.Family, sets []tdd.Set) {
			want := brute.Must(tdd.New(ctx, edges, order, sets))
			if brute.Must(got.Nodes(ctx)) != brute.Must(want.Nodes(ctx)) || !brute.Must(got.Equal(ctx, want)) {
				t.Fatalf("%s: got %v, want %v", what, brute.Must(got.Members(ctx, 1000)), sets)
			}
		}
		same("built", brute.Must(frontier.BuildSigned(ctx, edges, order, pans)), pans.sets(order))

		plus := brute.Must(zdd.New(ctx, edges, order, brute.Subsets(n, func([]int) bool { return rapid.Bool().Draw(t, "kept") })))
		same("narrowed", brute.Must(frontier.NarrowSigned(ctx, plus, pans)),
			slices.DeleteFunc(pans.sets(order), func(s tdd.Set) bool { return !plus.Contains(s.Plus) }))
	})
}

func TestWideSignedLevelsAreTheSameOnAnyThreads(t *testing.T) {
	// Powers of three balance each load in just one way, and the levels grow to 3^11 states.
	pans := scalePans{load: 100_000}
	var order []int
	for i, weight := 0, 1; i < 12; i, weight = i+1, 3*weight {
		order, pans.weights = append(order, i), append(pans.weights, weight)
	}
	edges := frontier.Edges{Graph: brute.Must(graphs.Grid(3, 3))}
	want := pans.sets(order)
	for _, threads := range []int{1, 3} {
		got := brute.Must(frontier.BuildSigned(brute.Threads(threads), edges, order, pans))
		if len(want) != 1 || brute.Must(got.Count(t.Context())).Int64() != 1 || !got.Contains(want[0]) {
			t.Errorf("on %d threads: got %v, want %v", threads, brute.Must(got.Members(t.Context(), 3)), want)
		}
	}
}

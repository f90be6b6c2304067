package partition

import (
	"context"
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

// shuffledFamily returns some sets in a random order of just the edges that they hold.
func shuffledFamily(t *rapid.T, g *graphs.Graph, sets [][]int) *zdd.Family {
	used := slices.Compact(slices.Sorted(slices.Values(slices.Concat(sets...))))
	return brute.Must(zdd.New(context.Background(), frontier.Edges{Graph: g}, brute.Shuffled(t, used), sets))
}

func TestWithCutsetsEqualsBruteForce(t *testing.T) {
	ctx := t.Context()
	testkit.Check(t, 1000, func(t *rapid.T) {
		g := brute.Graph(t, 8, 12)
		usable := rapid.IntRange(0, g.NumEdges()).Draw(t, "usable")
		all := brute.Subsets(usable, func([]int) bool { return true })
		sets := brute.Shuffled(t, all)[:rapid.IntRange(0, min(len(all), 40)).Draw(t, "sets")]
		got := brute.Must(WithCutsets(ctx, shuffledFamily(t, g, sets)))
		if count := brute.Must(got.Count(ctx)); count.Int64() != int64(len(sets)) {
			t.Fatalf("%d members became %v", len(sets), count)
		}
		for _, set := range sets {
			want, inside := tdd.Set{Plus: set}, make([]bool, g.NumVertices())
			for _, e := range set {
				inside[g.Edge(e).U], inside[g.Edge(e).V] = true, true
			}
			for e := range g.NumEdges() {
				if !slices.Contains(set, e) && (inside[g.Edge(e).U] || inside[g.Edge(e).V]) {
					want.Minus = append(want.Minus, e)
				}
			}
			if !got.Contains(want) {
				t.Fatalf("%v is not among %v", want, brute.Must(got.Members(ctx, len(sets))))
			}
		}
	})
}

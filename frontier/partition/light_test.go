package partition

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/tdd"
)

// weighComponents returns the weight of each component that a set of edges makes, lone vertices apart.
func weighComponents(g *graphs.Graph, edges []int) (joined, lone []*big.Rat) {
	w := brute.Must(g.Weights(""))
	component := make([]int, g.NumVertices())
	for v := range component {
		component[v] = v
	}
	for _, e := range edges {
		from, to := component[g.Edge(e).U], component[g.Edge(e).V]
		for v := range component {
			if component[v] == from {
				component[v] = to
			}
		}
	}
	sizes, sums := make([]int, len(component)), make([]int64, len(component))
	for v, c := range component {
		sizes[c]++
		sums[c] += w.Of[v]
	}
	for c, size := range sizes {
		if size == 1 {
			lone = append(lone, w.Exact(sums[c]))
		} else if size > 1 {
			joined = append(joined, w.Exact(sums[c]))
		}
	}
	return joined, lone
}

func drawLightProblem(t *rapid.T) (g *graphs.Graph, below *big.Rat, anyLight func([]*big.Rat) bool) {
	g = brute.Graph(t, 8, 10)
	g = brute.Must(g.WithVertexColumns(brute.Column(t, graphs.Population, g.NumVertices(), "1", "0", "2", "0.5", "3", "7")))
	below = big.NewRat(rapid.Int64Range(-1, 48).Draw(t, "quarters"), 4)
	return g, below, func(weights []*big.Rat) bool {
		return slices.ContainsFunc(weights, func(w *big.Rat) bool { return w.Cmp(below) < 0 })
	}
}

func TestLightComponentsEqualBruteForce(t *testing.T) {
	ctx := t.Context()
	testkit.Check(t, 600, func(t *rapid.T) {
		g, below, anyLight := drawLightProblem(t)
		brute.SameSets(t, "light components", brute.Must(LightComponents(ctx, g, below, "")), brute.Subsets(g.NumEdges(), func(edges []int) bool {
			joined, _ := weighComponents(g, edges)
			return len(joined) == 1 && anyLight(joined)
		}))
	})
}

func TestCutsetsOfLightComponentsBoundTheWeight(t *testing.T) {
	ctx := t.Context()
	testkit.Check(t, 400, func(t *rapid.T) {
		g, below, anyLight := drawLightProblem(t)
		var heavy [][]int
		a := shuffledFamily(t, g, brute.Subsets(g.NumEdges(), func(edges []int) bool {
			joined, lone := weighComponents(g, edges)
			if !anyLight(lone) && !anyLight(joined) {
				heavy = append(heavy, edges)
			}
			return !anyLight(lone)
		}))
		cutsets := brute.Must(WithCutsets(ctx, brute.Must(LightComponents(ctx, g, below, ""))))
		brute.SameSets(t, "less upward", brute.Must(a.Difference(ctx, brute.Must(cutsets.Upward(ctx)))), heavy)
		brute.SameSets(t, "nonsupset", brute.Must(tdd.Nonsupset(ctx, a, cutsets)), heavy)
	})
}

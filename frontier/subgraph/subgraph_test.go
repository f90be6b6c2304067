package subgraph_test

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/subgraph"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

// A shape is a set of edges with what the definitions ask about.
type shape struct {
	edges  []int
	degree []int
	plan   *graphs.Plan
}

func shapesOf(g *graphs.Graph) (shapes []shape) {
	for _, edges := range brute.Subsets(g.NumEdges(), func([]int) bool { return true }) {
		s := shape{edges, make([]int, g.NumVertices()), graphs.PlanOfEdges(g, edges)}
		for _, e := range edges {
			s.degree[g.Edge(e).U]++
			s.degree[g.Edge(e).V]++
		}
		shapes = append(shapes, s)
	}
	return shapes
}

func (s shape) parts() int { return len(s.plan.Zones()) }

func (s shape) isForest() bool { return len(s.edges)+s.parts() == len(s.degree) }

func (s shape) joins(vertices []int) bool {
	return !slices.ContainsFunc(vertices, func(v int) bool { return s.plan.ZoneOf(v) != s.plan.ZoneOf(vertices[0]) })
}

// isStrand reports whether the edges are one piece with degree 1 at the ends and 2 elsewhere.
func (s shape) isStrand(ends []int, everywhere bool) bool {
	var touched []int
	for v, degree := range s.degree {
		isEnd := slices.Contains(ends, v)
		if isEnd && degree != 1 || !isEnd && degree != 2 && (degree != 0 || everywhere) {
			return false
		}
		if degree > 0 {
			touched = append(touched, v)
		}
	}
	return len(touched) > 0 && s.joins(touched)
}

func (s shape) hasDegrees(allowed func(int) []int) bool {
	for v, degree := range s.degree {
		if allowed(v) != nil && !slices.Contains(allowed(v), degree) {
			return false
		}
	}
	return true
}

func TestSpecsEqualBruteForce(t *testing.T) {
	testkit.Check(t, testkit.Size(150, 600), func(t *rapid.T) {
		ctx, g := brute.Threads(2), brute.Graph(t, 8, 11)
		shapes, n := shapesOf(g), g.NumVertices()
		check := func(what string, f *zdd.Family, keep func(shape) bool) {
			var want [][]int
			for _, s := range shapes {
				if keep(s) {
					want = append(want, s.edges)
				}
			}
			brute.SameSets(t, what, f, want)
		}
		all := make([]int, n)
		for v := range all {
			all[v] = v
		}
		all = brute.Shuffled(t, all)
		some := all[:rapid.IntRange(0, n).Draw(t, "terminals")]
		if n > 1 {
			check("paths", brute.Must(subgraph.Paths(ctx, g, all[0], all[1])), func(s shape) bool { return s.isStrand(all[:2], false) })
			check("hamiltonian paths", brute.Must(subgraph.HamiltonianPaths(ctx, g, all[0], all[1])), func(s shape) bool { return s.isStrand(all[:2], true) })
		}
		check("cycles", brute.Must(subgraph.Cycles(ctx, g)), func(s shape) bool { return s.isStrand(nil, false) })
		check("hamiltonian cycles", brute.Must(subgraph.HamiltonianCycles(ctx, g)), func(s shape) bool { return s.isStrand(nil, true) })
		check("trees", brute.Must(subgraph.SpanningTrees(ctx, g)), func(s shape) bool { return s.isForest() && s.parts() == 1 })
		for trees := range n + 2 {
			check("forests", brute.Must(subgraph.Forests(ctx, g, trees)), func(s shape) bool { return s.isForest() && (trees == 0 || s.parts() == trees) })
		}
		check("rooted forests", brute.Must(subgraph.RootedForests(ctx, g, some)), func(s shape) bool {
			zones := map[int]bool{}
			for _, root := range some {
				zones[s.plan.ZoneOf(root)] = true
			}
			return s.isForest() && s.parts() == len(some) && len(zones) == len(some)
		})
		check("connected", brute.Must(subgraph.Connected(ctx, g, nil)), func(s shape) bool { return s.parts() == 1 })
		check("terminals", brute.Must(subgraph.Connected(ctx, g, some)), func(s shape) bool { return s.joins(some) })
		check("matchings", brute.Must(subgraph.Matchings(ctx, g)), func(s shape) bool { return slices.Max(s.degree) <= 1 })
		check("perfect matchings", brute.Must(subgraph.PerfectMatchings(ctx, g)), func(s shape) bool { return slices.Max(s.degree) == 1 && slices.Min(s.degree) == 1 })
		degrees := rapid.SliceOfN(rapid.SampledFrom([][]int{nil, {0, 2}, {1, 2, 3}, {1, 3, 9}, {0, 1, 4}, {2}, {0}, {}}), n, n).Draw(t, "degrees")
		allowed := func(v int) []int { return degrees[v] }
		check("degrees", brute.Must(subgraph.WithDegrees(ctx, g, allowed)), func(s shape) bool { return s.hasDegrees(allowed) })
	})
}

func TestEachDefinitionIsItsFamily(t *testing.T) {
	ctx, g, some := t.Context(), brute.Must(graphs.Grid(3, 4)), []int{1, 6, 8}
	even := func(int) []int { return []int{0, 2} }
	same := func(f *zdd.Family, err error) func(*frontier.Definition, error) {
		return func(d *frontier.Definition, other error) {
			t.Helper()
			if !brute.Must(brute.Must(brute.Must(d, other).Build(ctx)).Equal(ctx, brute.Must(f, err))) || f.IsEmpty() {
				t.Error("the definition differs from the family")
			}
		}
	}
	same(subgraph.Paths(ctx, g, 0, 11))(subgraph.DefinePaths(ctx, g, 0, 11))
	same(subgraph.HamiltonianPaths(ctx, g, 0, 11))(subgraph.DefineHamiltonianPaths(ctx, g, 0, 11))
	same(subgraph.Cycles(ctx, g))(subgraph.DefineCycles(ctx, g))
	same(subgraph.HamiltonianCycles(ctx, g))(subgraph.DefineHamiltonianCycles(ctx, g))
	same(subgraph.SpanningTrees(ctx, g))(subgraph.DefineSpanningTrees(ctx, g))
	same(subgraph.Forests(ctx, g, 3))(subgraph.DefineForests(ctx, g, 3))
	same(subgraph.RootedForests(ctx, g, some))(subgraph.DefineRootedForests(ctx, g, some))
	same(subgraph.Connected(ctx, g, some))(subgraph.DefineConnected(ctx, g, some))
	same(subgraph.Matchings(ctx, g))(subgraph.DefineMatchings(ctx, g))
	same(subgraph.PerfectMatchings(ctx, g))(subgraph.DefinePerfectMatchings(ctx, g))
	same(subgraph.WithDegrees(ctx, g, even))(subgraph.DefineWithDegrees(ctx, g, even))
}

func TestReliabilityEqualsBruteForce(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		g := brute.Graph(t, 6, 8)
		terminals := rapid.SliceOfN(rapid.IntRange(0, g.NumVertices()-1), 1, 4).Draw(t, "terminals")
		sixths := rapid.SliceOfN(rapid.Int64Range(0, 6), g.NumEdges(), g.NumEdges()).Draw(t, "sixths")
		want := new(big.Rat)
		for _, s := range shapesOf(g) {
			chance := big.NewRat(1, 1)
			for e, p := range sixths {
				if !slices.Contains(s.edges, e) {
					p = 6 - p
				}
				chance.Mul(chance, big.NewRat(p, 6))
			}
			if s.joins(terminals) {
				want.Add(want, chance)
			}
		}
		got := brute.Must(subgraph.Reliability(brute.Threads(1), g, func(e int) *big.Rat { return big.NewRat(sixths[e], 6) }, terminals))
		if got.Cmp(want) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

package partition

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func TestSplitsEqualBruteForce(t *testing.T) {
	ctx := brute.Threads(1)
	testkit.Check(t, testkit.Size(200, 1500), func(t *rapid.T) {
		g := drawWeighted(t, 8, 10)
		counties := brute.Column(t, "county", g.NumVertices(), []string{"a", "b", "c", "d"}[:rapid.IntRange(1, 4).Draw(t, "counties")]...)
		g = brute.Must(g.WithVertexColumns(counties))
		b := Bounds{Parts: rapid.IntRange(0, 4).Draw(t, "parts"), MinWeight: drawShare(t, g, "", "", "1/6"), Regions: "county"}
		all := brute.Subsets(g.NumEdges(), func(edges []int) bool { return isPartition(g, edges) && b.keeps(g, edges) })
		for b.MaxSplits = range 4 {
			want := slices.DeleteFunc(slices.Clone(all), func(edges []int) bool {
				p, split := graphs.PlanOfEdges(g, edges), map[string]bool{}
				for v := range g.NumVertices() {
					for u := range v {
						if counties.Text(u) == counties.Text(v) && p.ZoneOf(u) != p.ZoneOf(v) {
							split[counties.Text(v)] = true
						}
					}
				}
				return len(split) > b.MaxSplits
			})
			brute.SameSets(t, "built", brute.Must(Partitions(ctx, g, b)), want)
			brute.SameSets(t, "defined", brute.Must(brute.Must(Define(ctx, g, b)).Build(ctx)), want)
		}
	})
}

func TestSamplesByTreesFollowTheTreeWeights(t *testing.T) {
	const n = 20000
	ctx, g := brute.Threads(1), brute.Must(graphs.TriangularGrid(2, 4))
	f := brute.Must(Partitions(ctx, g, Bounds{Parts: 2}))
	drawn := map[string]float64{}
	for _, edges := range brute.Must(SampleByTrees(ctx, f, n, 1)) {
		drawn[fmt.Sprint(edges)]++
	}
	weights, total := map[string]float64{}, 0.0
	for _, edges := range brute.Must(f.Members(ctx, 1000)) {
		weight := float64(brute.Must(graphs.PlanOfEdges(g, edges).TreeWeight(ctx)).Int64())
		weights[fmt.Sprint(edges)], total = weight, total+weight
	}
	if len(drawn) != len(weights) {
		t.Errorf("%d different plans were drawn, of %d", len(drawn), len(weights))
	}
	for plan, weight := range weights {
		if want := n * weight / total; math.Abs(drawn[plan]-want) > 4*math.Sqrt(want) {
			t.Errorf("%s was drawn %v times, and not about %.0f", plan, drawn[plan], want)
		}
	}
}

package geo_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/graphs/geo"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/graphs/sample"
	"github.com/kuwari/kuwari/internal/testkit"
)

// eachMap runs a benchmark on the largest component of each real map, with its column of people.
func eachMap(b *testing.B, run func(b *testing.B, g *graphs.Graph, weight string)) {
	load := func(folder, name, weight string) {
		b.Run(name, func(b *testing.B) {
			g := must(format.Load(b.Context(), testkit.Shared(b, "data", folder, name), format.Options{}))
			run(b, g.Subgraph(g.LargestComponent()), weight)
		})
	}
	for _, name := range []string{
		"fl25", "gunma", "ibaraki", "chiba", "aichi", "fl70", "nagano", "iowa", "fl250",
		"waseda-core", "helsinki", "krems", "waseda", "liechtenstein", "baltimore", "reisterstown", "kochi", "porto-alegre", "malta",
	} {
		load("graphs", name, "")
	}
	load("maps", "providence-blocks.zip", "TOTPOP")
	load("maps", "denver-blocks.zip", "TOTPOP20")
}

// BenchmarkDivide times Divide, and reports its cut edges, or 0 where it finds no plan.
func BenchmarkDivide(b *testing.B) {
	eachMap(b, func(b *testing.B, g *graphs.Graph, weight string) {
		for _, c := range [][2]int{{2, 5}, {2, 100}, {2, 1000}, {2, 10000}, {4, 100}, {7, 20}} {
			b.Run(fmt.Sprintf("%d-zones-1-in-%d", c[0], c[1]), func(b *testing.B) {
				for b.Loop() {
					edges := 0
					if p := must(geo.Divide(b.Context(), g, c[0], big.NewRat(1, int64(c[1])), weight)); p != nil {
						edges = p.CutEdges()
					}
					b.ReportMetric(float64(edges), "edges")
				}
			})
		}
	})
}

// BenchmarkStarts reports the cut edges of two zones: by a curve alone, rebalanced, and
// after annealing from that and from a random plan.
func BenchmarkStarts(b *testing.B) {
	eachMap(b, func(b *testing.B, g *graphs.Graph, weight string) {
		for _, percent := range []int64{1, 20} {
			b.Run(fmt.Sprint(percent), func(b *testing.B) {
				ctx, tolerance := b.Context(), big.NewRat(percent, 100)
				anneal := func(name string, start *graphs.Plan) {
					b.ReportMetric(float64(must(geo.Improve(ctx, start, geo.Options{Tolerance: tolerance, Weight: weight, Seed: 1})).CutEdges()), name)
				}
				for b.Loop() {
					if cut, err := plane.BestCut(ctx, g, tolerance, weight); err == nil && cut != nil {
						b.ReportMetric(float64(cut.Plan.CutEdges()), "curve")
					}
					if p := must(geo.Divide(ctx, g, 2, tolerance, weight)); p != nil {
						b.ReportMetric(float64(p.CutEdges()), "rebalanced")
						anneal("annealed", p)
					}
					if p, err := sample.Plan(ctx, g, 2, tolerance, weight, 1); err == nil {
						anneal("annealed-random", p)
					}
				}
			})
		}
	})
}

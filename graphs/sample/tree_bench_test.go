//go:build unix

package sample

import (
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

func processorTime() time.Duration {
	var usage syscall.Rusage
	work.Must(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkTree measures the processor time and the random draws, for each vertex, of a whole
// tree of the dual: by plain Wilson, by separators, and by separators down to small blocks.
func BenchmarkTree(b *testing.B) {
	for _, side := range []int{32, 100, 316, 1000, 2000} {
		b.Run(fmt.Sprint(side*side), func(b *testing.B) { benchmarkTree(b, brute.Must(graphs.Grid(side, side))) })
	}
	for _, path := range [][2]string{{"graphs", "helsinki"}, {"graphs", "waseda-core"}, {"streets", "west-bengal.graphml"}, {"maps", "providence-blocks.zip"}, {"maps", "denver-blocks.zip"}} {
		b.Run(path[1], func(b *testing.B) {
			g := brute.Must(format.Load(b.Context(), testkit.Shared(b, "data", path[0], path[1]), format.Options{}))
			benchmarkTree(b, g.Subgraph(g.LargestComponent()))
		})
	}
}

func benchmarkTree(b *testing.B, g *graphs.Graph) {
	work.Must(onWhole(b.Context(), g, make([]int64, g.NumVertices()), 0, func(r *region) {
		if !r.hasDual {
			b.Skip("the graph is not planar")
		}
		wilson := func(source *random.Source) {
			r.dual.plantOutside()
			for face := range r.dual.nodes {
				r.dual.join(int32(face), source)
			}
		}
		names, ways := []string{"wilson", "separators", "mixed"}, []func(*random.Source){wilson, newSeparator(r, 0).span, newSeparator(r, 512).span}
		source, trees := random.New(1, 0), 1+500_000/g.NumVertices()
		var spent, draws [3]float64
		for b.Loop() {
			for i, draw := range ways {
				before, start := *source, processorTime()
				for range trees {
					draw(source)
				}
				spent[i] += float64(processorTime() - start)
				for ; before != *source; draws[i]++ {
					before, _ = before.Next()
				}
			}
		}
		for i, name := range names {
			vertices := float64(b.N * trees * g.NumVertices())
			b.ReportMetric(spent[i]/vertices, name+"-ns/vertex")
			b.ReportMetric(draws[i]/vertices, name+"-draws/vertex")
		}
	}))
}

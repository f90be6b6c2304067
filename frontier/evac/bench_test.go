package evac_test

import (
	"context"
	"testing"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// measure times loading, ordering, building and counting, and reports the most memory seen at any level.
func measure(b *testing.B, name, want string, build func(context.Context, *graphs.Graph) *zdd.Family) {
	path := testkit.Shared(b, "data", "graphs", name)
	var peak int64
	ctx := zdd.WithLimits(b.Context(), zdd.Limits{Progress: func(zdd.Progress) { peak = max(peak, mem.Used()) }})
	for b.Loop() {
		b.StopTimer()
		work.Reclaim() // This also forgets the graph's order.
		b.StartTimer()
		g := brute.Must(format.Load(ctx, path, format.Options{}))
		if count := brute.Must(build(ctx, g).Count(ctx)); count.String() != want {
			b.Fatalf("counted %v, want %s", count, want)
		}
	}
	b.ReportMetric(float64(peak)/1e6, "peak-MB")
}

func BenchmarkEvacuation(b *testing.B) {
	core := evac.Rules{MaxDistance: number("900"), MaxDetour: number("3"), MaxLoad: number("1.5")}
	whole := evac.Rules{MaxDistance: number("1500"), MaxDetour: number("1.5"), MaxLoad: number("2")}
	b.Run("plans/waseda-core", func(b *testing.B) {
		measure(b, "waseda-core", "3035", func(ctx context.Context, g *graphs.Graph) *zdd.Family { return brute.Must(evac.Plans(ctx, g, core)) })
	})
	b.Run("forests/waseda-core", func(b *testing.B) {
		measure(b, "waseda-core", "18500", func(ctx context.Context, g *graphs.Graph) *zdd.Family {
			z1, z2 := brute.Must(evac.Forests(ctx, g, core)), brute.Must(evac.OverloadedTrees(ctx, g, core))
			return brute.Must(z1.Difference(ctx, brute.Must(z1.Restrict(ctx, brute.Must(z2.Permit(ctx, z1))))))
		})
	})
	b.Run("plans/waseda", func(b *testing.B) {
		measure(b, "waseda", "2735563081159377000", func(ctx context.Context, g *graphs.Graph) *zdd.Family { return brute.Must(evac.Plans(ctx, g, whole)) })
	})
}

package partition

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func TestListingEndingsKeepsTheRatio(t *testing.T) {
	ctx := brute.Threads(2)
	narrowed := 0
	testkit.Check(t, testkit.Size(60, 600), func(t *rapid.T) {
		g := brute.Must(graphs.Grid(3, 4))
		g = g.WithoutEdges(rapid.SliceOfNDistinct(rapid.IntRange(0, g.NumEdges()-1), 0, 4, rapid.ID).Draw(t, "lost"))
		g = brute.Must(g.WithVertexColumns(brute.Column(t, graphs.Population, g.NumVertices(), "101", "137", "250", "0", "77", "164")))
		b := Bounds{Parts: rapid.IntRange(0, 5).Draw(t, "parts"), Ratio: rat(rapid.SampledFrom([]string{"2", "1.3", "4"}).Draw(t, "ratio"))}
		task, possible, _ := b.resolve(g)
		if !possible {
			return
		}
		sweep := brute.Must(frontier.NewSweep(ctx, g))
		if rapid.Bool().Draw(t, "shuffled") {
			sweep = frontier.SweepOf(g, brute.Shuffled(t, sweep.Order()))
		}
		all := brute.Must(sweep.Build(ctx, newSplitSpec(sweep, task, false)))
		want := brute.Must(frontier.Narrow(ctx, all, newWeighSpec(sweep, task)))
		if !want.IsEmpty() && !brute.Must(want.Equal(ctx, all)) {
			narrowed++
		}
		for _, few := range []uint32{1, 5, fewMembers} {
			if !brute.Must(brute.Must(withinRatio(ctx, all, sweep, task, few)).Equal(ctx, want)) {
				t.Fatalf("the family differs with lists of up to %d members", few)
			}
		}
	})
	if !t.Failed() && narrowed < 20 {
		t.Errorf("the ratio matters in only %d cases", narrowed)
	}
}

package partition

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// Shuffled edges make wide frontiers, whose paths turn back and whose states take three words.
func TestTightSpecEqualsThePlainOne(t *testing.T) {
	ctx := brute.Threads(2)
	sizes := map[int]int{}
	testkit.Check(t, testkit.Size(150, 1000), func(t *rapid.T) {
		g := brute.Must(graphs.Grid(3, 4))
		g = g.WithoutEdges(rapid.SliceOfNDistinct(rapid.IntRange(0, g.NumEdges()-1), 0, 3, rapid.ID).Draw(t, "lost"))
		weights := rapid.SampledFrom([][]string{{"1"}, {"1", "2", "0"}, {"3", "4", "7"}}).Draw(t, "weights")
		g = brute.Must(g.WithVertexColumns(brute.Column(t, graphs.Population, g.NumVertices(), weights...)))
		b := Bounds{Parts: rapid.IntRange(0, 6).Draw(t, "parts"), MaxWeight: big.NewRat(rapid.Int64Range(2, 31).Draw(t, "high"), 1)}
		if b.Parts > 0 {
			b.Tolerance = rat(rapid.SampledFrom([]string{"", "0", "0.4"}).Draw(t, "tolerance"))
		}
		task, possible, err := b.resolve(g)
		if err != nil || !possible {
			return
		}
		sweep := brute.Must(frontier.NewSweep(ctx, g))
		if rapid.Bool().Draw(t, "shuffled") {
			sweep = frontier.SweepOf(g, brute.Shuffled(t, sweep.Order()))
		}
		carry := rapid.IntRange(0, 2).Draw(t, "carry") < 2
		if !carry {
			task.window = window{0, task.total} // Without scales, each prunes by weight as it can.
		}
		plain := newSplitSpec(sweep, task, carry)
		if plain == nil {
			return
		}
		if tight := newTightSpec(plain, task); tight != nil {
			sizes[tight.words]++
			if !brute.Must(brute.Must(sweep.Build(ctx, tight)).Equal(ctx, brute.Must(sweep.Build(ctx, plain)))) {
				t.Fatal("the families differ")
			}
		}
	})
	if !t.Failed() && len(sizes) < 3 {
		t.Errorf("the states had only these sizes: %v", sizes)
	}
}

package partition

import (
	"context"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

// Each pair's result changes at every so many budgets, so some pairs have one answer and some have many bands of them.
func TestMemoKeepsEveryAnswer(t *testing.T) {
	testkit.Check(t, 20, func(t *rapid.T) {
		const most = 5000
		source, monotone := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), rapid.Bool().Draw(t, "monotone")
		trackers := rapid.IntRange(1, 12).Draw(t, "trackers")
		err := work.Do(context.Background(), func(j *work.Job) {
			m := newMemo[int32](j, most, monotone)
			for range 6000 {
				f, node, budget := dd.Ref(source.IntN(3)*7), uint32(source.IntN(trackers)), int32(source.IntN(most+200)-100)
				span := int32(5 + node*node*node*4 + f)
				result := func(budget int32) dd.Ref {
					if monotone {
						return dd.Ref((budget + most) / span)
					}
					return dd.Ref((budget + most) / span % 3)
				}
				a, known := m.get(f, node, budget)
				if !known {
					low := budget - (budget+most)%span
					m.put(f, node, answer[int32]{low + source.Int32N(budget-low+1), budget + source.Int32N(low+span-budget), result(budget)})
					a, known = m.get(f, node, budget)
				}
				if !known || a.low > budget || a.high < budget || a.high-a.low >= span || result(a.low) != a.result || result(a.high) != a.result {
					t.Fatalf("at %d, the memo has %v, %v, for the result %d", budget, a, known, result(budget))
				}
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestWeightsPastThirtyBits(t *testing.T) {
	ctx := brute.Threads(2)
	testkit.Check(t, 40, func(t *rapid.T) {
		g := brute.Must(brute.Must(graphs.Grid(3, 3)).WithVertexColumns(brute.Column(t, graphs.Population, 9, "1000000007", "3700000001", "250000003", "0", "5")))
		b := Bounds{Parts: rapid.IntRange(2, 4).Draw(t, "parts"), Tolerance: rat("0.6")}
		all := brute.Must(brute.Must(Partitions(ctx, g, Bounds{Parts: b.Parts})).Members(ctx, 1<<20))
		var want [][]int
		for _, edges := range all {
			if b.keeps(g, edges) {
				want = append(want, edges)
			}
		}
		brute.SameSets(t, "partitions", brute.Must(Partitions(ctx, g, b)), want)
	})
}

package evac

import (
	"math/big"
	"slices"
	"testing"

	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// No other program has finished this count, so the blocks are also decided in reverse.
func TestATightCountIsTheSameInASecondOrder(t *testing.T) {
	ctx := t.Context()
	g := brute.Must(format.Load(ctx, testkit.Shared(t, "data", "graphs", "waseda"), format.Options{}))
	p := brute.Must(newProblem(ctx, g, Rules{MaxDistance: big.NewRat(1500, 1), MaxDetour: big.NewRat(2, 1)}))
	limits, _ := p.Limits(p.Rooms(big.NewRat(2, 1)))
	blocks, _, err := orderBlocks(ctx, p.Choices, limits, 0)
	if err != nil {
		t.Fatal(err)
	}
	picks := p.PicksOf(blocks)
	slices.Reverse(blocks)
	for _, order := range [][]int{picks, p.PicksOf(blocks)} {
		if count := brute.Must(brute.Must(p.build(ctx, order, limits)).Count(ctx)); count.String() != "74309595953123780748196" {
			t.Errorf("counted %v", count)
		}
	}
}

package graphs_test

import (
	"math/big"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func TestMeasuresOfPlans(t *testing.T) {
	grid := brute.Must(graphs.Grid(8, 8))
	for name, c := range map[string]struct {
		zoneOf     func(v int) int
		cut        int
		contiguous bool
		trees      string
	}{
		"whole":    {func(int) int { return 0 }, 0, true, "126231322912498539682594816"},
		"quarters": {func(v int) int { return v/32*2 + v%8/4 }, 16, true, "101415451701035401216"}, // 100352 to the fourth
		"rows":     {func(v int) int { return v / 8 }, 56, true, "1"},
		"stripes":  {func(v int) int { return v / 8 % 2 }, 56, false, "0"},
	} {
		zoneOf := make([]int32, 64)
		for v := range zoneOf {
			zoneOf[v] = int32(c.zoneOf(v))
		}
		p := brute.Must(graphs.NewPlan(grid, make([]graphs.Zone, 8), zoneOf))
		if trees := brute.Must(p.TreeWeight(t.Context())); p.CutEdges() != c.cut || p.Contiguous() != c.contiguous || trees.String() != c.trees {
			t.Errorf("%s: %d cut edges, contiguous %v, tree weight %v", name, p.CutEdges(), p.Contiguous(), trees)
		}
	}
}

func TestTreeWeightOnAnyThreads(t *testing.T) {
	g := valid(graphs.Grid(2, 200))
	p := valid(graphs.NewPlan(g, []graphs.Zone{{Name: "all"}}, make([]int32, 400)))
	// A ladder's count is four times that of one a rung shorter, less that of one two rungs shorter.
	before, want := big.NewInt(0), big.NewInt(1)
	for range 199 {
		before, want = want, before.Sub(new(big.Int).Lsh(want, 2), before)
	}
	for _, threads := range []int{1, 4} {
		if got := valid(p.TreeWeight(brute.Threads(threads))); got.Cmp(want) != 0 {
			t.Errorf("%d threads: got %v, want %v", threads, got, want)
		}
	}
}

package frontier_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier/subgraph"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func TestSumsWithoutKeepingEqualThoseOfTheFamily(t *testing.T) {
	ctx := brute.Threads(1)
	testkit.Check(t, testkit.Size(100, 500), func(t *rapid.T) {
		g := brute.Graph(t, 9, 20)
		d := brute.Must(subgraph.DefineForests(ctx, g, rapid.IntRange(0, 3).Draw(t, "trees")))
		f := brute.Must(d.Build(ctx))
		if got, want := brute.Must(d.Count(ctx)), brute.Must(f.Count(ctx)); got.Cmp(want) != 0 {
			t.Fatalf("counted %v of %v", got, want)
		}
		choices := []string{"1/3", "0.9", "0", "1", "18446744073709551614/18446744073709551615", "0.123456789012345678", "1e-30"}
		texts := rapid.SliceOfN(rapid.SampledFrom(choices[:rapid.IntRange(1, 7).Draw(t, "kinds")]), 20, 20).Draw(t, "chances")
		chance := func(e int) *big.Rat { p, _ := new(big.Rat).SetString(texts[e]); return p }
		if got, want := brute.Must(d.Probability(ctx, chance)), brute.Must(f.Probability(ctx, chance)); got.Cmp(want) != 0 {
			t.Fatalf("got the chance %v, want %v", got, want)
		}
	})
}

// The levels are wide enough for several threads, and the count has two limbs.
func TestCountsOnSeveralThreads(t *testing.T) {
	ctx := brute.Threads(3)
	if got := brute.Must(brute.Must(subgraph.DefinePaths(ctx, brute.Must(graphs.Grid(10, 10)), 0, 99)).Count(ctx)); got.String() != "41044208702632496804" {
		t.Errorf("there are not %v paths", got)
	}
}

// The levels are wide enough for the table of moves.
func TestCyclesOfAWideGrid(t *testing.T) {
	ctx, g := brute.Threads(2), brute.Must(graphs.Grid(10, 10))
	if got := brute.Must(brute.Must(subgraph.Cycles(ctx, g)).Count(ctx)); got.String() != "27359264067916806101" {
		t.Errorf("there are not %v cycles", got)
	}
	if got := brute.Must(brute.Must(subgraph.DefineHamiltonianCycles(ctx, g)).Count(ctx)); got.String() != "467260456608" {
		t.Errorf("there are not %v Hamiltonian cycles", got)
	}
}

package zdd_test

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

// The members here are the unions of one set from each of many blocks, so the diagram is a long chain of parts.
func TestAChainOfPartsHasTheSharesAndRanksOfItsBlocks(t *testing.T) {
	const blocks, width = 150, 4
	labels, order := make([]zdd.Label, blocks*width), make([]int, blocks*width)
	for i := range labels {
		labels[i], order[i] = zdd.Int(int64(i)), i
	}
	universe := zdd.NewPlain(labels)
	testkit.Check(t, testkit.Size(3, 30), func(t *rapid.T) {
		ctx, source := t.Context(), random.New(rapid.Uint64().Draw(t, "seed"), 0)
		whole, shares := brute.Must(zdd.New(ctx, universe, order, [][]int{{}})), map[int]*big.Rat{}
		var choices [][][]int // for each block from the bottom up, its sets by rank
		for first := (blocks - 1) * width; first >= 0; first -= width {
			sets := make([][]int, 1+source.Below(6))
			for i := range sets {
				for item := first; item < first+width; item++ {
					if source.Below(2) == 0 {
						sets[i] = append(sets[i], item)
					}
				}
			}
			block := brute.Must(zdd.New(ctx, universe, order, sets))
			sets = brute.Must(block.Members(ctx, 6))
			slices.Reverse(sets)
			for _, item := range slices.Concat(sets...) {
				if shares[item] == nil {
					shares[item] = new(big.Rat)
				}
				shares[item].Add(shares[item], big.NewRat(1, int64(len(sets))))
			}
			whole, choices = brute.Must(block.Join(ctx, whole)), append(choices, sets)
		}
		got := brute.Must(whole.Marginals(ctx))
		for item := range order {
			if (got[item] == nil) != (shares[item] == nil) || got[item] != nil && got[item].Cmp(shares[item]) != 0 {
				t.Fatalf("item %d has the share %v, not %v", item, got[item], shares[item])
			}
		}
		ranks := random.New(7, 0)
		for _, member := range brute.Must(whole.Sample(ctx, 5, 7)) {
			var want []int
			rank, digit := ranks.BigBelow(brute.Must(whole.Count(ctx))), new(big.Int)
			for _, sets := range choices {
				rank.QuoRem(rank, big.NewInt(int64(len(sets))), digit)
				want = slices.Concat(sets[digit.Int64()], want)
			}
			if !slices.Equal(member, want) {
				t.Fatalf("drew %v, not %v", member, want)
			}
		}
	})
}

// The sets without two neighbours are counted by Fibonacci's numbers, and their diagram has no joint.
func TestASampleOfADeepFamilyHasTheRanksThatWereDrawn(t *testing.T) {
	const n = 1600
	ctx, labels, order := t.Context(), make([]zdd.Label, n), make([]int, n)
	for i := range labels {
		labels[i], order[i] = zdd.Int(int64(i)), i
	}
	universe := zdd.NewPlain(labels)
	// Each block is all the subsets of eight items.
	all, pairs := brute.Must(zdd.New(ctx, universe, order, [][]int{{}})), [][]int{}
	for first := n - 8; first >= 0; first -= 8 {
		block := [][]int{{}}
		for item := first; item < first+8; item++ {
			for _, set := range block {
				block = append(block, append(slices.Clip(set), item))
			}
			if item > 0 {
				pairs = append(pairs, []int{item - 1, item})
			}
		}
		all = brute.Must(all.Join(ctx, brute.Must(zdd.New(ctx, universe, order, block))))
	}
	sparse := brute.Must(all.Nonsupset(ctx, brute.Must(zdd.New(ctx, universe, order, pairs))))
	from := make([]*big.Int, n+2) // the number of such sets of the items from each on
	from[n], from[n+1] = big.NewInt(1), big.NewInt(1)
	for i := n - 1; i >= 0; i-- {
		from[i] = new(big.Int).Add(from[i+1], from[i+2])
	}
	ranks := random.New(3, 0)
	for _, member := range brute.Must(sparse.Sample(ctx, 20, 3)) {
		rank := new(big.Int)
		for _, item := range member {
			rank.Add(rank, from[item+1])
		}
		if want := ranks.BigBelow(from[0]); rank.Cmp(want) != 0 {
			t.Fatalf("drew the rank %v, not %v", rank, want)
		}
	}
}

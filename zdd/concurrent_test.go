package zdd_test

import (
	"errors"
	"math/big"
	"sync"
	"testing"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

func size(int) *big.Rat { return big.NewRat(1, 1) }

func TestThreadsShareFamiliesWhileNodesAreReclaimed(t *testing.T) {
	const n = 24
	ctx, all := t.Context(), powerSet(t, n)
	var group sync.WaitGroup
	for thread := range int64(4) {
		group.Go(func() {
			for k := range int64(n) {
				exactly := brute.Must(all.CostBetween(ctx, size, big.NewRat(k, 1), big.NewRat(k, 1)))
				back := brute.Must(all.Difference(ctx, brute.Must(all.SymmetricDifference(ctx, exactly))))
				if k%4 == thread {
					work.Reclaim()
				}
				if count := brute.Must(back.Count(ctx)); count.Cmp(new(big.Int).Binomial(n, k)) != 0 {
					t.Errorf("%v sets of size %d", count, k)
				}
			}
		})
	}
	group.Wait()
}

func TestAFailedOperationLeavesItsOperandsWhole(t *testing.T) {
	ctx, all := t.Context(), powerSet(t, 40)
	light := func(step int64) *zdd.Family {
		cost := func(item int) *big.Rat { return big.NewRat(1+int64(item*item)*step%4001, 1) }
		return brute.Must(all.CostBetween(ctx, cost, nil, big.NewRat(30000, 1)))
	}
	a, b := light(997), light(2111)
	want := brute.Must(brute.Must(a.Including(ctx, 7)).Count(ctx))
	work.Reclaim()
	limited := zdd.WithLimits(ctx, zdd.Limits{Memory: mem.Used() + 8<<20})
	if _, err := a.Intersect(limited, b); !errors.Is(err, zdd.ErrLimit) {
		t.Fatalf("got %v", err)
	}
	if got := brute.Must(brute.Must(a.Including(ctx, 7)).Count(ctx)); got.Cmp(want) != 0 || !brute.Must(b.Equal(ctx, light(2111))) {
		t.Errorf("counted %v, want %v", got, want)
	}
}

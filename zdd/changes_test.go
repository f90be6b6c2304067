package zdd_test

import (
	"math/bits"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

func TestChangesEqualTheModel(t *testing.T) {
	ctx := t.Context()
	testkit.Check(t, testkit.Size(100, 500), func(t *rapid.T) {
		a := drawPair(t)
		plain := a.Universe().(*zdd.Plain)
		var all uint
		for item := range plain.Len() {
			all |= 1 << labelOf(a.Family, item)
		}
		if rapid.Bool().Draw(t, "a short order") {
			a.Family = brute.Must(zdd.New(ctx, plain, brute.Must(a.Support(ctx)), brute.Must(a.Members(ctx, 1<<labels))))
		}
		check := func(what string, f *zdd.Family, becomes func(from, to uint) bool) {
			pair{f, where(func(to uint) bool { return to&^all == 0 && a.some(func(from uint) bool { return becomes(from, to) }) })}.check(t, what)
		}
		trades := func(lost, gained int) func(from, to uint) bool {
			return func(from, to uint) bool {
				return bits.OnesCount(from&^to) == lost && bits.OnesCount(to&^from) == gained
			}
		}
		check("remove one", brute.Must(a.RemoveOne(ctx)), trades(1, 0))
		check("add one", brute.Must(a.AddOne(ctx)), trades(0, 1))
		check("swap one", brute.Must(a.SwapOne(ctx)), trades(1, 1))
		check("complements", brute.Must(a.Complements(ctx)), func(from, to uint) bool { return from^to == all })
		for item := range plain.Len() {
			check("flip", brute.Must(a.Flip(ctx, item)), func(from, to uint) bool { return from^to == 1<<labelOf(a.Family, item) })
		}
		if _, err := a.Flip(ctx, plain.Len()); err == nil {
			t.Error("an item beyond the universe was flipped")
		}
	})
}

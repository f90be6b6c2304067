package frontier_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// knapsack accepts the sets within a weight. It keeps the weight in the last of its words.
type knapsack struct {
	weights []uint64
	most    uint64
	words   int
}

func (k knapsack) Root() frontier.State { return make(frontier.State, k.words) }

func (k knapsack) Child(s frontier.State, step int, branch frontier.Branch) bool {
	s[k.words-1] += k.weights[step] * uint64(branch)
	return s[k.words-1] <= k.most
}

func (k knapsack) holds(set []int) bool {
	var sum uint64
	for _, item := range set {
		sum += k.weights[item]
	}
	return sum <= k.most
}

// count solves the knapsack by dynamic programming.
func (k knapsack) count() *big.Int {
	ways := make([]big.Int, k.most+1)
	ways[0].SetInt64(1)
	for _, w := range k.weights {
		for sum := int(k.most); sum >= int(w); sum-- {
			ways[sum].Add(&ways[sum], &ways[sum-int(w)])
		}
	}
	total := new(big.Int)
	for i := range ways {
		total.Add(total, &ways[i])
	}
	return total
}

func (k knapsack) build(ctx context.Context, spec frontier.Spec) (*zdd.Family, error) {
	labels, order := make([]zdd.Label, len(k.weights)), make([]int, len(k.weights))
	for i := range order {
		labels[i], order[i] = zdd.Int(int64(i)), i
	}
	return frontier.Build(ctx, zdd.NewPlain(labels), order, spec)
}

func wideKnapsack(items int, scale uint64, words int) knapsack {
	k := knapsack{words: words}
	for i := range uint64(items) {
		k.weights = append(k.weights, 1+(i*i*7919+i*104729)%scale)
		k.most += k.weights[i] / 2
	}
	return k
}

func TestSpecsAndTheirCompositionsEqualBruteForce(t *testing.T) {
	testkit.Check(t, 300, func(t *rapid.T) {
		ctx, n := brute.Threads(2), rapid.IntRange(0, 9).Draw(t, "items")
		draw := func() knapsack {
			return knapsack{rapid.SliceOfN(rapid.Uint64Range(0, 9), n, n).Draw(t, "weights"), rapid.Uint64Range(0, 30).Draw(t, "most"), rapid.IntRange(1, 6).Draw(t, "words")}
		}
		a, b := draw(), draw()
		alone := brute.Must(a.build(ctx, a))
		brute.SameSets(t, "one spec", alone, brute.Subsets(n, a.holds))
		want := brute.Subsets(n, func(set []int) bool { return a.holds(set) && b.holds(set) })
		both := brute.Must(a.build(ctx, frontier.Both(a, b)))
		brute.SameSets(t, "Both", both, want)
		brute.SameSets(t, "Narrow", brute.Must(frontier.Narrow(ctx, alone, b)), want)
		if listed := brute.Must(zdd.New(ctx, both.Universe(), both.Order(), want)); brute.Must(listed.Nodes(ctx)) != brute.Must(both.Nodes(ctx)) {
			t.Fatal("the diagram is not reduced")
		}
	})
}

// These levels are wide enough to be cut into chunks and shards, and the counts need two limbs.
func TestWideLevelsAreTheSameOnAnyThreads(t *testing.T) {
	for _, words := range []int{1, 2, 5} {
		k := wideKnapsack(70, uint64(testkit.Size(300, 700)), words)
		var first [][]int
		for _, threads := range []int{1, 5, 2}[:testkit.Size(2, 3)] {
			ctx := brute.Threads(threads)
			f := brute.Must(k.build(ctx, k))
			if got := brute.Must(f.Count(ctx)); got.Cmp(k.count()) != 0 {
				t.Fatalf("%d words on %d threads: counted %v, want %v", words, threads, got, k.count())
			}
			samples := brute.Must(f.Sample(ctx, 20, 7))
			if first == nil {
				first = samples
			}
			if !slices.EqualFunc(first, samples, slices.Equal) {
				t.Errorf("%d threads give other samples", threads)
			}
		}
	}
}

func TestABuildPastTheLimitSaysHowFarItGotAndFreesAll(t *testing.T) {
	work.Reclaim()
	before := mem.Mapped()
	k := wideKnapsack(60, 1<<40, 1)
	_, err := k.build(zdd.WithLimits(t.Context(), zdd.Limits{Memory: mem.Used() + 64<<20}), k)
	if !errors.Is(err, zdd.ErrLimit) || !strings.Contains(err.Error(), " of 60, which was ") {
		t.Errorf("got %v", err)
	}
	if after := mem.Mapped(); after > before {
		t.Errorf("%d bytes are still held", after-before)
	}
}

func TestABuildStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	last := 0
	ctx = zdd.WithLimits(ctx, zdd.Limits{Progress: func(p zdd.Progress) {
		if last = p.Done; p.Done == 15 {
			cancel()
		}
	}})
	k := wideKnapsack(60, 1<<40, 1)
	if _, err := k.build(ctx, k); !errors.Is(err, context.Canceled) || last != 15 {
		t.Errorf("got %v at level %d", err, last)
	}
}

func TestDroppedFamiliesAreReclaimed(t *testing.T) {
	testkit.Slow(t)
	ctx, k := t.Context(), wideKnapsack(60, 1500, 1)
	kept := brute.Must(k.build(ctx, k))
	work.Reclaim()
	start, peak := mem.Mapped(), int64(0)
	for i := range uint64(30) {
		tighter := k
		tighter.most -= 10 * (i + 1)
		rest := brute.Must(kept.Difference(ctx, brute.Must(k.build(ctx, tighter))))
		if want := new(big.Int).Sub(k.count(), tighter.count()); brute.Must(rest.Count(ctx)).Cmp(want) != 0 {
			t.Fatalf("round %d has the wrong count", i)
		}
		peak = max(peak, mem.Mapped())
	}
	if peak-start > 100<<20 {
		t.Errorf("memory grew by %s", work.FormatBytes(peak-start))
	}
}

func TestFieldsEqualAnArray(t *testing.T) {
	testkit.Check(t, 500, func(t *rapid.T) {
		most := rapid.SampledFrom([]int{1, 3, 4, 15, 16, 255, 256, 70000}).Draw(t, "most")
		value := rapid.OneOf(rapid.IntRange(0, min(most, 3)), rapid.Just(most))
		want := rapid.SliceOfN(value, 1, 80).Draw(t, "values")
		f := frontier.NewFields(most)
		s := make(frontier.State, f.Words(len(want)))
		for i, x := range want {
			f.Set(s, i, x)
		}
		old, with := max(1, value.Draw(t, "old")), value.Draw(t, "with")
		if f.Find(s, old) != slices.Index(want, old) {
			t.Fatalf("found %d at %d", old, f.Find(s, old))
		}
		f.Replace(s, old, with)
		for i, x := range want {
			if x == old {
				x = with
			}
			if f.Get(s, i) != x {
				t.Fatalf("field %d is %d, want %d", i, f.Get(s, i), x)
			}
		}
	})
}

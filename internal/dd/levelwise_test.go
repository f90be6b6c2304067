package dd

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/work"
)

// oneUniverse mixes only with itself.
type oneUniverse struct{}

func (oneUniverse) String() string  { return "items" }
func (oneUniverse) Name(int) string { return "item" }
func (u oneUniverse) Merge(Universe) (merged Universe, mine, theirs func(int) int) {
	return u, nil, nil
}

// randomFamily has up to so many sets of some of the items from one number up to another.
func randomFamily(j *work.Job, source *rand.Rand, sets, from, to int) *Root {
	var items []int
	for item := from; item < to; item++ {
		if source.IntN(8) > 0 {
			items = append(items, item)
		}
	}
	members := make([][]uint32, sets)
	for i := range members {
		for level := range items {
			if source.IntN(2) > 0 {
				members[i] = append(members[i], uint32(level+1))
			}
		}
	}
	return Make(j, &Order{items: items}, oneUniverse{}, func(o *Op) Ref { return o.Sets(members) })
}

func filterOne(j *work.Job, a *Root, level uint32, demand role) *Root {
	demands := freeLevels(a.order)
	demands[level] = demand
	return filterByLevels(j, a, demands)
}

// compareMethods holds each operation by levels to its recursion, and to the form that a layered store promises.
func compareMethods(t interface{ Fatalf(string, ...any) }, threads int, seed uint64, sets, items int) {
	ctx, source := work.With(context.Background(), work.Limits{Threads: threads}), rand.New(rand.NewPCG(seed, 0))
	must := func(r *Root, err error) *Root { work.Must(err); return r }
	err := work.Do(ctx, func(j *work.Job) {
		same := func(what string, got, want *Root) {
			v := openView(j, got)
			defer v.close()
			distinct := Size(j, must(Unary(ctx, got, func(_ *Op, f Ref) Ref { return f })))
			if !IsEmpty(must(Binary(ctx, want, got, (*Op).SymmetricDifference))) || distinct != Size(j, want) || v.layered && len(v.nodes)-2 != distinct {
				t.Fatalf("%s differs, with %d nodes for %d", what, len(v.nodes)-2, Size(j, want))
			}
			if v.layered && !slices.IsSortedFunc(v.nodes, func(a, b Node) int { return int(a.Level) - int(b.Level) }) {
				t.Fatalf("%s is not sorted", what)
			}
		}
		a, b := randomFamily(j, source, source.IntN(sets)+sets/2, 0, items), randomFamily(j, source, source.IntN(sets), 0, items)
		for _, op := range []SetOp{Union, Intersection, Difference, SymmetricDifference} {
			want := must(Binary(ctx, a, b, op.recursion))
			same("a set operation", must(together(ctx, a, b, op.byLevels)), want)
			same("the chosen method", must(op.Of(ctx, a, b)), want)
		}
		tests := randomFamily(j, source, source.IntN(min(sets, 200)), 0, items)
		if tests.order.Len() > a.order.Len()/2 {
			compareMatcher(j, must(Union.Of(ctx, a, Terminal(j, Empty, tests.order, a.universe))), tests, same)
		}
		for level := uint32(1); int(level) <= a.order.Len(); level += uint32(1 + items/8) {
			same("holding", filterOne(j, a, level, always), must(Unary(ctx, a, func(o *Op, f Ref) Ref { return o.Holding(f, level) })))
			want := must(Unary(ctx, a, func(o *Op, f Ref) Ref { return o.Without(f, level) }))
			same("without", filterOne(j, a, level, never), want)
			same("the chosen filter", must(Filter(ctx, a, level, false)), want)
		}
		// A run of filters from the top down leaves dead nodes, which nothing may count.
		run, want := a, a
		for level := uint32(a.order.Len()); level >= 1 && int(level)+4 > a.order.Len(); level-- {
			run = filterOne(j, run, level, never)
			want = must(Unary(ctx, want, func(o *Op, f Ref) Ref { return o.Without(f, level) }))
			if level%2 == 0 {
				run.store.Collect()
			}
			if Size(j, run) != Size(j, want) || !IsEmpty(must(together(ctx, want, run, SymmetricDifference.byLevels))) {
				t.Fatalf("a run of filters differs at level %d", level)
			}
		}
		if a.order.Len() > 0 {
			compareDelayed(t, j, source, a, same)
		}
		c := randomFamily(j, source, source.IntN(4), items, items+3)
		if joined := must(together(ctx, a, c, func(j *work.Job, p pair) *Root {
			if Size(j, a) == 0 || IsEmpty(c) {
				return nil
			}
			return stacked(j, p.x, p.y, p.order, p.universe)
		})); joined != nil {
			same("a join", joined, must(Binary(ctx, a, c, (*Op).Join)))
		} else if Size(j, a) > 0 && !IsEmpty(c) {
			t.Fatalf("the families were not stacked")
		}
	})
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func compareMatcher(j *work.Job, a, b *Root, same func(string, *Root, *Root)) {
	must := func(r *Root, err error) *Root { work.Must(err); return r }
	for wanted, recursion := range map[bool]func(*Op, Ref, Ref) Ref{true: (*Op).Restrict, false: (*Op).Nonsupset} {
		want := must(Binary(j.Context(), a, b, recursion))
		same("a match", must(together(j.Context(), a, b, func(j *work.Job, p pair) *Root {
			if !p.agree {
				return want
			}
			return match(j, p, wanted, func(int) *Root { return nil })
		})), want)
		same("the chosen match", must(byContents(j.Context(), a, b, wanted, recursion)), want)
	}
}

// Each of the 2^40 choices of the first items is a state of a matcher, though only the last item matters.
func TestTheRecursionOvertakesAMatcher(t *testing.T) {
	const n = 40
	ctx, order := work.With(context.Background(), work.Limits{Threads: 2}), &Order{items: make([]int, 2*n+1)}
	for i := range order.items {
		order.items[i] = i
	}
	err := work.Do(ctx, func(j *work.Job) {
		tests := [][]uint32{{1}}
		for i := range uint32(n) {
			tests = append(tests, []uint32{1, 2 + i, 2 + n + i})
		}
		// The sets of a few sizes, whose diagram is dense, as a matcher needs.
		all := Make(j, order, oneUniverse{}, func(o *Op) Ref {
			var byRest [61]Ref
			byRest[0] = Unit
			for level := range uint32(order.Len()) {
				below := byRest
				for rest := range byRest {
					byRest[rest] = o.Node(level+1, below[rest], below[(rest+60)%61])
				}
			}
			return o.Union(byRest[30], o.Union(byRest[40], byRest[50]))
		})
		got, err := Restrict(ctx, filterOne(j, all, uint32(order.Len()), never), Make(j, order, oneUniverse{}, func(o *Op) Ref { return o.Sets(tests) }))
		work.Must(err)
		if want := filterOne(j, filterOne(j, all, uint32(order.Len()), never), 1, always); Size(j, got) != Size(j, want) {
			t.Errorf("got %d nodes, want %d", Size(j, got), Size(j, want))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

// compareDelayed holds a tree of delayed filters to the same filters one by one.
func compareDelayed(t interface{ Fatalf(string, ...any) }, j *work.Job, source *rand.Rand, a *Root, same func(string, *Root, *Root)) {
	must := func(r *Root, err error) *Root { work.Must(err); return r }
	got, want := []*Root{a}, []*Root{a}
	for i := range 6 {
		from, level, holding := max(0, i-source.IntN(4)/3), uint32(1+source.IntN(a.order.Len())), source.IntN(3) == 0
		recursion, demand := (*Op).Without, never
		if holding {
			recursion, demand = (*Op).Holding, always
		}
		want = append(want, must(Unary(j.Context(), want[from], func(o *Op, f Ref) Ref { return recursion(o, f, level) })))
		if from == 0 {
			got = append(got, delayed(j, a, freeLevels(a.order), level, demand))
		} else {
			got = append(got, must(Filter(j.Context(), got[from], level, holding)))
		}
		if IsEmpty(got[i+1]) != IsEmpty(want[i+1]) {
			t.Fatalf("a delayed filter is wrong about being empty")
		}
		for range 16 {
			var set []uint32
			for level := range a.order.Len() {
				if source.IntN(2) > 0 {
					set = append(set, uint32(level+1))
				}
			}
			if Contains(got[i+1], set) != Contains(want[i+1], set) {
				t.Fatalf("a delayed filter is wrong about %v", set)
			}
		}
	}
	for i := range got {
		same("a delayed filter", got[i], want[i])
	}
}

func TestLevelsEqualTheRecursion(t *testing.T) {
	testkit.Check(t, testkit.Size(150, 1000), func(t *rapid.T) {
		compareMethods(t, 1, rapid.Uint64().Draw(t, "seed"), rapid.IntRange(1, 60).Draw(t, "sets"), rapid.IntRange(0, 7).Draw(t, "items"))
	})
}

func TestLevelsOnSeveralThreads(t *testing.T) { compareMethods(t, 3, 1, 30000, 19) }

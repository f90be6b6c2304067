package eval_test

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

// ancestor mostly picks the latest of n versions, and now and then starts a branch.
func ancestor(t *rapid.T, n int) int {
	if rapid.IntRange(0, 3).Draw(t, "branch") > 0 {
		return n - 1
	}
	return rapid.IntRange(0, n-1).Draw(t, "ancestor")
}

func TestMergedMapsLeaveTheirAncestorsAlone(t *testing.T) {
	type version struct {
		m            *eval.Map
		keys, values []eval.Value
	}
	testkit.Check(t, testkit.Size(8, 60), func(t *rapid.T) {
		versions := []version{{m: new(eval.Map)}}
		for step := range 40 {
			old := versions[ancestor(t, len(versions))]
			next, other := version{keys: slices.Clone(old.keys), values: slices.Clone(old.values)}, new(eval.Map)
			first := rapid.IntRange(0, 1500).Draw(t, "first")
			for i := range rapid.SampledFrom([]int{1, 1, 1, 1, 1, 1, 0, 2, 2, 5, 5, 31, 31, 1020}).Draw(t, "size") {
				key, value := eval.Value(eval.Int(first+i)), eval.Value(eval.Int(step*10000+i))
				work.Must(other.Put(key, value))
				if at := slices.Index(next.keys, key); at >= 0 {
					next.values[at] = value
				} else {
					next.keys, next.values = append(next.keys, key), append(next.values, value)
				}
			}
			next.m, _ = brute.Must(eval.Operate(t.Context(), syntax.Pipe, old.m, other)).(*eval.Map)
			versions = append(versions, next)
		}
		for n, v := range versions {
			if !slices.Equal(v.m.Keys(), v.keys) || !slices.Equal(v.m.Values(), v.values) {
				t.Fatalf("version %d has %v and %v", n, v.m.Keys(), v.m.Values())
			}
			for _, key := range []eval.Value{eval.Int(0), eval.Int(1), eval.Int(n * 37), eval.Int(1500)} {
				at := slices.Index(v.keys, key)
				if got, ok := v.m.Get(key); ok != (at >= 0) || ok && got != v.values[at] {
					t.Fatalf("version %d has %v for %v", n, got, key)
				}
			}
		}
	})
}

func TestLongTextsAgreeWithPlainOnes(t *testing.T) {
	// The broken pieces make a whole character when they meet.
	pieces := rapid.SampledFrom([]string{"a", "区", "é😀", "\xe5\x8c", "\xba", "", strings.Repeat("x区", 150), strings.Repeat("y", 511)})
	testkit.Check(t, testkit.Size(20, 200), func(t *rapid.T) {
		s, texts, code := newSession(), []string{pieces.Draw(t, "start")}, new(strings.Builder)
		s.Set("t0", eval.Text(texts[0]))
		split := func(text string) []string { return strings.Split(text, "") }
		for n := 1; n < 40; n++ {
			from := ancestor(t, n)
			if size := len(split(texts[from])); rapid.IntRange(0, 5).Draw(t, "slice") == 0 {
				low, high := rapid.IntRange(0, min(size, 2)).Draw(t, "low"), rapid.IntRange(0, 70).Draw(t, "cut")
				high = max(size-high, low)
				fmt.Fprintf(code, "t%d = t%d[%d:%d]\n", n, from, low, high)
				texts = append(texts, strings.Join(split(texts[from])[low:high], ""))
			} else {
				piece := pieces.Draw(t, "piece")
				s.Set(fmt.Sprint("p", n), eval.Text(piece))
				fmt.Fprintf(code, "t%d = t%d + p%[1]d\n", n, from)
				texts = append(texts, texts[from]+piece)
			}
			probed := ancestor(t, n+1)
			if all := split(texts[probed]); len(all) > 0 {
				i := rapid.IntRange(-len(all), len(all)-1).Draw(t, "index")
				s.Set(fmt.Sprint("c", n), eval.Text(all[(i+len(all))%len(all)]))
				fmt.Fprintf(code, "assert t%d[%d] == c%d and t%[1]d[%[2]d:][:1] == c%[3]d and len(t%[1]d) == %[4]d\n", probed, i, n, len(all))
			}
		}
		if err := run(t.Context(), s, code.String()); err != nil {
			t.Fatal(err)
		}
		for n, want := range texts {
			if got := s.Get(fmt.Sprint("t", n)); got != eval.Text(want) {
				t.Fatalf("t%d is %q, not %q", n, got, want)
			}
		}
	})
}

func TestLoopsSeeValuesThatNeverChange(t *testing.T) {
	for _, code := range []string{
		`m = {i: i for i in range(100)}; first = m
		for k in m { m = m | {k: -1, k + 100: k}; assert first[k] == k and k + 100 not in first }
		assert keys(m) == range(200) and values(first) == range(100) and len(keys(m) + [0]) == 201 and keys(m | {"a": 1})[200] == "a"`,
		`g = grid(9, 9); m = {}
		for e in edges(g) { m = m | {e: 1} }
		for v in vertices(g) { m = m | {v: 1} }
		for a, b in edges(g) { m = m | {[b, a]: m[[b, a]] + 1} }
		for v in range(81) { m = m | {v: m[v] + 1} }
		assert keys(m) == edges(g) + vertices(g) and sum(values(m)) == 2 * (144 + 81)`,
		`g = grid(9, 9)
		for a in range(83) { for b in [a + 1, a + 2, a - 9] {
			assert ([a, b] in edges(g)) == ([a, b] in column(g, "length")) and (a in vertices(g)) == (a < 81)
			assert (str(a) in vertices(g) + ["81"]) == (a < 82) and (a in vertices(g) + ["81"]) == (a < 81)
		} }`,
		`seen = []; mixed = range(50) + [0.5, {}, "7", 70]
		for i in range(400) { assert (i % 150 in seen) == (i >= 150) and (i in mixed) == (i < 50 or i == 70) and 0.5 in mixed; seen = seen + [i % 150] }`,
		`g = grid(2, 2)
		for i in range(9) { g = g.set("a", {0: i}); for name in ["a", "x"] { assert (column(g, name)[0] == column(g, "a")[0]) or name == "x" }; assert total(g, "a") == i }`,
	} {
		if err := run(t.Context(), newSession(), code); err != nil {
			t.Errorf("%s\n%v", code, err)
		}
	}
}

func TestSessionsExtendTheSameValuesAtOnce(t *testing.T) {
	first := newSession()
	work.Must(run(t.Context(), first, `m = {}; s = ""; for i in range(300) { m = m | {i: i}; s = s + "ab" }`))
	var all sync.WaitGroup
	for who := range 4 {
		s := newSession()
		s.Set("m", first.Get("m"))
		s.Set("s", first.Get("s"))
		all.Go(func() {
			if err := run(t.Context(), s, fmt.Sprintf(`who = %d; start = m
				for i in range(300) { m = m | {i: who, [who, i]: i}; s = s + str(who); assert i in values(start) and values(start)[i] == i }
				assert keys(m)[300:] == [[who, i] for i in range(300)] and [c for c in s[600:]] == [str(who) for i in start]`, who)); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
}

func TestLoopsAllocateInProportion(t *testing.T) {
	for _, code := range []string{
		`m = {}; for i in range(n) { m = m | {i: i}; m = m | {floor(i / 2): len(keys(m))} }`,
		`s = ""; for i in range(4 * n) { s = s + "some text" }`,
		`g = grid(n, 1); fn at(name, v) { return column(g, name)[v] }; for v in range(n) { x = at("x", v) + at("y", v) + len(edges(g)) }`,
	} {
		allocated := func(n int) uint64 {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			work.Must(run(t.Context(), newSession(), fmt.Sprint("n = ", n, "\n", code)))
			runtime.ReadMemStats(&after)
			return after.TotalAlloc - before.TotalAlloc
		}
		if small, large := allocated(400), allocated(4000); large > 40*small {
			t.Errorf("%s\nallocates %d bytes, and %d at ten times the size", code, small, large)
		}
	}
}

func TestARememberedCallStillGivesItsNotes(t *testing.T) {
	notes := 0
	ctx := work.With(t.Context(), work.Limits{Note: func(string) { notes++ }})
	err := run(ctx, newSession(), `g = grid(1, 3).set("a", {0: 1, 1: 1}); x = total(g, "a"); x = total(g, "a")`)
	if err != nil || notes != 2 {
		t.Errorf("%d notes, and %v", notes, err)
	}
}

func TestAGrowingTextMeetsTheMemoryLimit(t *testing.T) {
	s := newSession()
	s.Set("piece", eval.Text(strings.Repeat("x", 1<<16)))
	ctx := work.With(t.Context(), work.Limits{Memory: 1 << 20})
	if err := run(ctx, s, `s = ""; for i in range(99) { s = s + piece }`); !errors.Is(err, work.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

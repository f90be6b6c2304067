// Package brute draws small random inputs, and compares diagrams with plain lists of sets.
package brute

import (
	"context"
	"math/big"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// Must returns x, and panics on an error.
func Must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// Threads returns a context for work on so many threads.
func Threads(n int) context.Context { return work.With(context.Background(), work.Limits{Threads: n}) }

// Graph draws a graph without columns. It may be disconnected and have lone vertices.
func Graph(t *rapid.T, mostVertices, mostEdges int) *graphs.Graph {
	n := 1 + mostly(t, mostVertices-1)
	ids := make([]string, n)
	var pairs []graphs.Edge
	for v := range n {
		ids[v] = strconv.Itoa(v)
		for u := range v {
			pairs = append(pairs, graphs.Edge{U: u, V: v})
		}
	}
	return Must(graphs.New(ids, Shuffled(t, pairs)[:mostly(t, min(mostEdges, len(pairs)))]))
}

// mostly draws a number up to most, and usually a large one.
func mostly(t *rapid.T, most int) int {
	return most - min(rapid.IntRange(0, most).Draw(t, "fewer"), rapid.IntRange(0, most).Draw(t, "fewer"))
}

// Shuffled draws a uniform permutation of xs.
func Shuffled[T any](t *rapid.T, xs []T) []T {
	xs = slices.Clone(xs)
	source := random.New(rapid.Uint64().Draw(t, "shuffle"), 0)
	for i := range xs {
		k := source.Below(i + 1)
		xs[i], xs[k] = xs[k], xs[i]
	}
	return xs
}

// Column draws a column of n cells from the given ones.
func Column(t *rapid.T, name string, n int, cells ...string) *graphs.Column {
	return graphs.NewColumn(name, rapid.SliceOfN(rapid.SampledFrom(cells), n, n).Draw(t, name))
}

// Subsets returns the sets of numbers below n that pass a test.
func Subsets(n int, keep func(set []int) bool) (sets [][]int) {
	for bits := range 1 << n {
		set := []int{}
		for i := range n {
			if bits>>i&1 != 0 {
				set = append(set, i)
			}
		}
		if keep(set) {
			sets = append(sets, set)
		}
	}
	return sets
}

// A Family is a diagram that can list and count its members.
type Family interface {
	Members(ctx context.Context, limit int) ([][]int, error)
	Count(ctx context.Context) (*big.Int, error)
}

// SameSets fails the test unless a family has exactly the wanted members, each a sorted list.
func SameSets(t interface {
	Helper()
	Fatalf(string, ...any)
}, what string, f Family, want [][]int) {
	t.Helper()
	want = slices.CompactFunc(slices.SortedFunc(slices.Values(want), slices.Compare), slices.Equal)
	got := Must(f.Members(context.Background(), len(want)+1))
	slices.SortFunc(got, slices.Compare)
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
	}
	if count := Must(f.Count(context.Background())); count.Int64() != int64(len(want)) {
		t.Fatalf("%s: counted %v members of %d", what, count, len(want))
	}
}

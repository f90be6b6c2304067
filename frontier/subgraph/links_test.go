package subgraph_test

import (
	"math/big"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/subgraph"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/forest"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// A web is some links among n vertices. They may be parallel.
type web struct {
	n        int
	links    []graphs.Edge
	directed bool
}

func drawWeb(t *rapid.T, directed bool) (w web, ids []string) {
	w = web{n: 7 - rapid.IntRange(0, 5).Draw(t, "fewer vertices"), directed: directed}
	var pairs []graphs.Edge
	for v := range w.n {
		ids = append(ids, strconv.Itoa(v))
		for u := range v {
			pairs = append(pairs, graphs.Edge{U: u, V: v}, graphs.Edge{U: v, V: u})
		}
	}
	pairs = brute.Shuffled(t, append(pairs, pairs[:2]...))
	w.links = pairs[:min(len(pairs), 10-rapid.IntRange(0, 10).Draw(t, "fewer links"))]
	return w, ids
}

// tally returns each vertex's links out and in, and the number of components.
func (w web) tally(set []int) (out, in []int, components int) {
	out, in, components = make([]int, w.n), make([]int, w.n), w.n
	trees := forest.Of(make([]int32, w.n))
	for _, link := range set {
		e := w.links[link]
		out[e.U]++
		in[e.V]++
		if trees.Root(int32(e.U)) != trees.Root(int32(e.V)) {
			trees.Join(int32(e.U), int32(e.V))
			components--
		}
	}
	return out, in, components
}

func (w web) isStrand(set []int, cycle bool, p subgraph.Path) bool {
	out, in, components := w.tally(set)
	var ends []int
	touched := 0
	for v := range w.n {
		degree := out[v] + in[v]
		if degree > 2 || w.directed && max(out[v], in[v]) > 1 || degree == 0 && (p.Hamiltonian || slices.Contains(p.Through, v)) {
			return false
		}
		if touched += min(degree, 1); degree == 1 {
			ends = append(ends, v)
		}
	}
	if touched == 0 || components != w.n-touched+1 || p.MaxEdges > 0 && len(set) > p.MaxEdges || cycle != (len(ends) == 0) {
		return false
	}
	runs := func(from, to int) bool {
		return (p.From == subgraph.Free || p.From == from) && (p.To == subgraph.Free || p.To == to) && (!w.directed || out[from] == 1)
	}
	return cycle || runs(ends[0], ends[1]) || runs(ends[1], ends[0])
}

func (w web) reaches(set []int, source int, targets []int) bool {
	reached := map[int]bool{source: true}
	for range w.n {
		for _, link := range set {
			reached[w.links[link].V] = reached[w.links[link].V] || reached[w.links[link].U]
		}
	}
	return !slices.ContainsFunc(targets, func(v int) bool { return !reached[v] })
}

func TestShapesOfArcsAndParallelEdgesEqualBruteForce(t *testing.T) {
	testkit.Check(t, testkit.Size(400, 2500), func(t *rapid.T) {
		ctx := brute.Threads(1)
		w, ids := drawWeb(t, rapid.Bool().Draw(t, "directed"))
		check := func(shape subgraph.Shape, keep func(set []int) bool) {
			var d *frontier.Definition
			if w.directed {
				d = brute.Must(subgraph.DefineDirected(ctx, brute.Must(graphs.NewDigraph(ids, w.links)), shape))
			} else {
				d = brute.Must(subgraph.Define(ctx, brute.Must(graphs.NewMultigraph(ids, w.links)), shape))
			}
			brute.SameSets(t, d.Kind(), brute.Must(d.Build(ctx)), brute.Subsets(len(w.links), keep))
		}
		vertices := brute.Shuffled(t, []int{0, 1, 2, 3, 4, 5, 6}[:w.n])
		p := subgraph.Path{
			From: rapid.SampledFrom([]int{vertices[0], subgraph.Free}).Draw(t, "from"), To: rapid.SampledFrom([]int{vertices[1], subgraph.Free}).Draw(t, "to"),
			Hamiltonian: rapid.IntRange(0, 7).Draw(t, "hamiltonian") == 7, MaxEdges: rapid.IntRange(0, 6).Draw(t, "max edges"),
			Through: rapid.SliceOfN(rapid.IntRange(0, w.n-1), 0, 2).Draw(t, "through"),
		}
		check(p, func(set []int) bool { return w.isStrand(set, false, p) })
		check(subgraph.Cycle{Hamiltonian: p.Hamiltonian, Through: p.Through, MaxEdges: p.MaxEdges}, func(set []int) bool { return w.isStrand(set, true, p) })

		roots := vertices[:rapid.IntRange(1, 2).Draw(t, "roots")]
		isForest := func(set []int, trees int) bool {
			_, in, components := w.tally(set)
			return components == trees && len(set)+trees == w.n && (!w.directed || slices.Max(in) <= 1)
		}
		check(subgraph.Forest{Trees: len(roots)}, func(set []int) bool { return isForest(set, len(roots)) })
		if w.directed {
			check(subgraph.Forest{Roots: roots}, func(set []int) bool {
				_, in, _ := w.tally(set)
				return isForest(set, len(roots)) && in[roots[0]]+in[roots[len(roots)-1]] == 0
			})
			grows := func(set, roots []int) bool {
				out, in, components := w.tally(set)
				return len(set)+components == w.n && !slices.ContainsFunc(vertices, func(v int) bool {
					return in[v] > 1 || slices.Contains(roots, v) && in[v] > 0 || !slices.Contains(roots, v) && out[v] > 0 && in[v] == 0
				})
			}
			check(subgraph.Forest{Roots: roots, Partial: true}, func(set []int) bool { return grows(set, roots) })
			check(subgraph.Trees{Terminals: roots[:1]}, func(set []int) bool { return len(set) > 0 && grows(set, roots[:1]) })
		}

		var lists [3][][]int
		for i := range lists {
			lists[i] = rapid.SliceOfN(rapid.SampledFrom([][]int{nil, nil, {0, 1}, {0, 2}, {1, 2, 3}}), w.n, w.n).Draw(t, "degrees")
		}
		degrees := subgraph.Degrees{Allowed: func(v int) []int { return lists[0][v] }}
		if w.directed {
			degrees.In, degrees.Out = func(v int) []int { return lists[1][v] }, func(v int) []int { return lists[2][v] }
		}
		check(degrees, func(set []int) bool {
			out, in, _ := w.tally(set)
			fits := func(i, v, degree int) bool { return lists[i][v] == nil || slices.Contains(lists[i][v], degree) }
			return !slices.ContainsFunc(vertices, func(v int) bool {
				return !fits(0, v, in[v]+out[v]) || w.directed && (!fits(1, v, in[v]) || !fits(2, v, out[v]))
			})
		})
	})
}

func TestReachabilityEqualsBruteForce(t *testing.T) {
	testkit.Check(t, testkit.Size(300, 1500), func(t *rapid.T) {
		w, ids := drawWeb(t, true)
		for v := 1; v < w.n && len(w.links) > v && rapid.IntRange(0, 9).Draw(t, "spine") < 9; v++ {
			w.links[v] = graphs.Edge{U: rapid.IntRange(0, v-1).Draw(t, "parent"), V: v}
		}
		targets := rapid.SliceOfN(rapid.IntRange(0, w.n-1), 0, 6).Draw(t, "targets")
		works := func(arc int) *big.Rat { return big.NewRat(int64(arc+1), 13) }
		var sum, all int64 = 0, 1
		for _, set := range brute.Subsets(len(w.links), func(set []int) bool { return w.reaches(set, 0, targets) }) {
			chance := int64(1)
			for arc := range int64(len(w.links)) {
				if slices.Contains(set, int(arc)) {
					chance *= arc + 1
				} else {
					chance *= 12 - arc
				}
			}
			sum += chance
		}
		for range w.links {
			all *= 13
		}
		got := brute.Must(subgraph.Reachability(brute.Threads(1), brute.Must(graphs.NewDigraph(ids, w.links)), works, 0, targets))
		if want := big.NewRat(sum, all); got.Cmp(want) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// A grid this wide has too many states in the shared order. A path with one step to spare goes back once.
func TestShortPathsOfAWideGrid(t *testing.T) {
	ctx, g := brute.Threads(2), brute.Must(graphs.Grid(16, 16))
	walks := map[[3]int]*big.Int{{0, -1, 0}: big.NewInt(1)} // by vertex, the one before it, and steps back
	want := new(big.Int)
	for range 32 {
		next := map[[3]int]*big.Int{}
		for walk, n := range walks {
			for _, arc := range g.Arcs(walk[0]) {
				to := [3]int{int(arc.To), walk[0], walk[2]}
				if to[0] < walk[0] {
					to[2]++
				}
				switch {
				case to[0] == walk[1] || to[2] > 1:
				case to[0] == 255:
					want.Add(want, n)
				case next[to] == nil:
					next[to] = new(big.Int).Set(n)
				default:
					next[to].Add(next[to], n)
				}
			}
		}
		walks = next
	}
	short := brute.Must(brute.Must(subgraph.Define(ctx, g, subgraph.Path{From: 0, To: 255, MaxEdges: 32})).Build(ctx))
	if got := brute.Must(short.Count(ctx)); got.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// With arcs both ways, the chance to reach vertices is that of joining them, and each path has one direction.
func TestArcsBothWaysActAsEdges(t *testing.T) {
	ctx, g := brute.Threads(2), brute.Must(graphs.Grid(4, 5))
	var ids []string
	var arcs []graphs.Edge
	var all []int
	for v := range g.NumVertices() {
		ids, all = append(ids, g.ID(v)), append(all, v)
		for _, arc := range g.Arcs(v) {
			arcs = append(arcs, graphs.Edge{U: v, V: int(arc.To)})
		}
	}
	d, works := brute.Must(graphs.NewDigraph(ids, arcs)), func(int) *big.Rat { return big.NewRat(2, 3) }
	for _, targets := range [][]int{{19}, {4, 15, 19}, all} {
		got, want := brute.Must(subgraph.Reachability(ctx, d, works, 7, targets)), brute.Must(subgraph.Reliability(ctx, g, works, append(targets, 7)))
		if got.Cmp(want) != 0 {
			t.Errorf("from 7 to %v: got %v, want %v", targets, got, want)
		}
	}
	lengths := brute.Must(brute.Must(subgraph.Paths(ctx, g, 6, 13)).Histogram(ctx, func(int) *big.Rat { return big.NewRat(1, 1) }))
	want := new(big.Int)
	for _, bin := range lengths {
		want.Add(want, bin.Count)
		shape := subgraph.Path{From: 6, To: 13, MaxEdges: int(bin.Cost.Num().Int64())}
		for _, definition := range []*frontier.Definition{brute.Must(subgraph.Define(ctx, g, shape)), brute.Must(subgraph.DefineDirected(ctx, d, shape))} {
			if got := brute.Must(brute.Must(definition.Build(ctx)).Count(ctx)); got.Cmp(want) != 0 {
				t.Errorf("paths of up to %v over %v: got %v, want %v", bin.Cost, definition.Universe(), got, want)
			}
		}
	}
}

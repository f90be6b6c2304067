package subgraph_test

import (
	"maps"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/subgraph"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

// A figure is a set of edges of a graph or a multigraph. Sets of vertices are bits.
type figure struct {
	edges, degree []int
	adjacent      []uint
	touched       uint
}

func figuresOf(g graphs.Undirected) (figures []figure) {
	for _, edges := range brute.Subsets(g.NumEdges(), func([]int) bool { return true }) {
		f := figure{edges: edges, degree: make([]int, g.NumVertices()), adjacent: make([]uint, g.NumVertices())}
		for _, e := range edges {
			for _, end := range [][2]int{{g.Edge(e).U, g.Edge(e).V}, {g.Edge(e).V, g.Edge(e).U}} {
				f.degree[end[0]]++
				f.adjacent[end[0]] |= 1 << end[1]
				f.touched |= 1 << end[0]
			}
		}
		figures = append(figures, f)
	}
	return figures
}

func bitsOf(vertices []int) (set uint) {
	for _, v := range vertices {
		set |= 1 << v
	}
	return set
}

func (f figure) around(set uint) (neighbours uint) {
	for ; set != 0; set &= set - 1 {
		neighbours |= f.adjacent[bits.TrailingZeros(set)]
	}
	return neighbours
}

func (f figure) reach(set uint) uint {
	for f.around(set)&^set != 0 {
		set |= f.around(set)
	}
	return set
}

// piecesApartFrom counts the components that have an edge and none of some vertices.
func (f figure) piecesApartFrom(set uint) (n int) {
	for rest := f.touched &^ f.reach(set); rest != 0; rest &^= f.reach(rest & -rest) {
		n++
	}
	return n
}

func (f figure) is(kind subgraph.Kind) bool {
	switch kind {
	case subgraph.Bipartite: // No walk of odd length returns.
		for v := range f.degree {
			for odd, turns := f.adjacent[v], 0; turns < len(f.degree); odd, turns = f.around(f.around(odd)), turns+1 {
				if odd>>v&1 != 0 {
					return false
				}
			}
		}
	case subgraph.Regular:
		return f.touched != 0 && !slices.ContainsFunc(f.degree, func(d int) bool { return d != 0 && d != slices.Max(f.degree) })
	case subgraph.Chordal: // Vertices whose neighbours are a clique can be removed until none is left.
		left := f.touched
		for range f.degree {
			for v := range f.degree {
				near, clique := f.adjacent[v]&left, true
				for u := range f.degree {
					clique = clique && (near>>u&1 == 0 || near&^f.adjacent[u] == 1<<u)
				}
				if clique {
					left &^= 1 << v
				}
			}
		}
		return left == 0
	case subgraph.AnyKind:
	}
	return true
}

func (f figure) meets(s subgraph.Subgraphs) bool {
	found := map[int]int{}
	for v, degree := range f.degree {
		_, listed := s.DegreeCounts[degree]
		if s.Degrees(v) != nil && !slices.Contains(s.Degrees(v), degree) || s.DegreeCounts != nil && degree > 0 && !listed {
			return false
		}
		found[degree]++
	}
	for degree, n := range s.DegreeCounts {
		if n != subgraph.AnyNumber && n != found[degree] {
			return false
		}
	}
	return f.is(s.Kind) && (!s.Connected || f.piecesApartFrom(0) == 1)
}

// drawUndirected draws a graph, which now and then has parallel edges.
func drawUndirected(t *rapid.T, vertices, edges int) graphs.Undirected {
	doubles := rapid.SampledFrom([]int{0, 0, 2}).Draw(t, "doubles")
	g := brute.Graph(t, vertices, edges-doubles)
	if doubles == 0 || g.NumEdges() == 0 {
		return g
	}
	var ids []string
	var links []graphs.Edge
	for v := range g.NumVertices() {
		ids = append(ids, g.ID(v))
	}
	for e := range g.NumEdges() {
		links = append(links, g.Edge(e))
	}
	links = append(links, rapid.SliceOfN(rapid.SampledFrom(links), doubles, doubles).Draw(t, "parallel")...)
	return brute.Must(graphs.NewMultigraph(ids, brute.Shuffled(t, links)))
}

func built(g graphs.Undirected, s subgraph.Shape) *zdd.Family {
	ctx := brute.Threads(1)
	return brute.Must(brute.Must(subgraph.Define(ctx, g, s)).Build(ctx))
}

func sameFigures(t *rapid.T, what string, got *zdd.Family, all []figure, keep func(figure) bool) {
	var want [][]int
	for _, f := range all {
		if keep(f) {
			want = append(want, f.edges)
		}
	}
	brute.SameSets(t, what, got, want)
}

func TestKindsEqualBruteForce(t *testing.T) {
	testkit.Check(t, testkit.Size(120, 600), func(t *rapid.T) {
		g := drawUndirected(t, 7, 10)
		figures, n := figuresOf(g), g.NumVertices()
		degrees := rapid.SliceOfN(rapid.SampledFrom([][]int{nil, nil, nil, {0, 2}, {1, 2, 3}}), n, n).Draw(t, "degrees")
		counts := map[int]int{}
		for _, degree := range rapid.SampledFrom(figures).Draw(t, "model").degree {
			counts[degree]++
		}
		maps.Copy(counts, rapid.MapOfN(rapid.IntRange(0, 5), rapid.IntRange(subgraph.AnyNumber, 2), 0, 2).Draw(t, "counts"))
		if rapid.Bool().Draw(t, "any lone") {
			delete(counts, 0)
		}
		free, connected := func(int) []int { return nil }, rapid.Bool().Draw(t, "connected")
		kind := subgraph.Kind(rapid.IntRange(0, 3).Draw(t, "kind"))
		for i, s := range []subgraph.Subgraphs{
			{Degrees: free, Kind: subgraph.Bipartite},
			{Degrees: free, Kind: subgraph.Regular},
			{Degrees: free, Kind: subgraph.Chordal},
			{Degrees: free, DegreeCounts: counts, Connected: connected},
			{Degrees: func(v int) []int { return degrees[v] }, Kind: kind, Connected: connected},
		} {
			sameFigures(t, "case "+strconv.Itoa(i), built(g, s), figures, func(f figure) bool { return f.meets(s) })
		}
	})
}

func TestTreesAndGroupsEqualBruteForce(t *testing.T) {
	testkit.Check(t, testkit.Size(200, 1000), func(t *rapid.T) {
		g := drawUndirected(t, 8, 10)
		groups := make([][]int, 3)
		for v := range g.NumVertices() {
			if i := rapid.IntRange(-4, 2).Draw(t, "group"); i >= 0 {
				groups[i] = append(groups[i], v)
			}
		}
		figures, terminals := figuresOf(g), groups[0]
		sameFigures(t, "trees", built(g, subgraph.Trees{Terminals: terminals}), figures, func(f figure) bool {
			return f.piecesApartFrom(0) == 1 && len(f.edges) == bits.OnesCount(f.touched)-1 && bitsOf(terminals)&^f.touched == 0
		})
		groups = slices.DeleteFunc(groups, func(group []int) bool { return group == nil })
		all := bitsOf(slices.Concat(groups...))
		for others := subgraph.AnyNumber; others < 3; others++ {
			sameFigures(t, "groups", built(g, subgraph.Groups{Vertices: groups, Others: others}), figures, func(f figure) bool {
				wrong := func(group []int) bool { return f.reach(1<<group[0])&all != bitsOf(group) }
				return !slices.ContainsFunc(groups, wrong) && (others == subgraph.AnyNumber || others == f.piecesApartFrom(all))
			})
		}
	})
}

func TestWithoutInducedEqualsBruteForce(t *testing.T) {
	testkit.Check(t, testkit.Size(150, 600), func(t *rapid.T) {
		ctx, g := brute.Threads(1), drawUndirected(t, 7, 9)
		figures, sweep := figuresOf(g), brute.Must(frontier.NewLinkSweep(ctx, g))
		draw := func(name string, most int) (some []figure, f *zdd.Family) {
			var sets [][]int
			some = rapid.SliceOfN(rapid.SampledFrom(figures), 0, most).Draw(t, name)
			for _, one := range some {
				sets = append(sets, one.edges)
			}
			return some, brute.Must(zdd.New(ctx, sweep.Universe(), brute.Shuffled(t, sweep.Order()), sets))
		}
		forbidden, family := draw("forbidden", 6)
		candidates, within := draw("within", 20)
		free := func(f figure) bool {
			return !slices.ContainsFunc(forbidden, func(h figure) bool {
				beyond := func(e int) bool { return bitsOf([]int{g.Edge(e).U, g.Edge(e).V})&^h.touched != 0 }
				return slices.Equal(h.edges, slices.DeleteFunc(slices.Clone(f.edges), beyond))
			})
		}
		s := subgraph.WithoutInduced{Forbidden: family}
		sameFigures(t, "defined", built(g, s), figures, free)
		sameFigures(t, "built", brute.Must(s.Build(ctx, g, nil)), figures, free)
		sameFigures(t, "within", brute.Must(s.Build(ctx, g, within)), candidates, free)
	})
}

// The two methods share nothing, so they check each other on graphs too large for brute force.
func TestChordalSubgraphsHaveNoInducedLongCycle(t *testing.T) {
	testkit.Check(t, testkit.Size(30, 200), func(t *rapid.T) {
		ctx, g := brute.Threads(1), brute.Graph(t, 11, 22)
		holes := brute.Must(subgraph.Cycles(ctx, g))
		triangles := built(g, subgraph.Subgraphs{DegreeCounts: map[int]int{2: 3}})
		want := brute.Must(subgraph.WithoutInduced{Forbidden: brute.Must(holes.Difference(ctx, triangles))}.Build(ctx, g, nil))
		if !brute.Must(built(g, subgraph.Subgraphs{Kind: subgraph.Chordal}).Equal(ctx, want)) {
			t.Fatal("the families differ")
		}
	})
}

func TestShapesRefuseBadArguments(t *testing.T) {
	g := brute.Must(graphs.Grid(2, 2))
	for want, s := range map[string]subgraph.Shape{
		`vertex "1" is in two groups`: subgraph.Groups{Vertices: [][]int{{0, 1}, {1, 2}}},
		"group 2 of 2 has no vertex":  subgraph.Groups{Vertices: [][]int{{0}, {}}},
		"no vertex number 7":          subgraph.Groups{Vertices: [][]int{{7}}},
		"-2 other components":         subgraph.Groups{Others: -2},
		"no vertex number 9":          subgraph.Trees{Terminals: []int{9}},
		"no kind":                     subgraph.Subgraphs{Kind: 9},
		"of degree -1":                subgraph.Subgraphs{DegreeCounts: map[int]int{-1: 1}},
		"is missing":                  subgraph.WithoutInduced{},
	} {
		if _, err := subgraph.Define(t.Context(), g, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// In a complete graph of n vertices, all n have a slot at once.
func TestChordalSubgraphsOfTheWidestGraph(t *testing.T) {
	complete := func(n int) *graphs.Graph {
		var links []graphs.Link
		for v := range n {
			for u := range v {
				links = append(links, graphs.Link{From: strconv.Itoa(u), To: strconv.Itoa(v)})
			}
		}
		return brute.Must(graphs.FromLinks(links, nil))
	}
	ctx, chordal, g := t.Context(), subgraph.Subgraphs{Kind: subgraph.Chordal}, complete(64)
	edge := func(u, v int) int { e, _ := g.EdgeBetween(u, v); return e }
	square := []int{edge(0, 31), edge(31, 62), edge(62, 63), edge(63, 0)}
	kite := slices.Sorted(slices.Values(append(square, edge(31, 63))))
	both := brute.Must(zdd.New(ctx, frontier.Edges{Graph: g}, kite, [][]int{square, kite}))
	d := brute.Must(brute.Must(subgraph.Define(ctx, g, chordal)).Within(ctx, both))
	brute.SameSets(t, "chordal", brute.Must(d.Build(ctx)), [][]int{kite})
	if _, err := subgraph.Define(ctx, complete(65), chordal); err == nil || !strings.Contains(err.Error(), "at most 63 vertices across") {
		t.Errorf("got %v, want a refusal", err)
	}
}

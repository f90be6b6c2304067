package vertexset

import (
	"context"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

var background = context.Background()

func built(d *frontier.Definition, err error) *zdd.Family {
	return brute.Must(brute.Must(d, err).Build(background))
}

func inside(g *graphs.Graph, set []int) []int {
	edges := []int{}
	for e := range g.NumEdges() {
		if slices.Contains(set, g.Edge(e).U) && slices.Contains(set, g.Edge(e).V) {
			edges = append(edges, e)
		}
	}
	return edges
}

func everyVertex(g *graphs.Graph) []int { return byID(g, nil) }

func someOf(t *rapid.T, items []int) []int {
	return slices.DeleteFunc(append([]int{}, items...), func(int) bool { return rapid.IntRange(0, 3).Draw(t, "dropped") == 3 })
}

// measured draws a graph with lengths, a distance, and whether two vertices are within it.
func measured(t *rapid.T) (*graphs.Graph, *big.Rat, func(u, v int) bool) {
	g := brute.Graph(t, 10, 16)
	lengths := brute.Column(t, graphs.Length, g.NumEdges(), "0.1", "0.2", "0.3", "0.5")
	most := rapid.IntRange(0, 8).Draw(t, "tenths")
	ways := make([][]int, g.NumVertices())
	for v := range ways {
		ways[v] = slices.Repeat([]int{1000}, len(ways))
		ways[v][v] = 0
		for range ways {
			for e := range g.NumEdges() {
				a, b, length := &ways[v][g.Edge(e).U], &ways[v][g.Edge(e).V], int(lengths.Text(e)[2]-'0')
				*a, *b = min(*a, *b+length), min(*b, *a+length)
			}
		}
	}
	return brute.Must(g.WithEdgeColumns(lengths)), big.NewRat(int64(most), 10), func(u, v int) bool { return ways[u][v] <= most }
}

func TestPairwiseFamilies(t *testing.T) {
	testkit.Check(t, testkit.Size(60, 600), func(t *rapid.T) {
		g, distance, near := measured(t)
		n := g.NumVertices()
		brute.SameSets(t, "all", built(All(background, g)), brute.Subsets(n, func([]int) bool { return true }))
		brute.SameSets(t, "independent", built(Independent(background, g)), brute.Subsets(n, func(set []int) bool { return len(inside(g, set)) == 0 }))
		brute.SameSets(t, "cliques", built(Cliques(background, g)), brute.Subsets(n, func(set []int) bool { return 2*len(inside(g, set)) == len(set)*(len(set)-1) }))
		brute.SameSets(t, "covers", built(Covers(background, g)), brute.Subsets(n, func(set []int) bool {
			return len(inside(g, slices.DeleteFunc(everyVertex(g), func(v int) bool { return slices.Contains(set, v) }))) == 0
		}))
		brute.SameSets(t, "scattered", built(Scattered(background, g, distance, "")), brute.Subsets(n, func(set []int) bool {
			return !slices.ContainsFunc(set, func(u int) bool { return slices.ContainsFunc(set, func(v int) bool { return u != v && near(u, v) }) })
		}))
	})
}

func TestConnectedSets(t *testing.T) {
	testkit.Check(t, testkit.Size(100, 1000), func(t *rapid.T) {
		g := brute.Graph(t, 8, 14)
		weights := brute.Column(t, "w", g.NumVertices(), "0", "1", "1.5", "4")
		g = brute.Must(g.WithVertexColumns(weights))
		limit := rapid.SampledFrom([]*big.Rat{nil, nil, big.NewRat(-1, 1), new(big.Rat), big.NewRat(5, 3), big.NewRat(4, 1), big.NewRat(7, 1), big.NewRat(99, 1)})
		b := Bounds{limit.Draw(t, "low"), limit.Draw(t, "high"), "w"}
		cost := brute.Must(frontier.Vertices{Graph: g}.Cost("w", everyVertex(g)))
		brute.SameSets(t, "connected", built(Connected(background, g, b)), brute.Subsets(g.NumVertices(), func(set []int) bool {
			return len(set) > 0 && (b.MinWeight == nil || cost.Of(set).Cmp(b.MinWeight) >= 0) && (b.MaxWeight == nil || cost.Of(set).Cmp(b.MaxWeight) <= 0) &&
				len(g.Subgraph(set).Components()) == 1
		}))
	})
}

func TestDominatingSets(t *testing.T) {
	testkit.Check(t, testkit.Size(100, 1000), func(t *rapid.T) {
		g, distance, near := measured(t)
		c := Coverage{MaxDistance: distance, Candidates: someOf(t, everyVertex(g)), Targets: someOf(t, everyVertex(g))}
		c.SkipUnreached = rapid.Bool().Draw(t, "skip")
		if rapid.Bool().Draw(t, "by neighbours") {
			c.MaxDistance, near = nil, func(u, v int) bool { _, ok := g.EdgeBetween(u, v); return ok || u == v }
		}
		misses := func(set []int, u int) bool { return !slices.ContainsFunc(set, func(v int) bool { return near(u, v) }) }
		brute.SameSets(t, "dominating", built(Dominating(background, g, c)), brute.Subsets(g.NumVertices(), func(set []int) bool {
			return !slices.ContainsFunc(set, func(v int) bool { return !slices.Contains(c.Candidates, v) }) &&
				!slices.ContainsFunc(c.Targets, func(u int) bool { return misses(set, u) && (!c.SkipUnreached || !misses(c.Candidates, u)) })
		}))
	})
}

// The small graphs above never need a second order.
func TestEveryOrderGivesTheSameSites(t *testing.T) {
	testkit.Check(t, testkit.Size(30, 300), func(t *rapid.T) {
		g, distance, _ := measured(t)
		var families []*zdd.Family
		work.Must(work.Do(background, func(j *work.Job) {
			sites, near := everyVertex(g), proximity(g, distance, "")
			demands := make([]demand, len(sites))
			for _, v := range sites {
				near(v, func(w int) { demands[w] = append(demands[w], int32(v)) })
			}
			s := siting{j, g, sites, essential(j, demands, len(sites))}
			families = []*zdd.Family{built(s.inOrder(s.alongDemands()), nil), built(s.inOrder(s.settled(s.alongStreets())), nil)}
		}))
		want := brute.Must(built(Dominating(background, g, Coverage{MaxDistance: distance})).Members(background, 1<<10))
		for _, f := range families {
			brute.SameSets(t, "reordered", f, want)
		}
	})
}

// Any demands are met rightly, and two states of a step never have the same future.
func TestDemandStatesAreCanonical(t *testing.T) {
	const n = 8
	testkit.Check(t, testkit.Size(200, 3000), func(t *rapid.T) {
		var demands []demand
		for _, d := range rapid.SliceOfN(rapid.SliceOfNDistinct(rapid.Int32Range(0, n-1), 2, 5, rapid.ID), 0, 16).Draw(t, "demands") {
			demands = append(demands, slices.Sorted(slices.Values(d)))
		}
		var spec *demandSpec
		work.Must(work.Do(background, func(j *work.Job) { spec = newDemandSpec(j, essential(j, slices.Clone(demands), n), n) }))
		stateOf := map[string]uint64{}
		var future func(state uint64, step, taken int) string
		future = func(state uint64, step, taken int) (members string) {
			if step == n {
				return "1"
			}
			for branch := range 2 {
				if s := (frontier.State{state}); spec.Child(s, step, frontier.Branch(branch)) {
					members += future(s[0], step+1, taken|branch<<step)
				} else {
					members += strings.Repeat("0", 1<<(n-step-1))
				}
			}
			if other, seen := stateOf[members]; seen && other != state {
				t.Fatalf("at step %d the states %b and %b have one future", step, state, other)
			}
			stateOf[members] = state
			return members
		}
		for i, member := range future(0, 0, 0) {
			unmet := slices.ContainsFunc(demands, func(d demand) bool {
				return !slices.ContainsFunc(d, func(step int32) bool { return i>>(n-1-step)&1 != 0 })
			})
			if unmet == (member == '1') {
				t.Fatalf("the set %08b is judged wrongly", i)
			}
		}
	})
}

func TestConversions(t *testing.T) {
	testkit.Check(t, testkit.Size(100, 1000), func(t *rapid.T) {
		g := brute.Graph(t, 8, 12)
		drawn := func(universe zdd.Universe, items []int) (*zdd.Family, [][]int) {
			if rapid.Bool().Draw(t, "own order") {
				items = someOf(t, brute.Shuffled(t, items))
			}
			sets := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) []int { return someOf(t, someOf(t, brute.Shuffled(t, items))) }), 0, 8).Draw(t, "sets")
			return brute.Must(zdd.New(background, universe, items, sets)), sets
		}
		f, sets := drawn(frontier.Vertices{Graph: g}, brute.Must(order.Vertices(background, g)))
		for i, set := range sets {
			sets[i] = inside(g, set)
		}
		brute.SameSets(t, "induced", brute.Must(Induced(background, f)), sets)
		f, sets = drawn(frontier.Edges{Graph: g}, brute.Must(order.Edges(background, g)))
		for i, set := range sets {
			sets[i] = []int{}
			for _, e := range set {
				sets[i] = append(sets[i], g.Edge(e).U, g.Edge(e).V)
			}
			sets[i] = slices.Compact(slices.Sorted(slices.Values(sets[i])))
		}
		brute.SameSets(t, "touched", brute.Must(Touched(background, f)), sets)
	})
}

func TestFamiliesShareTheirOrders(t *testing.T) {
	g := brute.Must(graphs.Grid(5, 6))
	independent, connected := built(Independent(background, g)), built(Connected(background, g, Bounds{}))
	edges := brute.Must(Induced(background, connected))
	for _, f := range []*zdd.Family{connected, built(Dominating(background, g, Coverage{})), brute.Must(Touched(background, edges))} {
		if !slices.Equal(f.Order(), independent.Order()) {
			t.Errorf("got the order %v, want %v", f.Order(), independent.Order())
		}
	}
	if !slices.Equal(edges.Order(), brute.Must(order.Edges(background, g))) {
		t.Errorf("the edges have the order %v", edges.Order())
	}
}

// A complete graph, less a perfect matching, needs states of several words.
func TestWideStates(t *testing.T) {
	const n = 140
	var pairs, others []graphs.Edge
	ids := make([]string, n)
	for v := range n {
		ids[v] = strings.Repeat("v", v+1)
		for u := range v {
			if v-u == n/2 {
				pairs = append(pairs, graphs.Edge{U: u, V: v})
			} else {
				others = append(others, graphs.Edge{U: u, V: v})
			}
		}
	}
	ahead := make([][]int32, n)
	for _, e := range others {
		ahead[e.U] = append(ahead[e.U], int32(e.V))
	}
	steps := everyVertex(brute.Must(graphs.New(ids, pairs)))
	if count := brute.Must(brute.Must(frontier.Build(background, nil, steps, newExclusion(ahead, frontier.Take))).Count(background)); count.Int64() != 1+n+n/2 {
		t.Errorf("there are %v independent sets", count)
	}
	for u := range ahead { // Now each of the first half is joined to the whole second half, which is a path.
		ahead[u] = nil
		for v := max(u+1, n/2); v < n && (u < n/2 || v == u+1); v++ {
			ahead[u] = append(ahead[u], int32(v))
		}
	}
	const path = n/2 + n/2 - 1 + 1 // its vertices, its edges and the empty set
	if count := brute.Must(brute.Must(frontier.Build(background, nil, steps, &cliqueSpec{newOutlook(ahead)})).Count(background)); count.Int64() != path*(n/2+1) {
		t.Errorf("there are %v cliques", count)
	}
}

func TestSketchesHoldTheCount(t *testing.T) {
	g := brute.Must(graphs.Grid(7, 7))
	for _, d := range []*frontier.Definition{
		brute.Must(Independent(background, g)), brute.Must(Covers(background, g)),
		brute.Must(Dominating(background, g, Coverage{})), brute.Must(Connected(background, g, Bounds{MaxWeight: big.NewRat(12, 1)})),
	} {
		f := built(d, nil)
		s := brute.Must(d.Sketch(background, frontier.SketchOptions{Width: 20, Runs: 100, Seed: 1}))
		e, count := brute.Must(s.Estimate(background)), brute.Must(f.Count(background))
		if e.Exact || e.Low.Cmp(count) > 0 || e.High.Cmp(count) < 0 {
			t.Errorf("%s: %v, and the count is %v", d.Kind(), e, count)
		}
		for _, set := range brute.Must(s.Sample(background, 5, 1)) {
			if !f.Contains(set) {
				t.Errorf("%s: %v is no member", d.Kind(), set)
			}
		}
	}
}

func TestSketchesOfTwoMapsAreNotPooled(t *testing.T) {
	g := brute.Must(graphs.Grid(4, 4))
	var sketches []*frontier.Sketch
	for seed, h := range []*graphs.Graph{g, g.WithoutEdges([]int{0})} {
		sketches = append(sketches, brute.Must(brute.Must(Independent(background, h)).Sketch(background, frontier.SketchOptions{Width: 2, Runs: 4, Seed: uint64(seed)})))
	}
	if _, err := frontier.Pool(background, sketches); err == nil {
		t.Error("they were pooled")
	}
}

func TestUnreachedVerticesAreNamed(t *testing.T) {
	var note string
	ctx := work.With(background, work.Limits{Note: func(text string) { note = text }})
	f := built(Dominating(ctx, brute.Must(graphs.Grid(1, 5)), Coverage{MaxDistance: big.NewRat(2, 1), Candidates: []int{0}}))
	if !f.IsEmpty() || !strings.Contains(note, `within 2 of 2 vertices: "3" and "4"; a distance of 4 would`) {
		t.Errorf("the note is %q", note)
	}
}

package partition

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/subgraph"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

var methods = map[string]func(task) bool{
	"carrying":  func(task) bool { return true },
	"filtering": func(task) bool { return false },
}

func rat(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text) // nil for ""
	return x
}

func drawWeighted(t *rapid.T, mostVertices, mostEdges int) *graphs.Graph {
	g := brute.Graph(t, mostVertices, mostEdges)
	weights := rapid.SampledFrom([][]string{
		{"1", "2", "0", "3"}, {"1"}, {"1000", "1017", "2003", "0", "499", "3"}, {"0.5", "1.5", "1"}, {"0"}, {"1e16", "2e16", "1"},
	}).Draw(t, "weights")
	return brute.Must(g.WithVertexColumns(brute.Column(t, graphs.Population, g.NumVertices(), weights...)))
}

// drawShare draws nil or a share of the total weight.
func drawShare(t *rapid.T, g *graphs.Graph, shares ...string) *big.Rat {
	share := rat(rapid.SampledFrom(shares).Draw(t, "share"))
	if share == nil {
		return nil
	}
	return share.Mul(share, brute.Must(g.Total(graphs.Population)))
}

func isPartition(g *graphs.Graph, edges []int) bool {
	return graphs.PlanOfEdges(g, edges).CutEdges() == g.NumEdges()-len(edges)
}

// keeps checks a set of edges against the definitions of the bounds.
func (b Bounds) keeps(g *graphs.Graph, edges []int) bool {
	weights := brute.Must(graphs.PlanOfEdges(g, edges).Weights(""))
	lightest, heaviest := slices.MinFunc(weights, (*big.Rat).Cmp), slices.MaxFunc(weights, (*big.Rat).Cmp)
	if b.Tolerance != nil {
		even := new(big.Rat).Quo(brute.Must(g.Total(graphs.Population)), big.NewRat(int64(b.Parts), 1))
		slack := new(big.Rat).Mul(even, b.Tolerance)
		if new(big.Rat).Sub(even, lightest).Cmp(slack) > 0 || new(big.Rat).Sub(heaviest, even).Cmp(slack) > 0 {
			return false
		}
	}
	return (b.Parts == 0 || b.Parts == len(weights)) && (b.MinWeight == nil || lightest.Cmp(b.MinWeight) >= 0) &&
		(b.MaxWeight == nil || heaviest.Cmp(b.MaxWeight) <= 0) && (b.Ratio == nil || heaviest.Cmp(new(big.Rat).Mul(b.Ratio, lightest)) <= 0)
}

func TestPartitionsEqualBruteForce(t *testing.T) {
	bounded := 0
	testkit.Check(t, testkit.Size(160, 800), func(t *rapid.T) {
		g := drawWeighted(t, 8, 12)
		all := brute.Subsets(g.NumEdges(), func(edges []int) bool { return isPartition(g, edges) })
		for range 5 {
			b := Bounds{
				Parts:     rapid.SampledFrom([]int{0, 2, 3, 4, 0, 5, 1, 9}).Draw(t, "parts"),
				MinWeight: drawShare(t, g, "", "", "1/8", "1/5", "1/4", "0"),
				MaxWeight: drawShare(t, g, "", "", "1/2", "2/3", "1/3", "2"),
				Ratio:     rat(rapid.SampledFrom([]string{"", "", "2", "1.5", "3", "1", "1e30", "2.000000000000000000000001"}).Draw(t, "ratio")),
			}
			if b.Parts > 0 {
				b.Tolerance = rat(rapid.SampledFrom([]string{"", "0.5", "", "0.25", "0", "2"}).Draw(t, "tolerance"))
			}
			want := slices.DeleteFunc(slices.Clone(all), func(edges []int) bool { return !b.keeps(g, edges) })
			if len(want) > 1 && len(want) < len(all) {
				bounded++
			}
			if d, err := Define(brute.Threads(2), g, b); err == nil {
				brute.SameSets(t, "the one spec", brute.Must(d.Build(brute.Threads(2))), want)
			}
			for name, method := range methods {
				f, err := partitions(brute.Threads(2), g, b, method)
				if err == nil {
					brute.SameSets(t, name, f, want)
				} else if len(want) > 0 || !strings.Contains(err.Error(), "but tolerance") {
					t.Fatalf("%d partitions, and the error: %v", len(want), err)
				}
			}
		}
	})
	if !t.Failed() && bounded < testkit.Size(160, 800) {
		t.Errorf("the bounds matter in only %d cases", bounded)
	}
}

// drawFamily draws forests, or any sets in any order of some of the edges.
func drawFamily(t *rapid.T, g *graphs.Graph) *zdd.Family {
	ctx := brute.Threads(2)
	switch rapid.IntRange(0, 3).Draw(t, "kind") {
	case 0:
		return brute.Must(subgraph.Forests(ctx, g, 0))
	case 1:
		return brute.Must(Partitions(ctx, g, Bounds{}))
	}
	order := brute.Shuffled(t, brute.Must(frontier.NewSweep(ctx, g)).Order())
	order = order[min(len(order), rapid.IntRange(0, 2).Draw(t, "unused")):]
	sets := brute.Shuffled(t, brute.Subsets(len(order), func([]int) bool { return true }))
	sets = sets[:min(len(sets), rapid.SampledFrom([]int{200, 3, 1, 0}).Draw(t, "members"))]
	for _, set := range sets {
		for i := range set {
			set[i] = order[set[i]]
		}
	}
	return brute.Must(zdd.New(ctx, frontier.Edges{Graph: g}, order, sets))
}

func TestPartWeightsEqualBruteForce(t *testing.T) {
	ctx := brute.Threads(2)
	testkit.Check(t, 600, func(t *rapid.T) {
		g := drawWeighted(t, 7, 10)
		f := drawFamily(t, g)
		for _, b := range []Bounds{{MinWeight: drawShare(t, g, "1/5", "1/3", "1/10", "1", "0", "2", "-1")}, {MaxWeight: drawShare(t, g, "1/2", "2/3", "1/3", "1", "0", "-1")}} {
			want := slices.DeleteFunc(brute.Must(f.Members(ctx, 1<<20)), func(edges []int) bool { return !b.keeps(g, edges) })
			for name, method := range methods {
				brute.SameSets(t, name, brute.Must(partWeights(ctx, f, b, method)), want)
			}
		}
	})
}

// These graphs are beyond brute force, and give the memo long lists.
func TestMethodsAgreeOnGrids(t *testing.T) {
	ctx := brute.Threads(2)
	testkit.Check(t, 25, func(t *rapid.T) {
		g := brute.Must(graphs.Grid(4, 4))
		g = brute.Must(g.WithVertexColumns(brute.Column(t, graphs.Population, 16, "101", "37", "250", "0", "13", "77", "164", "5")))
		b := Bounds{Parts: rapid.IntRange(2, 5).Draw(t, "parts"), Tolerance: rat(rapid.SampledFrom([]string{"0.3", "0.6", "0.1"}).Draw(t, "tolerance"))}
		w := brute.Must(g.Weights(""))
		low, high := w.Balanced(b.Parts, b.Tolerance)
		byHand := brute.Must(MinPartWeight(ctx, brute.Must(Partitions(ctx, g, Bounds{Parts: b.Parts})), w.Exact(low), ""))
		byHand = brute.Must(MaxPartWeight(ctx, byHand, w.Exact(high), ""))
		for name, method := range methods {
			if !brute.Must(brute.Must(partitions(ctx, g, b, method)).Equal(ctx, byHand)) {
				t.Fatalf("%s differs from the bounds applied one by one", name)
			}
		}
	})
}

// The rim of a grid is long, and so are the faces that lost edges leave.
func TestCountingTheCutsOfLongFacesLosesNoPartition(t *testing.T) {
	ctx := brute.Threads(2)
	testkit.Check(t, 60, func(t *rapid.T) {
		g := brute.Must(graphs.Grid(4, 4))
		g = g.WithoutEdges(rapid.SliceOfNDistinct(rapid.IntRange(0, g.NumEdges()-1), 0, 9, rapid.ID).Draw(t, "lost"))
		b := Bounds{Parts: rapid.IntRange(2, 5).Draw(t, "parts"), Tolerance: rat(rapid.SampledFrom([]string{"", "0.5"}).Draw(t, "tolerance"))}
		if !brute.Must(brute.Must(brute.Must(Define(ctx, g, b)).Build(ctx)).Equal(ctx, brute.Must(Partitions(ctx, g, b)))) {
			t.Fatal("the definition differs from the family")
		}
	})
}

func TestTreeHistogramSumsTreeWeights(t *testing.T) {
	ctx := brute.Threads(2)
	testkit.Check(t, testkit.Size(50, 200), func(t *rapid.T) {
		g := drawWeighted(t, 7, 11)
		f := brute.Must(Partitions(ctx, g, Bounds{Parts: rapid.IntRange(0, 3).Draw(t, "parts"), MinWeight: drawShare(t, g, "", "1/6")}))
		want := map[int64]int64{}
		for _, edges := range brute.Must(f.Members(ctx, 1<<20)) {
			want[int64(len(edges))] += brute.Must(graphs.PlanOfEdges(g, edges).TreeWeight(ctx)).Int64()
		}
		bins := brute.Must(TreeHistogram(ctx, f, func(int) *big.Rat { return big.NewRat(1, 1) }))
		if len(bins) != len(want) || slices.ContainsFunc(bins, func(b zdd.Bin) bool { return b.Count.Int64() != want[b.Cost.Num().Int64()] }) {
			t.Fatalf("got %v, want %v", bins, want)
		}
		other := drawFamily(t, g)
		some := slices.ContainsFunc(brute.Must(other.Members(ctx, 1<<20)), func(edges []int) bool { return !isPartition(g, edges) })
		if brute.Must(AllPartitions(ctx, other)) == some {
			t.Fatalf("AllPartitions is %v", some)
		}
	})
}

func TestContradictoryBoundsAreErrors(t *testing.T) {
	g := brute.Must(graphs.Grid(40, 40)) // far too wide to build
	for want, b := range map[string]Bounds{
		"needs parts":                  {Tolerance: rat("0.1")},
		"above Bounds.MaxWeight":       {MinWeight: rat("5"), MaxWeight: rat("4")},
		"ratio must be at least 1":     {Ratio: rat("0.9")},
		"tolerance must be at least 0": {Parts: 2, Tolerance: rat("-0.1")},
		"at most 880":                  {Parts: 2, Tolerance: rat("0.1"), MinWeight: rat("900")},
		`no vertex column "votes"`:     {Parts: 2, Weight: "votes"},
	} {
		if _, err := Partitions(t.Context(), g, b); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	for _, b := range []Bounds{{Parts: 3, Tolerance: rat("0")}, {Parts: 1601}, {Parts: 4, MinWeight: rat("401")}, {MinWeight: rat("700"), MaxWeight: rat("750")}, {Parts: 7, Ratio: rat("1")}} {
		if !brute.Must(Partitions(t.Context(), g, b)).IsEmpty() {
			t.Errorf("%+v has a partition", b)
		}
	}
}

// No other program has finished this count, so the edges are also decided in reverse.
func TestIowaIsTheSameInASecondOrder(t *testing.T) {
	testkit.Slow(t)
	ctx := t.Context()
	g := brute.Must(format.Load(ctx, testkit.Shared(t, "data", "graphs", "iowa"), format.Options{}))
	edges, task := brute.Must(frontier.NewSweep(ctx, g)).Order(), brute.Must(Bounds{Parts: 4}.scaled(g))
	slices.Reverse(edges)
	sweep := frontier.SweepOf(g, edges)
	reversed := brute.Must(brute.Must(sweep.Define("reversed", newSpec(sweep, task, false))).Count(ctx))
	if count := brute.Must(Count(ctx, g, Bounds{Parts: 4})); count.String() != "944051457824193030004001" || count.Cmp(reversed) != 0 {
		t.Errorf("counted %v, and in reverse %v", count, reversed)
	}
}

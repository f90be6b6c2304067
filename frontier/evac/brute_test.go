package evac_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func number(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text) // nil for ""
	return x
}

func drawLimit(t *rapid.T, name string, choices ...string) *big.Rat {
	return number(rapid.SampledFrom(choices).Draw(t, name))
}

// drawTown gives a graph lengths that tie, empty junctions and small shelters.
func drawTown(t *rapid.T, g *graphs.Graph, mostShelters int) (*graphs.Graph, evac.Rules) {
	n := g.NumVertices()
	capacities := make([]string, n)
	for range rapid.SampledFrom([]int{2, 3, mostShelters, 1}).Draw(t, "shelters") {
		v := int(rapid.Uint64().Draw(t, "shelter") * 2654435761 % uint64(n))
		capacities[v] = rapid.SampledFrom([]string{"3", "4", "6", "2.5", "9", "1", "0"}).Draw(t, "capacity")
	}
	g = brute.Must(g.WithVertexColumns(
		graphs.NewColumn(graphs.Capacity, capacities),
		brute.Column(t, graphs.Population, n, "1", "0", "2", "1", "0.5", "3"),
	))
	g = brute.Must(g.WithEdgeColumns(brute.Column(t, graphs.Length, g.NumEdges(), "0.1", "0.2", "0.1", "0.3")))
	return g, evac.Rules{
		MaxDistance: drawLimit(t, "distance", "", "", "", "0.6", "0.4", "0.3", "0.25"),
		MaxDetour:   drawLimit(t, "detour", "", "", "3", "2", "1.5", "1", "0.9"),
		MaxLoad:     drawLimit(t, "load", "1", "1.5", "", "4/3", "2", "0.8", "0"),
	}
}

// A town checks sets of edges against the definitions, in tenths of lengths and halves of people.
type town struct {
	*graphs.Graph
	rules    evac.Rules
	length   []int
	distance [][]int
	weight   []*big.Rat
	capacity []*big.Rat
}

const far = 1 << 20

func newTown(g *graphs.Graph, rules evac.Rules) *town {
	n := g.NumVertices()
	w := &town{Graph: g, rules: rules}
	for v := range n {
		w.distance = append(w.distance, slices.Repeat([]int{far}, n))
		w.distance[v][v] = 0
		w.weight = append(w.weight, number(brute.Must(g.VertexColumn(graphs.Population)).Text(v)))
		w.capacity = append(w.capacity, number(brute.Must(g.VertexColumn(graphs.Capacity)).Text(v)))
	}
	for e, length := range brute.Must(g.Lengths("")) {
		tenths, ends := int(new(big.Rat).Mul(length, big.NewRat(10, 1)).Num().Int64()), g.Edge(e)
		w.length = append(w.length, tenths)
		w.distance[ends.U][ends.V], w.distance[ends.V][ends.U] = tenths, tenths
	}
	for via := range n {
		for u := range n {
			for v := range n {
				w.distance[u][v] = min(w.distance[u][v], w.distance[u][via]+w.distance[via][v])
			}
		}
	}
	return w
}

// tree returns the distance along the edges from a shelter to each vertex that they reach.
func (w *town) tree(edges []int, shelter int) map[int]int {
	depth := map[int]int{shelter: 0}
	for queue := []int{shelter}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range w.Arcs(queue[0]) {
			if _, seen := depth[int(arc.To)]; !seen && slices.Contains(edges, int(arc.Edge)) {
				depth[int(arc.To)] = depth[queue[0]] + w.length[arc.Edge]
				queue = append(queue, int(arc.To))
			}
		}
	}
	return depth
}

func (w *town) shelters() (shelters []int) {
	for v, capacity := range w.capacity {
		if capacity != nil {
			shelters = append(shelters, v)
		}
	}
	return shelters
}

// assignment returns each vertex's shelter if the edges are a spanning
// shortest path forest within the limits on distance, and else nil.
func (w *town) assignment(edges []int) []int {
	shelters := w.shelters()
	if len(edges) != w.NumVertices()-len(shelters) {
		return nil
	}
	shelterOf := slices.Repeat([]int{-1}, w.NumVertices())
	for _, s := range shelters {
		for v, depth := range w.tree(edges, s) {
			nearest := far
			for _, other := range shelters {
				nearest = min(nearest, w.distance[other][v])
			}
			walk := big.NewRat(int64(depth), 10)
			if shelterOf[v] >= 0 || depth != w.distance[s][v] || exceeds(walk, w.rules.MaxDistance, big.NewRat(1, 1)) ||
				exceeds(walk, w.rules.MaxDetour, big.NewRat(int64(nearest), 10)) {
				return nil
			}
			shelterOf[v] = s
		}
	}
	if slices.Contains(shelterOf, -1) {
		return nil
	}
	return shelterOf
}

func exceeds(x, limit, times *big.Rat) bool {
	return limit != nil && x.Cmp(new(big.Rat).Mul(limit, times)) > 0
}

func (w *town) load(edges []int, shelter int) *big.Rat {
	load := new(big.Rat)
	for v := range w.tree(edges, shelter) {
		load.Add(load, w.weight[v])
	}
	return load
}

func (w *town) overloads(edges []int, shelter int) bool {
	return exceeds(w.load(edges, shelter), w.rules.MaxLoad, w.capacity[shelter])
}

func (w *town) isOverloadedTree(edges []int) bool {
	return slices.ContainsFunc(w.shelters(), func(s int) bool {
		tree := w.tree(edges, s)
		for v := range tree {
			if v != s && w.capacity[v] != nil {
				return false
			}
		}
		for _, e := range edges {
			if _, ok := tree[w.Edge(e).U]; !ok {
				return false
			}
		}
		return len(tree) == len(edges)+1 && w.overloads(edges, s)
	})
}

// leastLoad returns the least MaxLoad that lets one of the forests through.
func (w *town) leastLoad(forests [][]int) (least *big.Rat) {
next:
	for _, edges := range forests {
		worst := new(big.Rat)
		for _, s := range w.shelters() {
			switch load := w.load(edges, s); {
			case w.capacity[s].Sign() > 0 && exceeds(load, worst, w.capacity[s]):
				worst.Quo(load, w.capacity[s])
			case w.capacity[s].Sign() == 0 && load.Sign() > 0:
				continue next
			}
		}
		if least == nil || worst.Cmp(least) < 0 {
			least = worst
		}
	}
	return least
}

func TestBothMethodsEqualBruteForce(t *testing.T) {
	withPlans, cutByLoad := 0, 0
	testkit.Check(t, testkit.Size(500, 1500), func(t *rapid.T) {
		g, rules := drawTown(t, brute.Graph(t, 8, 11), 4)
		w := newTown(g, rules)
		forests := brute.Subsets(g.NumEdges(), func(edges []int) bool { return w.assignment(edges) != nil })
		feasible := slices.DeleteFunc(slices.Clone(forests), func(edges []int) bool {
			return slices.ContainsFunc(w.shelters(), func(s int) bool { return w.overloads(edges, s) })
		})
		overloaded := brute.Subsets(g.NumEdges(), w.isOverloadedTree)
		if len(feasible) > 1 {
			withPlans++
			cutByLoad += min(1, len(forests)-len(feasible))
		}
		for threads := 1; threads <= 2; threads++ {
			ctx := brute.Threads(threads)
			z1, z2 := brute.Must(evac.Forests(ctx, g, rules)), brute.Must(evac.OverloadedTrees(ctx, g, rules))
			brute.SameSets(t, "forests", z1, forests)
			brute.SameSets(t, "overloaded trees", z2, overloaded)
			brute.SameSets(t, "nonsupset", brute.Must(z1.Nonsupset(ctx, z2)), feasible)
			tooFull := brute.Must(z1.Restrict(ctx, brute.Must(z2.Permit(ctx, z1))))
			brute.SameSets(t, "permit and restrict", brute.Must(z1.Difference(ctx, tooFull)), feasible)

			plans := brute.Must(evac.Plans(ctx, g, rules))
			pairs := brute.Must(evac.PairsOf(plans))
			var want [][]int
			for _, edges := range feasible {
				plan := w.assignment(edges)
				for v, s := range plan {
					plan[v] = pairs.Item(v, s)
				}
				want = append(want, plan)
			}
			brute.SameSets(t, "plans", plans, want)
			if threads == 1 && len(forests) > 1 {
				// Without room for entries, each need has tables of its own.
				brute.SameSets(t, "defined plans", brute.Must(brute.Must(evac.DefinePlansWith(ctx, g, rules, g.NumEdges()%2<<20)).Build(ctx)), want)
			}
			if threads == 1 {
				brute.SameSets(t, "defined forests", brute.Must(brute.Must(evac.DefineForests(ctx, g, rules)).Build(ctx)), forests)
				brute.SameSets(t, "defined trees", brute.Must(brute.Must(evac.DefineOverloadedTrees(ctx, g, rules)).Build(ctx)), overloaded)
			}
			brute.SameSets(t, "routes", brute.Must(evac.Routes(ctx, plans)), feasible)

			got, least := brute.Must(evac.LeastLoad(ctx, g, rules)), w.leastLoad(forests)
			if (got == nil) != (least == nil) || got != nil && got.Cmp(least) != 0 {
				t.Fatalf("least load %v, want %v", got, least)
			}
			if text := brute.Must(evac.Explain(ctx, plans)); strings.Contains(text, "There is no plan.\n") != (len(feasible) == 0) {
				t.Fatalf("%d forests, explained as: %s", len(feasible), text)
			}
		}
	})
	if !t.Failed() && (withPlans < testkit.Size(60, 180) || cutByLoad < testkit.Size(15, 45)) {
		t.Errorf("the towns are too easy: %d have several forests, and loads matter in %d", withPlans, cutByLoad)
	}
}

// Grids are too large for brute force, and full of ties.
func TestMethodsAgreeOnGrids(t *testing.T) {
	testkit.Check(t, 150, func(t *rapid.T) {
		ctx := brute.Threads(2)
		g, rules := drawTown(t, brute.Must(graphs.Grid(rapid.IntRange(3, 4).Draw(t, "rows"), rapid.IntRange(4, 6).Draw(t, "cols"))), 6)
		rules.MaxLoad = nil
		loose := brute.Must(evac.Plans(ctx, g, rules))
		if rules.MaxLoad = brute.Must(evac.LeastLoad(ctx, g, rules)); rules.MaxLoad != nil {
			rules.MaxLoad.Mul(rules.MaxLoad, drawLimit(t, "slack", "1.2", "1", "0.999", "1.5"))
		}
		plans, z1 := brute.Must(evac.Plans(ctx, g, rules)), brute.Must(evac.Forests(ctx, g, rules))
		z2 := brute.Must(evac.OverloadedTrees(ctx, g, rules))
		defined := brute.Must(evac.DefinePlansWith(ctx, g, rules, rapid.SampledFrom([]int{0, 200, 1 << 20}).Draw(t, "entries")))
		if !brute.Must(brute.Must(defined.Build(ctx)).Equal(ctx, plans)) {
			t.Fatal("the definition differs from the plans")
		}
		if !brute.Must(brute.Must(evac.Routes(ctx, plans)).Equal(ctx, brute.Must(z1.Nonsupset(ctx, z2)))) {
			t.Fatal("the routes of the plans differ from the forests without an overloaded tree")
		}
		rest := brute.Must(evac.Routes(ctx, brute.Must(loose.Difference(ctx, plans))))
		if !brute.Must(rest.Equal(ctx, brute.Must(z1.Restrict(ctx, z2)))) {
			t.Fatal("the routes of the other plans differ from the forests with an overloaded tree")
		}
	})
}

package evac_test

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

// risk returns the chance that the safest shortest path from a vertex to a shelter is blocked.
func (w *town) risk(v, shelter int) *big.Rat {
	one, least := big.NewRat(1, 1), big.NewRat(1, 1)
	if v == shelter || w.rules.Risk == "" {
		return new(big.Rat)
	}
	for _, arc := range w.steps(v, shelter) {
		edge := cmp.Or(number(brute.Must(w.EdgeColumn(w.rules.Risk)).Text(int(arc.Edge))), new(big.Rat))
		open := new(big.Rat).Mul(edge.Sub(one, edge), new(big.Rat).Sub(one, w.risk(int(arc.To), shelter)))
		if risk := open.Sub(one, open); risk.Cmp(least) < 0 {
			least = risk
		}
	}
	return least
}

// steps returns the arcs of v that start a shortest path to a shelter.
func (w *town) steps(v, shelter int) []graphs.Arc {
	return slices.DeleteFunc(slices.Clone(w.Arcs(v)), func(arc graphs.Arc) bool {
		return w.distance[shelter][arc.To]+w.length[arc.Edge] != w.distance[shelter][v]
	})
}

func (w *town) nearest(v int) int {
	nearest := far
	for _, s := range w.shelters() {
		nearest = min(nearest, w.distance[s][v])
	}
	return nearest
}

// mayGo reports whether the best plan may send a vertex to a shelter.
func (w *town) mayGo(v, s int, crossing bool) bool {
	walk := big.NewRat(int64(w.distance[s][v]), 10)
	return w.distance[s][v] < far && (crossing || v == s || w.capacity[v] == nil) && (w.distance[s][v] == w.nearest(v) ||
		!exceeds(walk, w.rules.MaxDistance, big.NewRat(1, 1)) && !exceeds(walk, w.rules.MaxDetour, big.NewRat(int64(w.nearest(v)), 10)))
}

// bill returns the person distance, overflow, blocked and cost of an assignment, or nil if it breaks a rule. Who is cut off has -1.
func (w *town) bill(shelterOf []int, goal evac.Goal) []*big.Rat {
	walked, overflow, blocked, loads := new(big.Rat), new(big.Rat), new(big.Rat), map[int]*big.Rat{}
	for v, s := range shelterOf {
		if s < 0 {
			continue
		}
		follows := func(arc graphs.Arc) bool { return shelterOf[arc.To] == s }
		if !w.mayGo(v, s, goal.Crossing) || !goal.Crossing && v != s && !slices.ContainsFunc(w.steps(v, s), follows) {
			return nil
		}
	}
	for v, s := range shelterOf {
		if s >= 0 {
			walked.Add(walked, new(big.Rat).Mul(w.weight[v], big.NewRat(int64(w.distance[s][v]), 10)))
			blocked.Add(blocked, new(big.Rat).Mul(w.weight[v], w.risk(v, s)))
			loads[s] = new(big.Rat).Add(cmp.Or(loads[s], new(big.Rat)), w.weight[v])
		}
	}
	weights := brute.Must(w.Weights(""))
	for s, load := range loads {
		room := new(big.Rat).Mul(cmp.Or(w.rules.MaxLoad, big.NewRat(1, 1)), w.capacity[s])
		if load.Sub(load, room.SetFrac(exact.Floor(weights.Scaled(room)), weights.Scale)); load.Sign() > 0 {
			overflow.Add(overflow, load)
		}
	}
	cost := new(big.Rat).Add(walked, new(big.Rat).Mul(overflow, cmp.Or(goal.OverflowCost, big.NewRat(10000, 1))))
	return []*big.Rat{walked, overflow, blocked, cost.Add(cost, new(big.Rat).Mul(blocked, cmp.Or(goal.RiskCost, new(big.Rat))))}
}

// leastCost tries every assignment of the vertices from v on.
func (w *town) leastCost(shelterOf []int, v int, goal evac.Goal) (least *big.Rat) {
	if v == len(shelterOf) {
		if bill := w.bill(shelterOf, goal); bill != nil {
			return bill[3]
		}
		return nil
	}
	for _, s := range append(w.shelters(), -1) {
		if s < 0 && w.nearest(v) == far || s >= 0 && w.mayGo(v, s, goal.Crossing) {
			shelterOf[v] = s
			if cost := w.leastCost(shelterOf, v+1, goal); cost != nil && (least == nil || cost.Cmp(least) < 0) {
				least = cost
			}
		}
	}
	return least
}

// check holds a solution to the definitions, and returns each vertex's shelter.
func (w *town) check(t *rapid.T, found *evac.Solution, goal evac.Goal) []int {
	shelterOf, tooFar, cutOff := slices.Repeat([]int{-1}, w.NumVertices()), new(big.Rat), new(big.Rat)
	for v := range shelterOf {
		kept, err := found.Plan.Graph().Vertex(w.ID(v))
		if (err != nil) != (w.nearest(v) == far) {
			t.Fatalf("vertex %d is wrongly kept or dropped", v)
		}
		if err != nil {
			cutOff.Add(cutOff, w.weight[v])
			continue
		}
		shelterOf[v] = brute.Must(w.Vertex(found.Plan.Zones()[found.Plan.ZoneOf(kept)].Name))
		if exceeds(big.NewRat(int64(w.nearest(v)), 10), w.rules.MaxDistance, big.NewRat(1, 1)) {
			tooFar.Add(tooFar, w.weight[v])
		}
	}
	got, want := []*big.Rat{found.PersonDistance, found.Overflow, found.Blocked, found.Cost, found.TooFar, found.CutOff}, append(w.bill(shelterOf, goal), tooFar, cutOff)
	if !slices.EqualFunc(got, want, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
		t.Fatalf("the plan %v is said to have %v, and has %v", shelterOf, got, want)
	}
	return shelterOf
}

func drawGoal(t *rapid.T, g *graphs.Graph, rules *evac.Rules) (*graphs.Graph, evac.Goal) {
	goal := evac.Goal{Crossing: rapid.Bool().Draw(t, "crossing"), OverflowCost: drawLimit(t, "overflow", "", "0.3", "1/7", "1e30", "0", "1")}
	if rapid.Bool().Draw(t, "risky") {
		g = brute.Must(g.WithEdgeColumns(brute.Column(t, "risk", g.NumEdges(), "0.1", "", "0", "0.5", "1/3", "1", "1e-30")))
		rules.Risk, goal.RiskCost = "risk", drawLimit(t, "risk cost", "1", "", "0.7", "1e6")
	}
	if rapid.IntRange(0, 5).Draw(t, "digits") == 0 {
		g = brute.Must(g.WithVertexColumns(brute.Column(t, graphs.Population, g.NumVertices(), "1", "1.0000000000000001", "0.9999999999999999", "2", "1e-16", "0")))
	}
	return g, goal
}

func TestBestEqualsBruteForce(t *testing.T) {
	testkit.Check(t, testkit.Size(150, 600), func(t *rapid.T) {
		g, rules := drawTown(t, brute.Graph(t, 7, 10), 4)
		g, goal := drawGoal(t, g, &rules)
		w := newTown(g, rules)
		least := w.leastCost(make([]int, g.NumVertices()), 0, goal)
		for _, gap := range []string{"0", "", "0.3"} {
			goal.Gap = number(gap)
			found := brute.Must(evac.Best(brute.Threads(1), g, rules, goal))
			w.check(t, found, goal)
			if found.Bound.Cmp(least) > 0 || gap == "0" && (found.Cost.Cmp(least) != 0 || found.Bound.Cmp(least) != 0) {
				t.Fatalf("at gap %q the cost is %v and the bound %v, but the best plan costs %v", gap, found.Cost, found.Bound, least)
			}
		}
	})
}

func drawGridTown(t *rapid.T) (*graphs.Graph, evac.Rules) {
	return drawTown(t, brute.Must(graphs.Grid(rapid.IntRange(3, 5).Draw(t, "rows"), rapid.IntRange(5, 7).Draw(t, "cols"))), 12)
}

func TestTheBoundCoversOptionsThatWereLeftOut(t *testing.T) {
	leftOut, missed := 0, 0
	testkit.Check(t, testkit.Size(50, 250), func(t *rapid.T) {
		g, rules := drawGridTown(t)
		for v := range 6 { // Small shelters at one end, and much room at the other.
			g = withNumbers(g, graphs.Capacity, map[string]string{strconv.Itoa(v * 2): "1", strconv.Itoa(g.NumVertices() - 1): "99", strconv.Itoa(g.NumVertices() - 2): "1"})
		}
		goal := evac.Goal{Crossing: rapid.Bool().Draw(t, "crossing"), OverflowCost: drawLimit(t, "overflow", "", "2", "0.5")}
		ctx := zdd.WithLimits(t.Context(), zdd.Limits{Threads: 1, Note: func(note string) { leftOut += strings.Count(note, "nearer shelters") }})
		found := brute.Must(evac.BestAmongFew(ctx, g, rules, goal))
		newTown(g, rules).check(t, found, goal)
		goal.Effort = 0.01
		better := brute.Must(evac.Best(brute.Threads(1), g, rules, goal))
		if found.Bound.Cmp(better.Cost) > 0 {
			t.Fatalf("the bound is %v, and a plan costs %v", found.Bound, better.Cost)
		}
		missed += max(0, found.Cost.Cmp(better.Cost))
	})
	if !t.Failed() && (leftOut < testkit.Size(20, 100) || missed < testkit.Size(5, 30)) {
		t.Errorf("the towns are too easy: %d lack options, and that matters in %d", leftOut, missed)
	}
}

func TestLeastLoadIsTheSameBySearch(t *testing.T) {
	testkit.Check(t, 150, func(t *rapid.T) {
		g, rules := drawGridTown(t)
		want := brute.Must(evac.LeastLoad(brute.Threads(1), g, rules))
		low, high := evac.LeastLoadBySearch(brute.Threads(1), g, rules)
		if (want == nil) != (low == nil) || want != nil && (low.Cmp(want) != 0 || high.Cmp(want) != 0) {
			t.Fatalf("got %v to %v, want %v", low, high, want)
		}
	})
}

func TestRisksEqualBruteForce(t *testing.T) {
	narrowed := 0
	testkit.Check(t, 1500, func(t *rapid.T) {
		ctx := brute.Threads(1)
		g, rules := drawTown(t, brute.Graph(t, 8, 11), 4)
		g = brute.Must(g.WithEdgeColumns(brute.Column(t, "risk", g.NumEdges(), "0.1", "", "0.1", "0.5", "1")))
		rules.Risk = "risk"
		all, w := brute.Must(evac.Plans(ctx, g, rules)), newTown(g, rules)
		rules.MaxRisk = drawLimit(t, "max risk", "0.19", "0.1", "0.55", "0.18999999999999999999999", "0", "1")
		pairs, members := brute.Must(evac.PairsOf(all)), brute.Must(all.Members(ctx, 1e6))
		blocked := brute.Must(pairs.Blocked(ctx, all.Order()))
		want := slices.DeleteFunc(slices.Clone(members), func(member []int) bool {
			return slices.ContainsFunc(member, func(item int) bool {
				v, s := pairs.Pair(item)
				if cost := new(big.Rat).Mul(w.risk(v, s), w.weight[v]); blocked(item).Cmp(cost) != 0 {
					t.Fatalf("%s costs %v, want %v", pairs.Name(item), blocked(item), cost)
				}
				return w.risk(v, s).Cmp(rules.MaxRisk) > 0
			})
		})
		safe := brute.Must(evac.Plans(ctx, g, rules))
		brute.SameSets(t, "plans", safe, want)
		if text := brute.Must(evac.Explain(ctx, safe)); strings.Contains(text, "There is no plan.\n") != (len(want) == 0) {
			t.Fatalf("%d plans, explained as: %s", len(want), text)
		}
		if least := brute.Must(evac.LeastLoad(ctx, g, rules)); rules.MaxLoad != nil && (least != nil && least.Cmp(rules.MaxLoad) <= 0) != (len(want) > 0) {
			t.Fatalf("%d plans, and the least load is %v", len(want), least)
		}
		narrowed += min(len(want), len(members)-len(want), 1)
	})
	if !t.Failed() && narrowed < 30 {
		t.Errorf("the limit keeps some plans and drops others in only %d towns", narrowed)
	}
}

func TestFlowsEqualWalkingEachRoute(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		g, rules := drawGridTown(t)
		goal := evac.Goal{Crossing: rapid.Bool().Draw(t, "crossing"), Gap: number("0.2")}
		w, found := newTown(g, rules), brute.Must(evac.Best(brute.Threads(1), g, rules, goal))
		shelterOf, report := w.check(t, found, goal), brute.Must(evac.NewReport(t.Context(), found.Plan, rules))
		for v, s := range shelterOf {
			if report.Distances[v].Cmp(big.NewRat(int64(w.distance[s][v]), 10)) != 0 {
				t.Fatalf("vertex %d is %v from its shelter", v, report.Distances[v])
			}
			for at := v; at != s; {
				steps := w.steps(at, s)
				step := steps[max(0, slices.IndexFunc(steps, func(arc graphs.Arc) bool { return shelterOf[arc.To] == s }))]
				report.Flows[step.Edge].Sub(report.Flows[step.Edge], w.weight[v])
				at = int(step.To)
			}
		}
		for _, s := range report.Shelters {
			found.Overflow.Sub(found.Overflow, s.Overflow)
			found.PersonDistance.Sub(found.PersonDistance, s.PersonDistance)
		}
		if rest := slices.Concat(report.Flows, []*big.Rat{found.Overflow, found.PersonDistance}); slices.ContainsFunc(rest, func(x *big.Rat) bool { return x.Sign() != 0 }) {
			t.Fatalf("the flows, overflow and distance are off by %v", rest)
		}
	})
}

func TestBestNotesWhoIsAnException(t *testing.T) {
	g := brute.Must(graphs.FromLinks([]graphs.Link{{From: "s", To: "far", Length: number("900")}, {From: "isle", To: "reef", Length: number("1")}}, nil))
	g = brute.Must(withNumbers(g, graphs.Capacity, map[string]string{"s": "9"}).WithEdgeColumns(graphs.NewColumn("risk", []string{"", "0.5"})))
	var notes []string
	ctx := zdd.WithLimits(t.Context(), zdd.Limits{Note: func(note string) { notes = append(notes, note) }})
	brute.Must(evac.Best(ctx, g, evac.Rules{MaxDistance: number("500"), MaxDetour: number("0.5"), Risk: "risk"}, evac.Goal{}))
	for _, want := range []string{"2 junctions with 2 people", `"isle" and "reef"`, `up to 900 away: "far"`, "below 1", "no value for 1 of 1 edges"} {
		if !strings.Contains(strings.Join(notes, "\n"), want) {
			t.Errorf("%q is not in %q", want, notes)
		}
	}
}

func TestBestNamesBadInput(t *testing.T) {
	g := brute.Must(road(3, map[string]string{"0": "3"}).WithEdgeColumns(graphs.NewColumn("percent", []string{"0", "30"})))
	for want, c := range map[string]struct {
		rules evac.Rules
		goal  evac.Goal
	}{
		"Goal.OverflowCost is -1":        {goal: evac.Goal{OverflowCost: number("-1")}},
		"Goal.RiskCost needs Rules.Risk": {goal: evac.Goal{RiskCost: number("1")}},
		"gap is 3":                       {goal: evac.Goal{Gap: number("3")}},
		"effort is -1":                   {goal: evac.Goal{Effort: -1}},
		`["1", "2"] is "30"`:             {rules: evac.Rules{Risk: "percent"}},
		`no edge column "flood"`:         {rules: evac.Rules{Risk: "flood"}},
		"has no limit on risk":           {rules: evac.Rules{MaxRisk: number("0.1")}},
		`no vertex column "beds"`:        {rules: evac.Rules{Capacity: "beds"}},
	} {
		if _, err := evac.Best(t.Context(), g, c.rules, c.goal); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestBestShowsProgressAndCanBeCancelled(t *testing.T) {
	capacities := map[string]string{}
	for i := range 30 {
		capacities[strconv.Itoa(i*i)] = "25"
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = zdd.WithLimits(ctx, zdd.Limits{Threads: 2, Progress: func(p zdd.Progress) {
		if strings.Contains(p.Detail, "cost ") && strings.Contains(p.Detail, "bound ") {
			cancel()
		}
	}})
	_, err := evac.Best(ctx, withNumbers(brute.Must(graphs.Grid(30, 30)), graphs.Capacity, capacities), evac.Rules{}, evac.Goal{Gap: new(big.Rat)})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// HiGHS found a plan of this cost, and proved this bound.
func TestBestOnACity(t *testing.T) {
	g := brute.Must(format.Load(t.Context(), testkit.Shared(t, "data", "graphs", "reisterstown"), format.Options{}))
	found := brute.Must(evac.Best(t.Context(), g, evac.Rules{MaxDetour: number("3")}, evac.Goal{Gap: new(big.Rat)}))
	if found.Cost.Cmp(found.Bound) != 0 || found.Cost.Cmp(number("85309035")) > 0 || found.Cost.Cmp(number("85292058")) < 0 {
		t.Errorf("the cost is %v and the bound %v", found.Cost, found.Bound)
	}
}

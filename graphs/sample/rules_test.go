package sample

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

func withCounties(g *graphs.Graph, cells []string) *graphs.Graph {
	return brute.Must(g.WithVertexColumns(graphs.NewColumn("county", cells)))
}

// A ruledMap is a specimen with a county for each vertex.
type ruledMap struct {
	specimen
	counties     string
	zones, limit int
	shares       []*big.Rat
}

var ruledMaps = map[string]ruledMap{
	"one split":         {newSpecimen(ladder+" af cf", "11111111", big.NewRat(1, 2)), "xxyzxyyz", 2, 1, nil},
	"three zones":       {newSpecimen(ladder+" bg", "11111111", big.NewRat(3, 4)), "xxyyxzzy", 3, 2, nil},
	"scattered county":  {newSpecimen(ladder+" af bg", "12011021", big.NewRat(1, 2)), "xyyxzzwx", 2, 2, nil},
	"zone in a county":  {newSpecimen(ladder+" af", "11111111", big.NewRat(3, 4)), "xxxyxxxy", 3, 1, nil},
	"one large county":  {newSpecimen("ab bc cd de ef fg gh ac", "11111111", big.NewRat(3, 4)), "xxxxxxxy", 2, 1, nil},
	"shares":            {newSpecimen(ladder+" af bg", "11111111", big.NewRat(1, 2)), "xxxxxxxx", 3, 1, wholeShares(2, 1, 1)},
	"shares that cross": {newSpecimen(ladder+" af", "21111121", big.NewRat(1, 2)), "xxyzxyyz", 2, 3, wholeShares(2, 3)},
}

func (m ruledMap) options() (*graphs.Graph, Options) {
	return withCounties(m.Graph, strings.Split(m.counties, "")), Options{Tolerance: m.tolerance, Regions: "county", MaxSplits: &m.limit, Shares: m.shares, Seed: 1}
}

// sharedKey names a plan by its zones and the share of each.
func (m ruledMap) sharedKey(p *graphs.Plan) string {
	var zones []string
	for zone, vertices := range p.Vertices() {
		if zones = append(zones, fmt.Sprint(vertices)); m.shares != nil {
			zones[zone] += m.shares[zone].String()
		}
	}
	slices.Sort(zones)
	return fmt.Sprint(zones)
}

func splitCount(p *graphs.Plan, counties []string) int {
	zoneOf, split := map[string]int{}, map[string]bool{}
	for v, county := range counties {
		if zone, seen := zoneOf[county]; seen && zone != p.ZoneOf(v) {
			split[county] = true
		}
		zoneOf[county] = p.ZoneOf(v)
	}
	return len(split)
}

// lawful returns the plan of some zones if it keeps the rules, or nil.
func (m ruledMap) lawful(g *graphs.Graph, zoneOf []int32) *graphs.Plan {
	p := brute.Must(graphs.NewPlan(g, make([]graphs.Zone, m.zones), slices.Clone(zoneOf)))
	if splitCount(p, strings.Split(m.counties, "")) > m.limit || slices.ContainsFunc(p.Pieces(), func(n int) bool { return n != 1 }) ||
		zoning.CheckStart(p, brute.Must(zoning.NewSharedBalance(g, "", m.zones, m.tolerance, m.shares))) != nil {
		return nil
	}
	return p
}

// treeWeights counts the forests of each lawful plan, for each way to name its zones.
func (m ruledMap) treeWeights(g *graphs.Graph) map[string]float64 {
	expected := map[string]float64{}
	for _, forest := range m.forests(m.zones) {
		parts, zoneOf := graphs.PlanOfEdges(g, forest), make([]int32, g.NumVertices())
		for turn := range m.zones {
			for _, sign := range []int{1, -1} { // With at most three zones, these are all the orders.
				for v := range zoneOf {
					zoneOf[v] = int32((m.zones + turn + sign*parts.ZoneOf(v)) % m.zones)
				}
				if p := m.lawful(g, zoneOf); p != nil {
					expected[m.sharedKey(p)]++
				}
			}
		}
	}
	return expected
}

func (m ruledMap) observe(t *testing.T, e *Ensemble, draws, steps int) map[string]int {
	observed := map[string]int{}
	work.Must(work.Do(t.Context(), func(j *work.Job) {
		c := e.begin(j, 0)
		for range draws {
			for range steps {
				c.step()
			}
			observed[m.sharedKey(c.Plan())]++
		}
	}))
	return observed
}

func TestChainsUnderRulesKeepTheirDistributions(t *testing.T) {
	for name, m := range ruledMaps {
		t.Run(name, func(t *testing.T) {
			g, o := m.options()
			start, expected := brute.Must(PlanWith(t.Context(), g, m.zones, o)), m.treeWeights(g)
			if len(expected) < 5 {
				t.Fatalf("only %d plans keep the rules", len(expected))
			}
			// The patches do most of the work in the second, so that a fault in them cannot hide.
			for i, step := range []func(*recom){(*recom).propose, func(c *recom) {
				if c.patch == nil || c.source.Below(16) == 0 {
					c.propose()
				} else {
					c.redraw()
				}
			}} {
				observed := m.observe(t, brute.Must(recombining(t.Context(), start, o, i*smallRegion, step)), testkit.Size(300, 2000), 30)
				if !testkit.ChiSquared(observed, expected) {
					t.Errorf("reversible chain %d:\n got %v\nwant %v", i, observed, expected)
				}
			}
			seen := m.observe(t, brute.Must(Recom(t.Context(), start, o)), 500, 1)
			for plan := range seen {
				if expected[plan] == 0 {
					t.Errorf("recom drew %s", plan)
				}
			}
			if 2*len(seen) < len(expected) {
				t.Errorf("recom drew %d of %d plans", len(seen), len(expected))
			}
			reached := m.reachByFlips(g, start)
			if observed := m.observe(t, brute.Must(Flip(t.Context(), start, o)), testkit.Size(250, 1000), 400); len(reached) < 3 || !testkit.ChiSquared(observed, reached) {
				t.Errorf("flip:\n got %v\nwant %v", observed, reached)
			}
		})
	}
}

func (m ruledMap) reachByFlips(g *graphs.Graph, start *graphs.Plan) map[string]float64 {
	reached := map[string]float64{m.sharedKey(start): 1}
	for queue := []*graphs.Plan{start}; len(queue) > 0; queue = queue[1:] {
		zoneOf := make([]int32, g.NumVertices())
		for v := range zoneOf {
			zoneOf[v] = int32(queue[0].ZoneOf(v))
		}
		for v, home := range zoneOf {
			for zoneOf[v] = 0; int(zoneOf[v]) < m.zones; zoneOf[v]++ {
				if p := m.lawful(g, zoneOf); p != nil && reached[m.sharedKey(p)] == 0 {
					reached[m.sharedKey(p)], queue = 1, append(queue, p)
				}
			}
			zoneOf[v] = home
		}
	}
	return reached
}

func TestFavouredTreesFollowTheirWeights(t *testing.T) {
	s, countyOf := newSpecimen(ladder+" af", "11111111", nil), []int32{0, 0, 1, 0, 0, 1, 1, 2}
	for _, l := range []lightness{uniform, 2, nested} {
		expected, total := map[string]float64{}, 0.0
		for _, tree := range s.forests(1) {
			crossings := 0
			for _, e := range tree {
				if ends := s.Edge(e); countyOf[ends.U] != countyOf[ends.V] {
					crossings++
				}
			}
			if weight := math.Pow(l.weight(), float64(crossings)); l != nested || crossings == 3 { // There are four pieces.
				expected[fmt.Sprint(tree)], total = weight, total+weight
			}
		}
		work.Must(onWhole(t.Context(), s.Graph, s.balance(2).Of, smallRegion, func(r *region) {
			observed, source := map[string]int{}, random.New(1, 0)
			for range 5000 {
				r.attemptFavouring(window{0, r.total}, countyOf, l, source)
				var tree []int
				for _, v := range r.path[1:] {
					tree = append(tree, int(r.darts[r.nodes[v].exit]/2))
				}
				slices.Sort(tree)
				observed[fmt.Sprint(tree)]++
			}
			if !testkit.ChiSquared(observed, expected) {
				t.Errorf("lightness %d:\n got %v\nwant %v", l, observed, expected)
			}
			if l == nested {
				return
			}
			if got := r.logTrees(r.vertices, countyOf, l); math.Abs(got-math.Log(total)) > 1e-10 {
				t.Errorf("lightness %d: the trees weigh %v, want %v", l, math.Exp(got), total)
			}
			if got := r.logTrees([]int32{0, 1, 3, 7}, countyOf, l); !math.IsInf(got, -1) {
				t.Errorf("two pieces have e^%v trees", got)
			}
		}))
	}
}

func TestSamplersKeepAnyRulesThatSomePlanDoes(t *testing.T) {
	testkit.Check(t, testkit.Size(40, 300), func(t *rapid.T) {
		ctx, zones := context.Background(), rapid.IntRange(2, 4).Draw(t, "zones")
		g := brute.Must(graphs.TriangularGrid(4, rapid.IntRange(3, 5).Draw(t, "columns")))
		counties := rapid.SliceOfN(rapid.SampledFrom(strings.Split("abcdef", "")), g.NumVertices(), g.NumVertices()).Draw(t, "counties")
		if rapid.Bool().Draw(t, "in bands") {
			slices.Sort(counties)
		}
		g = withCounties(g, counties)
		o := Options{Steps: 30, Tolerance: big.NewRat(1, 2), Weight: graphs.Unweighted, Regions: "county", Seed: rapid.Uint64().Draw(t, "seed")}
		// Some plan sets the rules, so they can be kept.
		witness := brute.Must(Plan(ctx, g, zones, nil, o.Weight, o.Seed))
		for _, vertices := range witness.Vertices() {
			o.Shares = append(o.Shares, big.NewRat(int64(len(vertices)), 1))
		}
		limit := splitCount(witness, counties)
		o.MaxSplits = &limit
		check := func(p *graphs.Plan) error {
			for zone, vertices := range p.Vertices() {
				if ideal := int(o.Shares[zone].Num().Int64()); p.Pieces()[zone] != 1 || 2*len(vertices) < ideal || 2*len(vertices) > 3*ideal || splitCount(p, counties) > limit {
					t.Fatalf("%v breaks the shares %v or the limit %d", p.Vertices(), o.Shares, limit)
				}
			}
			return nil
		}
		start := brute.Must(PlanWith(ctx, g, zones, o))
		work.Must(check(start))
		for _, chain := range []func(context.Context, *graphs.Plan, Options) (*Ensemble, error){Recom, ReversibleRecom, Flip} {
			work.Must(brute.Must(chain(ctx, start, o)).Each(ctx, check))
		}
	})
}

func TestATightLimitDoesNotStallTheChains(t *testing.T) {
	counties := make([]string, 900)
	for v := range counties {
		counties[v] = strconv.Itoa(v/180*5 + v%30/6)
	}
	g, limit := withCounties(brute.Must(graphs.Grid(30, 30)), counties), 3
	o := Options{Steps: 200, Tolerance: big.NewRat(1, 50), Regions: "county", MaxSplits: &limit, Seed: 1}
	start := brute.Must(PlanWith(t.Context(), g, 4, o))
	for name, e := range map[string]*Ensemble{"recom": brute.Must(Recom(t.Context(), start, o)), "reversible": brute.Must(ReversibleRecom(t.Context(), start, o))} {
		seen := map[string]bool{}
		work.Must(e.Each(t.Context(), func(p *graphs.Plan) error {
			seen[key(p)] = splitCount(p, counties) <= limit
			return nil
		}))
		for _, kept := range seen {
			if !kept || len(seen) < 10 {
				t.Fatalf("%s drew %d plans; one kept the limit: %v", name, len(seen), kept)
			}
		}
	}
}

func noting(ctx context.Context, notes *[]string) context.Context {
	return work.With(ctx, work.Limits{Note: func(note string) { *notes = append(*notes, note) }})
}

func TestRulesAreRefusedOrNotedByName(t *testing.T) {
	row, none, zero := withCounties(brute.Must(graphs.Grid(1, 6)), strings.Split("xxxyyy", "")), new(big.Rat), 0
	start := brute.Must(graphs.NewPlan(row, []graphs.Zone{{Name: "p"}, {Name: "q"}}, []int32{0, 0, 1, 1, 1, 1}))
	var notes []string
	ctx := noting(t.Context(), &notes)
	said := func(_ any, err error) string {
		defer func() { notes = nil }()
		return fmt.Sprint(notes, err)
	}
	for want, got := range map[string]string{
		`splits 1 region, and the limit is 0: "x"`: said(Recom(ctx, start, Options{Regions: "county", MaxSplits: &zero})),
		"needs regions":                    said(Flip(ctx, start, Options{MaxSplits: &zero})),
		"regions alone do not change":      said(ReversibleRecom(ctx, start, Options{Regions: "county"})),
		"zone p has 1":                     said(Flip(ctx, start, Options{Tolerance: none, Shares: wholeShares(2, 1)})),
		"weighs 2 where its share allows":  said(Flip(ctx, start, Options{Tolerance: none, Shares: wholeShares(5, 1)})),
		"each of the 2 zones, not 3":       said(Flip(ctx, start, Options{Shares: wholeShares(1, 1, 1)})),
		"shares[1] must be above 0":        said(PlanWith(ctx, row, 2, Options{Shares: wholeShares(1, 0)})),
		"none is within it of 1.5":         said(PlanWith(ctx, row, 2, Options{Tolerance: none, Shares: wholeShares(1, 3)})),
		`can hold all of 2 regions: "x"`:   said(PlanWith(ctx, row, 3, Options{Tolerance: none, Regions: "county", MaxSplits: &zero})),
		"shares and at most 0 split regio": said(PlanWith(ctx, row, 2, Options{Tolerance: none, Regions: "county", MaxSplits: &zero, Shares: wholeShares(1, 2)})),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %q", got, want)
		}
	}
}

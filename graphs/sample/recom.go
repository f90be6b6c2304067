package sample

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

const (
	// treesPerPair is how many trees ReCom draws on two zones before it picks another pair.
	treesPerPair = 50
	// pairsPerStep is how many pairs it picks for one step before it gives up.
	pairsPerStep = 400
	// nestedTrees is how many trees of a step avoid borders, before every second one is uniform.
	nestedTrees = 400
	// cutsPerTree is how many balanced edges of a tree are tried against the limit on splits.
	cutsPerTree = 4
)

// Recom returns the ensemble of the ReCom chain. A step picks a cut edge
// uniformly, merges its two zones, and draws uniform spanning trees on them
// until one has a balanced edge; it cuts one of those uniformly. The chain
// favours compact plans much as tree weights do, but its distribution has no
// closed form. With regions, most trees cross their borders as seldom as they can.
func Recom(ctx context.Context, start *graphs.Plan, o Options) (*Ensemble, error) {
	return recombining(ctx, start, o, smallRegion, (*recom).step)
}

// ReversibleRecom returns the ensemble of a reversible ReCom chain. In the long
// run, each plan that it can reach has a chance in proportion to its tree
// weight. A step is a proposal, and a rejection repeats the plan. Regions matter only with a limit on splits.
func ReversibleRecom(ctx context.Context, start *graphs.Plan, o Options) (*Ensemble, error) {
	e, err := recombining(ctx, start, o, smallRegion, (*recom).propose)
	if err == nil {
		e.noteIdleRegions(ctx)
		e.cause = e.reversibleCause
	}
	return e, err
}

func recombining(ctx context.Context, start *graphs.Plan, o Options, dualFrom int, step func(*recom)) (*Ensemble, error) {
	if o.NoHoles {
		return nil, errors.New("ReCom cannot forbid surrounded zones; Flip can")
	}
	e, err := newEnsemble(ctx, start, o)
	if err != nil {
		return nil, err
	}
	g := start.Graph()
	a, err := work.DetachLarge(ctx, g.NumEdges(), func() (*atlas, error) { return newAtlas(ctx, g, e.balance.Of, dualFrom) })
	if err != nil {
		return nil, err
	}
	var counties *countyMap
	if e.regions.Limited() {
		counties = newCountyMap(a, e.regions)
	}
	e.cause = e.recomCause
	e.newChain = func(j *work.Job, s *zoning.State, source *random.Source) func() {
		c := &recom{region: a.newRegion(j), state: s, balance: e.balance, source: source, members: make([][]int32, len(s.Zones))}
		if e.regions == nil && 2*g.NumEdges()*e.options.Chains <= insetArcs {
			c.untilInset = 2 * g.NumVertices()
		}
		for zone, size := range s.Size {
			c.members[zone] = make([]int32, 0, size)
		}
		for v, zone := range s.ZoneOf {
			c.members[zone] = append(c.members[zone], int32(v))
		}
		if e.regions != nil {
			c.counties, c.mixed = newCensus(j, e.regions), o.MaxSplits != nil
		}
		if counties != nil {
			c.splits, c.logs = s.Splits(e.regions), slices.Repeat([]float64{math.NaN()}, len(s.Zones))
			c.patch = &patch{countyMap: counties, walker: walker{job: j}, chosen: make([]bool, len(counties.beside)), nodeOf: resized[int32](j, nil, g.NumVertices())}
		}
		return func() { step(c) }
	}
	return e, nil
}

type recom struct {
	*region
	state   *zoning.State
	balance zoning.Balance
	source  *random.Source
	members [][]int32 // by zone, sorted, which keeps a region's neighbours near in memory

	// The pair in hand, and the cut edge that chose it.
	a, b, seam int32
	merged     []int32
	window     window  // for zone a
	alike      bool    // whether the two have the same share
	before     *region // the pair as it stands, joined by that edge alone

	// A chain that may have an inset makes one when it has built duals for so many more vertices.
	untilInset int
	inset      *inset

	counties *census // if there are regions
	// With any limit on splits, some steps begin with uniform trees, so that every plan which keeps it can be drawn.
	mixed bool
	// These are nil without a limit that could be broken.
	splits *zoning.Splits
	patch  *patch
	logs   []float64 // of each zone's tree count, or NaN until it is needed
}

// merge loads the two zones of a uniform cut edge.
func (c *recom) merge() {
	c.seam = c.state.Cut[c.source.Below(len(c.state.Cut))]
	ends := c.graph.Edge(int(c.seam))
	u, v := c.state.ZoneOf[ends.U], c.state.ZoneOf[ends.V]
	if min(u, v) == c.a && max(u, v) == c.b {
		return // Only these two have changed since, so together they are as they were.
	}
	c.gather(u, v)
	c.loadPair(int32(ends.U))
	low, high := c.balance.Window(c.a)
	otherLow, otherHigh := c.balance.Window(c.b)
	c.window, c.alike = window{max(low, c.total-otherHigh), min(high, c.total-otherLow)}, c.balance.SameShare(c.a, c.b)
}

func (c *recom) loadPair(root int32) {
	if len(c.merged) >= c.dualFrom {
		if c.inset != nil {
			arcs := c.list(c.merged, root)
			if fits := c.inset.fit(c.merged, arcs); fits {
				c.drawnOn = c.inset.whole
				return
			}
		} else if c.untilInset > 0 {
			if c.untilInset -= len(c.merged); c.untilInset <= 0 {
				c.inset = c.newInset()
			}
		}
	}
	c.load(c.merged, root, nil)
}

// gather takes two zones in hand, and lists their vertices.
func (c *recom) gather(u, v int32) {
	c.a, c.b = min(u, v), max(u, v)
	a, b := c.members[c.a], c.members[c.b]
	for c.merged = resized(c.job, c.merged, len(a)+len(b))[:0]; len(a) > 0 && len(b) > 0; {
		if a[0] > b[0] {
			a, b = b, a
		}
		c.merged, a = append(c.merged, a[0]), a[1:]
	}
	c.merged = append(append(c.merged, a...), b...)
}

// pick marks the side of a uniform balanced edge that zone a would take. Where the
// shares differ and either side would do, that is one of two ways, and it tosses a coin.
func (c *recom) pick() (ways int) {
	chosen := c.cuts[c.source.Below(len(c.cuts))]
	w := c.window
	if ways = c.ways(chosen.weight); ways == 2 && c.source.Below(2) == 0 {
		w = window{1, 0} // It holds nothing, so the far side is marked.
	}
	c.mark(chosen, w)
	return ways
}

// ways returns in how many ways the two zones can take the sides of a balanced edge.
func (c *recom) ways(weight int64) int {
	if !c.alike && c.window.holds(weight) && c.window.holds(c.total-weight) {
		return 2
	}
	return 1
}

func (c *recom) keepsLimit() bool {
	return c.splits == nil || c.counties.keepsLimit(c.splits, c.vertices, c.side)
}

// commit makes the marked sides the two zones. If those are alike, each takes the name that more of it already has.
func (c *recom) commit() {
	agree, side, zoneOf := 0, c.side, c.state.ZoneOf
	for i, v := range c.vertices {
		agree += one(side[i] == (zoneOf[v] == c.a))
	}
	a, b := c.a, c.b
	if c.alike && 2*agree < len(c.vertices) {
		a, b = b, a
	}
	if c.logs != nil {
		c.logs[a], c.logs[b] = math.NaN(), math.NaN()
	}
	c.members[a], c.members[b] = c.halves(c.members[a][:0], c.members[b][:0])
	for _, zone := range [2]int32{a, b} {
		c.job.Check()
		for _, v := range c.members[zone] {
			if zoneOf[v] != zone {
				c.state.Move(int(v), zone)
			}
		}
	}
}

func (c *recom) step() {
	loose := c.mixed && c.source.Below(4) == 0
	for pair := range pairsPerStep {
		c.merge()
		for i := range treesPerPair {
			l := nested
			if tree := pair*treesPerPair + i; c.counties == nil || loose && tree < 8 || tree >= nestedTrees && tree%2 == 0 {
				l = uniform
			}
			if c.findCut(l) {
				c.commit()
				return
			}
		}
	}
	if c.splits != nil {
		work.Abort(fmt.Errorf("%d spanning trees in a row had no balanced cut that keeps the limit of %d on splits: raise that or the tolerance", pairsPerStep*treesPerPair, c.splits.MaxSplits))
	}
	work.Abort(fmt.Errorf("%d spanning trees in a row had no cut into zones of %v: the tolerance is too tight for these units", pairsPerStep*treesPerPair, c.balance))
}

// findCut draws a tree, and reports whether it marked the sides of a cut that keeps the rules.
func (c *recom) findCut(l lightness) bool {
	if l == uniform {
		c.attempt(c.window, c.source)
	} else {
		c.attemptFavouring(c.window, c.counties.Of, l, c.source)
	}
	for try := 0; try < cutsPerTree && len(c.cuts) > 0; try++ {
		if c.pick(); c.keepsLimit() {
			return true
		}
		if l == uniform {
			break
		}
		c.keepFreeCuts(c.counties.Of, c.splits.IsSplit)
	}
	return false
}

// propose is a Metropolis-Hastings step on plans that carry a spanning tree of
// the pair. Under the target, that tree is a uniform one in each zone, joined by
// the chosen cut edge. A proposal is accepted with the chance
//
//	min(1, (cut edges before × balanced edges after) / (cut edges after × balanced edges before))
//
// which is exact without a bound on the number of balanced edges. Under
// a limit on splits, half of the steps are [recom.redraw] instead.
func (c *recom) propose() {
	if c.patch != nil && c.source.Below(2) == 0 {
		c.redraw()
		return
	}
	c.merge()
	if c.attempt(c.window, c.source) == 0 {
		return
	}
	waysBefore, waysAfter := 1, c.pick()
	if !c.keepsLimit() {
		return
	}
	if !c.alike {
		var weight int64
		for _, v := range c.members[c.a] {
			weight += c.weights[v]
		}
		waysBefore = c.ways(weight)
	}
	cutBefore, cutAfter := len(c.state.Cut), len(c.state.Cut)+c.seamGrowth()
	if c.source.Below(cutAfter*c.balancedBefore()*waysBefore) < cutBefore*len(c.cuts)*waysAfter {
		c.commit()
	}
}

// seamGrowth returns how many more edges the marked sides cut than the two zones do.
func (c *recom) seamGrowth() (arcs int) {
	zoneOf := c.state.ZoneOf
	for i, v := range c.vertices {
		for _, l := range c.arcs[c.first[v]:c.first[v+1]] {
			if zone := zoneOf[l.to]; zone == c.a || zone == c.b {
				arcs += one(c.side[i] != c.side[c.local[l.to]]) - one(zone != zoneOf[v])
			}
		}
	}
	return arcs / 2
}

// balancedBefore draws the tree that the plan carries, and counts its balanced edges.
func (c *recom) balancedBefore() int {
	if c.alike && c.window.high-c.window.low < slices.Min(c.weight) {
		return 1 // No vertex is light enough to lie between two.
	}
	if c.before == nil {
		c.before = c.newRegion(c.job)
	}
	zoneOf := c.state.ZoneOf
	c.before.load(c.merged, c.vertices[c.root], func(from int32, l link) bool { return zoneOf[from] == zoneOf[l.to] || l.dart/2 == c.seam })
	return c.before.attempt(c.window, c.source)
}

package sample

import (
	"context"
	"errors"
	"fmt"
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
)

// Recom returns the ensemble of the ReCom chain. A step picks a cut edge
// uniformly, merges its two zones, and draws uniform spanning trees on them
// until one has a balanced edge; it cuts one of those uniformly. The chain
// favours compact plans much as tree weights do, but its distribution has no
// closed form.
func Recom(ctx context.Context, start *graphs.Plan, o Options) (*Ensemble, error) {
	return recombining(ctx, start, o, smallRegion, (*recom).step)
}

// ReversibleRecom returns the ensemble of a reversible ReCom chain. In the long
// run, each plan that it can reach has a chance in proportion to its tree
// weight. A step is a proposal, and a rejection repeats the plan.
func ReversibleRecom(ctx context.Context, start *graphs.Plan, o Options) (*Ensemble, error) {
	return recombining(ctx, start, o, smallRegion, (*recom).propose)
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
	e.newChain = func(j *work.Job, s *zoning.State, source *random.Source) func() {
		c := &recom{region: a.newRegion(j), state: s, balance: e.balance, source: source, members: make([][]int32, len(s.Zones))}
		for zone, size := range s.Size {
			c.members[zone] = make([]int32, 0, size)
		}
		for v, zone := range s.ZoneOf {
			c.members[zone] = append(c.members[zone], int32(v))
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
	window     window
	before     *region // the pair as it stands, joined by that edge alone
}

// merge loads the two zones of a uniform cut edge.
func (c *recom) merge() {
	c.seam = c.state.Cut[c.source.Below(len(c.state.Cut))]
	ends := c.graph.Edge(int(c.seam))
	u, v := c.state.ZoneOf[ends.U], c.state.ZoneOf[ends.V]
	if min(u, v) == c.a && max(u, v) == c.b {
		return // Only these two have changed since, so together they are as they were.
	}
	c.a, c.b = min(u, v), max(u, v)
	a, b := c.members[c.a], c.members[c.b]
	for c.merged = resized(c.job, c.merged, len(a)+len(b))[:0]; len(a) > 0 && len(b) > 0; {
		if a[0] > b[0] {
			a, b = b, a
		}
		c.merged, a = append(c.merged, a[0]), a[1:]
	}
	c.merged = append(append(c.merged, a...), b...)
	c.load(c.merged, int32(ends.U), nil)
	c.window = halfOf(c.balance, c.total)
}

// commit makes the marked sides the two zones, each under the name that more of it already has.
func (c *recom) commit() {
	agree := 0
	for i, v := range c.vertices {
		if c.side[i] == (c.state.ZoneOf[v] == c.a) {
			agree++
		}
	}
	a, b := c.a, c.b
	if 2*agree < len(c.vertices) {
		a, b = b, a
	}
	c.members[a], c.members[b] = c.halves(c.members[a][:0], c.members[b][:0])
	for _, zone := range [2]int32{a, b} {
		c.job.Check()
		for _, v := range c.members[zone] {
			if c.state.ZoneOf[v] != zone {
				c.state.Move(int(v), zone)
			}
		}
	}
}

func (c *recom) step() {
	for range pairsPerStep {
		c.merge()
		for range treesPerPair {
			if c.attempt(c.window, c.source) > 0 {
				c.choose(c.window, c.source)
				c.commit()
				return
			}
		}
	}
	work.Abort(fmt.Errorf("%d spanning trees in a row had no cut into zones of %v: the tolerance is too tight for these units", pairsPerStep*treesPerPair, c.balance))
}

// propose is a Metropolis-Hastings step on plans that carry a spanning tree of
// the pair. Under the target, that tree is a uniform one in each zone, joined by
// the chosen cut edge. A proposal is accepted with the chance
//
//	min(1, (cut edges before × balanced edges after) / (cut edges after × balanced edges before))
//
// which is exact without a bound on the number of balanced edges.
func (c *recom) propose() {
	c.merge()
	if c.attempt(c.window, c.source) == 0 {
		return
	}
	c.choose(c.window, c.source)
	cutBefore, cutAfter := len(c.state.Cut), len(c.state.Cut)+c.seamGrowth()
	if c.source.Below(cutAfter*c.balancedBefore()) < cutBefore*len(c.cuts) {
		c.commit()
	}
}

// seamGrowth returns how many more edges the marked sides cut than the two zones do.
func (c *recom) seamGrowth() (arcs int) {
	for i, n := range c.nodes {
		zone := c.state.ZoneOf[c.vertices[i]]
		for _, to := range c.to[n.first : n.first+n.degree] {
			if c.side[i] != c.side[to] {
				arcs++
			}
			if zone != c.state.ZoneOf[c.vertices[to]] {
				arcs--
			}
		}
	}
	return arcs / 2
}

// balancedBefore draws the tree that the plan carries, and counts its balanced edges.
func (c *recom) balancedBefore() int {
	if c.window.high-c.window.low < slices.Min(c.weight) {
		return 1 // No vertex is light enough to lie between two.
	}
	if c.before == nil {
		c.before = c.newRegion(c.job)
	}
	zoneOf := c.state.ZoneOf
	c.before.load(c.merged, c.vertices[c.root], func(from int32, l link) bool { return zoneOf[from] == zoneOf[l.to] || l.dart/2 == c.seam })
	return c.before.attempt(c.window, c.source)
}

package sample

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// maxPlans keeps the numbering of particles within an int32.
const maxPlans = 1 << 28

// SMC returns an ensemble of so many equally weighted plans, by the sequential
// Monte Carlo of McCartan and Imai. It cuts one zone after another from a
// population of partial plans, and lets each breed by its weight. As the plans
// grow in number, each plan's chance tends to be in proportion to its tree
// weight, whatever its zones are called.
//
// The plans are drawn now and held, in a random order. They are related, and some
// repeat: [Ensemble.Lineage] says how much they are worth. Zones are numbered from 1 in the
// order of their shares, and else of their first vertex. The options for chains
// alone, which are Steps, Chains and NoHoles, must be left out.
func SMC(ctx context.Context, g *graphs.Graph, zones, plans int, o Options) (*Ensemble, error) {
	return sequential(ctx, g, zones, plans, o, smallRegion, lightnesses)
}

func sequential(ctx context.Context, g *graphs.Graph, zones, plans int, o Options, dualFrom int, choices []lightness) (*Ensemble, error) {
	switch {
	case o.Steps != 0 || o.Chains != 0 || o.NoHoles:
		return nil, errors.New("sequential Monte Carlo has no steps or chains, and cannot forbid surrounded zones")
	case zones < 1 || zones > g.NumVertices():
		return nil, fmt.Errorf("a %v cannot have %d zones", g, zones)
	case plans < 1:
		return nil, fmt.Errorf("there must be at least 1 plan, not %d", plans)
	case plans > maxPlans:
		return nil, work.Limitf("sequential Monte Carlo draws at most %d plans", maxPlans)
	}
	t, err := work.DetachLarge(ctx, g.NumEdges(), func() (*territory, error) { return newTerritory(ctx, g, zones, o, dualFrom) })
	if err != nil {
		return nil, err
	}
	o.Steps, o.Chains = plans, 1
	e := &Ensemble{balance: t.balance, regions: t.regions, options: o}
	var drawn []*particle
	favoured := false
	err = work.Do(ctx, func(j *work.Job) {
		p := newPopulation(j, t, plans, o.Seed)
		for range zones - 1 {
			if t.countyOf != nil {
				p.chooseLightness(choices)
			}
			p.breed()
			favoured = favoured || p.lightness != uniform
		}
		drawn = p.draw(plans)
		e.lineage = p.lineage(drawn)
	})
	if err != nil {
		return nil, err
	}
	names := make([]graphs.Zone, zones)
	for zone := range names {
		names[zone] = graphs.Zone{Name: strconv.Itoa(zone + 1), Numeric: true}
	}
	e.start, _ = graphs.NewPlan(g, names, t.newPainter().paint(drawn[0])) // Every vertex is in a zone.
	e.newChain = func(j *work.Job, s *zoning.State, _ *random.Source) func() {
		painter, next := t.newPainter(), 0
		return func() {
			j.Check()
			for v, zone := range painter.paint(drawn[next]) {
				if s.ZoneOf[v] != zone {
					s.Move(v, zone)
				}
			}
			next++
		}
	}
	e.noteIdleRegions(ctx)
	e.lineage.warn(ctx, plans, favoured)
	return e, nil
}

// A territory is a map with the rules for its plans. All threads share it.
type territory struct {
	atlas   *atlas
	zones   int
	balance zoning.Balance
	quotas  []quota         // from the lightest up
	regions *zoning.Regions // or nil
	// These give each vertex's region and each region's number of vertices, if splits are limited.
	countyOf, countySize []int32
}

func newTerritory(ctx context.Context, g *graphs.Graph, zones int, o Options, dualFrom int) (*territory, error) {
	b, err := zoning.NewSharedBalance(g, o.Weight, zones, o.Tolerance, o.Shares)
	if err != nil {
		return nil, err
	}
	if err := b.CheckDivisible(zones); err != nil {
		return nil, err
	}
	if err := checkHeaviest(g, b); err != nil {
		return nil, err
	}
	if err := g.CheckConnected(); err != nil {
		return nil, fmt.Errorf("the graph has no spanning tree: %w", err)
	}
	t := &territory{zones: zones, balance: b, quotas: quotasOf(b, zones)}
	if t.regions, err = zoning.NewRegions(g, o.Regions, o.MaxSplits); err != nil {
		return nil, err
	}
	if t.regions.Limited() {
		t.countyOf, t.countySize = t.regions.Of, make([]int32, len(t.regions.Names))
		for _, region := range t.regions.Of {
			t.countySize[region]++
		}
	}
	t.atlas, err = newAtlas(ctx, g, b.Of, dualFrom)
	return t, err
}

// A quota is the zones that have the same bounds on their weight.
type quota struct {
	window
	zones []int32
}

// quotasOf groups the zones by their bounds. Both of those rise with the share.
func quotasOf(b zoning.Balance, zones int) (quotas []quota) {
	for zone := range int32(zones) {
		low, high := b.Window(zone)
		i := slices.IndexFunc(quotas, func(q quota) bool { return q.window == window{low, high} })
		if i < 0 {
			i, quotas = len(quotas), append(quotas, quota{window: window{low, high}})
		}
		quotas[i].zones = append(quotas[i].zones, zone)
	}
	slices.SortFunc(quotas, func(p, q quota) int { return cmp.Or(cmp.Compare(p.low, q.low), cmp.Compare(p.high, q.high)) })
	return quotas
}

// A painter gives each vertex its zone in a finished particle.
type painter struct {
	quotas []quota
	zoneOf []int32
	// The zones of the particle, from the last to be cut.
	quotaOf, nameOf []int32
	named           []int // by quota
}

func (t *territory) newPainter() *painter {
	return &painter{t.quotas, make([]int32, len(t.balance.Of)), make([]int32, t.zones), make([]int32, t.zones), make([]int, len(t.quotas))}
}

// paint returns a slice that the next call overwrites.
func (p *painter) paint(plan *particle) []int32 {
	p.quotaOf[0], p.nameOf[0] = plan.lastQuota, -1
	plan.rest.without(nil, func(v int32) { p.zoneOf[v] = 0 })
	for i := int32(1); plan.parent != nil; i, plan = i+1, plan.parent {
		p.quotaOf[i], p.nameOf[i] = plan.newest.quota, -1
		plan.parent.rest.without(plan.rest, func(v int32) { p.zoneOf[v] = i })
	}
	clear(p.named)
	for v, i := range p.zoneOf {
		if p.nameOf[i] < 0 {
			q := p.quotaOf[i]
			p.nameOf[i] = p.quotas[q].zones[p.named[q]]
			p.named[q]++
		}
		p.zoneOf[v] = p.nameOf[i]
	}
	return p.zoneOf
}

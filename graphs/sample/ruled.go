package sample

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sort"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// PlanWith is [Plan] under the tolerance, weight, seed, regions, limit on splits and shares of some
// options. With regions it favours whole ones, and with shares its zones are in their order.
func PlanWith(ctx context.Context, g *graphs.Graph, zones int, o Options) (*graphs.Plan, error) {
	if o.NoHoles {
		return nil, errors.New("a random plan cannot forbid surrounded zones")
	}
	return work.DetachLarge(ctx, g.NumEdges(), func() (*graphs.Plan, error) { return halve(ctx, g, zones, o) })
}

// A carver cuts a map into zones that have unequal shares, or must keep counties whole.
type carver struct {
	*halver
	counties *census // or nil
	// split lists the counties that the cuts so far have split, after those too heavy to stay whole.
	split   []int32
	isSplit []bool
	// made is the vertices of each zone that has been cut out.
	made [][]int32
	// starts is how often the search has begun from the whole map.
	starts int
}

// carve returns the plan that a carver finds, or nil.
func carve(ctx context.Context, g *graphs.Graph, zones int, b zoning.Balance, counties *zoning.Regions, source *random.Source) (plan *graphs.Plan, err error) {
	err = onWhole(ctx, g, b.Of, smallRegion, func(r *region) {
		c := carver{halver: &halver{region: r, balance: b, source: source}, made: make([][]int32, zones)}
		if counties != nil {
			c.counties, c.isSplit = newCensus(r.job, counties), make([]bool, len(counties.Names))
			work.Must(c.splitHeavy(zones))
		}
		all := make([]int32, zones)
		for zone := range all {
			all[zone] = int32(zone)
		}
		for left := 2 * treesPerZone * zones; left > 0 && plan == nil; c.starts++ {
			c.trees = treesPerStart * zones
			if c.cut(r.allVertices(), all, 0) {
				plan = c.plan()
			}
			left -= max(treesPerStart*zones-c.trees, 1)
		}
	})
	return plan, err
}

// splitHeavy counts as split the counties that no zone can hold, and refuses a limit that is plainly too low.
func (c *carver) splitHeavy(zones int) error {
	weights := make([]int64, len(c.isSplit))
	for v, county := range c.counties.Of {
		weights[county] += c.weights[v]
	}
	var names []string
	for county, weight := range weights {
		if weight > c.balance.High {
			c.split, c.isSplit[county], names = append(c.split, int32(county)), true, append(names, c.counties.Names[county])
		}
	}
	switch limit := c.counties.MaxSplits; {
	case len(names) > limit:
		return fmt.Errorf("the limit on splits is %d, but no zone (%v) can hold all of %s: %s", limit, c.balance, prose.Count(len(names), "region", "regions"), prose.Quoted(names, 8))
	case limit == 0 && len(weights) < zones:
		return fmt.Errorf("the limit on splits is 0, but %s cannot make %d zones", prose.Count(len(weights), "whole region", "whole regions"), zones)
	}
	return nil
}

// plan puts the zones of each share in the order of their first vertex.
func (c *carver) plan() *graphs.Plan {
	if c.balance.Targets == nil {
		return numbered(c.graph, c.made)
	}
	for x := range int32(len(c.made)) {
		for y := x + 1; int(y) < len(c.made); y++ {
			if c.made[y][0] < c.made[x][0] && c.balance.SameShare(x, y) {
				c.made[x], c.made[y] = c.made[y], c.made[x]
			}
		}
	}
	return inOrder(c.graph, c.made)
}

// cut makes some zones out of a region, and reports whether it could. So many cuts are still to be made elsewhere.
func (c *carver) cut(vertices, zones []int32, later int) bool {
	if len(zones) == 1 {
		c.made[zones[0]] = vertices
		return true
	}
	zones = slices.Clone(zones)
	loaded, splitBefore := false, len(c.split)
	for tried, cuts := 0, 0; tried < unevenTrees*2 && cuts < 2 && c.trees > 0; tried++ {
		if !loaded {
			c.load(vertices, vertices[len(vertices)/2], nil)
			loaded = true
		}
		c.trees--
		few := c.markSome(zones, tried, len(zones)-1+later)
		if few == 0 {
			continue
		}
		marked, others := c.halves(nil, nil)
		if len(marked) >= few && len(others) >= len(zones)-few && c.splitMarked() {
			if c.cut(marked, zones[:few], later+len(zones)-few-1) && c.cut(others, zones[few:], later) {
				return true
			}
			loaded, cuts = false, cuts+1
		}
		for _, county := range c.split[splitBefore:] {
			c.isSplit[county] = false
		}
		c.split = c.split[:splitBefore]
	}
	return false
}

// markSome shuffles the zones and draws a tree. If a side of one of its cuts
// weighs as much as the first few zones, it marks that and returns how many.
func (c *carver) markSome(zones []int32, tried, cutsLeft int) (few int) {
	for i := range zones {
		k := c.source.Below(i + 1)
		zones[i], zones[k] = zones[k], zones[i]
	}
	windows := c.windows(zones, tried < unevenTrees/2 && c.starts%2 == 0)
	span := window{windows[0].low, windows[len(windows)-1].high}
	// Some plans come from no nested tree, so a long search draws uniform ones too.
	if c.counties == nil || c.starts >= 8 && c.starts%4 >= 2 && tried%2 == 0 {
		c.attempt(span, c.source)
	} else {
		c.attemptFavouring(span, c.counties.Of, nested, c.source)
		// While there are fewer splits to spare than cuts to make, a cut that needs none is worth some trees.
		if spare := c.counties.MaxSplits - len(c.split); c.counties.Limited() && (spare == 0 || spare < cutsLeft && tried < unevenTrees && c.source.Below(8*cutsLeft) >= spare) {
			c.keepFreeCuts(c.counties.Of, func(county int32) bool { return c.isSplit[county] })
		}
	}
	var (
		chosen cut
		weight int64
		fits   int
	)
	for _, option := range c.cuts {
		for _, side := range [2]int64{option.weight, c.total - option.weight} {
			i := sort.Search(len(windows), func(i int) bool { return windows[i].high >= side })
			if i == len(windows) || !windows[i].holds(side) {
				continue
			}
			if fits++; c.source.Below(fits) == 0 {
				chosen, weight, few = option, side, i+1
			}
		}
	}
	if few > 0 {
		c.mark(chosen, window{weight, weight})
	}
	return few
}

// windows returns what the first zone may weigh, the first two, and so on, so as to leave
// the others a weight that they may have. To be thrifty is to leave later cuts most of the slack.
func (c *carver) windows(zones []int32, thrifty bool) []window {
	add := func(w window, zone int32) window {
		low, high := c.balance.Window(zone)
		return window{min(w.low+low, c.total+1), min(w.high+high, c.total)}
	}
	windows := make([]window, len(zones)-1)
	var first, last window
	for i := range windows {
		first = add(first, zones[i])
		windows[i] = first
	}
	for i := len(windows) - 1; i >= 0; i-- {
		first, last = windows[i], add(last, zones[i+1])
		w := window{max(first.low, c.total-last.high), min(first.high, c.total-last.low)}
		if thrifty && len(zones) > 2 && w.low < w.high && first.low+last.low > 0 {
			part := big.NewInt(first.low)
			even := min(max(part.Quo(part.Mul(part, big.NewInt(c.total)), big.NewInt(first.low+last.low)).Int64(), w.low), w.high)
			w = window{even - (even-w.low)/3, even + (w.high-even)/3}
		}
		windows[i] = w
	}
	return windows
}

// splitMarked lists the counties that the marked sides split, and reports whether that keeps the limit.
func (c *carver) splitMarked() bool {
	if c.counties == nil {
		return true
	}
	c.counties.take(c.vertices, c.side)
	for _, county := range c.counties.present {
		if c.counties.parted(county) && !c.isSplit[county] {
			c.split, c.isSplit[county] = append(c.split, county), true
		}
	}
	return len(c.split) <= c.counties.MaxSplits
}

package geo

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// Divide returns a plan of a connected graph with few cut edges, whose zones are
// connected and within a tolerance of an even split, as [Improve] requires. It
// returns nil if it finds none, and notes why. The weight is named as for [graphs.Graph.Weights].
//
// It moves vertices across the best of the cuts by curves until they are
// balanced, and then shortens them. Two zones thus never have more cut edges than
// [github.com/kuwari/kuwari/graphs/plane.BestCut] gives. For more zones it cuts each side again. If the graph is
// not planar, the curves are those of a planar subgraph.
//
// The zones are numbered from 1 in the order of their first vertex. The result is the same on every machine.
func Divide(ctx context.Context, g *graphs.Graph, zones int, tolerance *big.Rat, weight string) (*graphs.Plan, error) {
	if tolerance == nil {
		return nil, errors.New("a balanced cut needs a tolerance")
	}
	if zones < 1 || zones > g.NumVertices() {
		return nil, fmt.Errorf("a %v cannot have %d zones", g, zones)
	}
	b, err := work.DetachLarge(ctx, g.NumVertices(), func() (zoning.Balance, error) {
		if err := g.CheckConnected(); err != nil {
			return zoning.Balance{}, err
		}
		return zoning.NewBalance(g, weight, zones, tolerance)
	})
	if err != nil {
		return nil, err
	}
	if err := b.CheckDivisible(zones); err != nil {
		work.Note(ctx, "no plan is balanced: %v", err)
		return nil, nil
	}
	if heaviest := slices.Max(b.Of); heaviest > b.High {
		work.Note(ctx, "no plan is balanced: vertex %q weighs %s, more than a whole zone may (%v)", g.ID(slices.Index(b.Of, heaviest)), exact.Text(b.Exact(heaviest)), b)
		return nil, nil
	}
	var zoneOf []int32
	err = work.Do(ctx, func(j *work.Job) {
		d := divider{job: j, balance: b, searches: searchesPerZone * zones}
		zoneOf = d.divide(g, b.Of, zones)
	})
	if err != nil {
		return nil, err
	}
	if zoneOf == nil {
		work.Note(ctx, "no curve led to %d zones of %v: the map may have no such plan, and a larger tolerance allows more", zones, b)
		return nil, nil
	}
	var names []graphs.Zone
	numbers := make([]int32, zones)
	for v, zone := range zoneOf {
		if numbers[zone] == 0 {
			names = append(names, graphs.Zone{Name: strconv.Itoa(len(names) + 1), Numeric: true})
			numbers[zone] = int32(len(names))
		}
		zoneOf[v] = numbers[zone] - 1
	}
	return graphs.NewPlan(g, names, zoneOf)
}

// searchesPerZone limits the regions that are cut in two, with those that are given up.
const searchesPerZone = 16

// A divider cuts regions in two until each is a zone.
type divider struct {
	job      *work.Job
	balance  zoning.Balance
	searches int // left to make
}

// divide returns the zone of each vertex of a region, or nil. It halves the
// number of zones if it can, and goes back on a cut whose sides it cannot divide.
func (d *divider) divide(g *graphs.Graph, weights []int64, zones int) []int32 {
	if zones == 1 {
		return make([]int32, len(weights))
	}
	if d.searches == 0 {
		return nil
	}
	planar := planarPart(d.job, g)
	for few := zones / 2; few > 0; few-- {
		for _, q := range d.quotas(weights, few, zones-few) {
			if d.searches == 0 {
				return nil
			}
			d.searches--
			for _, cut := range bisect(d.job, g, planar, &q) {
				if zoneOf := d.divideSides(g, &q, cut.sides); zoneOf != nil {
					return zoneOf
				}
			}
		}
	}
	return nil
}

func (d *divider) divideSides(g *graphs.Graph, q *quota, sides []int32) []int32 {
	zoneOf := make([]int32, len(sides))
	for side, zones := range q.least {
		var vertices []int
		var weights []int64
		for v, own := range sides {
			if int(own) == side {
				vertices, weights = append(vertices, v), append(weights, q.weights[v])
			}
		}
		within := make([]int32, len(vertices))
		if zones > 1 {
			if within = d.divide(g.Subgraph(vertices), weights, zones); within == nil {
				return nil
			}
		}
		for i, v := range vertices {
			zoneOf[v] = within[i] + int32(side*q.least[0])
		}
	}
	return zoneOf
}

// quotas returns those for sides of so many zones, in the order to try them. Where
// more cuts are to come, the first leaves them half the slack.
func (d *divider) quotas(weights []int64, few, many int) []quota {
	var total int64
	for _, weight := range weights {
		total += weight
	}
	a, b := int64(few), int64(many)
	most := func(zones int64) int64 { return min(d.balance.High, total/zones+1) * zones } // which cannot overflow
	whole := quota{
		weights: weights, total: total, typical: typicalWeight(d.balance), least: [2]int{few, many},
		low: max(a*d.balance.Low, total-most(b)), high: min(most(a), total-b*d.balance.Low),
	}
	even := min(max(total/(a+b)*a+total%(a+b)*a/(a+b), whole.low), whole.high)
	thrifty := whole
	thrifty.low, thrifty.high = even-(even-whole.low)/2, even+(whole.high-even)/2
	if many == 1 || whole.low == whole.high {
		return []quota{whole}
	}
	return []quota{thrifty, whole}
}

package vertexset

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// Coverage says where sites may stand, and whom they must reach. In the zero
// value any vertex may be a site, and every vertex must be one or next to one.
type Coverage struct {
	// MaxDistance, unless it is nil, is how far a site reaches, inclusively. Being next to one then counts for nothing.
	MaxDistance *big.Rat
	// Length is named as for [graphs.Graph.Lengths].
	Length string
	// Candidates may be sites, and Targets must be reached. Nil is all vertices.
	Candidates, Targets []int
	// SkipUnreached leaves out the targets that no candidate reaches, where the family would else be empty.
	SkipUnreached bool
}

// Dominating returns the sets of sites that reach every target. A note names any that no candidate reaches.
func Dominating(ctx context.Context, g *graphs.Graph, c Coverage) (d *frontier.Definition, err error) {
	err = work.Do(ctx, func(j *work.Job) {
		sites, targets := byID(g, c.Candidates), byID(g, c.Targets)
		near := adjacency(g)
		if c.MaxDistance != nil {
			near = proximity(g, c.MaxDistance, c.Length)
		}
		reaching := make([]demand, g.NumVertices())
		for site, v := range sites {
			near(v, func(w int) {
				j.Tick()
				reaching[w] = append(reaching[w], int32(site))
			})
		}
		var demands []demand
		var unreached []int
		for _, v := range targets {
			if len(reaching[v]) == 0 {
				unreached = append(unreached, v)
			} else {
				demands = append(demands, reaching[v])
			}
		}
		if len(unreached) > 0 {
			c.noteUnreached(j, g, sites, unreached)
		}
		if len(unreached) > 0 && !c.SkipUnreached {
			d, err = frontier.Define("dominating sets", frontier.Vertices{Graph: g}, sites, nil)
			work.Must(err)
			return
		}
		s := siting{j, g, sites, essential(j, demands, len(sites))}
		if c.MaxDistance == nil {
			d = s.inOrder(s.alongStreets()) // The demands follow the edges, so their order suits.
		} else {
			d = s.inBestOrder()
		}
	})
	return d, err
}

func (c Coverage) noteUnreached(j *work.Job, g *graphs.Graph, sites, unreached []int) {
	const mostNamed = 10
	ids := make([]string, len(unreached))
	for i, v := range unreached {
		ids[i] = g.ID(v)
	}
	reach, enough := "at or next to", ""
	if c.MaxDistance != nil {
		reach, enough = "within "+exact.Text(c.MaxDistance)+" of", "; some have no way to any"
		if far := c.farthest(j, g, sites, unreached); far != nil {
			enough = "; a distance of " + exact.Text(far) + " would reach them all"
		}
	}
	facts := fmt.Sprintf("no candidate is %s %s: %s%s", reach, prose.Count(len(ids), "vertex", "vertices"), prose.Quoted(ids, mostNamed), enough)
	if c.SkipUnreached {
		work.Note(j.Context(), "the sites reach only the rest, since %s", facts)
	} else {
		work.Note(j.Context(), "the family is empty, since %s; Coverage.SkipUnreached leaves them out", facts)
	}
}

// farthest returns the longest way from one of some vertices to its nearest site, or nil if one has no way.
func (c Coverage) farthest(j *work.Job, g *graphs.Graph, sites, vertices []int) *big.Rat {
	metric, err := g.Metric(c.Length)
	work.Must(err)
	places, left := stepsOf(g.NumVertices(), vertices), len(vertices)
	for v, distance := range metric.NewSearch().From(sites...) {
		if j.Tick(); places[v] >= 0 {
			left--
		}
		if left == 0 {
			return metric.Exact(distance)
		}
	}
	return nil
}

// byID returns some vertices, or all for nil, once each and in an order that the rows of the graph do not change.
func byID(g *graphs.Graph, vertices []int) []int {
	sorted := slices.Clone(vertices)
	for v := 0; vertices == nil && v < g.NumVertices(); v++ {
		sorted = append(sorted, v)
	}
	for _, v := range vertices {
		if v < 0 || v >= g.NumVertices() {
			work.Abort(fmt.Errorf("there is no vertex number %d in a %v", v, g))
		}
	}
	slices.SortFunc(sorted, func(a, b int) int { return cmp.Or(len(g.ID(a))-len(g.ID(b)), cmp.Compare(g.ID(a), g.ID(b))) })
	return slices.Compact(sorted)
}

// A demand is the sites that reach some target, as rising numbers. A member holds one of them at least.
type demand = []int32

// essential leaves out each demand that holds all the sites of another, since to meet that one is to meet it too.
func essential(j *work.Job, demands []demand, sites int) (kept []demand) {
	slices.SortFunc(demands, func(a, b demand) int {
		if j.Tick(); len(a) != len(b) {
			return len(a) - len(b)
		}
		return slices.Compare(a, b)
	})
	byFirst, marks := make([][]demand, sites), make([]int, sites)
	for i, d := range slices.CompactFunc(demands, slices.Equal) {
		for _, site := range d {
			marks[site] = i + 1
		}
		inside := func(other demand) bool {
			j.Spend(4)
			return !slices.ContainsFunc(other, func(site int32) bool { return marks[site] != i+1 })
		}
		if !slices.ContainsFunc(d, func(site int32) bool { return slices.ContainsFunc(byFirst[site], inside) }) {
			kept, byFirst[d[0]] = append(kept, d), append(byFirst[d[0]], d)
		}
	}
	return kept
}

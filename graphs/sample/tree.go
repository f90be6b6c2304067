package sample

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// onWhole runs body on the region that is all of a connected graph.
func onWhole(ctx context.Context, g *graphs.Graph, weights []int64, dualFrom int, body func(*region)) error {
	if g.NumVertices() == 0 {
		return errors.New("the graph has no vertex")
	}
	if err := g.CheckConnected(); err != nil {
		return fmt.Errorf("the graph has no spanning tree: %w", err)
	}
	a, err := newAtlas(ctx, g, weights, dualFrom)
	if err != nil {
		return err
	}
	return work.Do(ctx, func(j *work.Job) {
		r := a.newRegion(j)
		r.load(a.allVertices(), 0, nil)
		body(r)
	})
}

// Tree returns the edges, in rising order, of a uniform spanning tree.
func Tree(ctx context.Context, g *graphs.Graph, seed uint64) ([]int, error) {
	return work.DetachLarge(ctx, g.NumEdges(), func() (edges []int, err error) {
		err = onWhole(ctx, g, make([]int64, g.NumVertices()), smallRegion, func(r *region) { edges = r.tree(random.New(seed, 0)) })
		return edges, err
	})
}

func (r *region) tree(source *random.Source) []int {
	if r.hasDual {
		r.dual.plantOutside()
		return r.dual.finish(r, source)
	}
	edges := make([]int, 0, len(r.vertices)-1)
	r.span(r.root, source)
	for _, v := range r.path[1:] {
		edges = append(edges, int(r.darts[r.nodes[v].exit]/2))
	}
	slices.Sort(edges)
	return edges
}

// halfOf returns the weights that either side may have, when a total is cut into two zones.
func halfOf(b zoning.Balance, total int64) window {
	return window{max(b.Low, total-b.High), min(b.High, total-b.Low)}
}

// Split draws one uniform spanning tree, and cuts it at a uniform choice among
// the edges that leave both sides within a tolerance of half the weight. It
// returns nil if the tree has no such edge. Where a tree can have only one, a
// plan's chance is in proportion to its tree weight times its cut edges. A nil
// tolerance allows any edge. The weight is named as for [graphs.Graph.Weights].
func Split(ctx context.Context, g *graphs.Graph, tolerance *big.Rat, weight string, seed uint64) (*graphs.Plan, error) {
	return work.DetachLarge(ctx, g.NumEdges(), func() (plan *graphs.Plan, err error) {
		b, err := zoning.NewBalance(g, weight, 2, tolerance)
		if err != nil {
			return nil, err
		}
		err = onWhole(ctx, g, b.Of, smallRegion, func(r *region) { plan = r.split(halfOf(b, b.Total), random.New(seed, 0)) })
		return plan, err
	})
}

func (r *region) split(w window, source *random.Source) *graphs.Plan {
	if r.attempt(w, source) == 0 {
		return nil
	}
	r.choose(w, source)
	first, second := r.halves(nil, nil)
	return numbered(r.graph, [][]int32{first, second})
}

// numbered returns the plan of some zones, each a sorted list, numbered from 1 in the order of their first vertex.
func numbered(g *graphs.Graph, zones [][]int32) *graphs.Plan {
	slices.SortFunc(zones, func(a, b []int32) int { return int(a[0] - b[0]) })
	return inOrder(g, zones)
}

// inOrder returns the plan of some zones, numbered from 1.
func inOrder(g *graphs.Graph, zones [][]int32) *graphs.Plan {
	names, zoneOf := make([]graphs.Zone, len(zones)), make([]int32, g.NumVertices())
	for zone, vertices := range zones {
		names[zone] = graphs.Zone{Name: strconv.Itoa(zone + 1), Numeric: true}
		for _, v := range vertices {
			zoneOf[v] = int32(zone)
		}
	}
	p, _ := graphs.NewPlan(g, names, zoneOf) // Every vertex is in a zone.
	return p
}

package plane

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/mem"
)

// CutsNear returns up to n of the [CurveCuts], as starts for a search in which
// one side must weigh from low to high. The shortest that does so comes first,
// if there is one. The others follow by their edges, times the factor by which a
// side has yet to grow. There is a weight for each vertex, none below 0, and
// their sum must fit an int64.
func CutsNear(ctx context.Context, g *graphs.Graph, weights []int64, low, high int64, n int) (cuts []Cut, err error) {
	if len(weights) != g.NumVertices() || slices.ContainsFunc(weights, func(w int64) bool { return w < 0 }) {
		return nil, errors.New("each vertex needs a weight of at least 0")
	}
	if n < 1 {
		return nil, errors.New("at least one cut must be asked for")
	}
	err = withArrangement(ctx, g, func(a *arrangement) {
		tree := newCutTree(a)
		paths := tree.pathsNear(weights, low, high, n)
		a.job.Reserve(int64(len(paths)) * mem.Bytes[int32](g.NumVertices()))
		for _, path := range paths {
			cuts = append(cuts, tree.cut(a.extend(path.steps, nil)))
		}
	})
	return cuts, err
}

type rankedPath struct {
	steps []curveStep
	cost  float64
}

func (t *cutTree) pathsNear(weights []int64, low, high int64, n int) []rankedPath {
	var total int64
	for _, weight := range weights {
		total += weight
	}
	growth := func(side int64) float64 {
		switch {
		case side < low:
			return float64(low) / float64(side)
		case side > high:
			return float64(total-high) / float64(total-side)
		}
		return 1
	}
	holds := func(side int64) bool { return low <= side && side <= high }
	var (
		ranked []rankedPath
		curve  []int
	)
	flow, shortest := t.flow(weights), rankedPath{cost: math.Inf(1)}
	for path := range t.paths() {
		side := weightBeyond(path, flow)
		balanced, factor := holds(side) || holds(total-side), min(growth(side), growth(total-side))
		if !balanced && len(ranked) == n && float64(len(path))*factor >= ranked[n-1].cost {
			continue // Its ends can only add edges.
		}
		curve = t.extend(path, curve)
		next := rankedPath{path, float64(len(cutEdges(curve))) * factor}
		if balanced && next.cost < shortest.cost {
			if next, shortest = shortest, next; next.steps == nil {
				continue
			}
		}
		at, _ := slices.BinarySearchFunc(ranked, next.cost, func(p rankedPath, cost float64) int { return cmp.Or(cmp.Compare(p.cost, cost), -1) })
		ranked = slices.Insert(ranked, at, next)[:min(len(ranked)+1, n)]
	}
	if shortest.steps != nil {
		ranked = slices.Insert(ranked, 0, shortest)
	}
	return ranked[:min(len(ranked), n)]
}

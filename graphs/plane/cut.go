package plane

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/work"
)

// A Cut divides a graph along a curve.
type Cut struct {
	// Plan has the zones 1 and 2, both connected. The first vertex is in zone 1.
	Plan *graphs.Plan
	// Curve lists the edges between the zones in the order that the curve
	// crosses them. A closed curve lists its first edge again at the end.
	Curve []int
}

// CurveCuts returns the distinct cuts by the alternating paths of a
// well-arranged subgraph, extended to the outer face of g.
func CurveCuts(ctx context.Context, g *graphs.Graph) (cuts []Cut, err error) {
	err = withArrangement(ctx, g, func(a *arrangement) { cuts = newCutTree(a).cuts() })
	return cuts, err
}

// BestCut returns the first of the [CurveCuts] with the fewest edges among those
// whose sides weigh within a tolerance of half the total, or nil if there is
// none. The column is named as for [graphs.Graph.Weights]. It builds no other plan.
func BestCut(ctx context.Context, g *graphs.Graph, tolerance *big.Rat, weight string) (best *Cut, err error) {
	if tolerance == nil {
		return nil, errors.New("a balanced cut needs a tolerance")
	}
	balance, err := work.DetachLarge(ctx, g.NumVertices(), func() (zoning.Balance, error) { return zoning.NewBalance(g, weight, 2, tolerance) })
	if err != nil {
		return nil, err
	}
	err = withArrangement(ctx, g, func(a *arrangement) {
		tree := newCutTree(a)
		flow := tree.flow(balance.Of)
		var (
			shortest []curveStep
			fewest   int
			curve    []int
		)
		for path := range a.paths() {
			side := weightBeyond(path, flow)
			if !balance.Holds(side) || !balance.Holds(balance.Total-side) {
				continue
			}
			curve = a.extend(path, curve)
			if edges := len(cutEdges(curve)); shortest == nil || edges < fewest {
				shortest, fewest = path, edges
			}
		}
		if shortest != nil {
			best = new(tree.cut(a.extend(shortest, nil)))
		}
	})
	return best, err
}

// CubeLabels returns a text of 0s and 1s for each vertex of a well-arranged
// graph, with a digit for each alternating path. Two labels differ in twice as
// many places as there are edges on a shortest path between their vertices.
// Any other graph gets [ErrNotWellArranged].
func CubeLabels(ctx context.Context, g *graphs.Graph) (labels []string, err error) {
	err = withArrangement(ctx, g, func(a *arrangement) {
		a.requireWhole()
		a.job.Reserve(int64(g.NumVertices()) * (int64(a.pieces) + 16))
		tree, label := newCutTree(a), slices.Repeat([]byte{'0'}, int(a.pieces))
		labels = slices.Repeat([]string{string(label)}, g.NumVertices())
		for _, dart := range tree.darts {
			a.job.Check()
			copy(label, labels[a.embedding.Tail(dart)])
			label[a.piece[a.position[dart]]] ^= 1
			label[a.piece[a.position[dart^1]]] ^= 1
			labels[a.embedding.Head(dart)] = string(label)
		}
	})
	return labels, err
}

// cutEdges returns each edge of a curve once.
func cutEdges(curve []int) []int {
	if len(curve) > 1 && curve[0] == curve[len(curve)-1] {
		return curve[1:]
	}
	return curve
}

// A cutTree spans the well-arranged subgraph from its first vertex. The side of
// a vertex changes just where the way to it crosses the curve.
type cutTree struct {
	*arrangement
	darts   []int32 // away from the root, each after the one that enters its tail
	crossed []bool  // by edge; all false between calls
	zones   []graphs.Zone
}

func newCutTree(a *arrangement) *cutTree {
	n := a.g.NumVertices()
	t := &cutTree{
		arrangement: a, darts: scratch[int32](a.job, n)[:0], crossed: scratch[bool](a.job, a.g.NumEdges()),
		zones: []graphs.Zone{{Name: "1", Numeric: true}, {Name: "2", Numeric: true}},
	}
	if n == 0 {
		return t
	}
	reached := scratch[bool](a.job, n)
	spread := func(v int) {
		for _, dart := range a.embedding.Around(v) {
			if a.job.Tick(); !reached[a.embedding.Head(dart)] && !a.isRemoved(dart/2) {
				reached[a.embedding.Head(dart)], t.darts = true, append(t.darts, dart)
			}
		}
	}
	reached[0] = true
	spread(0)
	for i := 0; i < len(t.darts); i++ {
		spread(a.embedding.Head(t.darts[i]))
	}
	return t
}

// flow returns what each dart carries when the root sends every vertex its
// weight. The darts of a path thus carry, up to sign, the weight of its far side.
func (t *cutTree) flow(weights []int64) []int64 {
	flow, beyond := scratch[int64](t.job, 2*t.g.NumEdges()), scratch[int64](t.job, len(weights))
	copy(beyond, weights)
	for _, dart := range slices.Backward(t.darts) {
		t.job.Tick()
		weight := beyond[t.embedding.Head(dart)]
		flow[dart], flow[dart^1] = weight, -weight
		beyond[t.embedding.Tail(dart)] += weight
	}
	return flow
}

// weightBeyond returns the weight on the far side of a path.
func weightBeyond(path []curveStep, flow []int64) int64 {
	var side int64 // Partial sums may wrap around, but the whole is exact.
	for _, step := range path {
		side += flow[step.dart()]
	}
	return max(side, -side)
}

// cuts returns the cut of each path.
func (t *cutTree) cuts() []Cut {
	const overhead = 128 // bytes of a cut beside its zones and its curve
	var count int64
	for range t.paths() {
		count++
	}
	t.job.Reserve(count * (4*int64(t.g.NumVertices()) + overhead))
	cuts := make([]Cut, 0, count)
	for path := range t.paths() {
		cuts = append(cuts, t.cut(t.extend(path, nil)))
	}
	return cuts
}

func (t *cutTree) cut(curve []int) Cut {
	for _, edge := range curve {
		t.crossed[edge] = true
	}
	zoneOf := make([]int32, t.g.NumVertices())
	for _, dart := range t.darts {
		t.job.Tick()
		zone := zoneOf[t.embedding.Tail(dart)]
		if t.crossed[dart/2] {
			zone ^= 1
		}
		zoneOf[t.embedding.Head(dart)] = zone
	}
	for _, edge := range curve {
		t.crossed[edge] = false
	}
	plan, err := graphs.NewPlan(t.g, t.zones, zoneOf)
	work.Must(err)
	return Cut{plan, curve}
}

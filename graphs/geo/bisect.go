package geo

import (
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

const (
	// cutsPerSearch is how many cuts of one search are followed up.
	cutsPerSearch = 3
	// A search starts from as many curves as have startVertices together, within these bounds.
	fewestStarts, mostStarts, startVertices = 4, 32, 1 << 19
)

// A bisection is the side of each vertex in a cut, and its edges.
type bisection struct {
	sides []int32
	edges int
}

// bisect returns a few distinct cuts within a quota, the shortest first. A border
// soon settles where it starts, so the best are also pushed far to each side, and searched for again from there.
func bisect(job *work.Job, g, planar *graphs.Graph, q *quota) []bisection {
	starts := min(max(startVertices/g.NumVertices(), fewestStarts), mostStarts)
	curves, err := plane.CutsNear(job.Context(), planar, q.weights, q.low, q.high, starts)
	work.Must(err)
	first := make([]bisection, len(curves))
	job.EachJob(len(first), func(j *work.Job, i int) {
		first[i] = newBorder(j, g, q.oriented(curves[i].Plan), q).settle(random.New(0, uint64(i)))
	})
	first = q.shortest(first)
	pushes := pushShares[:min(starts/2, len(pushShares))]
	again := make([]bisection, len(first)*len(pushes))
	job.EachJob(len(again), func(j *work.Job, i int) {
		aside, source := q.pushed(pushes[i%len(pushes)]), random.New(1, uint64(i))
		b := newBorder(j, g, first[i/len(pushes)].sides, aside)
		b.settle(source)
		b.quota = q
		again[i] = b.settle(source)
	})
	return q.shortest(append(first, again...))
}

// pushShares are the parts of a side's weight by which a border is pushed: an eighth one way, an eighth the other, and so on.
var pushShares = []int64{8, -8, 3, -3, 20, -20}

// pushed returns a loose quota in which zone 0 has gained a part of the other's weight, or if that is negative lost a part of its own.
func (q *quota) pushed(share int64) *quota {
	aside := *q
	if share > 0 {
		step := (q.total - q.high) / share
		aside.low, aside.high = q.high+step/2, q.high+step
	} else {
		step := q.low / -share
		aside.low, aside.high = q.low-step, q.low-step/2
	}
	return &aside
}

// shortest returns the best distinct cuts among the results of some searches.
func (q *quota) shortest(results []bisection) (cuts []bisection) {
	slices.SortStableFunc(results, func(a, b bisection) int { return a.edges - b.edges })
	for _, r := range results {
		if r.sides != nil && len(cuts) < cutsPerSearch && !slices.ContainsFunc(cuts, func(c bisection) bool { return q.same(c.sides, r.sides) }) {
			cuts = append(cuts, r)
		}
	}
	return cuts
}

// oriented returns the side of each vertex of a curve's plan, where side 0 is that nearer the quota.
func (q *quota) oriented(curve *graphs.Plan) []int32 {
	var sums [2]int64
	for v, weight := range q.weights {
		sums[curve.ZoneOf(v)] += weight
	}
	first := 0
	if q.excess(sums[1]) < q.excess(sums[0]) {
		first = 1
	}
	sides := make([]int32, len(q.weights))
	for v := range sides {
		sides[v] = int32(curve.ZoneOf(v) ^ first)
	}
	return sides
}

// same reports whether two cuts leave the same regions to divide.
func (q *quota) same(a, b []int32) bool {
	return slices.Equal(a, b) || q.least[0] == q.least[1] && slices.EqualFunc(a, b, func(x, y int32) bool { return x != y })
}

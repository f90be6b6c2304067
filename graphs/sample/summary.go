package sample

import (
	"context"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/work"
)

// histogram counts the plans by a small number that is read off each chain's state.
func (e *Ensemble) histogram(ctx context.Context, watch func(*zoning.State) (score func() int)) (map[int]int, error) {
	var (
		mu   sync.Mutex
		done atomic.Int64
	)
	total := map[int]int{}
	err := work.Do(ctx, func(j *work.Job) {
		j.Each(e.options.Chains, func(thread, i int) {
			c := e.begin(j, i)
			score := watch(c.State)
			var counts []int
			e.run(j, c, &done, thread == 0, func() {
				x := score()
				if x >= len(counts) {
					counts = append(counts, make([]int, x+1-len(counts))...)
				}
				counts[x]++
			})
			mu.Lock()
			defer mu.Unlock()
			for x, n := range counts {
				if n > 0 {
					total[x] += n
				}
			}
		})
	})
	if err != nil {
		return nil, err
	}
	return total, nil
}

// CutEdges counts the plans by their number of cut edges.
func (e *Ensemble) CutEdges(ctx context.Context) (map[int]int, error) {
	return e.histogram(ctx, func(s *zoning.State) func() int { return func() int { return len(s.Cut) } })
}

// Seats counts the plans by the number of zones in which one vertex column sums to more than another.
func (e *Ensemble) Seats(ctx context.Context, party, rival string) (map[int]int, error) {
	c, err := work.DetachLarge(ctx, e.Graph().NumVertices(), func() (contest, error) { return newContest(e.Graph(), party, rival) })
	if err != nil {
		return nil, err
	}
	return e.histogram(ctx, func(s *zoning.State) func() int { return c.seats(s.Tally(c.ours.Of), s.Tally(c.theirs.Of)) })
}

// Seats returns the number of a plan's zones in which one vertex column sums to more than another.
func Seats(p *graphs.Plan, party, rival string) (int, error) {
	c, err := newContest(p.Graph(), party, rival)
	if err != nil {
		return 0, err
	}
	ours, theirs := make([]int64, len(p.Zones())), make([]int64, len(p.Zones()))
	for v := range p.Graph().NumVertices() {
		ours[p.ZoneOf(v)] += c.ours.Of[v]
		theirs[p.ZoneOf(v)] += c.theirs.Of[v]
	}
	return c.seats(ours, theirs)(), nil
}

// A contest is the votes of two parties.
type contest struct{ ours, theirs *graphs.Weights }

func newContest(g *graphs.Graph, party, rival string) (c contest, err error) {
	if c.ours, err = g.Weights(party); err == nil {
		c.theirs, err = g.Weights(rival)
	}
	return c, err
}

// seats returns a function that counts our wins, given each zone's sums as they are when it is called.
func (c contest) seats(ours, theirs []int64) func() int {
	sameUnit := c.ours.Scale.Cmp(c.theirs.Scale) == 0
	var x, y big.Int
	return func() (seats int) {
		for zone, a := range ours {
			if b := theirs[zone]; sameUnit && a > b || !sameUnit && x.Mul(x.SetInt64(a), c.theirs.Scale).Cmp(y.Mul(y.SetInt64(b), c.ours.Scale)) > 0 {
				seats++
			}
		}
		return seats
	}
}

// Package flip is the Markov chain that moves one vertex at a time, and is
// uniform over the plans that it can reach.
package flip

import (
	"context"

	"github.com/kuwari/kuwari/graphs/internal/geograph"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/random"
)

// A Chain walks over contiguous, balanced plans.
type Chain struct {
	state   *zoning.State
	walker  geograph.Walker
	balance zoning.Balance
	weights []int64 // of the zones
	source  *random.Source
	splits  *zoning.Splits // or nil
}

// New returns a chain that starts from a contiguous, balanced state, which nothing
// else may then change. Unless holes is true no zone may be surrounded, and a start with a pocket is an error.
func New(ctx context.Context, s *zoning.State, b zoning.Balance, holes bool, source *random.Source) (*Chain, error) {
	walker, err := geograph.NewWalker(ctx, s, holes)
	if err != nil {
		return nil, err
	}
	return &Chain{s, walker, b, s.Tally(b.Of), source, nil}, nil
}

// Limit makes the chain keep the limit on splits of some regions, as its state must already.
func (c *Chain) Limit(r *zoning.Regions) { c.splits = c.state.Splits(r) }

// Step makes one proposal, and leaves the state as it is if that is rejected.
func (c *Chain) Step() {
	cut := len(c.state.Cut)
	if cut == 0 {
		return
	}
	v, to := c.walker.Propose(c.source)
	if !c.staysBalanced(v, to) || c.splits != nil && c.splits.After(v, to) > c.splits.MaxSplits {
		return
	}
	// The move is proposed with chance joined/2cut, and its reverse with
	// parted/2cut'. Accepting with the ratio of the two evens them out.
	parted, joined := c.walker.Neighbours(v, to)
	forward, back := joined*(cut+parted-joined), parted*cut
	if parted > 0 && (back >= forward || c.source.Below(forward) < back) {
		c.walker.Try(v, to)
	}
}

func (c *Chain) staysBalanced(v int, to int32) bool {
	weight, from := c.balance.Of[v], c.state.ZoneOf[v]
	low, _ := c.balance.Window(from)
	_, high := c.balance.Window(to)
	return c.weights[from]-weight >= low && c.weights[to]+weight <= high
}

package evac

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac/internal/foresight"
	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/frontier/internal/ordering"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// orderBlocks returns the blocks in the order to decide them, and the number of states that is expected at worst.
// Likely is as in [ordering.Problem].
func orderBlocks(ctx context.Context, c *model.Choices, limits []model.Limit, likely int) (blocks []int32, states float64, err error) {
	p := memory(c, limits)
	p.Likely = likely
	return ordering.Find(ctx, p)
}

const (
	// A search for a better order takes some seconds. It is worth those once a build has met
	// quickStates, and has a level so wide that all those left would make slowStates.
	quickStates, slowStates = 1 << 23, 1 << 28
	// Where the formula expects more than this, no order helps. It is often a thousand times too high, and has been a billion.
	vastStates = 1e22
)

var errSlow = errors.New("the order is slow")

// plansInAGoodOrder tries the order that the formula finds, and if that is slow, the one with the least forecast.
// It gives up sooner than the builder would where the formula expects vastly too many states, and the build bears that out.
func (r *recipe) plansInAGoodOrder(ctx context.Context, likely int) (*zdd.Family, error) {
	return inAGoodOrder(ctx, r, likely, r.plans)
}

// inAGoodOrder is plansInAGoodOrder for any search of the plans.
func inAGoodOrder[T any](ctx context.Context, r *recipe, likely int, search func(context.Context, []int32) (T, error)) (none T, err error) {
	defer work.Catch(&err)
	blocks, expected, err := orderBlocks(ctx, r.Choices, r.limits, likely)
	if err != nil {
		return none, err
	}
	met := 0
	limited, release := work.Supervise(ctx, func(now work.Progress) error {
		if now.Task != "building" {
			return nil
		}
		met += now.Width
		switch ahead := float64(now.Width) * float64(now.Total-now.Done); {
		case met <= quickStates:
			return nil
		case expected > vastStates && ahead > 4*slowStates:
			return fmt.Errorf("about 10^%.0f states lie ahead, so %w", math.Log10(expected), work.ErrHopeless)
		case expected <= vastStates && likely == 0 && ahead > slowStates:
			return errSlow
		}
		return nil
	})
	defer release()
	if f, err := search(limited, blocks); !errors.Is(err, errSlow) {
		return f, err
	}
	orders := r.sweeps(ctx, 1<<25, blocks)
	work.Must(work.Do(ctx, func(j *work.Job) { orders = append(orders, foresight.Dissect(j, r.Choices)) }))
	least := math.Inf(1)
	for i, order := range orders {
		work.Report(ctx, work.Progress{Task: "choosing an order", Unit: "order", Done: i + 1, Total: len(orders)})
		if states := r.forecast(ctx, order); states < least {
			blocks, least = order, states
		}
	}
	return search(ctx, blocks)
}

// sweeps returns some orders that the formula finds good, each followed by its reverse. It heeds
// the shelters' loads more in some than in others. The orders that are given come first.
func (r *recipe) sweeps(ctx context.Context, likely int, given ...[]int32) (orders [][]int32) {
	for _, heed := range []int{1, 3} {
		p := memory(r.Choices, r.limits)
		for b := range p.Costs {
			p.Costs[b] *= heed
		}
		p.Likely = likely
		blocks, _, err := ordering.Find(ctx, p)
		work.Must(err)
		given = append(given, blocks)
	}
	for _, blocks := range given {
		if !slices.ContainsFunc(orders, func(other []int32) bool { return slices.Equal(other, blocks) }) {
			orders = append(orders, blocks, slices.Clone(blocks))
			slices.Reverse(orders[len(orders)-1])
		}
	}
	return orders
}

// forecast returns about how many states a build in some order meets. It is infinite if they are too many even without the limits.
func (r *recipe) forecast(ctx context.Context, blocks []int32) (states float64) {
	picks := r.PicksOf(blocks)
	of := func(spec frontier.Spec) (err error) {
		states, err = must(frontier.Define("picks", nil, picks, spec)).Forecast(ctx, quickStates)
		return err
	}
	if len(r.limits) == 0 {
		work.Must(of(newStructureSpec(r.Choices, picks)))
		return states
	}
	left := 4 * quickStates
	limited, release := budgeted(ctx, &left)
	defer release()
	plans, err := r.unlimited(limited, picks)
	if errors.Is(err, work.ErrLimit) {
		return math.Inf(1)
	}
	work.Must(err)
	work.Must(r.withCapacities(ctx, plans, r.limits, of))
	return states
}

// memory says what a search over the blocks must remember.
func memory(c *model.Choices, limits []model.Limit) ordering.Problem {
	p := ordering.Problem{Links: c.Links, Sums: make([]ordering.Sum, len(limits))}
	for _, b := range c.Blocks {
		p.Costs = append(p.Costs, ordering.CostOf(int64(len(b.Picks)))*3/4)
	}
	sums := make([]*ordering.Sum, len(c.Settled))
	for i, l := range limits {
		p.Sums[i].Bound, sums[l.Shelter] = l.Room, &p.Sums[i]
	}
	for i, pick := range c.Picks {
		if sum := sums[pick.Shelter]; sum != nil && c.WeightOf(i) > 0 {
			sum.Vertices, sum.Weights = append(sum.Vertices, int32(pick.Block)), append(sum.Weights, c.WeightOf(i))
		}
	}
	return p
}

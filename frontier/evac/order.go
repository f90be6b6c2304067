package evac

import (
	"context"

	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/frontier/internal/ordering"
)

// orderBlocks returns the blocks in the order to decide them, and the number of states that is expected at worst.
// Likely is as in [ordering.Problem].
func orderBlocks(ctx context.Context, c *model.Choices, limits []model.Limit, likely int) (blocks []int32, states float64, err error) {
	p := memory(c, limits)
	p.Likely = likely
	return ordering.Find(ctx, p)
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

package score

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
)

// ideals are the weights of the vertices, and what the zones should weigh.
type ideals struct {
	*graphs.Weights
	// These ascend, in the units of Of. For equal zones they have two entries, for the lightest and the heaviest.
	exact []*big.Rat
	near  []float64
	// given has the ideals of unequal zones in the order of their shares, or is nil.
	given []float64
}

func newIdeals(g *graphs.Graph, zones int, d Data) (*ideals, error) {
	isPopulation := func(c *graphs.Column) bool { return strings.EqualFold(c.Name(), graphs.Population) }
	if d.Weight == "" && d.Shares == nil && !slices.ContainsFunc(g.VertexColumns(), isPopulation) {
		return nil, lack{errors.New("weight, the vertex column that counts people")}
	}
	b, err := zoning.NewSharedBalance(g, d.Weight, zones, nil, d.Shares)
	if err != nil {
		return nil, err
	}
	if b.Total == 0 {
		return nil, lack{errors.New("some weight, and that of every vertex is 0")}
	}
	w := &ideals{Weights: b.Weights}
	for _, t := range b.Targets {
		ideal := new(big.Rat).Mul(t.Share, big.NewRat(b.Total, 1))
		w.exact, w.given = append(w.exact, ideal), append(w.given, float(ideal))
	}
	if b.Targets == nil {
		w.exact = slices.Repeat([]*big.Rat{big.NewRat(b.Total, int64(zones))}, 2)
	}
	slices.SortFunc(w.exact, (*big.Rat).Cmp)
	for _, ideal := range w.exact {
		w.near = append(w.near, float(ideal))
	}
	return w, nil
}

// float returns a positive number as a float that is safe to divide by.
func float(x *big.Rat) float64 {
	f, _ := x.Float64()
	return min(max(f, 1e-200), 1e200)
}

// rankedWeights returns the weights that the ascending ideals apply to. No other matching has a smaller deviation.
func (c *Card) rankedWeights() []int64 {
	if c.scorer.ideals.given == nil {
		c.sorted = append(c.sorted[:0], slices.Min(c.weight), slices.Max(c.weight))
	} else {
		c.sorted = append(c.sorted[:0], c.weight...)
		slices.Sort(c.sorted)
	}
	return c.sorted
}

func (c *Card) deviation() float64 {
	ideals := c.scorer.ideals
	worst := departure(c.rankedWeights(), ideals.near)
	if ideals.given != nil && departure(c.weight, ideals.given) > worst {
		c.Met |= reordered
	}
	return worst
}

func departure(weights []int64, ideals []float64) (worst float64) {
	for i, ideal := range ideals {
		worst = max(worst, math.Abs(float64(weights[i])-ideal)/ideal)
	}
	return worst
}

func (c *Card) exactDeviation() *big.Rat {
	worst := new(big.Rat)
	for i, weight := range c.rankedWeights() {
		x, ideal := big.NewRat(weight, 1), c.scorer.ideals.exact[i]
		if x.Abs(x.Sub(x, ideal)).Quo(x, ideal); x.Cmp(worst) > 0 {
			worst = x
		}
	}
	return worst
}

package geo

import (
	"cmp"
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs/internal/zoning"
)

// A goal steers annealing by the weights of the zones, and judges the plans that it meets.
type goal interface {
	// charge returns the cost, in cut edges, of moving a weight. It is called once for each step.
	charge(from, to int32, weight int64) float64
	// moved learns that a weight has moved, and reports whether the plan is the best so far.
	moved(from, to int32, weight int64) bool
	nextStage()
}

// typicalWeight returns the mean of the weights above 0, or 1 if there is none.
func typicalWeight(b zoning.Balance) float64 {
	n := 0
	for _, weight := range b.Of {
		if weight > 0 {
			n++
		}
	}
	return float64(max(b.Total, 1)) / float64(max(n, 1))
}

// A cutGoal seeks few cut edges within bounds on weight. Tight bounds would forbid
// every single move, so the search may leave them at a price, and only plans
// within them count. The price rises while none is met, and falls while some are.
type cutGoal struct {
	state   *zoning.State
	weights []int64
	bounds  zoning.Balance
	typical float64

	price      float64 // of a typical vertex's weight beyond the bounds
	unbalanced int     // zones
	steps      int     // since the price was set
	met        bool    // whether a plan was within bounds in those steps
	fewest     int
}

// The price changes by a sixteenth, after as many steps as there are cut edges.
const (
	priceChange                          = 17.0 / 16
	leastPrice, firstPrice, highestPrice = 1.0 / 16, 1, 1 << 40
)

func newCutGoal(s *zoning.State, weights []int64, bounds zoning.Balance) *cutGoal {
	return &cutGoal{state: s, weights: weights, bounds: bounds, typical: typicalWeight(bounds), price: firstPrice, fewest: len(s.Cut)}
}

func (g *cutGoal) excess(weight int64) int64 {
	return max(g.bounds.Low-weight, weight-g.bounds.High, 0)
}

func (g *cutGoal) charge(from, to int32, weight int64) float64 {
	g.met = g.met || g.unbalanced == 0
	if g.steps++; g.steps >= len(g.state.Cut) {
		if g.met {
			g.price = max(g.price/priceChange, leastPrice)
		} else {
			g.price = min(g.price*priceChange, highestPrice)
		}
		g.steps, g.met = 0, false
	}
	giver, taker := g.weights[from], g.weights[to]
	return g.price * float64(g.excess(giver-weight)-g.excess(giver)+g.excess(taker+weight)-g.excess(taker)) / g.typical
}

func (g *cutGoal) moved(from, to int32, weight int64) bool {
	beyond := func(weight int64) int { return int(min(g.excess(weight), 1)) }
	giver, taker := g.weights[from], g.weights[to]
	g.unbalanced += beyond(giver) - beyond(giver+weight) + beyond(taker) - beyond(taker-weight)
	if g.unbalanced > 0 || len(g.state.Cut) >= g.fewest {
		return false
	}
	g.fewest = len(g.state.Cut)
	return true
}

func (g *cutGoal) nextStage() {}

// A balanceGoal charges for the sum of the zones' squared weights, which unlike
// the largest deviation rewards every move toward balance. The charge grows from
// stage to stage, so that cut edges keep the zones compact until it takes over.
type balanceGoal struct {
	state             *zoning.State
	weights           []int64
	total             int64
	stiffness, growth float64

	least  deviation
	fewest int // cut edges at that deviation
}

// A deviation is whole + parts/zones, with parts below zones, which is exact and cannot overflow.
type deviation struct{ whole, parts int64 }

func (d deviation) compare(e deviation) int {
	return cmp.Or(cmp.Compare(d.whole, e.whole), cmp.Compare(d.parts, e.parts))
}

func newBalanceGoal(s *zoning.State, weights []int64, b zoning.Balance) *balanceGoal {
	g := &balanceGoal{state: s, weights: weights, total: b.Total, fewest: len(s.Cut)}
	g.least = g.largest()
	// At first, the start's whole imbalance is worth about a cut edge for each typical
	// vertex moved. At last, the finest difference of weight outweighs several.
	typical := typicalWeight(b)
	finest := max(1, typical/1024)
	g.stiffness = 1 / (typical * max(typical, float64(slices.Max(weights)-slices.Min(weights))))
	g.growth = 16 / (finest * finest * g.stiffness)
	for range stageBits {
		g.growth = math.Sqrt(g.growth)
	}
	return g
}

func (g *balanceGoal) deviation(weight int64) deviation {
	zones := int64(len(g.weights))
	even, rest := g.total/zones, g.total%zones
	switch {
	case weight <= even:
		return deviation{even - weight, rest}
	case rest == 0:
		return deviation{weight - even, 0}
	}
	return deviation{weight - even - 1, zones - rest}
}

func (g *balanceGoal) largest() deviation {
	below, above := g.deviation(slices.Min(g.weights)), g.deviation(slices.Max(g.weights))
	if below.compare(above) > 0 {
		return below
	}
	return above
}

func (g *balanceGoal) charge(from, to int32, weight int64) float64 {
	return float64(g.stiffness * float64(weight) * float64(weight+g.weights[to]-g.weights[from]))
}

func (g *balanceGoal) moved(from, to int32, _ int64) bool {
	if g.deviation(g.weights[from]).compare(g.least) > 0 || g.deviation(g.weights[to]).compare(g.least) > 0 {
		return false
	}
	largest, cut := g.largest(), len(g.state.Cut)
	if cmp.Or(largest.compare(g.least), cmp.Compare(cut, g.fewest)) >= 0 {
		return false
	}
	g.least, g.fewest = largest, cut
	return true
}

func (g *balanceGoal) nextStage() { g.stiffness *= g.growth }

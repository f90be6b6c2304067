package partition

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/zdd"
)

// Bounds say which partitions are wanted. Each is inclusive and exact, and its zero value is no bound.
type Bounds struct {
	// Parts is the number of parts.
	Parts int
	// MinWeight and MaxWeight bound the weight of each part.
	MinWeight, MaxWeight *big.Rat
	// Tolerance keeps each part within that share of an even split. It needs Parts.
	Tolerance *big.Rat
	// Ratio bounds the heaviest part, as a multiple of the lightest.
	Ratio *big.Rat
	// Weight names a vertex column, as for [graphs.Graph.Weights]. The default need not exist unless a bound uses it.
	Weight string
	// Within, unless it is nil, is a family of sets of edges. Only its members are built.
	Within *zdd.Family
	// Regions, unless it is empty, names a vertex column, as for [graphs.Graph.Regions].
	// At most MaxSplits regions then lie in more than one part.
	Regions   string
	MaxSplits int
}

// A window is the weights, inclusive, that a part may have.
type window struct{ low, high int64 }

func (w window) holds(weight int64) bool { return w.low <= weight && weight <= w.high }

// A task is some bounds in whole numbers, with all that they imply.
type task struct {
	parts   int
	weights []int64
	total   int64
	window
	// floored and capped say which ends of the window must be checked. The others follow.
	floored, capped bool
	ratio           *big.Rat
	// regions is nil without a limit on splits.
	regions   []int32
	maxSplits int
}

func (b Bounds) check() error {
	for _, bound := range []struct {
		name  string
		value *big.Rat
		least int64
	}{{"Bounds.MinWeight", b.MinWeight, 0}, {"Bounds.MaxWeight", b.MaxWeight, 0}, {"tolerance", b.Tolerance, 0}, {"ratio", b.Ratio, 1}} {
		if bound.value != nil && bound.value.Cmp(big.NewRat(bound.least, 1)) < 0 {
			return fmt.Errorf("%s must be at least %d, not %s", bound.name, bound.least, exact.Text(bound.value))
		}
	}
	switch {
	case b.Parts < 0:
		return fmt.Errorf("a partition cannot have %d parts", b.Parts)
	case b.MaxSplits < 0 || b.MaxSplits > 0 && b.Regions == "":
		return errors.New("a limit on splits is at least 0, and needs regions")
	case b.Tolerance != nil && b.Parts == 0:
		return errors.New("tolerance is a share of an even split, so it needs parts")
	case b.MinWeight != nil && b.MaxWeight != nil && b.MinWeight.Cmp(b.MaxWeight) > 0:
		return fmt.Errorf("Bounds.MinWeight is %s, which is above Bounds.MaxWeight, %s", exact.Text(b.MinWeight), exact.Text(b.MaxWeight))
	}
	return nil
}

// checkTolerance refuses a bound that lies wholly outside the tolerance.
func (b Bounds) checkTolerance(w *graphs.Weights) error {
	even := new(big.Rat).Quo(w.Exact(w.Total), big.NewRat(int64(b.Parts), 1))
	slack := new(big.Rat).Mul(even, b.Tolerance)
	if most := new(big.Rat).Add(even, slack); b.MinWeight != nil && b.MinWeight.Cmp(most) > 0 {
		return fmt.Errorf("Bounds.MinWeight is %s, but tolerance allows a part at most %s", exact.Text(b.MinWeight), exact.Text(most))
	}
	if least := new(big.Rat).Sub(even, slack); b.MaxWeight != nil && b.MaxWeight.Cmp(least) < 0 {
		return fmt.Errorf("Bounds.MaxWeight is %s, but tolerance needs a part to weigh at least %s", exact.Text(b.MaxWeight), exact.Text(least))
	}
	return nil
}

func ceilWeight(w *graphs.Weights, x *big.Rat) int64 {
	return exact.Clamp(exact.Ceil(w.Scaled(x)), 0, w.Total+1)
}

func floorWeight(w *graphs.Weights, x *big.Rat) int64 {
	return exact.Clamp(exact.Floor(w.Scaled(x)), -1, w.Total)
}

// resolve returns the task, and whether arithmetic leaves it any chance.
func (b Bounds) resolve(g *graphs.Graph) (t task, possible bool, err error) {
	if err := b.check(); err != nil {
		return t, false, err
	}
	if t, err = b.scaled(g); err != nil {
		return t, false, err
	}
	if b.Regions != "" {
		if t.regions, _, err = g.Regions(b.Regions); err != nil {
			return t, false, err
		}
		t.maxSplits = b.MaxSplits
	}
	if t.parts > g.NumVertices() || len(t.weights) == 0 {
		return t, t.parts == 0, nil
	}
	return t, t.derive() && t.suits(g), nil
}

// scaled returns the bounds in the largest unit that divides every weight.
func (b Bounds) scaled(g *graphs.Graph) (t task, err error) {
	if b.MinWeight == nil && b.MaxWeight == nil && b.Tolerance == nil && b.Ratio == nil && (b.Weight == "" || b.Weight == graphs.Population) {
		b.Weight = graphs.Unweighted
	}
	w, err := g.Weights(b.Weight)
	if err != nil {
		return t, err
	}
	t = task{parts: b.Parts, weights: slices.Clone(w.Of), window: window{0, w.Total}, ratio: b.Ratio}
	if b.Tolerance != nil {
		if err := b.checkTolerance(w); err != nil {
			return t, err
		}
		t.low, t.high = w.Balanced(b.Parts, b.Tolerance)
	}
	if b.MinWeight != nil {
		t.low = max(t.low, ceilWeight(w, b.MinWeight))
	}
	if b.MaxWeight != nil {
		t.high = min(t.high, floorWeight(w, b.MaxWeight))
	}
	unit := max(exact.GCD(t.weights...), 1)
	for v := range t.weights {
		t.weights[v] /= unit
	}
	t.total, t.low, t.high = w.Total/unit, (t.low+unit-1)/unit, (t.high+unit)/unit-1
	return t, nil
}

// derive tightens the bounds by each other, and reports whether they still can be met.
func (t *task) derive() bool {
	heaviest := slices.Max(t.weights)
	if t.ratio != nil {
		t.low = max(t.low, t.lightestFor(heaviest))
	}
	if t.low > t.high || heaviest > t.high {
		return false
	}
	if t.parts == 0 && t.low > 0 {
		fewest, most := (t.total+t.high-1)/t.high, t.total/t.low
		if fewest > most {
			return false
		}
		if fewest == most {
			t.parts = int(most)
		}
	}
	t.floored, t.capped = t.low > slices.Min(t.weights), t.high < t.total
	if t.parts == 0 {
		return true
	}
	others, total := big.NewRat(int64(t.parts-1), 1), new(big.Rat).SetInt64(t.total)
	if t.ratio != nil {
		// The lightest part is least, and the heaviest most, when all the others are at the far end.
		least := new(big.Rat).Mul(t.ratio, others)
		least.Quo(total, least.Add(least, big.NewRat(1, 1)))
		most := new(big.Rat).Add(t.ratio, others)
		most.Mul(t.ratio, most.Quo(total, most))
		t.low, t.high = max(t.low, exact.Ceil(least).Int64()), min(t.high, exact.Floor(most).Int64())
	}
	// rest is what one part weighs when each of the others weighs so much.
	rest := func(each int64) int64 {
		x := new(big.Int).Mul(others.Num(), big.NewInt(each))
		return exact.Clamp(x.Sub(total.Num(), x), -1, t.total)
	}
	t.low, t.high = max(t.low, rest(t.high)), min(t.high, rest(t.low))
	t.floored = t.low > slices.Min(t.weights)
	t.capped = t.high < rest(max(t.low, slices.Min(t.weights)))
	return t.low <= t.high && heaviest <= t.high
}

// useful returns what a vertex can do for the lower bound: however heavy, it fills only one part.
func (t *task) useful(v int) int64 { return min(t.weights[v], t.low) }

// suits reports whether each component of the graph can be cut into a fitting number of parts.
func (t *task) suits(g *graphs.Graph) bool {
	var fewest, most int64
	for _, component := range g.Components() {
		var weight, useful int64
		for _, v := range component {
			weight, useful = weight+t.weights[v], useful+t.useful(v)
		}
		least, utmost := int64(1), int64(len(component))
		if weight > 0 {
			least = (weight + t.high - 1) / t.high
		}
		if t.low > 0 {
			utmost = min(utmost, useful/t.low)
		}
		if least > utmost {
			return false
		}
		fewest, most = fewest+least, most+utmost
	}
	return t.parts == 0 || window{fewest, most}.holds(int64(t.parts))
}

// heaviestFor returns the most that the ratio allows beside a part of some weight.
func (t *task) heaviestFor(lightest int64) int64 {
	if top, bottom := t.ratio.Num(), t.ratio.Denom(); top.IsUint64() {
		if high, low := bits.Mul64(uint64(lightest), top.Uint64()); high == 0 {
			return int64(min(low/bottom.Uint64(), uint64(t.total)))
		}
	}
	return exact.Clamp(exact.Floor(new(big.Rat).Mul(t.ratio, new(big.Rat).SetInt64(lightest))), 0, t.total)
}

// lightestFor returns the least that the ratio allows beside a part of some weight.
func (t *task) lightestFor(heaviest int64) int64 {
	if top, bottom := t.ratio.Num(), t.ratio.Denom(); top.IsUint64() && heaviest > 0 {
		if high, low := bits.Mul64(uint64(heaviest), bottom.Uint64()); high == 0 {
			return int64((low-1)/top.Uint64() + 1)
		}
	}
	return exact.Ceil(new(big.Rat).Quo(new(big.Rat).SetInt64(heaviest), t.ratio)).Int64()
}

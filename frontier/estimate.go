package frontier

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier/internal/runs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/portable"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// An Estimate is a count with a 95% interval. Unless it is exact, its numbers have six significant digits.
type Estimate struct {
	// Count is unbiased. It is nil if no run found a member, which stands for 0 in a mean of many.
	Count     *big.Rat
	Low, High *big.Int
	Exact     bool
	// Runs is the number of runs, and 0 if the count is exact.
	Runs int
}

const digits = 6

// Estimate returns the number of members, as far as the sketch knows it.
func (s *Sketch) Estimate(ctx context.Context) (Estimate, error) {
	if s.Family() != nil {
		count, err := s.Family().Count(ctx)
		if err != nil {
			return Estimate{}, err
		}
		return Estimate{Count: new(big.Rat).SetInt(count), Low: count, High: new(big.Int).Set(count), Exact: true}, nil
	}
	e, _ := estimate(s.set())
	return e, nil
}

// Pool returns the estimate from the runs of several sketches, in whatever
// order they come. They must be of one family, and have different seeds.
func Pool(ctx context.Context, sketches []*Sketch) (Estimate, error) {
	if len(sketches) == 0 {
		return Estimate{}, errors.New("there is no sketch to pool")
	}
	var sets []*runs.Set
	for i, s := range sketches {
		if s.set().Identity != sketches[0].set().Identity {
			return Estimate{}, fmt.Errorf("sketches 0 and %d are of different families, and cannot be pooled", i)
		}
		sets = append(sets, s.set())
	}
	if i := slices.IndexFunc(sketches, func(s *Sketch) bool { return s.Family() != nil }); i >= 0 {
		return sketches[i].Estimate(ctx)
	}
	slices.SortFunc(sets, func(a, b *runs.Set) int { return cmp.Compare(a.Seed, b.Seed) })
	for i, s := range sets[1:] {
		if s.Seed == sets[i].Seed {
			return Estimate{}, fmt.Errorf("two sketches have the seed %d, so their runs are not independent; give each its own", s.Seed)
		}
	}
	e, verdict := estimate(sets...)
	if trouble := troubleWith(e, verdict); trouble != "" {
		work.Note(ctx, "%s", trouble)
	}
	return e, nil
}

func estimate(sets ...*runs.Set) (Estimate, runs.Verdict) {
	var results []runs.Result
	for _, s := range sets {
		for _, r := range s.Runs {
			results = append(results, runs.Result{Count: r.Count, Width: s.Width})
		}
	}
	v, paths := runs.Judge(results), sets[0].Layout.Paths()
	e := Estimate{Low: new(big.Int), High: exact.Ceil(exact.Significant(new(big.Rat).SetInt(paths), digits, exact.Ceil)), Runs: len(results)}
	if v.Alive == 0 {
		return e, v
	}
	e.Count = exact.Significant(v.Mean.Rat(), digits, exact.Round)
	low, high := v.Ends(paths.BitLen())
	e.Low = exact.Floor(exact.Significant(low.Rat(), digits, exact.Floor))
	if high := exact.Ceil(exact.Significant(high.Rat(), digits, exact.Ceil)); high.Cmp(e.High) < 0 {
		e.High = high
	}
	if e.Low.Sign() == 0 && e.Count.Cmp(big.NewRat(1, 1)) >= 0 {
		e.Low.SetInt64(1) // A member was found.
	}
	e.High = slices.MaxFunc([]*big.Int{e.High, exact.Ceil(e.Count)}, (*big.Int).Cmp)
	return e, v
}

// String gives the count, with its interval and its runs unless it is exact.
func (e Estimate) String() string {
	if e.Exact {
		return "exactly " + e.Low.String()
	}
	count := "an unknown number"
	if e.Count != nil {
		count = "about " + prose.Scientific(e.Count)
	}
	low, high := exact.Significant(new(big.Rat).SetInt(e.Low), 3, exact.Floor), exact.Significant(new(big.Rat).SetInt(e.High), 3, exact.Ceil)
	return fmt.Sprintf("%s (95%% interval %s to %s, from %s)", count, prose.Scientific(low), prose.Scientific(high), prose.Count(e.Runs, "run", "runs"))
}

// troubleWith says why an interval is wide, or returns "".
func troubleWith(e Estimate, v runs.Verdict) string {
	switch {
	case v.Alive == 0:
		return fmt.Sprintf("no member was found in %s, so the count is unknown: the family may be empty, or its members too rare for this width", prose.Count(e.Runs, "run", "runs"))
	case e.Runs == 1:
		return "one run cannot show how far off it is, so the interval is very wide"
	case 4*v.Alive <= 3*e.Runs:
		return fmt.Sprintf("%d of the sketch's %d runs died out, so the interval is wide and samples and shares are rough", e.Runs-v.Alive, e.Runs)
	case v.Spread > 1:
		return "the sketch's runs disagree, so the interval is wide and samples and shares are rough"
	}
	return ""
}

// doubtAbout says what a user should know before trusting a sketch, or returns "".
func doubtAbout(set *runs.Set, o SketchOptions) string {
	e, v := estimate(set)
	if v.Alive >= 2 && portable.Exp(v.Above) <= 1+o.Error && portable.Exp(-v.Below) >= 1-o.Error {
		return ""
	}
	advice := "raise effort"
	switch {
	case o.Width > 0 && o.Runs > 0:
		advice = "raise width or runs"
	case o.Width > 0:
		advice = "raise width"
	}
	return fmt.Sprintf("%s; the count is %v, which misses the aim of %g%%; %s",
		cmp.Or(troubleWith(e, v), "the sketch is rougher than was asked"), e, float32(100*o.Error), advice)
}

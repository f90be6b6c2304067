package frontier

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier/internal/runs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// A Sketch is what some runs found of a family: an estimate of its count, the
// share of each item, and some thousands of its members. Where the family was
// small enough, the sketch holds all of it and answers exactly.
type Sketch runs.Held

var errNoMember = errors.New("no run of the sketch found a member")

func (s *Sketch) set() *runs.Set { return runs.Open((*runs.Held)(s)) }

// Family returns the family if the sketch is exact, and otherwise nil.
func (s *Sketch) Family() *zdd.Family { return s.set().Family }

// Universe returns what the items stand for.
func (s *Sketch) Universe() zdd.Universe { return s.set().Universe }

// Order returns the items as they were decided. No member holds any other.
func (s *Sketch) Order() []int {
	if f := s.Family(); f != nil {
		return f.Order()
	}
	return s.set().Layout.Items()
}

// Kind is that of its [Definition].
func (s *Sketch) Kind() string { return s.set().Kind }

// Width returns the cap on a level, or 0 if the sketch is exact.
func (s *Sketch) Width() int { return s.set().Width }

func (s *Sketch) foundNone() bool { return runs.Sum(s.set().Counts()).M == 0 }

// Sample draws n true members, as near to uniformly as the runs allow. It draws
// among those that the sketch keeps, and notes it if that makes some come twice.
func (s *Sketch) Sample(ctx context.Context, n int, seed uint64) (members [][]int, err error) {
	switch {
	case s.Family() != nil:
		return s.Family().Sample(ctx, n, seed)
	case n <= 0:
		return nil, nil
	case s.foundNone():
		return nil, errNoMember
	}
	err = work.Do(ctx, func(j *work.Job) {
		j.Reserve(mem.Bytes[[]int](2 * min(n, 1<<40)))
		paths, repeats := s.set().Sample(n, random.New(seed, 0))
		for _, path := range paths {
			j.Spend(1024)
			members = append(members, s.set().Layout.Member(path))
		}
		if repeats > 0 {
			work.Note(ctx, "a sketch keeps only some of its members, so %d of these %d samples repeat others; sketches with other seeds have other members", repeats, n)
		}
	})
	if err != nil {
		return nil, err
	}
	return members, nil
}

// Marginals returns, for each item that some member of a run holds, an estimate of the share of the members that do.
func (s *Sketch) Marginals(ctx context.Context) (map[int]*big.Rat, error) {
	switch {
	case s.Family() != nil:
		return s.Family().Marginals(ctx)
	case s.foundNone():
		return nil, errNoMember
	}
	l, shares := s.set().Layout, map[int]*big.Rat{}
	for _, item := range l.Common {
		shares[item] = big.NewRat(1, 1)
	}
	for step, sets := range l.Choices {
		for branch, set := range sets {
			if share := s.set().Shares[l.Index(step, branch)]; share > 0 && len(set) > 0 {
				rounded := exact.Significant(new(big.Rat).SetFloat64(share), digits, exact.Round)
				for _, item := range set {
					shares[item] = new(big.Rat).Set(rounded)
				}
			}
		}
	}
	return shares, work.Err(ctx)
}

// Histogram estimates the number of members of each cost, cheapest first, from those that the sketch keeps.
// So it lacks costs that are rarer than about one in a few thousand. The counts add up to about the estimate.
func (s *Sketch) Histogram(ctx context.Context, cost zdd.Cost) (bins []zdd.Bin, err error) {
	switch {
	case s.Family() != nil:
		return s.Family().Histogram(ctx, cost)
	case s.foundNone():
		return nil, errNoMember
	}
	set := s.set()
	err = work.Do(ctx, func(j *work.Job) {
		used := set.Taken(j)
		costs, scale := branchCosts(set.Layout, cost, func(index int) bool { return used[index] })
		counts, sums := map[string]runs.Mass{}, map[string]*big.Int{}
		for _, run := range set.Runs {
			for _, path := range run.Paths {
				j.Spend(1024)
				sum := new(big.Int).Set(costs[len(costs)-1])
				for step := range set.Layout.Steps() {
					sum.Add(sum, costs[set.Layout.Index(step, set.Layout.Get(path, step))])
				}
				key := sum.Text(16)
				counts[key], sums[key] = counts[key].Plus(runs.Mass{M: run.Count.M / float64(len(run.Paths)*len(set.Runs)), E: run.Count.E}), sum
			}
		}
		for _, sum := range slices.SortedFunc(maps.Values(sums), (*big.Int).Cmp) {
			count := exact.Round(exact.Significant(counts[sum.Text(16)].Rat(), digits, exact.Round))
			if count.Sign() == 0 {
				count.SetInt64(1) // A member was found.
			}
			bins = append(bins, zdd.Bin{Cost: new(big.Rat).SetFrac(sum, scale), Count: count})
		}
	})
	return bins, err
}

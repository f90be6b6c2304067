package sample

import (
	"bufio"
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/work"
)

// run takes one chain through all its steps, and calls look after each.
func (e *Ensemble) run(j *work.Job, c chain, done *atomic.Int64, reports bool, look func()) {
	// Reports come less often where steps are quick.
	every := max(1, min(e.options.Steps/1000, 1<<12))
	for step := 0; step < e.options.Steps; {
		j.Check()
		n := min(every, e.options.Steps-step)
		for range n {
			c.step()
			look()
		}
		step += n
		if total := done.Add(int64(n)); reports {
			e.report(j, int(total))
		}
	}
}

// Last returns the last plan of the last chain.
func (e *Ensemble) Last(ctx context.Context) (last *graphs.Plan, err error) {
	if e.Len() == 0 {
		return nil, errors.New("the ensemble has no steps")
	}
	err = work.Do(ctx, func(j *work.Job) {
		c := e.begin(j, e.options.Chains-1)
		var done atomic.Int64
		done.Store(int64(e.Len() - e.options.Steps))
		e.run(j, c, &done, true, func() {})
		last = c.Plan()
	})
	return last, err
}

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
	watch, err := watchSeats(e.Graph(), party, rival)
	if err != nil {
		return nil, err
	}
	return e.histogram(ctx, watch)
}

// Seats returns the number of a plan's zones in which one vertex column sums to more than another.
func Seats(p *graphs.Plan, party, rival string) (int, error) {
	watch, err := watchSeats(p.Graph(), party, rival)
	if err != nil {
		return 0, err
	}
	return watch(zoning.New(p))(), nil
}

func watchSeats(g *graphs.Graph, party, rival string) (func(*zoning.State) func() int, error) {
	ours, err := g.Weights(party)
	if err != nil {
		return nil, err
	}
	theirs, err := g.Weights(rival)
	if err != nil {
		return nil, err
	}
	sameUnit := ours.Scale.Cmp(theirs.Scale) == 0
	return func(s *zoning.State) func() int {
		a, b := s.Tally(ours.Of), s.Tally(theirs.Of)
		var x, y big.Int
		return func() (seats int) {
			for zone := range a {
				if sameUnit && a[zone] > b[zone] || !sameUnit && x.Mul(x.SetInt64(a[zone]), theirs.Scale).Cmp(y.Mul(y.SetInt64(b[zone]), ours.Scale)) > 0 {
					seats++
				}
			}
			return seats
		}
	}, nil
}

// WriteJSONL writes a line {"assignment":[…],"sample":n} for each plan, with n
// from 1. The assignment has each vertex's zone, in the graph's order. Zones keep
// their names if those are all whole numbers, and are else numbered from 1.
func (e *Ensemble) WriteJSONL(ctx context.Context, to io.Writer) error {
	zones := e.start.Zones()
	renumber := slices.ContainsFunc(zones, func(z graphs.Zone) bool {
		_, err := strconv.ParseUint(z.Name, 10, 32)
		return err != nil || len(z.Name) > 1 && z.Name[0] == '0'
	})
	names := make([]string, len(zones))
	for i, zone := range zones {
		if names[i] = zone.Name; renumber {
			names[i] = strconv.Itoa(i + 1)
		}
	}
	if renumber {
		work.Note(ctx, "the zones are numbered from 1 in the file, in the order that zones gives for the starting plan")
	}
	w, sample := bufio.NewWriter(to), int64(0)
	var line []byte
	err := e.Each(ctx, func(p *graphs.Plan) error {
		sample++
		line = append(line[:0], `{"assignment":[`...)
		for v := range p.Graph().NumVertices() {
			line = append(append(line, names[p.ZoneOf(v)]...), ',')
		}
		line = append(strconv.AppendInt(append(line[:len(line)-1], `],"sample":`...), sample, 10), "}\n"...)
		_, err := w.Write(line)
		return err
	})
	if err != nil {
		return err
	}
	return w.Flush()
}

// Variation returns the total variation distance of two histograms, each scaled
// to sum to 1. Entry i of each is the count of the same outcome.
func Variation(a, b []*big.Rat) (*big.Rat, error) {
	var sums [2]big.Rat
	for i, counts := range [2][]*big.Rat{a, b} {
		for _, count := range counts {
			if count.Sign() < 0 {
				return nil, errors.New("a count of a histogram cannot be negative")
			}
			sums[i].Add(&sums[i], count)
		}
	}
	if len(a) != len(b) || sums[0].Sign() == 0 || sums[1].Sign() == 0 {
		return nil, errors.New("both histograms need the same outcomes, and a count above 0")
	}
	distance := new(big.Rat)
	for i := range a {
		gap := new(big.Rat).Quo(a[i], &sums[0])
		distance.Add(distance, gap.Abs(gap.Sub(gap, new(big.Rat).Quo(b[i], &sums[1]))))
	}
	return distance.Mul(distance, big.NewRat(1, 2)), nil
}

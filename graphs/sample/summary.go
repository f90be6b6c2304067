package sample

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/score"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// survey runs all the chains, and counts how often each key is given. A chain's
// keys are read again only after a move, and there must be as many each time.
func (e *Ensemble) survey(ctx context.Context, scorer *score.Scorer, read func(card *score.Card, keys []int64) []int64) (map[int64]int, error) {
	const bytesPerKey, keysPerCheck = 40, 1 << 12
	var (
		mu   sync.Mutex
		done atomic.Int64
		met  score.Conventions
	)
	total := map[int64]int{}
	err := work.Do(ctx, func(j *work.Job) {
		add := func(counts map[int64]int, key int64, n int) {
			before := len(counts)
			if counts[key] += n; len(counts) > before && len(counts)%keysPerCheck == 0 {
				j.Reserve(bytesPerKey * int64(len(counts)))
			}
		}
		j.Each(e.options.Chains, func(thread, i int) {
			c := e.begin(j, i)
			card, counts := scorer.Watch(c.State), map[int64]int{}
			// Each key is counted once it changes, for all the steps since it was first read.
			var held, keys []int64
			var since []int
			moves, step := -1, 0
			e.run(j, c, &done, thread == 0, func() {
				if c.Moves != moves {
					if moves, keys = c.Moves, read(card, keys[:0]); held == nil {
						held, since = slices.Clone(keys), make([]int, len(keys))
					}
					for at, key := range keys {
						if key != held[at] {
							add(counts, held[at], step-since[at])
							held[at], since[at] = key, step
						}
					}
				}
				step++
			})
			for at, key := range held {
				add(counts, key, step-since[at])
			}
			mu.Lock()
			defer mu.Unlock()
			met |= card.Met
			for key, n := range counts {
				add(total, key, n)
			}
		})
	})
	if err != nil {
		return nil, err
	}
	met.Note(ctx)
	e.noteStall(ctx)
	return total, nil
}

// count counts the plans by a score that is a whole number.
func (e *Ensemble) count(ctx context.Context, k score.Kind, s Scoring) (map[int]int, error) {
	bins, err := e.Histogram(ctx, k.String(), s, nil)
	if err != nil {
		return nil, err
	}
	counts := make(map[int]int, len(bins))
	for _, bin := range bins {
		counts[int(bin.Value.Num().Int64())] = bin.Count
	}
	return counts, nil
}

// CutEdges counts the plans by their number of cut edges.
func (e *Ensemble) CutEdges(ctx context.Context) (map[int]int, error) {
	return e.count(ctx, score.CutEdges, Scoring{})
}

// Seats counts the plans by the number of zones in which one vertex column sums to more than another.
func (e *Ensemble) Seats(ctx context.Context, party, rival string) (map[int]int, error) {
	return e.count(ctx, score.Seats, contest(party, rival))
}

// A Bin says how many plans have a value of a score.
type Bin struct {
	Value *big.Rat
	Count int
}

// Histogram counts the plans by the [Score] with a name, in ascending order. Each
// score is rounded to the nearest multiple of a width, and halves go up. A nil
// width is 1 for the counts, 0.0001 for deviation and 0.001 for the others.
func (e *Ensemble) Histogram(ctx context.Context, name string, s Scoring, width *big.Rat) ([]Bin, error) {
	if width != nil && width.Cmp(big.NewRat(1, 1e9)) < 0 {
		return nil, fmt.Errorf("the width of a bin must be at least 0.000000001, not %s", exact.Text(width))
	}
	scorer, k, err := e.scorerOf(ctx, name, s)
	if err != nil {
		return nil, err
	}
	if width == nil {
		width = defaultWidth(ctx, k)
	}
	near, _ := width.Float64()
	counts, err := e.survey(ctx, scorer, func(card *score.Card, keys []int64) []int64 {
		x := card.Float(k)
		if k.Whole() && near == 1 {
			return append(keys, int64(x))
		}
		// A float decides, unless it is too close to the edge of a bin.
		if key := math.Round(x / near); math.Abs(x/near-key)+score.Slack*(1+math.Abs(x))/near < 0.5 {
			return append(keys, int64(key))
		}
		steps := new(big.Rat).Quo(card.Exact(k), width)
		key := exact.Floor(steps.Add(steps, big.NewRat(1, 2)))
		if !key.IsInt64() {
			work.Abort(fmt.Errorf("a plan's %v is %g, which is too large for bins of %s", k, x, exact.Text(width)))
		}
		return append(keys, key.Int64())
	})
	if err != nil {
		return nil, err
	}
	bins := make([]Bin, 0, len(counts))
	for _, key := range slices.Sorted(maps.Keys(counts)) {
		bins = append(bins, Bin{new(big.Rat).Mul(big.NewRat(key, 1), width), counts[key]})
	}
	return bins, nil
}

func defaultWidth(ctx context.Context, k score.Kind) *big.Rat {
	if k.Whole() {
		return big.NewRat(1, 1)
	}
	width := big.NewRat(1, 1000)
	if k == score.Deviation {
		width = big.NewRat(1, 10000)
	}
	work.Note(ctx, "the histogram rounds %v to the nearest %s; width sets that", k, exact.Text(width))
	return width
}

// Percentile returns the percentage of the plans whose [Score] with a name is
// below that of p. A plan with an equal score counts as a half.
func (e *Ensemble) Percentile(ctx context.Context, p *graphs.Plan, name string, s Scoring) (percent *big.Rat, err error) {
	if e.Len() == 0 {
		return nil, errors.New("the ensemble has no steps")
	}
	scorer, k, err := e.scorerOf(ctx, name, s)
	if err != nil {
		return nil, err
	}
	own, err := e.cardOf(ctx, scorer, p)
	if err != nil {
		return nil, err
	}
	near, value := own.Float(k), own.Exact(k)
	counts, err := e.survey(ctx, scorer, func(card *score.Card, keys []int64) []int64 {
		card.Met |= own.Met
		switch x := card.Float(k); {
		case !k.Whole() && math.Abs(x-near) <= 2*score.Slack*(1+math.Abs(x)):
			return append(keys, int64(card.Exact(k).Cmp(value)))
		case x < near:
			return append(keys, -1)
		case x > near:
			return append(keys, 1)
		}
		return append(keys, 0)
	})
	if err != nil {
		return nil, err
	}
	if counts[0] > 0 {
		work.Note(ctx, "%d of the %d plans have the same %v as this one, and count as half below it", counts[0], e.Len(), k)
	}
	percent = big.NewRat(int64(2*counts[-1]+counts[0]), int64(e.Len()))
	return percent.Mul(percent, big.NewRat(50, 1)), nil
}

// cardOf scores a plan that is to be compared with the ensemble's. It does so on
// the ensemble's graph, since the plan's own may have other edges and columns.
func (e *Ensemble) cardOf(ctx context.Context, scorer *score.Scorer, p *graphs.Plan) (card *score.Card, err error) {
	g, h := e.Graph(), p.Graph()
	if len(p.Zones()) != len(e.start.Zones()) {
		return nil, fmt.Errorf("the ensemble's plans have %d zones, and this plan has %d", len(e.start.Zones()), len(p.Zones()))
	}
	if h.NumVertices() != g.NumVertices() {
		return nil, fmt.Errorf("the ensemble's graph has %d vertices, and that of this plan has %d", g.NumVertices(), h.NumVertices())
	}
	err = work.Do(ctx, func(j *work.Job) {
		zoneOf := make([]int32, g.NumVertices())
		for v := range zoneOf {
			j.Tick()
			same, err := h.Vertex(g.ID(v))
			if err != nil {
				work.Abort(fmt.Errorf("the ensemble's graph has the vertex %q, and that of this plan does not", g.ID(v)))
			}
			zoneOf[v] = int32(p.ZoneOf(same))
		}
		card = scorer.Watch(zoning.New(j, orAbort(graphs.NewPlan(g, p.Zones(), zoneOf))))
	})
	return card, err
}

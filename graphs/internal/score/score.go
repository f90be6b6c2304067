// Package score judges plans. A [Scorer] holds what a map's scores need, and a
// [Card] reads them off a plan that changes move by move. All that a card keeps
// is integer sums by zone, so it never drifts.
package score

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// A Kind is one of the scores.
type Kind int

// The scores, in the order in which they are listed.
const (
	CutEdges Kind = iota
	Deviation
	PolsbyPopper
	Splits
	Seats
	EfficiencyGap
	MeanMedian
	kinds
)

var names = [kinds]string{"cut_edges", "deviation", "polsby_popper", "splits", "seats", "efficiency_gap", "mean_median"}

// String returns the score's name.
func (k Kind) String() string { return names[k] }

// Whole reports whether the score is a count.
func (k Kind) Whole() bool { return k == CutEdges || k == Splits || k == Seats }

// Named returns the score with a name.
func Named(name string) (Kind, error) {
	if k := slices.Index(names[:], name); k >= 0 {
		return Kind(k), nil
	}
	return 0, fmt.Errorf("there is no score %q; the scores are %s", name, prose.Quoted(names[:], len(names)))
}

// Data names the vertex columns that scores read. Each may be empty.
type Data struct {
	Party, Rival, Regions, Weight string
	// Shares are the relative sizes of the zones, or nil if they are equal.
	Shares []*big.Rat
}

// A Scorer holds what some scores need, for plans of one graph with so many zones. It is immutable.
type Scorer struct {
	// Kinds are the scores that its cards can give.
	Kinds []Kind

	ideals  *ideals
	shapes  *shapes
	regions *zoning.Regions
	contest *contest
}

// A lack says which data a score does not have.
type lack struct{ error }

// New prepares some scores, and fails if one lacks its data. Given none, it prepares all that have theirs.
func New(ctx context.Context, g *graphs.Graph, zones int, d Data, wanted ...Kind) (*Scorer, error) {
	s, all := &Scorer{}, len(wanted) == 0
	if all {
		for k := range kinds {
			wanted = append(wanted, k)
		}
	}
	for _, k := range wanted {
		var missing lack
		switch err := s.prepare(ctx, g, zones, d, k); {
		case err == nil:
			s.Kinds = append(s.Kinds, k)
		case !errors.As(err, &missing):
			return nil, err
		case !all:
			return nil, fmt.Errorf("%v needs %w", k, err)
		}
	}
	return s, nil
}

func (s *Scorer) prepare(ctx context.Context, g *graphs.Graph, zones int, d Data, k Kind) (err error) {
	switch k {
	case Deviation:
		s.ideals, err = work.DetachLarge(ctx, g.NumVertices(), func() (*ideals, error) { return newIdeals(g, zones, d) })
	case PolsbyPopper:
		s.shapes, err = newShapes(ctx, g)
	case Splits:
		if d.Regions == "" {
			return lack{errors.New("regions, a vertex column such as the county")}
		}
		s.regions, err = work.DetachLarge(ctx, g.NumVertices(), func() (*zoning.Regions, error) { return zoning.NewRegions(g, d.Regions, nil) })
	case Seats, EfficiencyGap, MeanMedian:
		if s.contest == nil {
			s.contest, err = work.DetachLarge(ctx, g.NumVertices(), func() (*contest, error) { return newContest(g, d.Party, d.Rival) })
		}
		if err == nil && k != Seats && s.contest.ours.Total+s.contest.theirs.Total == 0 {
			return lack{fmt.Errorf("some votes, and the columns %q and %q are 0 throughout", d.Party, d.Rival)}
		}
	default:
	}
	return err
}

// A Card has the scores of a state. It is for one goroutine at a time.
type Card struct {
	// Met says which conventions have decided a score that was read so far.
	Met Conventions

	scorer                                *Scorer
	state                                 *zoning.State
	weight, area, perimeter, ours, theirs []int64 // by zone
	splits                                *zoning.Splits

	latest [kinds]reading
	sorted []int64   // scratch
	shares []float64 // likewise
}

// A reading is a score after so many moves, plus 1.
type reading struct {
	moves int
	value float64
}

// Watch returns the card of a state, which follows its moves from now on.
func (s *Scorer) Watch(state *zoning.State) *Card {
	c := &Card{scorer: s, state: state}
	if s.ideals != nil {
		c.weight = state.Tally(s.ideals.Of)
	}
	if s.shapes != nil {
		c.area, c.perimeter = state.Tally(s.shapes.area), state.Perimeters(&s.shapes.Outlines)
	}
	if s.regions != nil {
		c.splits = state.Splits(s.regions)
	}
	if s.contest != nil {
		c.ours, c.theirs = state.Tally(s.contest.ours.Of), state.Tally(s.contest.theirs.Of)
	}
	return c
}

// Slack bounds the error of [Card.Float], as a share of 1 plus its size.
const Slack = 1e-9

// Float returns one of the scorer's kinds as the state is now. It takes time in
// the number of zones, or none if nothing has moved, and is the same on every machine.
func (c *Card) Float(k Kind) float64 {
	r := &c.latest[k]
	if r.moves != c.state.Moves+1 {
		r.moves, r.value = c.state.Moves+1, c.float(k)
	}
	return r.value
}

func (c *Card) float(k Kind) float64 {
	switch k {
	case CutEdges:
		return float64(len(c.state.Cut))
	case Deviation:
		return c.deviation()
	case PolsbyPopper:
		return float64(c.polsbyPopper()) / compactnessSteps
	case Splits:
		return float64(c.splits.Count)
	case Seats:
		return float64(c.seats())
	case EfficiencyGap:
		return c.efficiencyGap()
	default:
		return c.meanMedian()
	}
}

// Exact is [Card.Float] without its error, and much slower.
func (c *Card) Exact(k Kind) *big.Rat {
	x := c.Float(k) // This also records the conventions.
	switch k {
	case Deviation:
		return c.exactDeviation()
	case PolsbyPopper:
		return big.NewRat(c.polsbyPopper(), compactnessSteps)
	case EfficiencyGap:
		return c.exactEfficiencyGap()
	case MeanMedian:
		return c.exactMeanMedian()
	default:
		return big.NewRat(int64(x), 1)
	}
}

// Conventions is a set of the rules that settle odd cases.
type Conventions uint8

const (
	tie Conventions = 1 << iota
	noVotes
	evenShare
	noArea
	reordered
)

var conventions = [...]string{
	"a zone is tied; that is a seat for neither side, and adds nothing to efficiency_gap",
	"a zone has no votes; that is a seat for neither side, and is left out of mean_median",
	"a zone has no votes, and is drawn with a share of one half",
	"a zone has no area, and is left out of polsby_popper",
	"the zones' weights are not in the order of the shares, so for deviation the lightest zone has the smallest share, and so on",
}

// Note tells the user of each.
func (c Conventions) Note(ctx context.Context) {
	for i, text := range conventions {
		if c>>i&1 != 0 {
			work.Note(ctx, "%s", text)
		}
	}
}

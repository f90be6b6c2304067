package sample

import (
	"cmp"
	"context"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/score"
	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/work"
)

// Scoring names the data that scores read. For an ensemble, its own regions,
// weight and shares stand in for those that are empty here.
type Scoring struct {
	// Party and Rival name the vertex columns of two parties' votes.
	Party, Rival string
	// Regions names a vertex column, such as the county.
	Regions string
	// Weight names a vertex column, as for [graphs.Graph.Weights].
	Weight string
	// Shares are the relative sizes of the zones. The lightest zone has the smallest, and so on.
	Shares []*big.Rat
}

// A Score is one measure of a plan. By name, these are:
//
//   - cut_edges, the edges between zones;
//   - deviation, the largest relative departure of a zone from its ideal weight;
//   - polsby_popper, the mean over zones of 4π × area / perimeter², to nine decimals;
//   - splits, the regions that lie in more than one zone;
//   - seats, the zones in which the party has more votes than its rival;
//   - efficiency_gap, the rival's wasted votes less the party's, over all votes.
//     A loser wastes all its votes, a winner those past half, and a tie favours neither;
//   - mean_median, the median less the mean of the party's shares in the zones that have votes.
//
// All but polsby_popper are exact.
type Score struct {
	Name  string
	Value *big.Rat
}

// Scores returns each score of a plan that has its data.
func Scores(ctx context.Context, p *graphs.Plan, s Scoring) (scores []Score, err error) {
	scorer, err := score.New(ctx, p.Graph(), len(p.Zones()), score.Data(s))
	if err != nil {
		return nil, err
	}
	err = work.Do(ctx, func(j *work.Job) {
		card := scorer.Watch(zoning.New(j, p))
		for _, k := range scorer.Kinds {
			value := orAbort(work.DetachLarge(ctx, 100*len(p.Zones()), func() (*big.Rat, error) { return card.Exact(k), nil }))
			scores = append(scores, Score{k.String(), value})
		}
		card.Met.Note(ctx)
	})
	return scores, err
}

func orAbort[T any](x T, err error) T {
	work.Must(err)
	return x
}

// Seats returns the number of a plan's zones in which one vertex column sums to more than another.
func Seats(p *graphs.Plan, party, rival string) (int, error) {
	ctx, seats := context.Background(), 0
	err := work.Do(ctx, func(j *work.Job) {
		scorer := orAbort(score.New(ctx, p.Graph(), len(p.Zones()), score.Data(contest(party, rival)), score.Seats))
		seats = int(scorer.Watch(zoning.New(j, p)).Float(score.Seats))
	})
	return seats, err
}

// contest takes an empty name as [graphs.Graph.Weights] does.
func contest(party, rival string) Scoring {
	return Scoring{Party: cmp.Or(party, graphs.Population), Rival: cmp.Or(rival, graphs.Population)}
}

// scorer prepares some scores of the ensemble's plans, or given none all that have their data.
func (e *Ensemble) scorer(ctx context.Context, s Scoring, kinds ...score.Kind) (*score.Scorer, error) {
	s.Regions, s.Weight = cmp.Or(s.Regions, e.options.Regions), cmp.Or(s.Weight, e.options.Weight)
	if s.Shares == nil {
		for _, t := range e.balance.Targets {
			s.Shares = append(s.Shares, t.Share)
		}
	}
	return score.New(ctx, e.Graph(), len(e.start.Zones()), score.Data(s), kinds...)
}

// scorerOf is scorer for one score, by its name.
func (e *Ensemble) scorerOf(ctx context.Context, name string, s Scoring) (*score.Scorer, score.Kind, error) {
	k, err := score.Named(name)
	if err != nil {
		return nil, 0, err
	}
	scorer, err := e.scorer(ctx, s, k)
	return scorer, k, err
}

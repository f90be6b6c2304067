package score

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
)

// A contest is the votes of two parties.
type contest struct {
	ours, theirs *graphs.Weights
	// Each column has a unit of its own. One of theirs is rate of ours, and sameUnit says that this is 1.
	rate     float64
	sameUnit bool
}

func newContest(g *graphs.Graph, party, rival string) (c *contest, err error) {
	if party == "" || rival == "" {
		return nil, lack{errors.New("votes, the vertex columns of two parties")}
	}
	c = &contest{}
	if c.ours, err = g.Weights(party); err != nil {
		return nil, err
	}
	if c.theirs, err = g.Weights(rival); err != nil {
		return nil, err
	}
	c.rate, c.sameUnit = float(new(big.Rat).SetFrac(c.ours.Scale, c.theirs.Scale)), c.ours.Scale.Cmp(c.theirs.Scale) == 0
	return c, nil
}

// near returns two sums in one unit.
func (c *contest) near(ours, theirs int64) (a, b float64) {
	return float64(ours), float64(float64(theirs) * c.rate)
}

// outcome returns 1 if we win a zone, -1 if we lose it, and else 0.
func (c *Card) outcome(zone int) (sign int) {
	ours, theirs, contest := c.ours[zone], c.theirs[zone], c.scorer.contest
	if contest.sameUnit {
		sign = cmp.Compare(ours, theirs)
	} else if a, b := contest.near(ours, theirs); math.Abs(a-b) > Slack*a {
		sign = cmp.Compare(a, b)
	} else {
		sign = contest.ours.Exact(ours).Cmp(contest.theirs.Exact(theirs))
	}
	switch {
	case sign != 0:
	case ours == 0:
		c.Met |= noVotes
	default:
		c.Met |= tie
	}
	return sign
}

func (c *Card) seats() (won int) {
	for zone := range c.ours {
		won += max(c.outcome(zone), 0)
	}
	return won
}

// surplus returns twice the votes that they waste less those that we do, as so
// many of ours plus so many of theirs. A loser wastes all, and a winner those past half.
func (c *Card) surplus() (ours, theirs int64) {
	for zone, a := range c.ours {
		switch b := c.theirs[zone]; c.outcome(zone) {
		case 1:
			ours, theirs = ours-a, theirs+3*b
		case -1:
			ours, theirs = ours-3*a, theirs+b
		}
	}
	return ours, theirs
}

func (c *Card) efficiencyGap() float64 {
	contest := c.scorer.contest
	a, b := contest.near(c.surplus())
	ours, theirs := contest.near(contest.ours.Total, contest.theirs.Total)
	return (a + b) / (ours + theirs) / 2
}

func (c *Card) exactEfficiencyGap() *big.Rat {
	contest := c.scorer.contest
	gap := contest.sum(c.surplus())
	return gap.Quo(gap, contest.sum(2*contest.ours.Total, 2*contest.theirs.Total))
}

func (c *contest) sum(ours, theirs int64) *big.Rat {
	x := c.ours.Exact(ours)
	return x.Add(x, c.theirs.Exact(theirs))
}

// Shares returns our share of the two parties' votes in each zone, ascending.
// It is one half in a zone without votes. The slice lasts until the next reading.
func (c *Card) Shares() []float64 { return c.sortedShares(evenShare) }

func (c *Card) sortedShares(ifEmpty Conventions) []float64 {
	c.shares = c.shares[:0]
	for zone, ours := range c.ours {
		if a, b := c.scorer.contest.near(ours, c.theirs[zone]); a+b > 0 {
			c.shares = append(c.shares, a/(a+b))
			continue
		}
		if c.Met |= ifEmpty; ifEmpty == evenShare {
			c.shares = append(c.shares, 0.5)
		}
	}
	slices.Sort(c.shares)
	return c.shares
}

func (c *Card) meanMedian() float64 {
	shares, sum := c.sortedShares(noVotes), 0.0
	for _, share := range shares {
		sum += share
	}
	n := len(shares)
	return float64((shares[(n-1)/2]+shares[n/2])/2) - sum/float64(n)
}

func (c *Card) exactMeanMedian() *big.Rat {
	var shares []*big.Rat
	for zone, ours := range c.ours {
		if all := c.scorer.contest.sum(ours, c.theirs[zone]); all.Sign() > 0 {
			shares = append(shares, all.Quo(c.scorer.contest.ours.Exact(ours), all))
		}
	}
	slices.SortFunc(shares, (*big.Rat).Cmp)
	n := len(shares)
	median := new(big.Rat).Add(shares[(n-1)/2], shares[n/2])
	mean := new(big.Rat).Quo(total(shares), big.NewRat(int64(n), 1))
	return median.Sub(median.Quo(median, big.NewRat(2, 1)), mean)
}

// total adds by halves, which keeps most of the denominators short.
func total(xs []*big.Rat) *big.Rat {
	if len(xs) == 1 {
		return xs[0]
	}
	return new(big.Rat).Add(total(xs[:len(xs)/2]), total(xs[len(xs)/2:]))
}

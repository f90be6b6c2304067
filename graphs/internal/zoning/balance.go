package zoning

import (
	"context"
	"fmt"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
)

// A Balance is the weight of each vertex, and the least and the most that a zone may weigh.
type Balance struct {
	*graphs.Weights
	Low, High int64
	// Targets has an entry for each zone if their shares differ. Low and High then span them all.
	Targets []Target
}

// NewBalance returns the balance of so many zones within a tolerance, or of any weight if that is nil.
func NewBalance(g *graphs.Graph, column string, zones int, tolerance *big.Rat) (Balance, error) {
	w, err := g.Weights(column)
	if err != nil {
		return Balance{}, err
	}
	b := Balance{Weights: w, High: w.Total}
	if tolerance == nil || zones == 0 {
		return b, nil
	}
	if tolerance.Sign() < 0 {
		return b, fmt.Errorf("tolerance must be at least 0, not %s", exact.Text(tolerance))
	}
	b.Low, b.High = w.Balanced(zones, tolerance)
	return b, nil
}

// Holds reports whether a zone may have a weight.
func (b Balance) Holds(weight int64) bool { return b.Low <= weight && weight <= b.High }

// String gives the bounds, as in "95 to 105".
func (b Balance) String() string {
	return exact.Text(b.Exact(b.Low)) + " to " + exact.Text(b.Exact(b.High))
}

// StartingBalance returns the balance of a plan's zones. Its error names those
// which are empty, in pieces or out of balance.
func StartingBalance(ctx context.Context, p *graphs.Plan, column string, tolerance *big.Rat) (Balance, error) {
	return StartingSharedBalance(ctx, p, column, tolerance, nil)
}

// CheckStart is the check of [StartingBalance].
func CheckStart(p *graphs.Plan, b Balance) error {
	var broken, uneven []string
	pieces := p.Pieces()
	for zone, vertices := range p.Vertices() {
		name := p.Zones()[zone].Name
		if pieces[zone] != 1 {
			broken = append(broken, fmt.Sprintf("zone %s is in %d pieces", name, pieces[zone]))
		}
		var weight int64
		for _, v := range vertices {
			weight += b.Of[v]
		}
		if own := b.Zone(zone); !own.Holds(weight) {
			fault := fmt.Sprintf("zone %s weighs %s", name, exact.Text(b.Exact(weight)))
			if b.Targets != nil {
				fault += fmt.Sprintf(" where its share allows %v", own)
			}
			uneven = append(uneven, fault)
		}
	}
	if len(broken) > 0 {
		err := fmt.Errorf("the starting plan is not contiguous: %s", prose.List(broken, 8))
		if gaps := p.Graph().CheckConnected(); gaps != nil {
			return fmt.Errorf("%w; in the graph, %w", err, gaps)
		}
		return err
	}
	if len(uneven) > 0 {
		if err := b.CheckDivisible(len(p.Zones())); err != nil {
			return err // No plan can be balanced, so the start is not to blame.
		}
		if b.Targets != nil {
			return fmt.Errorf("the starting plan does not fit the shares in any order: %s; raise tolerance, or start from sample.Plan", prose.List(uneven, 8))
		}
		return fmt.Errorf("the starting plan is not balanced: tolerance allows %v, and %s; raise tolerance, or start from sample.Plan", b, prose.List(uneven, 8))
	}
	return nil
}

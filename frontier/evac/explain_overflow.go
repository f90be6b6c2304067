package evac

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

const removedLater = "These limits allow plans, but later operations on the family have removed them all."

// whyOverloaded explains an empty family in which every vertex has an option.
// The causes that a sum can show come first, and searches add what their budgets allow.
func (p *problem) whyOverloaded(ctx context.Context, rules Rules) (_ []string, err error) {
	defer work.Catch(&err)
	rooms := p.Rooms(rules.MaxLoad)
	var causes []string
	if line := p.tooFewPlaces(rooms, rules); line != "" {
		causes = append(causes, line)
	}
	if over := overflowing(p.Settled, rooms); len(over) > 0 {
		causes = append(causes, p.describeSettled(over, rules)...)
	} else {
		f := newFitter(p, 0.3)
		switch a := f.fit(ctx, rooms); {
		case a.loads != nil:
			return []string{removedLater}, nil
		case a.impossible:
			culprits := f.culprits(ctx, rooms, a.involved)
			if len(culprits) == 0 {
				return []string{"There is no plan.", fmt.Sprintf("The routes within max_risk cannot all be kept apart. A larger %s may mend that.", routeLimits(rules))}, nil
			}
			causes = append(causes, p.describeOverflow(culprits, rules))
		case rules.MaxLoad == nil:
			return []string{"The family is empty, and the search could not tell whether these limits allow a plan."}, nil
		}
	}
	least := newFitter(p, 0.7).leastLoad(ctx)
	switch {
	case len(causes) > 0 || least.low == nil || least.low.Cmp(rules.MaxLoad) > 0:
		return slices.Concat([]string{"There is no plan."}, causes, p.mendOverflow(least, rules)), nil
	case least.high != nil && least.high.Cmp(rules.MaxLoad) <= 0:
		return []string{removedLater}, nil
	}
	return append([]string{"The family is empty."}, p.mendOverflow(least, rules)...), nil
}

// tooFewPlaces returns "" if the rooms together could hold everyone.
func (p *problem) tooFewPlaces(rooms []int64, rules Rules) string {
	lacking := p.Weights.Total
	for _, room := range rooms {
		lacking = max(0, lacking-room)
	}
	if lacking == 0 {
		return ""
	}
	return fmt.Sprintf("There are more people than places: %s, and room for %s at max_load=%s.",
		people(p.Weights.Exact(p.Weights.Total)), exact.Text(p.Weights.Exact(p.Weights.Total-lacking)), exact.Text(rules.MaxLoad))
}

// describeSettled names the shelters that overflow with the junctions that have no choice, the worst for its size first.
func (p *problem) describeSettled(over []int, rules Rules) (lines []string) {
	const mostDescribed = 3
	slices.SortStableFunc(over, func(a, b int) int {
		return cmp.Or(p.Shelters[a].Capacity.Sign()-p.Shelters[b].Capacity.Sign(), p.Ratio(b, p.Settled[b]).Cmp(p.Ratio(a, p.Settled[a])))
	})
	for _, shelter := range over[:min(len(over), mostDescribed)] {
		lines = append(lines, fmt.Sprintf("Shelter %s overflows in every plan: %s, and the junctions that can go nowhere else weigh %s.",
			p.nameShelters([]int{shelter}), p.describeRoom([]int{shelter}, rules), exact.Text(p.Weights.Exact(p.Settled[shelter]))))
	}
	if rest := over[len(lines):]; len(rest) > 0 {
		lines = append(lines, fmt.Sprintf("The same holds for %s: %s.", prose.Count(len(rest), "more shelter", "more shelters"), p.nameShelters(rest)))
	}
	return lines
}

func (p *problem) describeRoom(shelters []int, rules Rules) string {
	capacity := new(big.Rat)
	for _, shelter := range shelters {
		capacity.Add(capacity, p.Shelters[shelter].Capacity)
	}
	return fmt.Sprintf("a capacity of %s allows %s", exact.Text(capacity), exact.Text(new(big.Rat).Mul(capacity, rules.MaxLoad)))
}

func (p *problem) describeOverflow(culprits []int, rules Rules) string {
	if len(culprits) == 1 {
		return fmt.Sprintf("Shelter %s overflows in every plan: %s.", p.nameShelters(culprits), p.describeRoom(culprits, rules))
	}
	return fmt.Sprintf("One of the shelters %s overflows however their junctions are shared: between them, %s.", p.nameShelters(culprits), p.describeRoom(culprits, rules))
}

func (p *problem) mendOverflow(least loadRange, rules Rules) []string {
	const instead = "best_evacuation finds the plan that leaves the fewest people without a place."
	var line string
	switch {
	case least.low == nil:
		return []string{p.neverFits(), instead}
	case least.settled():
		line = "It takes max_load=" + withAbout(least.high) + " to allow a plan."
	default:
		line = "The least max_load that allows a plan is " + least.String() + "."
	}
	if limits := routeLimits(rules); limits != "" {
		line += " A larger " + limits + " may lower that."
	}
	return []string{line, instead}
}

func (p *problem) neverFits() string {
	var closed []int
	for _, shelter := range p.Shelters {
		if shelter.Capacity.Sign() == 0 {
			closed = append(closed, shelter.Vertex)
		}
	}
	if len(closed) == 0 {
		return "No max_load mends that, since the routes within max_risk cannot all be kept apart."
	}
	return fmt.Sprintf("No max_load mends that, since someone must go to a shelter of capacity 0: %s.", nameVertices(p.Graph, closed))
}

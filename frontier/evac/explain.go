package evac

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// Explain describes the rules behind some plans. If there are none, it names
// the vertices or shelters that are the cause, and the limit that would mend it.
func Explain(ctx context.Context, plans *zdd.Family) (string, error) {
	pairs, err := PairsOf(plans)
	if err != nil {
		return "", err
	}
	p, err := newProblem(ctx, pairs.graph, pairs.rules)
	if err != nil {
		return "", work.Advise(err, fewerChoices(pairs.rules))
	}
	var limits []string
	for _, limit := range pairs.rules.settings() {
		limits = append(limits, limit.Name+"="+exact.Text(limit.Value))
	}
	lines := []string{"Limits: " + prose.List(limits, len(limits)) + "."}
	var more []string
	switch {
	case p.Choices == nil:
		more = append([]string{"There is no plan."}, p.whyStranded(pairs.rules)...)
	case plans.IsEmpty():
		more, err = p.whyOverloaded(ctx, pairs.rules)
	default:
		more, err = p.summary(ctx, plans, pairs)
	}
	if err != nil {
		return "", err
	}
	return strings.Join(append(lines, more...), "\n"), nil
}

// contested counts the vertices that do not have the same shelter in all the plans.
func contested(ctx context.Context, plans *zdd.Family, pairs *Pairs) (n int, err error) {
	shelters := make([]int, pairs.graph.NumVertices())
	err = dd.Query(ctx, (*dd.Root)(plans), func(_ *work.Job, l *dd.Layers) {
		for level := uint32(1); level <= l.Top(); level++ {
			if v, _ := pairs.Pair(l.Order.Item(level)); l.Start[level] < l.Start[level+1] {
				if shelters[v]++; shelters[v] == 2 {
					n++
				}
			}
		}
	})
	return n, err
}

func (p *problem) summary(ctx context.Context, plans *zdd.Family, pairs *Pairs) ([]string, error) {
	count, err := plans.Count(ctx)
	if err != nil {
		return nil, err
	}
	choosers, err := contested(ctx, plans, pairs)
	if err != nil {
		return nil, err
	}
	lines := []string{
		fmt.Sprintf("Plans: %v.", count),
		fmt.Sprintf("Junctions with a choice of shelter: %d of %d.", choosers, len(p.Options)),
	}
	if pairs.rules.MaxLoad == nil {
		return append(lines, "Without max_load, a shelter may take any number, whatever its capacity."), nil
	}
	limits, _ := p.Limits(p.Rooms(pairs.rules.MaxLoad))
	var shelters []int
	for _, l := range limits {
		shelters = append(shelters, l.Shelter)
	}
	return append(lines, "Shelters that max_load keeps from overflowing: "+p.nameShelters(shelters)+"."), nil
}

// whyStranded rests on this: sending everyone to the nearest shelter is
// feasible whenever the limits allow each vertex its nearest.
func (p *problem) whyStranded(rules Rules) (lines []string) {
	var (
		tooFar   []int
		farthest *big.Rat
	)
	for v, distance := range p.Metric.NewSearch().From(p.ShelterVertices()...) {
		farthest = p.Metric.Exact(distance)
		if rules.MaxDistance != nil && farthest.Cmp(rules.MaxDistance) > 0 {
			tooFar = append(tooFar, v)
		}
	}
	if err := p.Graph.CheckJoined(p.ShelterVertices()); err != nil {
		lines = append(lines, "No limit mends it, since no road leads to a shelter from some junctions: "+err.Error()+".")
	}
	if len(tooFar) > 0 {
		slices.Reverse(tooFar)
		lines = append(lines, fmt.Sprintf("Every shelter is beyond max_distance from %s: %s.", prose.Count(len(tooFar), "junction", "junctions"), nameVertices(p.Graph, tooFar)),
			fmt.Sprintf("Junction %q is %s from its nearest shelter, so it takes max_distance=%[2]s to reach everyone.", p.Graph.ID(tooFar[0]), exact.Text(farthest)))
	}
	if rules.MaxDetour != nil && rules.MaxDetour.Cmp(big.NewRat(1, 1)) < 0 && farthest.Sign() > 0 {
		lines = append(lines, fmt.Sprintf("A max_detour below 1 rules out even the nearest shelter, and strands %s. It takes max_detour=1 or more.", nameVertices(p.Graph, p.Stranded)))
	}
	if len(lines) == 0 {
		lines = append(lines, fmt.Sprintf("No route within max_risk is left for %s, since each is too risky or meets one that must go elsewhere. A larger %s may mend that.",
			nameVertices(p.Graph, p.Stranded), routeLimits(rules)))
	}
	return lines
}

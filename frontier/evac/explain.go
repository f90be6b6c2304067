package evac

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// mostNamed is how many vertices or shelters a sentence names.
const mostNamed = 8

// Explain describes the rules behind some plans. If there are none, it names
// the vertices or shelters that are the cause, and the limit that would mend it.
func Explain(ctx context.Context, plans *zdd.Family) (string, error) {
	pairs, err := PairsOf(plans)
	if err != nil {
		return "", err
	}
	p, err := newProblem(ctx, pairs.graph, pairs.rules)
	if err != nil {
		return "", err
	}
	var limits []string
	for _, limit := range model.Rules(pairs.rules).Settings() {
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

func (p *problem) nameVertices(vertices []int) string {
	ids := make([]string, len(vertices))
	for i, v := range vertices {
		ids[i] = p.Graph.ID(v)
	}
	return prose.Quoted(ids, mostNamed)
}

// nameShelters adds the names that a map may have for them.
func (p *problem) nameShelters(shelters []int) string {
	names, _ := p.Graph.VertexColumn("shelter") // It is nil if absent.
	words := make([]string, len(shelters))
	for i, shelter := range shelters {
		v := p.Shelters[shelter].Vertex
		if words[i] = strconv.Quote(p.Graph.ID(v)); names != nil && names.Text(v) != "" {
			words[i] += " (" + names.Text(v) + ")"
		}
	}
	return prose.List(words, mostNamed)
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
		lines = append(lines, fmt.Sprintf("Every shelter is beyond max_distance from %s: %s.", prose.Count(len(tooFar), "junction", "junctions"), p.nameVertices(tooFar)),
			fmt.Sprintf("Junction %q is %s from its nearest shelter, so it takes max_distance=%[2]s to reach everyone.", p.Graph.ID(tooFar[0]), exact.Text(farthest)))
	}
	if rules.MaxDetour != nil && rules.MaxDetour.Cmp(big.NewRat(1, 1)) < 0 && farthest.Sign() > 0 {
		lines = append(lines, fmt.Sprintf("A max_detour below 1 rules out even the nearest shelter, and strands %s. It takes max_detour=1 or more.", p.nameVertices(p.Stranded)))
	}
	return lines
}

func (p *problem) whyOverloaded(ctx context.Context, rules Rules) ([]string, error) {
	rooms := p.Rooms(rules.MaxLoad)
	loads, culprits, err := p.fit(ctx, rooms, nil)
	if err != nil {
		return nil, err
	}
	if loads != nil {
		return []string{"These limits allow plans, but later operations on the family have removed them all."}, nil
	}
	// Keep only the shelters without which the others would fit.
	for i := len(culprits) - 1; i >= 0; i-- {
		others := slices.Delete(slices.Clone(culprits), i, i+1)
		if loads, err = p.witness(ctx, rooms, others); err != nil {
			return nil, err
		}
		if loads == nil {
			culprits = others
		}
	}
	slices.Sort(culprits)
	least, err := p.leastLoad(ctx)
	if err != nil {
		return nil, err
	}
	return []string{"There is no plan.", p.describeOverflow(culprits, rules), p.mendOverflow(least)}, nil
}

func (p *problem) describeOverflow(culprits []int, rules Rules) string {
	capacity := new(big.Rat)
	for _, shelter := range culprits {
		capacity.Add(capacity, p.Shelters[shelter].Capacity)
	}
	room := fmt.Sprintf("a capacity of %s allows %s", exact.Text(capacity), exact.Text(new(big.Rat).Mul(capacity, rules.MaxLoad)))
	if len(culprits) > 1 {
		return fmt.Sprintf("One of the shelters %s overflows however their junctions are shared: between them, %s.", p.nameShelters(culprits), room)
	}
	line := fmt.Sprintf("Shelter %s overflows in every plan: %s", p.nameShelters(culprits), room)
	if settled := p.Weights.Exact(p.Settled[culprits[0]]); settled.Cmp(capacity.Mul(capacity, rules.MaxLoad)) > 0 {
		line += fmt.Sprintf(", and the junctions that can go nowhere else weigh %s", exact.Text(settled))
	}
	return line + "."
}

func (p *problem) mendOverflow(least *big.Rat) string {
	if least == nil {
		var closed []int
		for _, shelter := range slices.DeleteFunc(slices.Clone(p.Shelters), func(s graphs.Shelter) bool { return s.Capacity.Sign() > 0 }) {
			closed = append(closed, shelter.Vertex)
		}
		return fmt.Sprintf("No max_load mends that, since someone must go to a shelter of capacity 0: %s.", p.nameVertices(closed))
	}
	text := exact.Text(least)
	if _, decimal := least.FloatPrec(); !decimal {
		text += " (about " + least.FloatString(3) + ")"
	}
	return "It takes max_load=" + text + " to allow a plan. A larger max_distance or max_detour may lower that."
}

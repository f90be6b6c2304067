package sample

import (
	"context"

	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// A Lineage says how much the plans of [SMC] are worth, given that they are related.
type Lineage struct {
	// EffectiveSize estimates how many independent plans would tell as much. It is the least of
	// the plans, each generation's effective size by its weights, and the size that
	// the spread of cut edges between the ancestors' descendants implies.
	EffectiveSize int
	// Ancestors is the number of first splits that the plans descend from. All plans of one ancestor have a zone in common.
	Ancestors int
	// Acceptance is the share of all spanning trees that gave a zone.
	Acceptance float64
}

// Lineage returns that of an ensemble from [SMC]. A Markov chain has none.
func (e *Ensemble) Lineage() (l Lineage, ok bool) {
	if e.lineage == nil {
		return l, false
	}
	return *e.lineage, true
}

func (p *population) lineage(drawn []*particle) *Lineage {
	if p.generation == 0 {
		return &Lineage{len(drawn), len(drawn), 1} // There is only one plan.
	}
	n, founders, cutEdges := float64(len(drawn)), 0, 0
	for _, plan := range drawn {
		founders, cutEdges = max(founders, int(plan.ancestor)+1), cutEdges+int(plan.cut.all)
	}
	// The families are nearly independent, so their sums give the variance of the mean, after Chan and Lai.
	type family struct {
		plans  int
		excess float64
	}
	families := resized[family](p.job, nil, founders)
	var within, between float64
	for _, plan := range drawn {
		excess := float64(plan.cut.all) - float64(cutEdges)/n
		f := &families[plan.ancestor]
		f.plans, f.excess, within = f.plans+1, f.excess+excess, within+float64(excess*excess)
	}
	l, pairs := &Lineage{Acceptance: float64(p.born) / float64(p.trees)}, 0
	for _, f := range families {
		l.Ancestors, pairs, between = l.Ancestors+min(f.plans, 1), pairs+f.plans*f.plans, between+float64(f.excess*f.excess)
	}
	size, even := min(n, p.effective), n*n/float64(pairs)
	if even < fewFamilies || between == 0 {
		size = min(size, even) // No variance can be told, so each family counts as one plan.
	} else {
		size = min(size, n*within/between)
	}
	l.EffectiveSize = max(int(size+0.5), 1)
	return l
}

const (
	// fewFamilies is the number of equal families below which their spread tells too little.
	fewFamilies = 10
	// Fewer ancestors or effective plans than few are worth a note, unless few plans were asked for.
	few = 100
)

func (l *Lineage) warn(ctx context.Context, plans int, favoured bool) {
	advice := "ask for more plans, and compare with another seed or a reversible chain"
	if favoured {
		advice = "a tight limit on splits does that, so raise the limit, ask for more plans, or use sample.Recom"
	}
	switch least := min(few, plans/10+2, (plans+1)/2); {
	case l.Ancestors < least:
		work.Note(ctx, "the %d plans descend from only %s, so many have zones in common, and their effective size is %d; %s",
			plans, prose.Count(l.Ancestors, "first split", "first splits"), l.EffectiveSize, advice)
	case l.EffectiveSize < max(least, plans/50):
		work.Note(ctx, "the %d plans have an effective size of only %d, since they come from a few heavy partial plans; %s", plans, l.EffectiveSize, advice)
	}
}

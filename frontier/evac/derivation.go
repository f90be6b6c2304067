package evac

import (
	"context"
	"errors"
	"slices"

	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// A derivation is a way to make a family of plans again, in any order. Its
// functions abort if they fail, and their contexts must be [dd.Unaligned].
type derivation struct {
	pairs   *Pairs
	lineage *dd.Lineage
	recipes []*recipe // of the lineage's origins
	support []int     // no plan with any other pair need be built
}

// derivationOf returns nil if the family neither remembers a derivation nor shows one.
func derivationOf(ctx context.Context, f *zdd.Family) *derivation {
	d := &derivation{pairs: must(PairsOf(f)), lineage: dd.LineageOf(door.Root(f)), support: must(f.Support(ctx))}
	known := d.lineage != nil
	if !known {
		d.lineage = dd.Origin(d.pairs)
	}
	for _, origin := range d.lineage.Origins() {
		r := recipeOf(ctx, origin)
		if r == nil {
			return nil
		}
		d.recipes = append(d.recipes, r)
	}
	if !known {
		d.lineage = d.recovered(ctx, f)
	}
	if d.lineage == nil {
		return nil
	}
	return d
}

// recipeOf returns nil if the rules of some pairs plainly allow no plan.
func recipeOf(ctx context.Context, origin dd.Universe) *recipe {
	pairs, ok := origin.(*Pairs)
	if !ok {
		return nil
	}
	p, err := newProblem(ctx, pairs.graph, pairs.rules)
	work.Must(work.Err(ctx))
	if errors.Is(err, work.ErrLimit) {
		work.Abort(err)
	}
	if err != nil { // The rules need not even suit the graph, unless the family came from them.
		return nil
	}
	return p.recipe(pairs)
}

// covers reports whether d has all the recipes of another, so that its family's order is likely to suit that too.
func (d *derivation) covers(other *derivation) bool {
	return !slices.ContainsFunc(other.recipes, func(r *recipe) bool { return !slices.ContainsFunc(d.recipes, r.sameAs) })
}

func (r *recipe) sameAs(other *recipe) bool { return r.pairs.sameSide(other.pairs) }

// replay makes the family from an order of the blocks of each recipe.
func (d *derivation) replay(ctx context.Context, orders [][]int32) (f *zdd.Family) {
	work.Must(work.Do(ctx, func(j *work.Job) {
		f = door.Family(d.lineage.Replay(j, d.pairs, d.support, func(origin dd.Universe, among *dd.Root, allowed func(int) bool) *dd.Root {
			i := slices.Index(d.lineage.Origins(), origin)
			return door.Root(d.recipes[i].plansIn(ctx, orders[i], door.Family(among), allowed))
		}))
	}))
	return f
}

// replayLike makes the family in an order of some pairs, as far as the blocks allow.
func (d *derivation) replayLike(ctx context.Context, pairs *Pairs, order []int) *zdd.Family {
	orders := make([][]int32, len(d.recipes))
	for i, r := range d.recipes {
		orders[i] = r.orderLike(pairs, order)
	}
	return d.replay(ctx, orders)
}

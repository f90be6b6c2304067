package evac

import (
	"context"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/internal/runs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// plansAmong returns the plans that are members of a family. It follows that family's order as far as the
// blocks allow. If that is slow, and the states have no limit, it builds the family anew in an order that suits both.
func (r *recipe) plansAmong(ctx context.Context, among *zdd.Family, likely int) (f *zdd.Family, err error) {
	defer work.Catch(&err)
	ctx = dd.Unaligned(ctx)
	follow := func(ctx context.Context) {
		f = r.plansIn(ctx, r.orderLike(must(PairsOf(among)), among.Order()), among, anyPair)
	}
	if likely == 0 {
		done := tryWithin(ctx, max(briefStates, statesToFollow*must(among.Nodes(ctx))), follow)
		if !done {
			tryWithin(ctx, slowStates, func(ctx context.Context) { f = r.plansAmongRebuilt(ctx, among) })
		}
	}
	if f == nil {
		follow(ctx)
	}
	return f, nil
}

// briefStates take about as long as the search for an order that suits two families.
const briefStates = 1 << 20

func anyPair(int) bool { return true }

// plansAmongRebuilt is plansAmong in an order that suits both, or nil if the family cannot be built anew. It aborts if it fails.
func (r *recipe) plansAmongRebuilt(ctx context.Context, among *zdd.Family) *zdd.Family {
	d := derivationOf(ctx, among)
	if d == nil {
		return nil
	}
	orders := orderTogether(ctx, append([]*recipe{r}, d.recipes...), quickStates)
	return r.plansIn(ctx, orders[0], d.replay(ctx, orders[1:]), anyPair)
}

// plansIn returns, in an order of the blocks, the plans that hold only allowed pairs
// and are members of a family, unless that is nil. It aborts if it fails.
func (r *recipe) plansIn(ctx context.Context, blocks []int32, among *zdd.Family, allowed func(item int) bool) (f *zdd.Family) {
	picks := r.PicksOf(blocks)
	settled, sets := r.spellOut(picks)
	isBanned := func(item int) bool { return !allowed(item) }
	if slices.ContainsFunc(settled, isBanned) {
		return must(zdd.New(ctx, r.pairs, append(settled, slices.Concat(sets...)...), nil))
	}
	structure, choices := newStructureSpec(r.Choices, picks), make([][][]int, len(sets))
	for i, set := range sets {
		structure.steps[i].banned = slices.ContainsFunc(set, isBanned)
		choices[i] = [][]int{frontier.Skip: nil, frontier.Take: set}
	}
	work.Must(work.Do(ctx, func(j *work.Job) {
		var spec frontier.Spec = structure
		if among != nil {
			spec = frontier.Both(memberSpec{runs.Follow(j, door.Root(among), r.pairs, runs.NewLayout(settled, choices))}, spec)
		}
		f = must(frontier.Build(ctx, nil, picks, spec))
	}))
	return must(r.spelled(ctx, must(r.limited(ctx, f, picks, r.limits)), picks))
}

func (r *recipe) allBlocks() []int32 {
	blocks := make([]int32, len(r.Blocks))
	for b := range blocks {
		blocks[b] = int32(b)
	}
	return blocks
}

// memberSpec accepts the picks that spell a member of a family.
type memberSpec struct{ *runs.Follower }

func (m memberSpec) Root() frontier.State {
	if m.Start == dd.Empty {
		return nil
	}
	return frontier.State{uint64(m.Start)}
}

func (m memberSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	s[0] = uint64(m.Next(dd.Ref(s[0]), step, int(branch)))
	return s[0] != uint64(dd.Empty)
}

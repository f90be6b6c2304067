package evac

import (
	"context"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/internal/runs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// plansAmong returns the plans that are members of a family. It follows that family's order as far as the blocks allow.
func (r *recipe) plansAmong(ctx context.Context, among *zdd.Family) (f *zdd.Family, err error) {
	picks := r.PicksOf(r.orderLike(among, r.allBlocks()))
	settled, sets := r.spellOut(picks)
	choices := make([][][]int, len(sets))
	for i, set := range sets {
		choices[i] = [][]int{frontier.Skip: nil, frontier.Take: set}
	}
	err = work.Do(ctx, func(j *work.Job) {
		member := memberSpec{runs.Follow(j, door.Root(among), r.pairs, runs.NewLayout(settled, choices))}
		f = must(frontier.Build(ctx, nil, picks, frontier.Both(member, newStructureSpec(r.Choices, picks))))
	})
	if err == nil {
		f, err = r.limited(ctx, f, picks, r.limits)
	}
	if err != nil {
		return nil, err
	}
	return r.spelled(ctx, f, picks)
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

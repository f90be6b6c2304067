package evac

import (
	"cmp"
	"context"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
)

// witness returns the loads of some plan that keeps the watched shelters
// within their rooms, or nil if there is none.
func (p *problem) witness(ctx context.Context, rooms []int64, watched []int) (loads []int64, err error) {
	relaxed := slices.Repeat([]int64{p.Weights.Total}, len(rooms))
	for _, shelter := range watched {
		relaxed[shelter] = rooms[shelter]
	}
	limits, feasible := p.Limits(relaxed)
	if !feasible {
		return nil, nil
	}
	blocks, _, err := orderBlocks(ctx, p.Choices, limits)
	if err != nil {
		return nil, work.Advise(err, distanceAdvice)
	}
	picks := p.PicksOf(blocks)
	plans, err := p.unlimited(ctx, picks, limits)
	if err != nil {
		return nil, err
	}
	err = p.withCapacities(ctx, plans, limits, func(spec frontier.Spec) error {
		return work.Do(ctx, func(j *work.Job) {
			branches := firstMember(j, spec, len(picks))
			if branches == nil {
				return
			}
			loads = slices.Clone(p.Settled)
			for step, i := range picks {
				if branches[step] == frontier.Take {
					loads[p.Picks[i].Shelter] += p.Blocks[p.Picks[i].Block].Weight
				}
			}
		})
	})
	return loads, err
}

// firstMember searches depth first for one member of a spec, taking where it
// can, and returns its branches or nil. It visits no state twice.
func firstMember(j *work.Job, spec frontier.Spec, steps int) []frontier.Branch {
	root := spec.Root()
	if root == nil {
		return nil
	}
	// Each state on the path is followed by its step, which makes it a key.
	words := len(root) + 1
	path, branches := make([]uint64, (steps+1)*words), make([]frontier.Branch, steps+1)
	seen := dd.NewKeySet(j, words)
	copy(path, root)
	branches[0] = frontier.Take
	for step := 0; step < steps; {
		j.Tick()
		if branches[step] < frontier.Skip {
			if step--; step < 0 {
				return nil
			}
			branches[step]--
			continue
		}
		child := path[(step+1)*words:][:words]
		copy(child, path[step*words:])
		child[words-1] = uint64(step + 1)
		if spec.Child(child[:words-1], step, branches[step]) && seen.Add(child) {
			step++
			branches[step] = frontier.Take
		} else {
			branches[step]--
		}
	}
	return branches
}

// fit returns the loads of a plan that keeps all rooms, or nil if there is
// none. It starts from the watched shelters and adds others only as plans
// overflow them, so a proof that nothing fits involves few. It returns them all.
func (p *problem) fit(ctx context.Context, rooms []int64, watched []int) (loads []int64, involved []int, err error) {
	for {
		if loads, err = p.witness(ctx, rooms, watched); loads == nil {
			return nil, watched, err
		}
		var over []int
		for shelter, load := range loads {
			if load > rooms[shelter] {
				over = append(over, shelter)
			}
		}
		if len(over) == 0 {
			return loads, watched, nil
		}
		slices.SortStableFunc(over, func(a, b int) int { return cmp.Compare(loads[b]-rooms[b], loads[a]-rooms[a]) })
		watched = slices.Concat(watched, over[:1+len(over)/4])
	}
}

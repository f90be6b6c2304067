package subgraph

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

// WithoutInduced is the subgraphs in which no forbidden set of edges is induced. A set is induced
// in a subgraph that has its edges, and no other edge between two of the vertices that it touches.
type WithoutInduced struct{ Forbidden *zdd.Family }

// Build returns the members that lie within a family, or all if that is nil.
// It is much faster than to build the shape's definition, which serves sketches.
func (w WithoutInduced) Build(ctx context.Context, g graphs.Undirected, within *zdd.Family) (*zdd.Family, error) {
	sweep, patterns, err := w.patterns(ctx, g)
	if err != nil {
		return nil, err
	}
	if within == nil {
		return avoiding(ctx, sweep, patterns)
	}
	if within, err = inOrder(ctx, within, sweep); err != nil {
		return nil, err
	}
	return tdd.Nonsupset(ctx, within, patterns)
}

func (w WithoutInduced) request(ctx context.Context, g graphs.Undirected) request {
	sweep, patterns, err := w.patterns(ctx, g)
	if err != nil {
		return request{err: err}
	}
	spec, hash, err := newAvoidSpec(ctx, sweep, patterns)
	return request{name: fmt.Sprint("without induced: ", hash), prepare: func(*frontier.Sweep) frontier.Spec { return spec }, err: err}
}

// patterns returns the forbidden sets with plus signs, each with a minus sign on the other edges among its vertices.
func (w WithoutInduced) patterns(ctx context.Context, g graphs.Undirected) (*frontier.Sweep, *tdd.Family, error) {
	if w.Forbidden == nil {
		return nil, nil, errors.New("the family of forbidden subgraphs is missing")
	}
	sweep, err := frontier.NewLinkSweep(ctx, g)
	if err != nil {
		return nil, nil, err
	}
	if merged, _, _ := sweep.Universe().Merge(w.Forbidden.Universe()); merged == nil {
		return nil, nil, fmt.Errorf("the forbidden subgraphs must be sets of %v, not of %v", sweep.Universe(), w.Forbidden.Universe())
	}
	forbidden, err := inOrder(ctx, w.Forbidden, sweep)
	if err != nil {
		return nil, nil, err
	}
	patterns, err := frontier.NarrowSigned(ctx, forbidden, &chordSpec{sweep, frontier.NewFields(inside), earlierSlots(sweep)})
	return sweep, patterns, err
}

// inOrder returns a family with the items and the order of a sweep.
func inOrder(ctx context.Context, f *zdd.Family, sweep *frontier.Sweep) (ordered *zdd.Family, err error) {
	order, err := dd.NewOrder(sweep.Order())
	if err != nil {
		return nil, err
	}
	err = work.Do(ctx, func(j *work.Job) { ordered = door.Family(dd.Confine(j, door.Root(f), order, sweep.Universe())) })
	return ordered, err
}

// What a chordSpec knows of a vertex.
const (
	unsigned = iota // none of its edges has a sign yet
	outside         // none may get one
	awaited         // it has a minus edge, and so needs a plus edge
	inside          // it has a plus edge
)

// chordSpec accepts the signed sets that give a sign to just the edges among the ends of their plus edges.
type chordSpec struct {
	sweep  *frontier.Sweep
	fields frontier.Fields
	// earlier lists, by step and end, the slots that the end's earlier edges lead to.
	earlier [][2][]int
}

func earlierSlots(sweep *frontier.Sweep) [][2][]int {
	earlier := make([][2][]int, len(sweep.Steps))
	neighbours := make([][]int, sweep.Slots)
	for i, step := range sweep.Steps {
		for k, end := range step.Ends {
			earlier[i][k] = slices.Clone(neighbours[end.Slot])
			neighbours[end.Slot] = append(neighbours[end.Slot], step.Ends[1-k].Slot)
		}
		for _, end := range step.Ends {
			if end.Left == 0 {
				for _, slot := range neighbours[end.Slot] {
					neighbours[slot] = slices.DeleteFunc(neighbours[slot], func(other int) bool { return other == end.Slot })
				}
				neighbours[end.Slot] = nil
			}
		}
	}
	return earlier
}

func (sp *chordSpec) Root() frontier.State {
	return make(frontier.State, sp.fields.Words(sp.sweep.Slots))
}

func (sp *chordSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	ends := &sp.sweep.Steps[step].Ends
	for k := range ends {
		slot, role := ends[k].Slot, sp.fields.Get(s, ends[k].Slot)
		if branch == frontier.Skip {
			if sp.fields.Get(s, ends[1-k].Slot) >= awaited {
				if role >= awaited {
					return false
				}
				sp.fields.Set(s, slot, outside)
			}
			continue
		}
		switch role {
		case outside:
			return false
		case unsigned: // Its earlier edges have no sign, so their other ends are outside.
			for _, other := range sp.earlier[step][k] {
				sp.fields.Set(s, other, outside)
			}
			sp.fields.Set(s, slot, awaited)
		}
		if branch == frontier.Take {
			sp.fields.Set(s, slot, inside)
		}
	}
	for k := range ends {
		if ends[k].Left == 0 {
			if sp.fields.Get(s, ends[k].Slot) == awaited {
				return false
			}
			sp.fields.Set(s, ends[k].Slot, unsigned)
		}
	}
	return true
}

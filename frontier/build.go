// Package frontier builds decision diagrams from the top down, by
// frontier-based search.
//
// A problem is a [Spec]: a small state that sums up the choices so far, and
// the state that follows each further choice. [Build] goes level by level,
// merges equal states and then equal nodes, on all threads. It never lists a
// member, so its time depends on the number of distinct states alone.
//
// For sets of edges, a [Sweep] finds a good order and says which vertices a
// state must remember at each step.
package frontier

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// A State is a fixed number of words. States that are equal word for word are
// merged, so a spec should zero whatever no longer matters.
type State []uint64

// A Branch is what is decided about an item.
type Branch int

// The branches. Only signed families have Minus.
const (
	Skip  Branch = iota // the member lacks the item
	Take                // the member holds it, with a plus sign if signed
	Minus               // the member holds it with a minus sign
)

// A Spec defines a family by deciding its items one at a time.
type Spec interface {
	// Root returns the state before any decision, or nil if there is no member.
	Root() State
	// Child changes a state by the decision about item number step of the
	// order, counted from 0. It returns false if no member can follow. A state
	// that outlives the last step is a member. Child runs on several threads at once.
	Child(state State, step int, branch Branch) bool
}

// Build returns the family that a spec defines, deciding the items in the given order.
func Build(ctx context.Context, universe zdd.Universe, order []int, spec Spec) (*zdd.Family, error) {
	o, err := dd.NewOrder(slices.Clone(order))
	if err != nil {
		return nil, err
	}
	root, err := build(ctx, universe, o, 2, func(*work.Job) Spec { return spec })
	return (*zdd.Family)(root), err
}

// A builder lays out one level after another.
type builder struct {
	job   *work.Job
	spec  Spec
	fan   int
	steps int

	step, width, states int
}

// build makes a diagram whose states have fan branches, from the spec that prepare returns.
func build(ctx context.Context, universe zdd.Universe, order *dd.Order, fan int, prepare func(*work.Job) Spec) (root *dd.Root, err error) {
	b := builder{fan: fan, steps: order.Len() / (fan - 1)}
	err = work.Do(ctx, func(j *work.Job) {
		b.job, b.spec = j, prepare(j)
		if draft := b.layOut(); draft != nil {
			root = draft.Reduce(order, universe)
		} else {
			root = dd.Terminal(j, dd.Empty, order, universe)
		}
	})
	switch {
	case !errors.Is(err, work.ErrLimit):
		return root, err
	case b.width == 0:
		return nil, fmt.Errorf("%w before the first of %d levels", err, b.steps)
	case b.step < b.steps:
		return nil, fmt.Errorf("%w at level %d of %d, which was %d states wide", err, b.step+1, b.steps, b.width)
	}
	return nil, fmt.Errorf("%w while reducing a diagram of %d levels and %d states", err, b.steps, b.states)
}

// layOut returns the unreduced diagram, or nil if it has no member.
func (b *builder) layOut() *dd.Draft {
	root := b.spec.Root()
	if root == nil {
		return nil
	}
	draft, sieve := dd.NewDraft(b.job, b.fan), dd.NewSieve(b.job, max(len(root), 1))
	defer sieve.Free()
	sieve.Keys.Resize(b.job, max(len(root), 1))
	copy(sieve.Keys.S, root)
	words := len(sieve.Keys.S)
	expand := func(from, to int, children []uint64, alive []uint32) int {
		return b.expand(sieve.Keys.S[from*words:to*words], words, children, alive)
	}
	for b.width = 1; b.step < b.steps; b.step++ {
		b.job.Check()
		b.job.Report(work.Progress{Task: "building", Unit: "level", Done: b.step + 1, Total: b.steps, Width: b.width})
		b.states += b.width
		arcs := draft.AddLevel(b.width)
		if b.width = sieve.Run(b.width, arcs, expand); b.width == 0 {
			return nil
		}
		if b.step == b.steps-1 {
			for i, arc := range arcs {
				arcs[i] = min(arc, 1)
			}
		}
	}
	return draft
}

// expand writes the live children of some states, and returns how many there are.
func (b *builder) expand(states []uint64, words int, children []uint64, alive []uint32) int {
	spec, step, fan := b.spec, b.step, b.fan
	n := 0
	for i := 0; len(states) > 0; states = states[words:] {
		for branch := range fan {
			child := children[n*words:][:words:words]
			dd.CopyKey(child, states)
			var lives uint32
			if spec.Child(child, step, Branch(branch)) {
				lives = 1
			}
			alive[i] = lives
			n += int(lives)
			i++
		}
	}
	return n
}

// Package frontier builds decision diagrams from the top down, by
// frontier-based search.
//
// A problem is a [Spec]: a small state that sums up the choices so far, and
// the state that follows each further choice. [Build] goes level by level,
// merges equal states and then equal nodes, on all threads. It never lists a
// member, so its time depends on the number of distinct states alone.
//
// Where those are too many, [Definition.Sketch] runs the same search with a cap
// on its width, and estimates what it cannot count.
//
// For sets of edges, a [Sweep] finds a good order and says which vertices a
// state must remember at each step.
package frontier

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier/internal/door"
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

// A Guide is a spec with foresight, which lets a sketch keep the states that matter.
type Guide interface {
	Spec
	// Guess returns the base-2 logarithm of about how many members follow from
	// a state that Child has left at a step. Only the differences among the
	// states of one step matter. A poor guess widens a sketch's interval, and
	// never biases its count. Guess runs on several threads at once.
	Guess(state State, step int) float64
}

// Build returns the family that a spec defines, deciding the items in the given order.
func Build(ctx context.Context, universe zdd.Universe, order []int, spec Spec) (*zdd.Family, error) {
	o, err := dd.NewOrder(slices.Clone(order))
	if err != nil {
		return nil, err
	}
	root, err := build(ctx, universe, o, 2, func(*work.Job) Spec { return spec })
	return door.Family(root), err
}

// A builder goes down a search, and holds the distinct states of one level at a time.
type builder struct {
	job   *work.Job
	spec  Spec
	fanAt func(step int) int
	steps int

	sieve *dd.Sieve // its keys are the states
	words int
	// apart, unless it is nil, takes the next level's states as they come, with no merging.
	apart *work.Array[uint64]
	// step is the next to take, width the states before it, and states those of all earlier levels.
	step, width, states int
}

// A keeper decides what is kept of each level: all in a build, and some in a sketch.
type keeper interface {
	// room returns where to put the arcs of the builder's states, fan for each.
	room(b *builder, fan int) []uint32
	// reached is told that the arcs lead to the builder's states, of which there are some. It may drop states.
	reached(b *builder, arcs []uint32)
}

// start puts the builder at a spec's root, and reports whether it has one.
func (b *builder) start(j *work.Job, spec Spec) bool {
	root := spec.Root()
	if root == nil {
		return false
	}
	b.job, b.spec, b.words, b.width = j, spec, max(len(root), 1), 1
	b.sieve = dd.NewSieve(j, b.words)
	b.sieve.Keys.Resize(j, b.words)
	copy(b.sieve.Keys.S, root)
	return true
}

// state returns one of the level's states.
func (b *builder) state(i int) State { return b.sieve.Keys.S[i*b.words:][:b.words:b.words] }

// descend takes the steps up to one, and reports whether any state is left.
func (b *builder) descend(k keeper, until int) bool {
	var (
		fan   int
		quick dd.Expansion
	)
	expand := func(from, to int, children []uint64, alive []uint32) int {
		states := b.sieve.Keys.S[from*b.words : to*b.words]
		if quick != nil {
			return quick(states, children, alive)
		}
		return b.expand(states, fan, children, alive)
	}
	for ; b.step < until && b.width > 0; b.step++ {
		b.job.Check()
		fan, quick = b.fanAt(b.step), b.expansion()
		b.states += b.width
		arcs := k.room(b, fan)
		if b.apart == nil {
			b.width = b.sieve.Run(b.width, arcs, expand)
		} else {
			b.width = b.listChildren(arcs, expand)
		}
		if b.width > 0 {
			k.reached(b, arcs)
		}
	}
	return b.width > 0
}

// expansion returns the spec's own way to make a wide level's children, or nil.
func (b *builder) expansion() dd.Expansion {
	const wide = 2048
	if spec, ok := b.spec.(interface{ Expansion(step int) dd.Expansion }); ok && b.width >= wide {
		return spec.Expansion(b.step)
	}
	return nil
}

// listChildren is the sieve's Run where equal states are too rare to be worth finding.
func (b *builder) listChildren(arcs []uint32, expand dd.Source) int {
	b.apart.Resize(b.job, len(arcs)*b.words)
	n := expand(0, b.width, b.apart.S, arcs)
	b.sieve.Keys, b.apart = b.apart, b.sieve.Keys
	listed := uint32(0)
	for i, alive := range arcs {
		listed += alive
		arcs[i] = listed * alive
	}
	return n
}

// build makes a diagram whose states have fan branches, from the spec that prepare returns.
func build(ctx context.Context, universe zdd.Universe, order *dd.Order, fan int, prepare func(*work.Job) Spec) (root *dd.Root, err error) {
	b := builder{fanAt: func(int) int { return fan }, steps: order.Len() / (fan - 1)}
	err = work.Do(ctx, func(j *work.Job) {
		if b.start(j, prepare(j)) {
			d := &drafter{draft: dd.NewDraft(j, fan)}
			alive := b.descend(d, b.steps)
			b.sieve.Free()
			if alive {
				root = d.draft.Reduce(order, universe)
				return
			}
		}
		root = dd.Terminal(j, dd.Empty, order, universe)
	})
	if err != nil {
		return nil, b.located(err)
	}
	return root, nil
}

// located adds to the error of a limit how far the builder had come.
func (b *builder) located(err error) error {
	switch {
	case !errors.Is(err, work.ErrLimit):
		return err
	case b.width == 0:
		return fmt.Errorf("%w before the first of %d levels", err, b.steps)
	case b.step < b.steps:
		return fmt.Errorf("%w at level %d of %d, which was %d states wide", err, b.step+1, b.steps, b.width)
	}
	return fmt.Errorf("%w while reducing a diagram of %d levels and %d states", err, b.steps, b.states)
}

// A drafter keeps every arc, for the unreduced diagram.
type drafter struct {
	draft *dd.Draft
	lookout
}

func (d *drafter) room(b *builder, _ int) []uint32 {
	b.job.Report(work.Progress{Task: "building", Unit: "level", Done: b.step + 1, Total: b.steps, Width: b.width})
	d.refuseIfHopeless(b, 4)
	return d.draft.AddLevel(b.width)
}

func (d *drafter) reached(b *builder, arcs []uint32) {
	if b.step == b.steps-1 {
		for i, arc := range arcs {
			if arc != 0 {
				arcs[i] = 1 // Every state that is left is the one that accepts.
			}
		}
	}
}

// expand writes the live children of some states, and returns how many there are.
func (b *builder) expand(states []uint64, fan int, children []uint64, alive []uint32) int {
	spec, step, words := b.spec, b.step, b.words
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

package frontier

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/internal/runs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// A Definition is a family that has not been built, and may be too large to be.
// It never changes: narrowing it gives another.
type Definition struct {
	universe zdd.Universe
	kind     string
	layout   *runs.Layout
	// binary says that each step skips or takes one item.
	binary bool
	spec   Spec // nil if there is no member
	// identity is a sum of hashes, so that the order of the narrowings does not matter.
	identity uint64

	banned  []bool // by the layout's index; nil if no branch is
	budgets []budget
	fences  []fence
	// advice, unless it is empty, is added to the error of a build that passes a limit.
	advice string
}

// Define returns the family of a spec that decides the items in the given order. A nil spec has no member.
// The name tells it from other families of these items, so that only sketches of one family are pooled.
// It is a kind, perhaps with a colon and the arguments, as in "covers: 2".
func Define(name string, universe zdd.Universe, order []int, spec Spec) (*Definition, error) {
	order = slices.Clone(order)
	choices := make([][][]int, len(order))
	for step := range choices {
		choices[step] = [][]int{Skip: nil, Take: order[step : step+1]}
	}
	return define(name, universe, runs.NewLayout(nil, choices), true, spec)
}

// DefineChoices is [Define] for a spec whose steps each choose one of several
// sets of items. At step i the spec is asked about the branches 0 to
// len(choices[i])-1. Every member also holds the common items. No set is empty,
// and no item occurs twice. The caller must not change the lists afterwards.
func DefineChoices(name string, universe zdd.Universe, common []int, choices [][][]int, spec Spec) (*Definition, error) {
	for step, sets := range choices {
		if len(sets) == 0 || slices.ContainsFunc(sets, func(set []int) bool { return len(set) == 0 }) {
			return nil, fmt.Errorf("step %d has no choice, or one without items", step)
		}
	}
	return define(name, universe, runs.NewLayout(common, choices), false, spec)
}

func define(name string, universe zdd.Universe, layout *runs.Layout, binary bool, spec Spec) (*Definition, error) {
	items := layout.Items()
	if _, err := dd.NewOrder(items); err != nil {
		return nil, err
	}
	d := &Definition{universe: universe, layout: layout, binary: binary, spec: spec, identity: xxhash.Sum64String(name)}
	d.kind, _, _ = strings.Cut(name, ":")
	d.kind = strings.Clone(d.kind)
	for _, item := range items {
		d.identity += d.hash("item", item)
	}
	return d, nil
}

// hash returns the hash of a fact about an item.
func (d *Definition) hash(fact string, item int) uint64 {
	if d.universe == nil {
		return xxhash.Sum64String(fmt.Sprint(fact, " ", item))
	}
	return xxhash.Sum64String(fact + " " + d.universe.Name(item))
}

// Define returns the family of sets of edges that a spec defines, as for [Define].
func (s *Sweep) Define(name string, spec Spec) (*Definition, error) {
	d, err := Define(name, s.Universe(), s.Order(), spec)
	if err == nil {
		d.advice = fmt.Sprintf("the graph is up to %d vertices across, and each one multiplies the states: take a smaller part of it", s.Slots-1)
	}
	return d, err
}

// Universe returns what the items stand for.
func (d *Definition) Universe() zdd.Universe { return d.universe }

// Kind returns its name up to any colon.
func (d *Definition) Kind() string { return d.kind }

// Order returns the items as they are decided. No member holds any other.
func (d *Definition) Order() []int { return d.layout.Items() }

// Including returns the members that hold an item.
func (d *Definition) Including(item int) *Definition { return d.sift(item, true) }

// Excluding returns the members that lack an item.
func (d *Definition) Excluding(item int) *Definition { return d.sift(item, false) }

func (d *Definition) sift(item int, wanted bool) *Definition {
	sifted := *d
	sifted.identity += d.hash(fmt.Sprint("held ", wanted), item)
	holds := func(set []int) bool { return slices.Contains(set, item) }
	step := slices.IndexFunc(d.layout.Choices, func(sets [][]int) bool { return slices.ContainsFunc(sets, holds) })
	if step < 0 {
		if holds(d.layout.Common) != wanted {
			sifted.spec = nil
		}
		return &sifted
	}
	sifted.banned = make([]bool, d.layout.Branches())
	copy(sifted.banned, d.banned)
	for branch, set := range d.layout.Choices[step] {
		if holds(set) != wanted {
			sifted.banned[d.layout.Index(step, branch)] = true
		}
	}
	return &sifted
}

// whole returns the spec with all that narrows it.
func (d *Definition) whole() Spec {
	spec := d.spec
	if spec == nil {
		return both{}
	}
	if d.banned != nil {
		spec = Both(bans{d.layout, d.banned}, spec)
	}
	for _, f := range d.fences {
		spec = Both(f, spec)
	}
	for i := range d.budgets {
		spec = Both(&d.budgets[i], spec)
	}
	return spec
}

// bans is the spec of the members that take no banned branch.
type bans struct {
	layout *runs.Layout
	banned []bool
}

func (bans) Root() State { return State{} }

func (b bans) Child(_ State, step int, branch Branch) bool {
	return !b.banned[b.layout.Index(step, int(branch))]
}

// builderFor returns a builder for the steps of a layout, not yet started.
func builderFor(l *runs.Layout) *builder { return &builder{fanAt: l.Fan, steps: l.Steps()} }

// Build builds the family in full.
func (d *Definition) Build(ctx context.Context) (*zdd.Family, error) {
	if d.binary {
		f, err := Build(ctx, d.universe, d.Order(), d.whole())
		return f, d.advised(err)
	}
	spec := oneByOne{inner: d.whole()}
	var sets [][]int
	var order []int
	for step, choices := range d.layout.Choices {
		for branch, set := range choices {
			spec.offers = append(spec.offers, offer{step, Branch(branch), branch == len(choices)-1})
			order, sets = append(order, len(sets)), append(sets, set)
		}
	}
	chosen, err := Build(ctx, nil, order, spec)
	if err != nil {
		return nil, err
	}
	root, err := dd.Expand(ctx, door.Root(chosen), d.layout.Common, sets, d.universe)
	return door.Family(root), err
}

func (d *Definition) advised(err error) error {
	if d.advice == "" {
		return err
	}
	return work.Advise(err, d.advice)
}

// oneByOne offers a spec's branches one at a time. The first word of its state says that the step has taken one.
type oneByOne struct {
	inner  Spec
	offers []offer
}

type offer struct {
	step   int
	branch Branch
	last   bool
}

func (o oneByOne) Root() State {
	root := o.inner.Root()
	if root == nil {
		return nil
	}
	return append(State{0}, root...)
}

func (o oneByOne) Child(s State, level int, branch Branch) bool {
	offer := o.offers[level]
	if branch == Take {
		if s[0] != 0 || !o.inner.Child(s[1:], offer.step, offer.branch) {
			return false
		}
		s[0] = 1
	}
	if !offer.last {
		return true
	}
	taken := s[0] != 0
	s[0] = 0
	return taken
}

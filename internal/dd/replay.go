package dd

import (
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// An OriginBuilder builds those members of an origin that hold only allowed
// items, and that are in among unless that is nil. It aborts if it fails.
type OriginBuilder func(origin Universe, among *Root, allowed func(item int) bool) *Root

// Replay derives a family again, from origins that are built anew. It makes only
// the members that hold nothing but the given items of a universe.
// The job's context must be [Unaligned].
func (l *Lineage) Replay(j *work.Job, universe Universe, items []int, build OriginBuilder) *Root {
	p := &replayer{j, universe, &Order{items: items}, build, map[ancestor]int{}, map[ancestor]*Root{}}
	p.countUses(ancestor{l, true})
	return p.make(ancestor{l, true})
}

type replayer struct {
	job      *work.Job
	universe Universe
	items    *Order
	build    OriginBuilder
	// A family is made once, and let go after its last use.
	uses map[ancestor]int
	made map[ancestor]*Root
}

// An ancestor is a family on the way, perhaps confined to the replayer's items.
type ancestor struct {
	*Lineage
	confined bool
}

func (a ancestor) parents() (first, second ancestor) {
	return ancestor{a.first, a.confined}, ancestor{a.second, a.confined && !a.sieve}
}

func (p *replayer) countUses(a ancestor) {
	p.uses[a]++
	if a.Lineage != nil && p.uses[a] == 1 {
		first, second := a.parents()
		p.countUses(first)
		p.countUses(second)
	}
}

func (p *replayer) make(a ancestor) *Root {
	if a.Lineage == nil {
		return nil
	}
	r := p.made[a]
	if r == nil {
		r = p.derive(a)
		p.made[a] = r
	}
	p.uses[a]--
	if p.uses[a] == 0 {
		delete(p.made, a)
	}
	return r
}

func (p *replayer) derive(a ancestor) *Root {
	first, second := a.parents()
	switch {
	case a.origin != nil:
		return p.build(a.origin, p.make(first), p.allowed(a, a.origin))
	case a.kept != nil && a.confined:
		allowed := p.allowed(a, a.kept.universe)
		items := slices.DeleteFunc(slices.Clone(a.kept.order.items), func(item int) bool { return !allowed(item) })
		return Confine(p.job, a.kept, &Order{items: items}, a.kept.universe)
	case a.kept != nil:
		return a.kept
	}
	r, err := a.redo(p.job.Context(), p.make(first), p.make(second))
	work.Must(err)
	return r
}

// allowed tells which items of its universe an ancestor may hold.
func (p *replayer) allowed(a ancestor, u Universe) func(item int) bool {
	if !a.confined {
		return func(int) bool { return true }
	}
	_, mine, theirs := p.universe.Merge(u)
	items := p.items.renamed(mine)
	if theirs == nil {
		return func(item int) bool { return items.Level(item) != 0 }
	}
	return func(item int) bool { return items.Level(theirs(item)) != 0 }
}

package evac

import (
	"cmp"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/frontier/internal/slots"
)

// structureSpec accepts one pick for each block such that every need is met.
//
// It does not remember where the decided blocks go, only what they have done
// to the others: a bit for each undecided pick that is ruled out, and one for
// each need among several picks that is already met.
type structureSpec struct {
	steps []pickStep
	words int
}

// A flag is a bit of a state, or -1 for one that is never set.
type flag int32

func (f flag) in(s frontier.State) bool { return f >= 0 && s[f/64]>>(f%64)&1 != 0 }

func (f flag) set(s frontier.State) {
	if f >= 0 {
		s[f/64] |= 1 << (f % 64)
	}
}

// take clears the flag and returns what it was.
func (f flag) take(s frontier.State) bool {
	was := f.in(s)
	if was {
		s[f/64] &^= 1 << (f % 64)
	}
	return was
}

func allSet(s frontier.State, flags []flag) bool {
	return !slices.ContainsFunc(flags, func(f flag) bool { return !f.in(s) })
}

type pickStep struct {
	ruledOut flag
	required bool
	banned   bool
	later    []flag // the block's later picks
	needs    []needStep
}

// A needStep is a pick's part in a need, if it is not the last of its picks.
type needStep struct {
	metBy frontier.Branch
	met   flag
	// At the last pick but one, a need that is still open binds the last.
	binds  bool
	block  []flag // the picks of the last one's block
	last   int    // its place among them
	wanted bool   // whether it must be taken, or else must not
}

func newStructureSpec(c *model.Choices, picks []int) *structureSpec {
	stepOf := make([]int, len(picks))
	for step, p := range picks {
		stepOf[p] = step
	}
	// The flags: first one for each pick, then one for each need.
	lives := slots.NewLives(len(picks) + len(c.Needs))
	touch := func(block, step int) {
		for _, p := range c.Blocks[block].Picks {
			lives.Use(p, step)
			lives.Use(p, stepOf[p])
		}
	}
	for i, b := range c.Blocks {
		touch(i, stepOf[b.Picks[0]])
	}
	terms := make([][]int, len(c.Needs))
	for i, n := range c.Needs {
		t := slices.Clone(n.OneOf)
		if n.Pick >= 0 {
			t = append(t, n.Pick)
		}
		slices.SortFunc(t, func(a, b int) int { return cmp.Compare(stepOf[a], stepOf[b]) })
		terms[i] = t
		if len(t) == 1 {
			continue
		}
		touch(c.Picks[t[len(t)-1]].Block, stepOf[t[len(t)-2]])
		if len(t) > 2 {
			lives.Use(len(picks)+i, stepOf[t[0]])
			lives.Use(len(picks)+i, stepOf[t[len(t)-2]])
		}
	}
	spec := &structureSpec{steps: make([]pickStep, len(picks)), words: lives.Assign()/64 + 1}

	flags := make([][]flag, len(c.Blocks))
	for i, b := range c.Blocks {
		for _, p := range b.Picks {
			flags[i] = append(flags[i], flag(lives[p].Slot))
		}
		for k, p := range b.Picks {
			spec.steps[stepOf[p]] = pickStep{ruledOut: flags[i][k], later: flags[i][k+1:]}
		}
	}
	for i, t := range terms {
		last := t[len(t)-1]
		block := c.Picks[last].Block
		if len(t) == 1 {
			spec.steps[stepOf[last]].required = true
		}
		for k, p := range t[:len(t)-1] {
			step := needStep{metBy: frontier.Take, met: flag(lives[len(picks)+i].Slot), binds: k == len(t)-2}
			if p == c.Needs[i].Pick {
				step.metBy = frontier.Skip
			}
			step.block, step.last, step.wanted = flags[block], slices.Index(c.Blocks[block].Picks, last), last != c.Needs[i].Pick
			spec.steps[stepOf[p]].needs = append(spec.steps[stepOf[p]].needs, step)
		}
	}
	return spec
}

func (sp *structureSpec) Root() frontier.State { return make(frontier.State, sp.words) }

func (sp *structureSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	st := &sp.steps[step]
	ruledOut := st.ruledOut.take(s)
	switch {
	case branch == frontier.Take && (ruledOut || st.banned):
		return false
	case branch == frontier.Take:
		for _, f := range st.later {
			f.set(s)
		}
	case st.required:
		return false
	case !ruledOut && allSet(s, st.later): // It was the last pick that its block had left.
		return false
	}
	for i := range st.needs {
		possible := st.needs[i].decide(s, branch)
		if !possible {
			return false
		}
	}
	return true
}

// decide notes what a branch does for the need, and reports whether the need can still be met.
func (n *needStep) decide(s frontier.State, branch frontier.Branch) bool {
	metNow := branch == n.metBy
	if !n.binds {
		if metNow {
			n.met.set(s)
		}
		return true
	}
	metBefore := n.met.take(s)
	if metBefore || metNow {
		return true
	}
	return n.bind(s)
}

// bind rules out what would leave the need unmet, and reports whether its block still has a pick.
func (n *needStep) bind(s frontier.State) bool {
	for i, f := range n.block {
		if (i == n.last) != n.wanted {
			f.set(s)
		}
	}
	return !allSet(s, n.block)
}

package frontier

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/frontier/internal/runs"
	"github.com/kuwari/kuwari/internal/portable"
)

// A judge gives the children of a level their priorities: each one's mass, times the guess at what follows it.
// Any priority above 0 keeps the count unbiased.
type judge struct {
	guide      Guide       // may be nil
	classified *classified // may be nil
	// even gives every state the same priority.
	even bool
	// spread is the part of all priority that goes to the classes in equal shares. It keeps
	// some states of every class, since a light one may have most of the family ahead.
	spread float64

	// By rank: the priority, the guide's guess, and the number of the class.
	priorities, guesses []float64
	numbers             []int32
	classes             numbering
	sums                []float64 // by number
}

func newJudge(spec Spec) judge {
	jg := judge{spread: 1.0 / 8}
	if c, ok := spec.(*classified); ok {
		jg.classified, spec = c, c.Spec
	}
	jg.guide, _ = spec.(Guide)
	return jg
}

const (
	// faintest is the least priority, where the highest is at least 1.
	faintest = 0x1p-400
	// wildest bounds a guess, so that one that is infinite or no number does no harm.
	wildest = 1 << 40
)

func sized[T any](xs []T, n int) []T { return slices.Grow(xs[:0], n)[:n] }

// weigh is given the builder's states by rank, and their masses.
func (jg *judge) weigh(b *builder, children []uint32, masses []runs.Mass) {
	jg.priorities = sized(jg.priorities, len(masses))
	if jg.even {
		for rank := range masses {
			jg.priorities[rank] = 1
		}
		return
	}
	exponents := jg.priorities
	for rank, mass := range masses {
		exponents[rank] = float64(mass.E)
	}
	if jg.guide != nil {
		jg.guesses = sized(jg.guesses, len(masses))
		for rank, child := range children {
			guess := jg.guide.Guess(b.state(int(child)), b.step)
			if !(math.Abs(guess) < wildest) {
				guess = -wildest
			}
			jg.guesses[rank] = guess
			exponents[rank] += guess
		}
	}
	if jg.classified != nil {
		jg.sort(b, children, exponents)
	}
	top := math.Inf(-1)
	for _, exponent := range exponents {
		if exponent > top {
			top = exponent
		}
	}
	for rank, mass := range masses {
		jg.priorities[rank] = float64(mass.M*portable.Exp2(exponents[rank]-top)) + faintest
	}
	if jg.classified != nil {
		jg.spreadOut()
	}
}

// sort finds the classes, and adds their guesses to some exponents.
func (jg *judge) sort(b *builder, children []uint32, exponents []float64) {
	jg.classes.reset()
	jg.numbers = sized(jg.numbers, len(children))
	for rank, child := range children {
		jg.numbers[rank] = jg.classes.of(jg.classified.class(b.state(int(child)), b.step))
	}
	guesses := sized(jg.sums, len(jg.classes.keys))
	for number, class := range jg.classes.keys {
		guesses[number] = jg.classified.guesses[b.step][class]
	}
	for rank, number := range jg.numbers {
		exponents[rank] += guesses[number]
	}
	jg.sums = guesses
}

func (jg *judge) spreadOut() {
	clear(jg.sums)
	total := 0.0
	for rank, p := range jg.priorities {
		jg.sums[jg.numbers[rank]] += p
		total += p
	}
	for number, sum := range jg.sums {
		jg.sums[number] = 1 - jg.spread + float64(jg.spread*total)/float64(sum*float64(len(jg.sums)))
	}
	for rank, number := range jg.numbers {
		jg.priorities[rank] *= jg.sums[number]
	}
}

package frontier

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// Count returns the number of members without building the family. It holds two levels of states at a time.
func (d *Definition) Count(ctx context.Context) (*big.Int, error) { return d.sum(ctx, nil) }

// Probability is [zdd.Family.Probability] without building the family, as far as each chance has a
// denominator of one machine word.
func (d *Definition) Probability(ctx context.Context, chance func(item int) *big.Rat) (*big.Rat, error) {
	factors, scale, small := make([][]big.Word, d.layout.Steps()), big.NewInt(1), d.binary
	for step := 0; step < len(factors) && small; step++ {
		item := d.layout.Choices[step][Take][0]
		p := chance(item)
		if err := exact.CheckChance(p); err != nil {
			return nil, fmt.Errorf("the chance of %s %w", d.name(item), err)
		}
		small = p.Denom().BitLen() <= bits.UintSize
		present, all := big.Word(p.Num().Uint64()), big.Word(p.Denom().Uint64())
		factors[step] = []big.Word{Skip: all - present, Take: present}
		scale.Mul(scale, p.Denom())
	}
	if !small {
		f, err := d.Build(ctx)
		if err != nil {
			return nil, err
		}
		return f.Probability(ctx, chance)
	}
	sum, err := d.sum(ctx, factors)
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetFrac(sum, scale), nil
}

func (d *Definition) name(item int) string {
	if d.universe == nil {
		return fmt.Sprint("item number ", item)
	}
	return d.universe.Name(item)
}

// sum adds up, over the members, the product of the factors of their branches, which are all 1 if they are nil.
func (d *Definition) sum(ctx context.Context, factors [][]big.Word) (*big.Int, error) {
	b, total := builderFor(d.layout), new(big.Int)
	err := work.Do(ctx, func(j *work.Job) {
		t := &tally{factors: factors, arcs: work.NewArray[uint32](j, 0), sums: work.NewArray[big.Word](j, 1), next: work.NewArray[big.Word](j, 0), limbs: 1, bits: 1}
		t.sums.S[0] = 1
		if b.start(j, d.whole()) && b.descend(t, b.steps) {
			var part big.Int
			for sum := range slices.Chunk(t.sums.S, t.limbs) {
				j.Tick()
				total.Add(total, part.SetBits(sum))
			}
		}
	})
	if err != nil {
		return nil, d.advised(b.located(err))
	}
	return total, nil
}

// A tally keeps no arcs, but for each state the sum over the ways that lead to it.
type tally struct {
	factors    [][]big.Word // by step and branch
	arcs       *work.Array[uint32]
	sums, next *work.Array[big.Word]
	// Each sum has so many limbs, and at most so many bits.
	limbs, bits int
	lookout
}

func (t *tally) room(b *builder, fan int) []uint32 {
	b.job.Report(work.Progress{Task: "building", Unit: "level", Done: b.step + 1, Total: b.steps, Width: b.width})
	t.refuseIfHopeless(b, 0)
	t.arcs.Resize(b.job, b.width*fan)
	return t.arcs.S
}

func (t *tally) reached(b *builder, arcs []uint32) {
	factors := slices.Repeat([]big.Word{1}, b.fanAt(b.step))
	if t.factors != nil {
		factors = t.factors[b.step]
	}
	limbs := max(t.limbs, (t.bits+bits.Len(uint(len(arcs)))+bits.Len(uint(slices.Max(factors)))+bits.UintSize-1)/bits.UintSize)
	t.next.Resize(b.job, b.width*limbs)
	// Each thread has a range of the states to itself, and looks through all arcs for those that lead there.
	const mostRanges, fewestStates = 8, 4096
	ranges := min(b.job.Threads(), mostRanges, 1+b.width/fewestStates)
	tops := make([]big.Word, ranges)
	b.job.Each(ranges, func(_, i int) {
		tops[i] = t.add(b.job, arcs, factors, limbs, i*b.width/ranges, (i+1)*b.width/ranges)
	})
	t.sums, t.next, t.limbs, t.bits = t.next, t.sums, limbs, (limbs-1)*bits.UintSize+bits.Len(uint(slices.Max(tops)))
	if slices.Max(tops) == 0 {
		t.bits = t.longest(b.job)
	}
}

// longest returns the bits of the largest sum, where no top limb is in use.
func (t *tally) longest(j *work.Job) int {
	for limb := t.limbs - 2; limb >= 0; limb-- {
		j.Check()
		var union big.Word
		for i := limb; i < len(t.sums.S); i += t.limbs {
			union |= t.sums.S[i]
		}
		if union != 0 {
			return limb*bits.UintSize + bits.Len(uint(union))
		}
	}
	return 0
}

// add makes the sums of the next level's states from one index up to another, and returns the union of the bits of their top limbs.
func (t *tally) add(j *work.Job, arcs []uint32, factors []big.Word, limbs, from, to int) (top big.Word) {
	sums, next, fan := t.sums.S, t.next.S, uint32(len(factors))
	clear(next[from*limbs : to*limbs])
	var own [1024]uint32
	for start := 0; start < len(arcs); start += len(own) {
		if start%(1<<20) == 0 {
			j.Check()
		}
		n := 0
		for i, arc := range arcs[start:min(len(arcs), start+len(own))] {
			own[n] = uint32(start + i)
			n += int((uint64(arc-1-uint32(from)) - uint64(to-from)) >> 63)
		}
		for _, i := range own[:n] {
			source, target := sums[int(i/fan)*t.limbs:][:t.limbs], next[int(arcs[i]-1)*limbs:][:limbs]
			factor, carry := uint(factors[i%fan]), uint(0)
			for k := range target {
				var high, low uint
				if k < len(source) {
					high, low = bits.Mul(uint(source[k]), factor)
				}
				low, first := bits.Add(low, carry, 0)
				low, second := bits.Add(low, uint(target[k]), 0)
				target[k], carry = big.Word(low), high+first+second
			}
			top |= target[limbs-1]
		}
	}
	return top
}

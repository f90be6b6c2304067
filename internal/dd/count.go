package dd

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/kuwari/kuwari/internal/work"
)

// Count returns the number of members of a family.
func Count(ctx context.Context, r *Root) (*big.Int, error) {
	if r.count.Load() == nil {
		err := Query(ctx, r, func(j *work.Job, l *Layers) {
			c := l.countUp(j, l.LastUses(j))
			r.count.Store(new(big.Int).Set(c.Of(l.Root, new(big.Int))))
		})
		if err != nil {
			return nil, err
		}
	}
	return new(big.Int).Set(r.count.Load()), nil
}

// Counts holds the number of members under each node. All counts of a level
// have the same number of limbs, and no level has fewer than one beneath it.
type Counts struct {
	nodes  []Node
	levels []levelCounts
}

type levelCounts struct {
	limbs work.Array[big.Word]
	width int
	start Ref
}

// Counts counts the members under every node. They last as long as the job.
func (l *Layers) Counts(j *work.Job) *Counts { return l.countUp(j, nil) }

// Of makes z a view of the count under a node, and returns it. The caller must not change it.
func (c *Counts) Of(ref Ref, z *big.Int) *big.Int { return z.SetBits(c.limbsOf(ref)) }

func (c *Counts) limbsOf(ref Ref) []big.Word {
	level := &c.levels[c.nodes[ref].Level]
	at := int(ref-level.start) * level.width
	return level.limbs.S[at : at+level.width : at+level.width]
}

// Free releases the counts.
func (c *Counts) Free() {
	for i := range c.levels {
		c.levels[i].limbs.Free()
	}
}

// countUp counts from the bottom up. Given the last use of each level, it
// reuses the memory of those that are done with.
func (l *Layers) countUp(j *work.Job, lastUse []uint32) *Counts {
	top := l.Top()
	c := &Counts{nodes: l.Nodes, levels: make([]levelCounts, top+1)}
	j.Own(c)
	c.levels[0] = levelCounts{limbs: work.Array[big.Word]{S: []big.Word{0, 1}}, width: 1}
	width, oldest := 1, uint32(1)
	topBits := make([]big.Word, j.Threads())
	for level := uint32(1); level <= top; level++ {
		n := int(l.Start[level+1] - l.Start[level])
		if n == 0 {
			continue
		}
		this := &c.levels[level]
		for ; lastUse != nil && oldest < level && lastUse[oldest] < level; oldest++ {
			if old := &c.levels[oldest].limbs; cap(old.S) > cap(this.limbs.S) {
				this.limbs, *old = *old, this.limbs
			}
			c.levels[oldest].limbs.Free()
		}
		this.width, this.start = width, l.Start[level]
		this.limbs.Resize(j, n*width)
		j.Ranges(n, 8192, func(thread, from, to int) { topBits[thread] |= c.addChildren(this, from, to) })
		for thread, word := range topBits {
			if word>>(bits.UintSize-1) != 0 {
				width = this.width + 1 // The next sum could carry.
			}
			topBits[thread] = 0
		}
		j.Tick()
		if n*width > 1024 {
			j.Check()
			j.Report(work.Progress{Task: "counting", Unit: "level", Done: int(level), Total: int(top), Width: n})
		}
	}
	return c
}

// addChildren counts some nodes of a level, and returns the union of the bits of their top limbs.
func (c *Counts) addChildren(level *levelCounts, from, to int) (topBits big.Word) {
	width := level.width
	sums := level.limbs.S[from*width : to*width]
	for _, n := range c.nodes[int(level.start)+from : int(level.start)+to] {
		a, b := c.limbsOf(n.Lo), c.limbsOf(n.Hi)
		var sum, carry uint
		for i := range sums[:width] {
			var x, y big.Word
			if i < len(a) {
				x = a[i]
			}
			if i < len(b) {
				y = b[i]
			}
			sum, carry = bits.Add(uint(x), uint(y), carry)
			sums[i] = big.Word(sum)
		}
		topBits |= big.Word(sum)
		sums = sums[width:]
	}
	return topBits
}

package dd

import (
	"context"
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/kuwari/kuwari/internal/work"
)

// Count returns the number of members of a family.
func Count(ctx context.Context, r *Root) (*big.Int, error) {
	if r.count.Load() == nil {
		err := Query(ctx, r, func(j *work.Job, l *Layers) {
			c := l.countUp(j, l.reachBack(j))
			r.count.Store(new(big.Int).Set(c.Of(l.Root, new(big.Int))))
		})
		if err != nil {
			return nil, err
		}
	}
	return new(big.Int).Set(r.count.Load()), nil
}

// Counts holds the number of members under each node, all with as many limbs
// as the level in hand needs. Where only the root's count is wanted they lie in
// a ring, just long enough for the levels that are still in use.
type Counts struct {
	limbs *work.Array[big.Word]
	width int
	mask  Ref
}

// Counts counts the members under every node. They last as long as the job.
func (l *Layers) Counts(j *work.Job) *Counts { return l.countUp(j, len(l.Nodes)) }

// Of makes z a view of the count under a node, and returns it. The caller must not change it.
func (c *Counts) Of(ref Ref, z *big.Int) *big.Int {
	at := c.place(ref) * c.width
	return z.SetBits(c.limbs.S[at : at+c.width : at+c.width])
}

// place keeps the terminals out of the ring.
func (c *Counts) place(ref Ref) int { return int(min(ref, (ref-2)&c.mask+2)) }

// reachBack returns the most nodes from the lowest child of a level to that level's end.
func (l *Layers) reachBack(j *work.Job) (most int) {
	for level, last := range l.LastUses(j) {
		if level > 0 {
			most = max(most, int(l.Start[last+1]-l.Start[level]))
		}
	}
	return most
}

// countUp counts from the bottom up, and keeps at least so many of the latest counts.
func (l *Layers) countUp(j *work.Job, kept int) *Counts {
	ring := 1 << bits.Len(uint(kept))
	c := &Counts{limbs: work.NewArray[big.Word](j, min(ring+2, len(l.Nodes))), width: 1, mask: Ref(ring - 1)}
	c.limbs.S[Unit] = 1
	topBits := make([]big.Word, j.Threads())
	for level := uint32(1); level <= l.Top(); level++ {
		start, n := l.Start[level], int(l.Start[level+1]-l.Start[level])
		if slices.Max(topBits)>>(bits.UintSize-1) != 0 { // The next sum could carry.
			c.widen(j, int(start))
			clear(topBits)
		}
		j.Ranges(n, 8192, func(thread, from, to int) {
			topBits[thread] |= c.addChildren(l.Nodes[start:][from:to], start+Ref(from))
		})
		j.Tick()
		if n*c.width > 1024 {
			j.Check()
			j.Report(work.Progress{Task: "counting", Unit: "level", Done: int(level), Total: int(l.Top()), Width: n})
		}
	}
	return c
}

// widen gives the counts so far more limbs, in place.
func (c *Counts) widen(j *work.Job, counted int) {
	old, places := c.width, len(c.limbs.S)/c.width
	c.width += 1 + old/8
	c.limbs.Resize(j, places*c.width)
	for i := min(places, counted) - 1; i > 0; i-- {
		j.Tick()
		count := c.limbs.S[i*c.width:][:c.width]
		copy(count, c.limbs.S[i*old:][:old])
		clear(count[old:])
	}
	clear(c.limbs.S[:c.width])
}

// addChildren counts some nodes of a level, and returns the union of the bits of their top limbs.
func (c *Counts) addChildren(nodes []Node, first Ref) (topBits big.Word) {
	switch c.width {
	case 1:
		return addSized[[1]big.Word](c, nodes, first)
	case 2:
		return addSized[[2]big.Word](c, nodes, first)
	case 3:
		return addSized[[3]big.Word](c, nodes, first)
	}
	limbs, width := c.limbs.S, c.width
	for i := range nodes {
		sum := limbs[c.place(first+Ref(i))*width:][:width]
		lo, hi := limbs[c.place(nodes[i].Lo)*width:][:width], limbs[c.place(nodes[i].Hi)*width:][:width]
		var limb, carry uint
		for k := range sum {
			limb, carry = bits.Add(uint(lo[k]), uint(hi[k]), carry)
			sum[k] = big.Word(limb)
		}
		topBits |= big.Word(limb)
	}
	return topBits
}

// addSized is addChildren for counts of a few limbs. It fetches a batch of them before it adds any,
// in a loop so short that many cache misses overlap.
func addSized[N [1]big.Word | [2]big.Word | [3]big.Word](c *Counts, nodes []Node, first Ref) (topBits big.Word) {
	counts := unsafe.Slice((*N)(unsafe.Pointer(&c.limbs.S[0])), len(c.limbs.S)/c.width)
	var fetched [64][2]N
	for batch := range slices.Chunk(nodes, len(fetched)) {
		for i := range batch {
			fetched[i][0], fetched[i][1] = counts[c.place(batch[i].Lo)], counts[c.place(batch[i].Hi)]
		}
		for i := range batch {
			sum, lo, hi := &counts[c.place(first)], &fetched[i][0], &fetched[i][1]
			var limb, carry uint
			for k := range len(*sum) {
				limb, carry = bits.Add(uint((*lo)[k]), uint((*hi)[k]), carry)
				(*sum)[k] = big.Word(limb)
			}
			topBits, first = topBits|big.Word(limb), first+1
		}
	}
	return topBits
}

package dd

import (
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// An opcode names a recursion in the cache.
type opcode uint32

const (
	opUnion opcode = iota + 1
	opIntersect
	opDifference
	opPermit
	opRestrict
	opNonsupset
	opWithout
	opWithin
	opHolding
	opSymmetricDifference
	opNonsubset
	opJoin
	opMeet
	opQuotient
	opMinimal
	opMaximal
	opHittingSets
	opAvoid
	opFlip
	opComplements
	opRemoveOne
	opAddOne
	opSwapOne
)

type entry struct {
	op           opcode
	f, g, result Ref
}

// A bucket fills one cache line. Its newest entry comes first.
type bucket [4]entry

// A cache remembers the results of one operation's recursions. It grows with
// them, up to a share of the memory limit, and from then on forgets the oldest.
type cache struct {
	buckets *work.Array[bucket]
	room    int // entries until it grows
	most    int // buckets
	// steps counts down the entries, and the recursion is broken off at 0. It is negative without a limit.
	steps int
}

func newCache(j *work.Job) cache {
	const start = 16
	bytes := int64(2 << 30)
	if limit := work.From(j.Context()).Memory; limit > 0 {
		bytes = min(bytes, limit/4)
	}
	return cache{buckets: work.NewArray[bucket](j, start), room: 2 * start, steps: -1, most: int(bytes / mem.Bytes[bucket](1))}
}

func (c *cache) bucket(op opcode, f, g Ref) *bucket {
	return &c.buckets.S[int(mix(uint64(f)<<32|uint64(g)+uint64(op)<<58)>>32)&(len(c.buckets.S)-1)]
}

func (c *cache) get(op opcode, f, g Ref) (Ref, bool) {
	b := c.bucket(op, f, g)
	for i := range b {
		if e := &b[i]; e.f == f && e.g == g && e.op == op {
			return e.result, true
		}
	}
	return 0, false
}

func (c *cache) put(j *work.Job, op opcode, f, g, result Ref) Ref {
	j.Tick()
	c.steps--
	if c.steps == 0 {
		panic(errLongRecursion)
	}
	c.room--
	if c.room == 0 {
		c.double(j)
	}
	b := c.bucket(op, f, g)
	b[3], b[2], b[1], b[0] = b[2], b[1], b[0], entry{op, f, g, result}
	return result
}

// double splits each bucket in place, by one more bit of the hash.
func (c *cache) double(j *work.Job) {
	n := len(c.buckets.S)
	if 2*n > c.most {
		return
	}
	c.buckets.Resize(j, 2*n)
	c.room = 2 * n
	for i := range n {
		j.Tick()
		old := c.buckets.S[i]
		c.buckets.S[i], c.buckets.S[i+n] = bucket{}, bucket{}
		for k := len(old) - 1; k >= 0; k-- {
			if e := old[k]; e.op != 0 {
				b := c.bucket(e.op, e.f, e.g)
				b[3], b[2], b[1], b[0] = b[2], b[1], b[0], e
			}
		}
	}
}

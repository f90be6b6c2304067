package sample

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/random"
)

const (
	// The most vertices and arcs of a tiny region. No walk on one is long enough to need a check of the job.
	tinyVertices = 64
	tinyArcs     = tinyHops - tinyVertices
	tinyHops     = 512
)

// A tiny region is one whose sets of vertices fit in a word. Its trees are those of [walker.span], draw for draw.
// Short walks lose much of their time to mispredicted branches, so here a walk has only the one that ends it.
// Indexes are taken modulo the lengths, which changes none, and spares the checks of bounds.
type tiny struct {
	// A hop is the start of a walk at a vertex, or after all those an arc. It has the vertex
	// that it reaches, with the number and the first of the hops from there, so a step waits for one load.
	to, degree [tinyHops]uint8
	first      [tinyHops]uint16

	// A vertex has these from when a walk last left it: what was in neither the tree nor the
	// loop-erased walk as it came, and the hop that it took.
	unseen [tinyVertices]uint64
	exit   [tinyVertices]uint16
	// lacking is what the tree lacked before each walk, and after the last.
	lacking [tinyVertices]uint64
	walks   uint

	order [tinyVertices]uint8 // each vertex after its parent
	below [tinyVertices]int64
}

func (t *tiny) load(r *region) {
	for v, n := range r.nodes {
		t.to[v], t.degree[v], t.first[v] = uint8(v), uint8(n.degree), uint16(tinyVertices+n.first)
	}
	for arc, to := range r.to {
		hop, v := uint(tinyVertices+arc)%tinyHops, uint8(to)
		t.to[hop], t.degree[hop], t.first[hop] = v, t.degree[v], t.first[v]
	}
}

// attempt is [region.attempt], but hands the tree to the region only if it has a cut.
// If it reports false, it has drawn nothing.
func (t *tiny) attempt(r *region, w window, source *random.Source) (done bool) {
	n := copy(t.below[:], r.weight)
	if !t.span((1<<n-1)&^(1<<r.root), source) {
		return false
	}
	t.sort(n, r.root)
	r.cuts, r.onDual = r.cuts[:0], false
	for places := t.sum(n, w.sieve(r.total)); places != 0; {
		last := bits.Len64(places) - 1
		r.offer(int32(t.order[last]), t.below[t.order[last]], w)
		places &^= 1 << last
	}
	if len(r.cuts) > 0 {
		r.path = r.path[:0]
		for _, v := range t.order[:n] {
			r.path, r.nodes[v].exit = append(r.path, int32(v)), int32(t.exit[v])-tinyVertices
		}
	}
	return true
}

// span joins a set of vertices to the tree that is the others. At a draw that may
// not be fair, which is one in 2^56, it gives up and leaves the source as it was.
func (t *tiny) span(lacking uint64, source *random.Source) (done bool) {
	t.walks, t.lacking[0] = 0, lacking
	for local := *source; ; {
		if lacking == 0 {
			*source = local
			return true
		}
		hop, unseen := uint64(bits.TrailingZeros64(lacking))%tinyVertices, lacking
		for v := hop; ; {
			var draw uint64
			local, draw = local.Next()
			arc, rest := bits.Mul64(draw, uint64(t.degree[hop%tinyHops]))
			if rest < 1<<8 {
				return false
			}
			hop = arc + uint64(t.first[hop%tinyHops])
			t.unseen[v%tinyVertices], t.exit[v%tinyVertices] = unseen, uint16(hop)
			unseen &^= 1 << (v % tinyVertices)
			v = uint64(t.to[hop%tinyHops]) % tinyVertices
			if lacking&(1<<v) == 0 {
				break
			}
			// Coming back to a vertex erases the loop.
			unseen |= t.unseen[v] & -uint64(one(unseen&(1<<v) == 0))
		}
		lacking = unseen
		t.walks++
		t.lacking[t.walks%tinyVertices] = lacking
	}
}

// sort orders the vertices walk by walk, and each walk from its end.
func (t *tiny) sort(n int, root int32) {
	// Along a walk the number unseen falls by one. Each of those numbers gets what must be added to make it a place.
	var shift [2 * tinyVertices]uint8
	least := uint(1)
	for _, lacking := range slices.Backward(t.lacking[:t.walks]) {
		most := uint(bits.OnesCount64(lacking))
		for at, eight := least, uint64(uint8(uint(n)-most-least))*0x0101010101010101; ; at += 8 {
			if binary.LittleEndian.PutUint64(shift[at%tinyVertices:], eight); at+8 > most {
				break
			}
		}
		least = most + 1
	}
	t.unseen[root] = 0
	for v, unseen := range t.unseen[:n] {
		count := uint8(bits.OnesCount64(unseen)) % tinyVertices
		t.order[(count+shift[count])%tinyVertices] = uint8(v)
	}
}

// sum finds the weight below each vertex, and returns the places in the order of those that pass a sieve.
func (t *tiny) sum(n int, near sieve) (places uint64) {
	for i := uint(n - 1); i > 0; i-- {
		v := t.order[i%tinyVertices] % tinyVertices
		below := t.below[v]
		t.below[t.to[t.exit[v]%tinyHops]%tinyVertices] += below
		if near.passes(below) {
			places |= 1 << (i % tinyVertices)
		}
	}
	return places
}

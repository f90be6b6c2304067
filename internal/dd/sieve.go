package dd

import (
	"math"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/work"
)

// A Sieve numbers the distinct keys among very many, on all threads. The
// builder merges states with it, and the reducer nodes.
//
// One large hash table would miss the cache on every probe. So each chunk of
// keys is first sorted into shards by hash, and each shard is then merged in a
// table that fits the cache. All other traffic is sequential, no two threads
// write the same place, and the numbering does not depend on the threads.
type Sieve struct {
	job   *work.Job
	words int
	passes
	// few is the number of ids below which one table on one thread is quicker.
	few int

	// Keys holds the distinct keys of the last run, one after another.
	Keys *work.Array[uint64]

	sorted *work.Array[uint64] // each chunk's keys, by shard
	local  *work.Array[uint32] // for each of those, its number within its shard
	bounds *work.Array[uint32] // for each chunk, where each shard ends
	counts []uint32            // the distinct keys of each shard, then of those before it
	lanes  []lane

	chunks, shards, room int // room is the most keys that a chunk can have
}

// A lane is one thread's scratch space.
type lane struct {
	keys  *work.Array[uint64]
	marks *work.Array[uint32]
}

// A Source writes the keys of the inputs from one index up to another, one
// after another, and returns how many it wrote. Each input has the same number
// of ids. The source sets an id to 1 if it wrote a key for it, and else to 0.
type Source func(from, to int, keys []uint64, ids []uint32) int

// An Expansion writes the live children of some states as a [Source] writes keys.
type Expansion func(states, children []uint64, alive []uint32) int

const (
	shardKeys = 8192
	maxShards = 1024
	// firstSeen marks the first of equal keys.
	firstSeen = 1 << 31
)

// passes are the three passes of a run, compiled for one size of key.
type passes struct {
	scatter func(s *Sieve, lane lane, chunk, from, to int, ids []uint32, source Source)
	merge   func(s *Sieve, lane lane, shard int) uint32
	gather  func(s *Sieve, chunk int, ids []uint32)
	// direct does all three at once, for few keys.
	direct func(s *Sieve, n int, ids []uint32, source Source) int
}

func passesOf[K key]() passes { return passes{scatter[K], merge[K], gather[K], direct[K]} }

func passesFor(words int) passes {
	sized := []func() passes{passesOf[[1]uint64], passesOf[[2]uint64], passesOf[[3]uint64], passesOf[[4]uint64], passesOf[anySize]}
	return sized[min(words, len(sized))-1]()
}

// NewSieve returns a sieve for keys of so many words.
func NewSieve(j *work.Job, words int) *Sieve {
	s := &Sieve{
		job: j, words: words, passes: passesFor(words), few: shardKeys / 4 / words,
		Keys: work.NewArray[uint64](j, 0), sorted: work.NewArray[uint64](j, 0),
		local: work.NewArray[uint32](j, 0), bounds: work.NewArray[uint32](j, 0),
	}
	for range j.Threads() {
		s.lanes = append(s.lanes, lane{work.NewArray[uint64](j, 0), work.NewArray[uint32](j, 0)})
	}
	return s
}

// newPairSieve returns a sieve for pairs of nodes. They cost so little to make that a second thread pays only for very many.
func newPairSieve(j *work.Job) *Sieve {
	s := NewSieve(j, 1)
	s.few = 1 << 16
	return s
}

// Free releases the sieve's memory before its job ends.
func (s *Sieve) Free() {
	s.Keys.Free()
	s.sorted.Free()
	s.local.Free()
	s.bounds.Free()
}

// Run takes the keys of n inputs, and returns how many are distinct. It sets
// each id that has a key to 1 plus the index of that key in Keys. The source
// may read the Keys of the run before.
func (s *Sieve) Run(n int, ids []uint32, source Source) int {
	if len(ids) > math.MaxInt32 {
		work.Abort(work.Limitf("a level cannot have more than %d arcs", math.MaxInt32))
	}
	if len(ids) < s.few {
		return s.direct(s, n, ids, source)
	}
	j, fan := s.job, len(ids)/n
	size := min(max(n/32, 512), 16384, n)
	s.chunks, s.room = (n+size-1)/size, size*fan
	s.shards = min(1<<bits.Len(uint(len(ids)/shardKeys)), maxShards)
	s.sorted.Resize(j, s.chunks*s.room*s.words)
	s.local.Resize(j, s.chunks*s.room)
	s.bounds.Zero(j, s.chunks*s.shards)
	s.counts = slices.Grow(s.counts[:0], s.shards)[:s.shards]

	j.Each(s.chunks, func(thread, chunk int) {
		from, to := chunk*size, min(n, (chunk+1)*size)
		s.scatter(s, s.lanes[thread], chunk, from, to, ids[from*fan:to*fan], source)
	})
	j.Each(s.shards, func(thread, shard int) { s.counts[shard] = s.merge(s, s.lanes[thread], shard) })
	distinct := uint32(0)
	for shard, count := range s.counts {
		s.counts[shard] = distinct
		distinct += count
	}
	s.Keys.Resize(j, int(distinct)*s.words)
	j.Each(s.chunks, func(_, chunk int) { s.gather(s, chunk, ids[chunk*s.room:min(len(ids), (chunk+1)*s.room)]) })
	return int(distinct)
}

// The top bits of a hash choose the shard, and those beneath them the slot.
const (
	shardShift = 54
	slotShift  = 28
)

// scatter sorts a chunk's keys by shard, and points each id at the place of its key.
func scatter[K key](s *Sieve, lane lane, chunk, from, to int, ids []uint32, source Source) {
	words := wordsOf[K](s.words)
	lane.keys.Resize(s.job, (len(ids)+1)*words)
	lane.marks.Resize(s.job, len(ids)+1)
	keys := lane.keys.S
	places := lane.marks.S[:source(from, to, keys, ids)]
	ends := s.bounds.S[chunk*s.shards:][:s.shards]
	mask := uint32(s.shards - 1)
	for i := range places {
		var hash uint64
		if isSized[K]() {
			hash = hashSized[K](&keys[i*words])
		} else {
			hash = HashKey(keys[i*words:][:words])
		}
		places[i] = uint32(hash>>shardShift) & mask
		ends[places[i]]++
	}
	start := uint32(0)
	for shard, count := range ends {
		ends[shard] = start
		start += count
	}
	sorted := s.sorted.S[chunk*s.room*words:]
	for i, shard := range places {
		place := int(ends[shard])
		ends[shard]++
		places[i] = uint32(place) + 1
		moveKey[K](&sorted[place*words], &keys[i*words], words)
	}
	places, next := lane.marks.S, uint32(0)
	for i, has := range ids {
		ids[i] = places[next] & -has
		next += has
	}
}

// segment returns where a chunk keeps the keys of a shard.
func (s *Sieve) segment(chunk, shard int) (from, to int) {
	from, to = chunk*s.room, chunk*s.room+int(s.bounds.S[chunk*s.shards+shard])
	if shard > 0 {
		from += int(s.bounds.S[chunk*s.shards+shard-1])
	}
	return from, to
}

// merge numbers the distinct keys of a shard and returns how many there are.
func merge[K key](s *Sieve, lane lane, shard int) (distinct uint32) {
	words, total := wordsOf[K](s.words), 0
	for chunk := range s.chunks {
		from, to := s.segment(chunk, shard)
		total += to - from
	}
	lane.marks.Zero(s.job, 4<<bits.Len(uint(total)))
	lane.keys.Resize(s.job, (total+1)*words)
	slots, seen := lane.marks.S, lane.keys.S
	for chunk := range s.chunks {
		from, to := s.segment(chunk, shard)
		distinct = enter[K](slots, seen, distinct, s.sorted.S[from*words:to*words], s.local.S[from:to], words)
	}
	return distinct
}

// enter puts some keys in a table, sets their numbers in local, and returns how many the table then has.
// The slots hold numbers, from 1, of the keys in seen. Whether a key is new cannot be predicted, so the
// loop branches only on a collision.
func enter[K key](slots []uint32, seen []uint64, distinct uint32, keys []uint64, local []uint32, words int) uint32 {
	words, mask := wordsOf[K](words), uint64(len(slots)-1)
	for i := range local {
		key := &keys[i*words]
		moveKey[K](&seen[0], key, words) // So an empty slot matches too.
		moveKey[K](&seen[int(distinct+1)*words], key, words)
		var at uint64
		if isSized[K]() {
			at = hashSized[K](key) >> slotShift & mask
		} else {
			at = HashKey(keys[i*words:][:words]) >> slotShift & mask
		}
		for !sameKey[K](&seen[int(slots[at])*words], key, words) {
			at = (at + 1) & mask
		}
		id := slots[at]
		fresh := uint32(int32(id-1) >> 31) // all ones if id is 0
		distinct -= fresh
		id |= distinct & fresh
		slots[at], local[i] = id, id|fresh&firstSeen
	}
	return distinct
}

// direct numbers the keys in one table, as they first come.
func direct[K key](s *Sieve, n int, ids []uint32, source Source) int {
	words, table := wordsOf[K](s.words), s.lanes[0]
	s.sorted.Resize(s.job, (len(ids)+1)*words)
	made := source(0, n, s.sorted.S, ids)
	s.local.Resize(s.job, made+1)
	table.marks.Zero(s.job, 2<<bits.Len(uint(made+made/2)))
	table.keys.Resize(s.job, (made+1)*words)
	distinct := int(enter[K](table.marks.S, table.keys.S, 0, s.sorted.S, s.local.S[:made], words))
	s.Keys.Resize(s.job, distinct*words)
	copy(s.Keys.S, table.keys.S[words:])
	local, next := s.local.S, uint32(0)
	for i, has := range ids {
		ids[i] = local[next] &^ firstSeen & -has
		next += has
	}
	return distinct
}

// gather gives a chunk's ids their final numbers and copies its new keys out.
func gather[K key](s *Sieve, chunk int, ids []uint32) {
	words, out := wordsOf[K](s.words), s.Keys.S
	for shard, before := range s.counts {
		from, to := s.segment(chunk, shard)
		local, keys := s.local.S[from:to], s.sorted.S[from*words:to*words]
		for i, id := range local {
			local[i] = id&^firstSeen + before
			// A key that is not new is copied onto itself, which costs less than a branch.
			target, fresh := &keys[i*words], &out[int(local[i]-1)*words]
			if id >= firstSeen {
				target = fresh
			}
			moveKey[K](target, &keys[i*words], words)
		}
	}
	local := s.local.S[chunk*s.room:]
	for i, place := range ids {
		has := uint32(-int32(place) >> 31) // all ones unless place is 0
		ids[i] = local[(place-1)&has] & has
	}
}

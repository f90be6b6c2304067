package dd

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/cespare/xxhash/v2"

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

const (
	shardKeys = 8192
	maxShards = 1024
	// firstSeen marks the first of equal keys.
	firstSeen = 1 << 31
)

// NewSieve returns a sieve for keys of so many words.
func NewSieve(j *work.Job, words int) *Sieve {
	s := &Sieve{
		job: j, words: words,
		Keys: work.NewArray[uint64](j, 0), sorted: work.NewArray[uint64](j, 0),
		local: work.NewArray[uint32](j, 0), bounds: work.NewArray[uint32](j, 0),
	}
	for range j.Threads() {
		s.lanes = append(s.lanes, lane{work.NewArray[uint64](j, 0), work.NewArray[uint32](j, 0)})
	}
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
	j, fan := s.job, len(ids)/n
	size := min(max(n/32, 1024), 16384, n)
	s.chunks, s.room = (n+size-1)/size, size*fan
	s.shards = min(1<<bits.Len(uint(len(ids)/shardKeys)), maxShards)
	s.sorted.Resize(j, s.chunks*s.room*s.words)
	s.local.Resize(j, s.chunks*s.room)
	s.bounds.Zero(j, s.chunks*s.shards)
	s.counts = slices.Grow(s.counts[:0], s.shards)[:s.shards]

	each := j.Each
	if len(ids)*s.words < shardKeys {
		each = inTurn
	}
	each(s.chunks, func(thread, chunk int) {
		from, to := chunk*size, min(n, (chunk+1)*size)
		s.scatter(s.lanes[thread], chunk, from, to, ids[from*fan:to*fan], source)
	})
	each(s.shards, func(thread, shard int) { s.counts[shard] = s.merge(s.lanes[thread], shard) })
	distinct := uint32(0)
	for shard, count := range s.counts {
		s.counts[shard] = distinct
		distinct += count
	}
	s.Keys.Resize(j, int(distinct)*s.words)
	each(s.chunks, func(_, chunk int) { s.gather(chunk, ids[chunk*s.room:min(len(ids), (chunk+1)*s.room)]) })
	return int(distinct)
}

// inTurn is Job.Each for work too small to be worth waking a thread.
func inTurn(n int, task func(thread, i int)) {
	for i := range n {
		task(0, i)
	}
}

func hashKey(key []uint64) uint64 {
	if len(key) > 4 {
		return xxhash.Sum64(unsafe.Slice((*byte)(unsafe.Pointer(&key[0])), 8*len(key)))
	}
	var hash uint64
	for _, word := range key {
		hash = mix(bits.RotateLeft64(hash, 29) ^ word)
	}
	return hash
}

// The top bits of a hash choose the shard, and those beneath them the slot.
const (
	shardShift = 54
	slotShift  = 28
)

// scatter sorts a chunk's keys by shard, and points each id at the place of its key.
func (s *Sieve) scatter(lane lane, chunk, from, to int, ids []uint32, source Source) {
	words := s.words
	lane.keys.Resize(s.job, (len(ids)+1)*words)
	lane.marks.Resize(s.job, len(ids)+1)
	keys := lane.keys.S
	places := lane.marks.S[:source(from, to, keys, ids)]
	ends := s.bounds.S[chunk*s.shards:][:s.shards]
	mask := uint32(s.shards - 1)
	for i := range places {
		var hash uint64
		if words == 1 {
			hash = mix(keys[i])
		} else {
			hash = hashKey(keys[i*words:][:words])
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
		if words == 1 {
			sorted[place] = keys[i]
			continue
		}
		for w, word := range keys[i*words:][:words] {
			sorted[place*words+w] = word
		}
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
func (s *Sieve) merge(lane lane, shard int) uint32 {
	total := 0
	for chunk := range s.chunks {
		from, to := s.segment(chunk, shard)
		total += to - from
	}
	lane.marks.Zero(s.job, 4<<bits.Len(uint(total)))
	lane.keys.Resize(s.job, (total+1)*s.words)
	distinct := uint32(0)
	for chunk := range s.chunks {
		from, to := s.segment(chunk, shard)
		keys, local := s.sorted.S[from*s.words:to*s.words], s.local.S[from:to]
		if s.words == 1 {
			distinct = mergeWords(keys, local, lane.marks.S, lane.keys.S, distinct)
		} else {
			distinct = mergeKeys(s.words, keys, local, lane.marks.S, lane.keys.S, distinct)
		}
	}
	return distinct
}

// mergeKeys looks keys up in slots, which hold numbers from 1 of keys in seen.
func mergeKeys(words int, keys []uint64, local, slots []uint32, seen []uint64, distinct uint32) uint32 {
	mask := uint64(len(slots) - 1)
	for i := range local {
		key := keys[i*words:][:words]
		for at := hashKey(key) >> slotShift & mask; ; at = (at + 1) & mask {
			id := slots[at]
			if id == 0 {
				distinct++
				slots[at], local[i] = distinct, distinct|firstSeen
				for w, word := range key {
					seen[int(distinct)*words+w] = word
				}
				break
			}
			if slices.Equal(key, seen[int(id)*words:][:words]) {
				local[i] = id
				break
			}
		}
	}
	return distinct
}

// mergeWords is mergeKeys for keys of one word. Whether a key is new cannot be
// predicted, so it branches only on a collision.
func mergeWords(keys []uint64, local, slots []uint32, seen []uint64, distinct uint32) uint32 {
	mask := uint64(len(slots) - 1)
	for i, key := range keys {
		seen[0], seen[distinct+1] = key, key // An empty slot matches too.
		at := mix(key) >> slotShift & mask
		for seen[slots[at]] != key {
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

// gather gives a chunk's ids their final numbers and copies its new keys out.
func (s *Sieve) gather(chunk int, ids []uint32) {
	words, out := s.words, s.Keys.S
	for shard, before := range s.counts {
		from, to := s.segment(chunk, shard)
		local, keys := s.local.S[from:to], s.sorted.S[from*words:to*words]
		for i, id := range local {
			number := id&^firstSeen + before
			local[i] = number
			switch {
			case id < firstSeen:
			case words == 1:
				out[number-1] = keys[i]
			default:
				for w, word := range keys[i*words:][:words] {
					out[int(number-1)*words+w] = word
				}
			}
		}
	}
	local := s.local.S[chunk*s.room:]
	for i, place := range ids {
		has := uint32(-int32(place) >> 31) // all ones unless place is 0
		ids[i] = local[(place-1)&has] & has
	}
}

package eval

import (
	"hash/maphash"
	"reflect"
	"slices"
	"weak"

	"github.com/kuwari/kuwari/internal/work"
)

// A memo keeps what a loop would otherwise work out in every round. It holds its
// entries weakly, so that they do not stand between a script and its memory limit.
// Only one that had to be made twice is pinned, while a loop keeps using it.
// Otherwise making each entry could set off the collection that takes the others.
type memo[K comparable, V any] struct {
	entries map[uint64]weak.Pointer[memoEntry[K, V]] // by the hash of the key
	pinned  []*memoEntry[K, V]
	clock   int // counts the calls of get
}

type memoEntry[K comparable, V any] struct {
	key   K
	value V
	used  int
}

const mostEntries, mostPinned, pinnedFor = 1 << 14, 32, 1 << 10

var hashSeed = maphash.MakeSeed()

// get returns nil if there is no entry.
func (m *memo[K, V]) get(key K) *V {
	m.clock++
	if m.clock%pinnedFor == 0 {
		m.pinned = slices.DeleteFunc(m.pinned, func(e *memoEntry[K, V]) bool { return e.used < m.clock-pinnedFor })
	}
	entry := m.entries[maphash.Comparable(hashSeed, key)].Value()
	if entry == nil || entry.key != key {
		return nil
	}
	entry.used = m.clock
	return &entry.value
}

// put adds an entry. Only a loop's may be pinned.
func (m *memo[K, V]) put(key K, value V, inLoop bool) *V {
	if m.entries == nil || len(m.entries) >= mostEntries {
		m.entries = map[uint64]weak.Pointer[memoEntry[K, V]]{}
	}
	entry, hash := &memoEntry[K, V]{key, value, m.clock}, maphash.Comparable(hashSeed, key)
	if _, again := m.entries[hash]; again && inLoop && len(m.pinned) < mostPinned {
		m.pinned = append(m.pinned, entry)
	}
	m.entries[hash] = weak.Make(entry)
	return &entry.value
}

// leaveLoop unpins all results when the outermost loop ends.
func (r *run) leaveLoop() {
	r.loops--
	if r.loops == 0 {
		r.results.pinned = nil
	}
}

// A callKey is a call of a built-in that is [Builtin.Remembered]. Large arguments compare by their address.
type callKey struct {
	builtin *Builtin
	args    [3]Value
}

// recall runs a call, unless it has the result of the same one. A call that gave a note runs again, and gives it again.
func (r *run) recall(c *Call, body func(*Call) (Value, error)) (Value, error) {
	key := callKey{builtin: c.builtin}
	for i, x := range c.args {
		if i >= len(key.args) || x != nil && !reflect.ValueOf(x).Comparable() {
			return c.run(body)
		}
		key.args[i] = x
	}
	if x := r.results.get(key); x != nil {
		return *x, nil
	}
	limits, noted := work.From(c.Context), false
	if note := limits.Note; note != nil {
		limits.Note = func(text string) {
			noted = true
			note(text)
		}
		c.Context = work.With(c.Context, limits)
	}
	x, err := c.run(body)
	if err == nil && !noted {
		r.results.put(key, x, r.loops > 0)
	}
	return x, err
}

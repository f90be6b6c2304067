package partition

import (
	"math"
	"math/bits"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
)

// A sum is a weight or a budget. The narrow type halves the memo, where the weights allow it.
type sum interface{ int32 | int64 }

// An answer is a result, with the budgets from low to high inclusive that give it.
type answer[W sum] struct {
	low, high W
	result    dd.Ref
}

// A memo holds sorted, disjoint answers for each pair of a diagram's node and a tracker's.
//
// Each node of the diagram has a small table of its own. A walk meets nodes in about the
// order in which they were made, so it finds the tables that it needs close together.
type memo[W sum] struct {
	job    *work.Job
	tables *work.Array[memoTable] // by node
	slots  blocks[memoSlot[W]]
	runs   blocks[answer[W]]
	// monotone says that equal results at two budgets hold for all between.
	monotone bool
	// A band is the budgets that agree but for so many low bits.
	bandBits int
}

// A memoTable is a block of slots, of the size that its use calls for.
type memoTable struct{ at, used uint32 }

func (t memoTable) size() uint32 { return blockSize(t.used + t.used/4) }

// A memoSlot holds its one answer itself. If its key has manyAnswers, then result is where their run starts,
// and low its length. A length of 0 says that result is the first of a block of slots, one for each band.
type memoSlot[W sum] struct {
	answer[W]
	key uint32 // 1 plus the tracker's node
}

const (
	manyAnswers = 1 << 31
	// A run of longRun answers is shared out among bands, so that a search and an insertion stay short.
	longRun, bands = 128, 128
)

// blocks hands out runs of an array whose sizes are powers of two.
type blocks[T any] struct {
	*work.Array[T]
	free [33][]uint32 // by the length in bits of the size
}

// blockSize returns the least power of two that holds n, or 0 for 0.
func blockSize(n uint32) uint32 { return 1 << bits.Len32(n-1) }

func (b *blocks[T]) take(j *work.Job, size uint32) (at uint32) {
	free := &b.free[bits.Len32(size)]
	if last := len(*free) - 1; last >= 0 {
		at, *free = (*free)[last], (*free)[:last]
		clear(b.S[at:][:size])
		return at
	}
	if len(b.S)+int(size) > math.MaxInt32 {
		work.Abort(work.Limitf("there are too many different weights to remember"))
	}
	at = uint32(len(b.S))
	b.Resize(j, int(at+size))
	return at
}

func (b *blocks[T]) give(at, size uint32) {
	b.free[bits.Len32(size)] = append(b.free[bits.Len32(size)], at)
}

// newMemo returns a memo whose budgets mostly lie between 0 and the first.
func newMemo[W sum](j *work.Job, first int64, monotone bool) *memo[W] {
	m := &memo[W]{job: j, tables: work.NewArray[memoTable](j, 0), monotone: monotone, bandBits: bits.Len64(uint64(first / bands))}
	m.slots.Array, m.runs.Array = work.NewArray[memoSlot[W]](j, 0), work.NewArray[answer[W]](j, 0)
	return m
}

func (m *memo[W]) release() {
	m.tables.Free()
	m.slots.Free()
	m.runs.Free()
}

// find returns the slot of a key among some, or else an empty one, or else nil.
func find[W sum](slots []memoSlot[W], key uint32) *memoSlot[W] {
	mask := uint32(len(slots) - 1)
	at := key * 0x9e3779b9 >> 11
	for range slots {
		if s := &slots[at&mask]; s.key&^manyAnswers == key || s.key == 0 {
			return s
		}
		at++
	}
	return nil
}

// search returns the first answer that does not end below the budget.
func search[W sum](run []answer[W], budget W) int {
	from, to := 0, len(run)
	for from < to {
		if middle := (from + to) / 2; run[middle].high < budget {
			from = middle + 1
		} else {
			to = middle
		}
	}
	return from
}

func (s *memoSlot[W]) isBanded() bool { return s.key >= manyAnswers && s.low == 0 }

func (m *memo[W]) band(budget W) uint32 { return uint32(min(max(budget>>m.bandBits, 0), bands-1)) }

func (m *memo[W]) get(f dd.Ref, t uint32, budget W) (a answer[W], ok bool) {
	if int(f) >= len(m.tables.S) {
		return a, false
	}
	table := m.tables.S[f]
	s := find(m.slots.S[table.at:][:table.size()], t+1)
	if s != nil && s.isBanded() {
		s = &m.slots.S[s.result+m.band(budget)]
	}
	switch {
	case s == nil || s.key == 0:
		return a, false
	case s.key < manyAnswers:
		return s.answer, s.low <= budget && budget <= s.high
	}
	run := m.runs.S[s.result:][:s.low]
	if i := search(run, budget); i < len(run) && run[i].low <= budget {
		return run[i], true
	}
	return a, false
}

// slot returns the slot of a pair. A new one has no key yet.
func (m *memo[W]) slot(f dd.Ref, key uint32) *memoSlot[W] {
	if int(f) >= len(m.tables.S) {
		m.tables.Resize(m.job, int(f)+1)
	}
	table := &m.tables.S[f]
	at, size := table.at, table.size()
	s := find(m.slots.S[at:][:size], key)
	if s != nil && s.key != 0 {
		return s
	}
	if table.used++; table.size() == size {
		return s
	}
	table.at = m.slots.take(m.job, table.size())
	larger := m.slots.S[table.at:][:table.size()]
	for _, old := range m.slots.S[at:][:size] {
		if old.key != 0 {
			*find(larger, old.key&^manyAnswers) = old
		}
	}
	if size > 0 {
		m.slots.give(at, size)
	}
	return find(larger, key)
}

// put adds an answer, and returns it widened by those that it runs into.
func (m *memo[W]) put(f dd.Ref, t uint32, a answer[W]) answer[W] {
	m.job.Tick()
	s := m.slot(f, t+1)
	switch {
	case s.isBanded():
		return m.addToBands(s.result, t+1, a)
	case s.key < manyAnswers || s.low < longRun:
		return m.add(s, t+1, a)
	}
	first := m.slots.take(m.job, bands)
	s = m.slot(f, t+1) // The slots may have moved.
	run := s.result
	s.low, s.result = 0, first
	for i := range uint32(longRun) {
		m.addToBands(first, t+1, m.runs.S[run+i])
	}
	m.runs.give(run, longRun)
	return m.addToBands(first, t+1, a)
}

func (m *memo[W]) addToBands(first, key uint32, a answer[W]) answer[W] {
	for band, last := m.band(a.low), m.band(a.high); band <= last; band++ {
		a = m.add(&m.slots.S[first+band], key, a)
	}
	return a
}

func (m *memo[W]) add(s *memoSlot[W], key uint32, a answer[W]) answer[W] {
	if s.key == 0 {
		*s = memoSlot[W]{a, key}
		return a
	}
	run := []answer[W]{s.answer}
	if s.key >= manyAnswers {
		run = m.runs.S[s.result:][:s.low]
	}
	from := search(run, a.low)
	if from > 0 && run[from-1].result == a.result && (m.monotone || run[from-1].high+1 == a.low) {
		from--
	}
	to := from
	for ; to < len(run) && run[to].result == a.result && (m.monotone || run[to].low <= a.high+1); to++ {
		a.low, a.high = min(a.low, run[to].low), max(a.high, run[to].high)
	}
	m.splice(s, run, from, to, a)
	return a
}

// splice replaces the answers of a slot from one index up to another.
func (m *memo[W]) splice(s *memoSlot[W], run []answer[W], from, to int, a answer[W]) {
	n := len(run) + 1 - (to - from)
	was, size := blockSize(uint32(len(run))), blockSize(uint32(n))
	if was > 1 && was != size {
		m.runs.give(s.result, was)
	}
	if n == 1 {
		*s = memoSlot[W]{a, s.key &^ manyAnswers}
		return
	}
	s.low, s.key = W(n), s.key|manyAnswers
	fresh := run
	if was != size {
		old := s.result
		s.result = m.runs.take(m.job, size)
		if was > 1 {
			run = m.runs.S[old:][:len(run)]
		}
		fresh = m.runs.S[s.result:]
		copy(fresh, run[:from])
	}
	fresh = fresh[:n]
	copy(fresh[from+1:], run[to:])
	fresh[from] = a
}

// Package queue hands out numbered things, the cheapest first.
package queue

import "container/heap"

// An Entry is a thing with its cost. Of two that cost the same, the lower item comes first.
type Entry struct {
	Cost int64
	Item int
}

// A Queue holds entries. The zero Queue is empty.
type Queue struct{ entries entries }

// Len returns the number of entries.
func (q *Queue) Len() int { return len(q.entries) }

// Push adds an entry.
func (q *Queue) Push(cost int64, item int) {
	q.entries = append(q.entries, Entry{cost, item})
	heap.Fix(&q.entries, len(q.entries)-1)
}

// Pop removes the first entry, and returns it.
func (q *Queue) Pop() Entry {
	first := q.entries[0]
	heap.Pop(&q.entries)
	return first
}

type entries []Entry

func (e entries) Len() int      { return len(e) }
func (e entries) Swap(a, b int) { e[a], e[b] = e[b], e[a] }
func (e *entries) Push(x any)   { *e = append(*e, x.(Entry)) }

func (e entries) Less(a, b int) bool {
	return e[a].Cost < e[b].Cost || e[a].Cost == e[b].Cost && e[a].Item < e[b].Item
}

func (e *entries) Pop() any {
	*e = (*e)[:len(*e)-1]
	return nil
}

// Package recent remembers what was found for the graphs last asked about,
// without keeping those graphs alive.
package recent

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"weak"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

const mostRemembered = 4

// A Memory holds a value for each of a few graphs. A value must not refer to its
// graph. Graphs with the same edges share nothing, since a value may also depend
// on coordinates and shapes. The zero Memory is empty, and safe for concurrent use.
type Memory[T any] struct {
	mu      sync.Mutex
	entries []entry[T] // the latest last
}

type entry[T any] struct {
	graph   weak.Pointer[graphs.Graph]
	value   T
	cleanup runtime.Cleanup
}

// Get returns the value of a graph, and runs find as a job if it is not
// remembered. On a large graph find is detached, so it must change nothing that others see.
func (m *Memory[T]) Get(ctx context.Context, g *graphs.Graph, find func(*work.Job) T) (value T, err error) {
	if err := work.Err(ctx); err != nil {
		return value, err
	}
	if value, known := m.recall(g); known {
		return value, nil
	}
	value, err = work.DetachLarge(ctx, g.NumVertices(), func() (found T, err error) {
		err = work.Do(ctx, func(j *work.Job) { found = find(j) })
		return found, err
	})
	if err == nil {
		m.add(g, value)
	}
	return value, err
}

func (m *Memory[T]) recall(g *graphs.Graph) (value T, known bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for i, e := range slices.Backward(m.entries) {
		if e.graph.Value() == g {
			m.entries = append(slices.Delete(m.entries, i, i+1), e)
			return e.value, true
		}
	}
	return value, false
}

func (m *Memory[T]) add(g *graphs.Graph, value T) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.entries) == mostRemembered {
		m.entries[0].cleanup.Stop()
		m.entries = slices.Delete(m.entries, 0, 1)
	}
	graph := weak.Make(g)
	m.entries = append(m.entries, entry[T]{graph, value, runtime.AddCleanup(g, m.forget, graph)})
}

// forget lets the value of a dead graph go too.
func (m *Memory[T]) forget(graph weak.Pointer[graphs.Graph]) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.entries = slices.DeleteFunc(m.entries, func(e entry[T]) bool { return e.graph == graph })
}

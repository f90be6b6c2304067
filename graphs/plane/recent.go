package plane

import (
	"runtime"
	"slices"
	"sync"
	"weak"

	"github.com/kuwari/kuwari/graphs"
)

// recent remembers the embeddings of the graphs last asked for, without keeping
// the graphs alive. Graphs with the same edges share nothing here, since an
// embedding also depends on coordinates and shapes.
var recent memory

const mostRemembered = 4

type memory struct {
	mu      sync.Mutex
	entries []remembered // the latest last
}

type remembered struct {
	graph     weak.Pointer[graphs.Graph]
	embedding *Embedding // nil if the graph is not planar
	cleanup   runtime.Cleanup
}

func (m *memory) find(g *graphs.Graph) (e *Embedding, known bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for i, r := range slices.Backward(m.entries) {
		if r.graph.Value() == g {
			m.entries = append(slices.Delete(m.entries, i, i+1), r)
			return r.embedding, true
		}
	}
	return nil, false
}

func (m *memory) add(g *graphs.Graph, e *Embedding) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.entries) == mostRemembered {
		m.entries[0].cleanup.Stop()
		m.entries = slices.Delete(m.entries, 0, 1)
	}
	graph := weak.Make(g)
	m.entries = append(m.entries, remembered{graph, e, runtime.AddCleanup(g, m.forget, graph)})
}

// forget lets the embedding of a dead graph go too.
func (m *memory) forget(graph weak.Pointer[graphs.Graph]) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.entries = slices.DeleteFunc(m.entries, func(r remembered) bool { return r.graph == graph })
}

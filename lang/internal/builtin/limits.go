package builtin

import (
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// The helpers here hold to the limits of a call what does not know them.

// About what it takes to make a graph, for each vertex, and a family, for each item that is listed.
const vertexBytes, listedBytes = 220, 100

// reserve leaves the built-in unless n things of so many bytes fit in memory. A few always do.
func reserve(c *eval.Call, n, bytes int) {
	work.Must(eval.Reserve(c.Context, int64(n)*int64(bytes)))
}

// makeGraph returns what build makes, which has about so many vertices.
func makeGraph(c *eval.Call, vertices int, build func() (*graphs.Graph, error)) graph {
	reserve(c, vertices, vertexBytes)
	return graph{must(work.DetachLarge(c.Context, vertices, build))}
}

// tabulate returns the list of item(0) to item(n-1).
func tabulate(c *eval.Call, n int, item func(int) eval.Value) *eval.List {
	work.Must(eval.ReserveItems(c.Context, n))
	items := make([]eval.Value, n)
	work.Must(work.Do(c.Context, func(job *work.Job) {
		for i := range items {
			job.Tick()
			items[i] = item(i)
		}
	}))
	return eval.NewList(items)
}

// mapOf returns the map of entry(0) to entry(n-1), without the entries whose value is nil.
func mapOf(c *eval.Call, n int, entry func(int) (key, value eval.Value)) *eval.Map {
	m := &eval.Map{}
	work.Must(eval.ReserveItems(c.Context, n))
	work.Must(work.Do(c.Context, func(job *work.Job) {
		for i := range n {
			job.Tick()
			if key, value := entry(i); value != nil {
				work.Must(m.Put(key, value))
			}
		}
	}))
	return m
}

package median

import (
	"sync/atomic"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// checkEvery is how many vertices a search visits between looks at the context.
const checkEvery = 1 << 14

// A search adds to each vertex's cost its distance from a source, times a
// weight. It serves one thread.
type search func(source int, weight uint64, costs []wide)

// bySearches returns the median set of a connected graph, by a search from each
// vertex that has weight. Each thread sums its own costs.
func bySearches(job *work.Job, weights []int64, newSearch func() search) []int {
	var sources []int
	for v, weight := range weights {
		if weight > 0 {
			sources = append(sources, v)
		}
	}
	threads := max(1, min(job.Threads(), len(sources)))
	searches, costs := make([]search, threads), make([][]wide, threads)
	for thread := range threads {
		searches[thread], costs[thread] = newSearch(), work.NewArray[wide](job, len(weights)).S
	}
	var done atomic.Int64
	job.Each(len(sources), func(thread, i int) {
		searches[thread](sources[i], uint64(weights[sources[i]]), costs[thread])
		if count := done.Add(1); thread == 0 {
			job.Report(work.Progress{Task: "finding the median", Unit: "vertex", Done: int(count), Total: len(sources)})
		}
	})

	var (
		set   []int
		least wide
	)
	for v := range weights {
		var cost wide
		for _, part := range costs {
			cost = cost.plus(part[v])
		}
		if v == 0 || cost.less(least) {
			set, least = set[:0], cost
		}
		if cost == least {
			set = append(set, v)
		}
	}
	return set
}

// breadthFirst returns a maker of searches that count edges.
func breadthFirst(job *work.Job, g *graphs.Graph) func() search {
	return func() search {
		n := g.NumVertices()
		queue, seen := work.NewArray[int32](job, n).S, work.NewArray[bool](job, n).S
		return func(source int, weight uint64, costs []wide) {
			clear(seen)
			queue[0], seen[source] = int32(source), true
			var cost wide // the weight times the distance of the current level
			for head, levelEnd, tail := 0, 1, 1; head < tail; head++ {
				if head%checkEvery == checkEvery-1 {
					job.Check()
				}
				if head == levelEnd {
					cost, levelEnd = cost.plus(wide{low: weight}), tail
				}
				v := queue[head]
				costs[v] = costs[v].plus(cost)
				for _, arc := range g.Arcs(int(v)) {
					if !seen[arc.To] {
						queue[tail], seen[arc.To] = arc.To, true
						tail++
					}
				}
			}
		}
	}
}

// dijkstra returns a maker of searches by a metric.
func dijkstra(job *work.Job, g *graphs.Graph, metric *graphs.Metric) func() search {
	return func() search {
		job.Reserve(20 * int64(g.NumVertices()))
		paths := metric.NewSearch()
		return func(source int, weight uint64, costs []wide) {
			visited := 0
			for v, distance := range paths.From(source) {
				if visited++; visited%checkEvery == 0 {
					job.Check()
				}
				costs[v] = costs[v].plus(product(distance, weight))
			}
		}
	}
}

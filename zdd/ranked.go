package zdd

import (
	"container/heap"
	"context"

	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// Best returns a cheapest member, or [ErrEmpty].
func (f *Family) Best(ctx context.Context, cost Cost) ([]int, error) {
	members, err := f.Ranked(ctx, cost, 1)
	if err != nil {
		return nil, err
	}
	if len(members) == 0 {
		return nil, ErrEmpty
	}
	return members[0], nil
}

// Ranked returns the n cheapest members in order, or all if there are fewer.
// After one pass over the diagram, each takes time in its depth alone.
func (f *Family) Ranked(ctx context.Context, cost Cost, n int) (members [][]int, err error) {
	if n <= 0 || f.IsEmpty() {
		return nil, nil
	}
	err = dd.Query(ctx, f.root(), func(j *work.Job, l *dd.Layers) {
		if costs := cost.byLevel(j, l); costs.small() {
			members = rank(j, l, exact.Integers[exact.Word](costs.of), n)
		} else {
			members = rank(j, l, exact.Integers[exact.Huge](costs.of), n)
		}
	})
	return members, err
}

// A ranking lists paths by cost. Each path but the cheapest is an earlier one,
// left at some node by the dearer arc and finished in the cheapest way.
type ranking[T exact.Integer[T]] struct {
	nodes []dd.Node
	costs []T
	least []T // the cost of the cheapest member under each node
	queue []*detour[T]
}

// A detour is a path: its parent's up to a fork, and then the cheapest from start.
type detour[T any] struct {
	parent      *detour[T]
	fork, start dd.Ref
	cost        T
}

func rank[T exact.Integer[T]](j *work.Job, l *dd.Layers, costs []T, n int) [][]int {
	j.Reserve(mem.Bytes[T](len(l.Nodes)))
	r := &ranking[T]{nodes: l.Nodes, costs: costs, least: make([]T, len(l.Nodes))}
	r.least[dd.Unit] = costs[0]
	for ref := 2; ref < len(l.Nodes); ref++ {
		j.Tick()
		node := l.Nodes[ref]
		r.least[ref] = r.least[node.Hi].Add(costs[node.Level])
		if node.Lo != dd.Empty && r.least[node.Lo].Cmp(r.least[ref]) < 0 {
			r.least[ref] = r.least[node.Lo]
		}
	}
	var members [][]int
	r.queue = []*detour[T]{{start: l.Root, cost: r.least[l.Root]}}
	for len(members) < n && len(r.queue) > 0 {
		d, _ := heap.Pop(r).(*detour[T])
		members = append(members, memberAt(j, l.Order, r.levels(d)))
		// Only the next cheapest of a path's detours waits in the queue.
		r.offer(d, nil)
		if d.parent != nil {
			r.offer(d.parent, d)
		}
	}
	return members
}

// arcs returns the cheaper child of a node and the dearer, and whether the cheaper is the high one.
func (r *ranking[T]) arcs(ref dd.Ref) (cheap, dear dd.Ref, high bool) {
	n := r.nodes[ref]
	if n.Lo != dd.Empty && r.least[n.Lo].Cmp(r.least[ref]) == 0 {
		return n.Lo, n.Hi, false
	}
	return n.Hi, n.Lo, true
}

// offer queues the cheapest detour from a path that comes after the given one. Ties go from the top down.
func (r *ranking[T]) offer(path, after *detour[T]) {
	best := detour[T]{parent: path}
	passed := false
	for ref := path.start; ref > dd.Unit; {
		cheap, dear, high := r.arcs(ref)
		if dear != dd.Empty {
			cost := path.cost.Sub(r.least[ref]).Add(r.least[dear])
			if !high {
				cost = cost.Add(r.costs[r.nodes[ref].Level])
			}
			later := after == nil || cost.Cmp(after.cost) > 0 || passed && cost.Cmp(after.cost) == 0
			if later && (best.fork == dd.Empty || cost.Cmp(best.cost) < 0) {
				best.fork, best.start, best.cost = ref, dear, cost
			}
		}
		passed = passed || after != nil && ref == after.fork
		ref = cheap
	}
	if best.fork != dd.Empty {
		heap.Push(r, &best)
	}
}

// levels returns the levels of the items on a path.
func (r *ranking[T]) levels(d *detour[T]) (levels []uint32) {
	for fork := dd.Unit; d != nil; fork, d = d.fork, d.parent {
		for ref := d.start; ref > dd.Unit; {
			cheap, _, high := r.arcs(ref)
			if high != (ref == fork) {
				levels = append(levels, r.nodes[ref].Level)
			}
			if ref == fork {
				break
			}
			ref = cheap
		}
	}
	return levels
}

func (r *ranking[T]) Len() int           { return len(r.queue) }
func (r *ranking[T]) Less(a, b int) bool { return r.queue[a].cost.Cmp(r.queue[b].cost) < 0 }
func (r *ranking[T]) Swap(a, b int)      { r.queue[a], r.queue[b] = r.queue[b], r.queue[a] }

func (r *ranking[T]) Push(x any) {
	d, _ := x.(*detour[T])
	r.queue = append(r.queue, d)
}

func (r *ranking[T]) Pop() any {
	d := r.queue[len(r.queue)-1]
	r.queue = r.queue[:len(r.queue)-1]
	return d
}

package foresight

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/frontier/internal/ordering"
	"github.com/kuwari/kuwari/internal/work"
)

// Dissect returns an order of the blocks that keeps the tables small, since it
// decides those first that cut the rest apart. It is an elimination by least fill, backwards.
func Dissect(j *work.Job, c *model.Choices) (blocks []int32) {
	links, parents := make([][]int32, len(c.Blocks)), make([][]int32, len(c.Blocks))
	for b := range links {
		links[b] = slices.Clone(c.Links[b])
	}
	cost := func(b int32) int { return ordering.CostOf(int64(len(c.Blocks[b].Picks))) }
	fill := func(b int32) (added int) {
		j.Spend(16)
		for i, u := range links[b] {
			for _, v := range links[b][:i] {
				if _, linked := slices.BinarySearch(links[u], v); !linked {
					added += cost(u) + cost(v)
				}
			}
		}
		return added
	}
	var (
		waiting queue
		gone    []int32
	)
	place := slices.Repeat([]int{-1}, len(links))
	for b := range links {
		heap.Push(&waiting, candidate{fill(int32(b)), int32(b)})
	}
	for len(waiting) > 0 {
		next := waiting[0]
		heap.Pop(&waiting)
		b := next.block
		if place[b] >= 0 {
			continue
		}
		if now := fill(b); now > next.fill {
			heap.Push(&waiting, candidate{now, b})
			continue
		}
		place[b], gone, parents[b] = len(gone), append(gone, b), links[b]
		for _, u := range links[b] {
			joined := slices.DeleteFunc(slices.Concat(links[u], links[b]), func(v int32) bool { return v == u || v == b })
			slices.Sort(joined)
			links[u] = slices.Compact(joined)
		}
		for _, u := range links[b] {
			heap.Push(&waiting, candidate{fill(u), u})
		}
	}
	// The tree is walked depth first, with the smaller branches first, so that few tables wait long.
	children, sizes := make([][]int32, len(links)), make([]int, len(links))
	var stack []int32
	for _, b := range gone {
		if sizes[b]++; len(parents[b]) == 0 {
			stack = append(stack, b)
			continue
		}
		parent := slices.MinFunc(parents[b], func(u, v int32) int { return cmp.Compare(place[u], place[v]) })
		children[parent], sizes[parent] = append(children[parent], b), sizes[parent]+sizes[b]
	}
	for len(stack) > 0 {
		b := stack[len(stack)-1]
		slices.SortStableFunc(children[b], func(u, v int32) int { return cmp.Compare(sizes[v], sizes[u]) })
		blocks, stack = append(blocks, b), append(stack[:len(stack)-1], children[b]...)
	}
	return blocks
}

type candidate struct {
	fill  int
	block int32
}

type queue []candidate

func (q queue) Len() int { return len(q) }
func (q queue) Less(a, b int) bool {
	return cmp.Or(cmp.Compare(q[a].fill, q[b].fill), cmp.Compare(q[a].block, q[b].block)) < 0
}
func (q queue) Swap(a, b int) { q[a], q[b] = q[b], q[a] }
func (q *queue) Push(x any) {
	if c, ok := x.(candidate); ok {
		*q = append(*q, c)
	}
}
func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

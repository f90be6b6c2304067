package sample

import (
	"slices"

	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/work"
)

// A walker grows a uniform spanning tree of a multigraph, by Wilson's loop-erased walks.
type walker struct {
	job   *work.Job
	nodes []node
	to    []int32 // by arc
	// A node is in the tree if it has this stamp, so a new tree costs no clearing.
	stamp uint32
	path  []int32 // the nodes in the tree, each after its parent
}

type node struct {
	first, degree int32 // of its arcs
	stamp         uint32
	exit          int32 // the arc by which a walk last left it, and then that to its parent
}

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// plant starts a new tree.
func (w *walker) plant(root int32) {
	if w.stamp++; w.stamp == 0 {
		for i := range w.nodes {
			w.nodes[i].stamp = 0
		}
		w.stamp = 1
	}
	w.nodes[root].stamp, w.nodes[root].exit = w.stamp, -1
	w.path = append(w.path[:0], root)
}

func (w *walker) inTree(v int32) bool { return w.nodes[v].stamp == w.stamp }

// grow joins a node to the tree. Overwriting the exits is what erases the loops.
func (w *walker) grow(start int32, source *random.Source) {
	for at := start; !w.inTree(at); {
		if at = w.wander(at, source); !w.inTree(at) {
			w.job.Check()
		}
	}
	nodes, to, stamp := w.nodes, w.to, w.stamp
	from := len(w.path)
	for v := start; nodes[v].stamp != stamp; v = to[nodes[v].exit] {
		nodes[v].stamp = stamp
		w.path = append(w.path, v)
	}
	slices.Reverse(w.path[from:])
}

// wander walks until it meets the tree, or for a while, and returns where it is.
func (w *walker) wander(v int32, source *random.Source) int32 {
	nodes, to, stamp, local := w.nodes, w.to, w.stamp, *source
	for range 1 << 16 {
		at := &nodes[v]
		if at.stamp == stamp {
			break
		}
		var draw uint64
		local, draw = local.Next()
		if arc, fair := random.Scale(draw, uint64(at.degree)); fair {
			at.exit = at.first + int32(arc)
			v = to[at.exit]
		}
	}
	*source = local
	return v
}

// span draws a whole tree.
func (w *walker) span(root int32, source *random.Source) {
	w.plant(root)
	for v := range w.nodes {
		if w.nodes[v].stamp != w.stamp {
			w.grow(int32(v), source)
		}
	}
}

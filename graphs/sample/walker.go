package sample

import (
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/internal/mem"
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
	walks uint8   // counted, to check the job among many short ones
	// usual is the degree of nearly all the nodes, as in a lattice, or else 0. It changes only the speed.
	usual int32
	// strides counts the steps of walks that avoid borders, to the same end.
	strides uint32
}

type node struct {
	first, degree int32 // of its arcs
	stamp         uint32
	exit          int32 // the arc by which a walk last left it, and then that to its parent
}

// checkEvery is how many steps, vertices or faces lie between checks of the job.
// Chains run on any thread, so they cannot tick it.
const checkEvery = 1 << 16

// pace checks the job now and then, in a loop over i.
func (w *walker) pace(i int) {
	if i&(checkEvery-1) == checkEvery-1 {
		w.job.Check()
	}
}

// resized returns n elements, which are those of s if it has the room.
func resized[T any](j *work.Job, s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	room := max(n, cap(s)+cap(s)/4)
	j.Check()
	j.Reserve(mem.Bytes[T](room))
	return make([]T, n, room)
}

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

// walk goes from a node to the tree. Overwriting the exits is what erases the loops.
func (w *walker) walk(start int32, source *random.Source) {
	for at := start; !w.inTree(at); {
		if w.nodes[at].degree == w.usual {
			at = w.stride(at, source)
		} else {
			at = w.wander(at, source)
		}
		if w.walks++; w.walks%64 == 0 || !w.inTree(at) {
			w.job.Check()
		}
	}
}

// grow joins a node to the tree.
func (w *walker) grow(start int32, source *random.Source) {
	w.walk(start, source)
	nodes, to, stamp := w.nodes, w.to, w.stamp
	from := len(w.path)
	for v := start; nodes[v].stamp != stamp; v = to[nodes[v].exit] {
		nodes[v].stamp = stamp
		w.path = append(w.path, v)
	}
	slices.Reverse(w.path[from:])
}

// wander walks until it meets the tree, or a check is due, and returns where it is.
func (w *walker) wander(v int32, source *random.Source) int32 {
	nodes, to, stamp, local := w.nodes, w.to, w.stamp, *source
	for range checkEvery {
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

func (w *walker) findUsual() {
	w.usual = w.nodes[len(w.nodes)/2].degree
	others := 0
	for _, n := range w.nodes {
		others += one(n.degree != w.usual)
	}
	if others > len(w.nodes)/32 {
		w.usual = 0
	}
}

// stride is [walker.wander] among nodes of the usual degree. A step need not wait for its node to choose an arc.
func (w *walker) stride(v int32, source *random.Source) int32 {
	nodes, to, local := w.nodes, w.to, *source
	for range checkEvery {
		at := &nodes[uint32(v)]
		if at.stamp == w.stamp || at.degree != w.usual {
			break
		}
		next, draw := local.Next()
		arc, rest := bits.Mul64(draw, uint64(w.usual))
		if rest < 1<<31 {
			*source = local
			return w.wander(v, source) // which knows if the draw is fair
		}
		exit := uint32(at.first) + uint32(arc)
		local, at.exit, v = next, int32(exit), to[exit]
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

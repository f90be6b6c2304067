package determinant

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/portable"
	"github.com/kuwari/kuwari/internal/work"
)

// A Network is a multigraph with weighted edges and one more vertex, the ground. It counts its
// spanning trees in floating point, with the same result on every machine. Elimination only adds
// and multiplies, so no digits cancel. The zero Network is ready for Reset, which reuses its memory.
type Network struct {
	job    *work.Job
	rows   [][]entry
	ground []float64

	place    []int32 // of each vertex in the row in hand, plus 1
	met      []int32 // by place: the last neighbour found to have that vertex too
	done     []bool
	byDegree [][]int32
	owed     int64 // bytes taken since the budget was last asked
}

type entry struct {
	to     int32
	weight float64
}

func sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Reset leaves so many vertices and no edge. Any thread of the job may use the network.
func (n *Network) Reset(j *work.Job, vertices int) {
	if vertices > cap(n.rows) {
		j.Reserve(mem.Bytes[entry](12 * vertices))
	}
	n.job, n.rows, n.byDegree = j, sized(n.rows, vertices), sized(n.byDegree, vertices)
	n.ground, n.place, n.met, n.done = sized(n.ground, vertices), sized(n.place, vertices), sized(n.met, vertices), sized(n.done, vertices)
	for v := range vertices {
		n.rows[v], n.byDegree[v], n.ground[v], n.place[v], n.done[v] = n.rows[v][:0], n.byDegree[v][:0], 0, 0, false
	}
}

// Join adds an edge between two different vertices.
func (n *Network) Join(u, v int32, weight float64) {
	n.rows[u], n.rows[v] = append(n.rows[u], entry{v, weight}), append(n.rows[v], entry{u, weight})
}

// Ground adds an edge from a vertex to the ground. A graph whose only such edge weighs 1 keeps its count of trees.
func (n *Network) Ground(v int32, weight float64) { n.ground[v] += weight }

// LogTrees returns the natural logarithm of the sum, over the spanning trees, of the product of
// their weights. That is -Inf if some vertex has no path to the ground. It uses the edges up.
func (n *Network) LogTrees() float64 {
	for v := range n.rows {
		n.mergeParallel(v)
		n.file(int32(v))
	}
	product, exponent := 1.0, 0
	for degree, left := 0, len(n.rows); left > 0; {
		last := len(n.byDegree[degree]) - 1
		if last < 0 {
			degree++
			continue
		}
		v := n.byDegree[degree][last]
		if n.byDegree[degree] = n.byDegree[degree][:last]; n.done[v] || len(n.rows[v]) != degree {
			continue
		}
		if left--; left%1024 == 0 || degree > 32 {
			n.job.Check()
		}
		pivot := n.eliminate(v)
		if pivot == 0 {
			return math.Inf(-1)
		}
		fraction, shift := math.Frexp(product * pivot)
		product, exponent, degree = fraction, exponent+shift, max(degree-1, 0)
	}
	return portable.Log(product) + float64(float64(exponent)*math.Ln2)
}

func (n *Network) file(v int32) {
	degree := len(n.rows[v])
	n.byDegree[degree] = append(n.byDegree[degree], v)
}

func (n *Network) mergeParallel(v int) {
	row := n.rows[v][:0]
	for _, e := range n.rows[v] {
		if at := n.place[e.to]; at > 0 {
			row[at-1].weight += e.weight
		} else {
			row = append(row, e)
			n.place[e.to] = int32(len(row))
		}
	}
	for _, e := range row {
		n.place[e.to] = 0
	}
	n.rows[v] = row
}

// eliminate removes a vertex, joins each two of its neighbours in its stead, and returns the sum of its weights.
func (n *Network) eliminate(v int32) (pivot float64) {
	row, place, met := n.rows[v], n.place, n.met
	n.done[v], pivot = true, n.ground[v]
	for i, e := range row {
		pivot += e.weight
		place[e.to], met[i] = int32(i+1), -1
	}
	if pivot == 0 {
		return 0
	}
	for i, e := range row {
		theirs, factor := n.rows[e.to], e.weight/pivot
		n.ground[e.to] += float64(factor * n.ground[v])
		back, room := 0, cap(theirs)
		for k := range theirs {
			if at := place[theirs[k].to]; at > 0 {
				theirs[k].weight += float64(factor * row[at-1].weight)
				met[at-1] = e.to
			} else if theirs[k].to == v {
				back = k
			}
		}
		theirs[back] = theirs[len(theirs)-1]
		theirs = theirs[:len(theirs)-1]
		for k, other := range row {
			if k != i && met[k] != e.to {
				theirs = append(theirs, entry{other.to, factor * other.weight})
			}
		}
		n.rows[e.to] = theirs
		n.file(e.to)
		n.owed += mem.Bytes[entry](cap(theirs) - room)
	}
	for _, e := range row {
		place[e.to] = 0
	}
	if n.owed > 1<<20 {
		n.job.Reserve(n.owed)
		n.owed = 0
	}
	return pivot
}

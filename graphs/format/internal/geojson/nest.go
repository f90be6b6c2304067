package geojson

import (
	"math"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
)

// A nest is arrays of arrays of numbers, laid flat. It can be read before the
// type that gives it a meaning. The outermost array is number 0 at depth 0.
type nest struct {
	numbers []float64
	// ends[d][i] counts the entries of the arrays at depth d, up to and with array i.
	ends [4][]int
	leaf int // the depth of the arrays that hold the numbers, if there are any
}

func (n *nest) reset() {
	n.numbers = n.numbers[:0]
	for d := range n.ends {
		n.ends[d] = n.ends[d][:0]
	}
}

func (n *nest) read(p *parser) {
	n.reset()
	n.readArray(p, 0)
}

func (n *nest) readArray(p *parser, depth int) {
	if depth == len(n.ends) {
		p.Failf("the coordinates are nested too deeply")
	}
	end, numbers := 0, 0
	if before := n.ends[depth]; len(before) > 0 {
		end = before[len(before)-1]
	}
	start := end
	p.Array(func() {
		if end++; p.Peek() == '[' {
			n.readArray(p, depth+1)
			return
		}
		if len(n.numbers) > 0 && n.leaf != depth {
			p.Failf("the coordinates are nested unevenly")
		}
		n.leaf = depth
		if numbers++; numbers > 2 && p.Null() { // A height or a measure may be missing.
			n.numbers = bounded.Append(p.job, n.numbers, math.NaN())
		} else {
			n.numbers = bounded.Append(p.job, n.numbers, p.Number())
		}
	})
	if numbers > 0 && numbers < end-start {
		p.Failf("the coordinates are nested unevenly")
	}
	n.ends[depth] = bounded.Append(p.job, n.ends[depth], end)
}

// holds reports whether the numbers, and no arrays, are the entries at a depth.
func (n *nest) holds(depth int) bool {
	return (len(n.numbers) == 0 || n.leaf == depth) && (depth+1 == len(n.ends) || len(n.ends[depth+1]) == 0)
}

// entries returns the range of the arrays or numbers within array i at a depth.
func (n *nest) entries(depth, i int) (from, to int) {
	if i >= len(n.ends[depth]) { // The nest was never read.
		return 0, 0
	}
	if i > 0 {
		from = n.ends[depth][i-1]
	}
	return from, n.ends[depth][i]
}

// line returns array i at a depth, whose entries are positions.
func (n *nest) line(p *parser, depth, i int) graphs.Ring {
	from, to := n.entries(depth, i)
	line := bounded.Make[graphs.Point](p.job, to-from)
	for k := range line {
		line[k] = n.position(p, depth+1, from+k)
	}
	return line
}

// position returns array i at a depth, whose entries are numbers.
func (n *nest) position(p *parser, depth, i int) graphs.Point {
	from, to := n.entries(depth, i)
	if to-from < 2 {
		p.Failf("a position has fewer than two numbers")
	}
	point := graphs.Point{X: n.numbers[from], Y: n.numbers[from+1]}
	if !layer.InRange(point) {
		p.Failf("the position (%v, %v) is not a place on a map", point.X, point.Y)
	}
	return point
}

// polygons returns the arrays at a depth as polygons, whose rings come from a function.
func polygons[Ring any](n *nest, depth int, ring func(i int) Ring) [][]Ring {
	all := make([][]Ring, len(n.ends[depth]))
	for i := range all {
		from, to := n.entries(depth, i)
		all[i] = make([]Ring, to-from)
		for k := range all[i] {
			all[i][k] = ring(from + k)
		}
	}
	return all
}

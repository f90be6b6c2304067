package graphs

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/internal/work"
)

// maxGridVertices keeps a mistyped size from filling the memory.
const maxGridVertices = 1 << 22

// Grid returns a rectangular lattice with the ids "0", "1"… row by row. Each
// vertex has population 1 and a unit square, and each edge length 1. Vertices are one unit apart:
// x is the column, and y grows upward, so the first row is on top. A grid of
// more than 4,194,304 (2048 × 2048) vertices is refused.
func Grid(rows, cols int) (*Graph, error) {
	g, err := lattice(rows, cols, false)
	if err != nil {
		return nil, err
	}
	g.shapeOf = func(v int) Shape {
		x, y := float64(v%cols), float64(rows-1-v/cols)
		return Shape{{{{x - 0.5, y - 0.5}, {x + 0.5, y - 0.5}, {x + 0.5, y + 0.5}, {x - 0.5, y + 0.5}}}}
	}
	return g, nil
}

// TriangularGrid returns a [Grid] without shapes that also has, in each cell,
// the diagonal from its first vertex to its last.
func TriangularGrid(rows, cols int) (*Graph, error) { return lattice(rows, cols, true) }

func lattice(rows, cols int, diagonals bool) (*Graph, error) {
	if rows < 1 || cols < 1 {
		return nil, fmt.Errorf("a grid needs at least 1 row and 1 column, not %d by %d", rows, cols)
	}
	if rows > maxGridVertices/cols {
		return nil, work.Limitf("a grid of %d by %d is too large; the limit is %d vertices", rows, cols, maxGridVertices)
	}
	n := rows * cols
	ids, xs, ys := make([]string, n), make([]string, n), make([]string, n)
	for v := range ids {
		ids[v] = strconv.Itoa(v)
	}
	edges := make([]Edge, 0, 2*n-rows-cols)
	for v := range n {
		row, col := v/cols, v%cols
		xs[v], ys[v] = ids[col], ids[rows-1-row]
		if col+1 < cols {
			edges = append(edges, Edge{v, v + 1})
		}
		if row+1 < rows {
			edges = append(edges, Edge{v, v + cols})
		}
		if diagonals && col+1 < cols && row+1 < rows {
			edges = append(edges, Edge{v, v + cols + 1})
		}
	}
	g, err := New(ids, edges)
	if err != nil {
		return nil, err
	}
	g.vertexColumns = []*Column{ones(Population, n), numbers(X, xs), numbers(Y, ys)}
	g.edgeColumns, g.frame = []*Column{ones(Length, len(edges))}, Frame{Units: Planar}
	return g, nil
}

// numbers returns a column of cells that are known to be numbers or missing.
func numbers(name string, cells []string) *Column {
	return &Column{name: name, cells: cells, numeric: true}
}

func ones(name string, n int) *Column { return numbers(name, slices.Repeat([]string{"1"}, n)) }

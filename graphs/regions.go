package graphs

import (
	"fmt"

	"github.com/kuwari/kuwari/internal/exact"
)

// Regions reads a vertex column, such as the county, as a region for each vertex. Regions are
// numbered from 0 as they first occur, and need not be connected. A blank cell is an error.
func (g *Graph) Regions(column string) (of []int32, names []string, err error) {
	c, err := g.VertexColumn(column)
	if err != nil {
		return nil, nil, err
	}
	of = make([]int32, g.NumVertices())
	byCell, byName := map[string]int32{}, map[string]int32{}
	for v := range of {
		cell := c.Text(v)
		if cell == "" {
			return nil, nil, fmt.Errorf("vertex %q has no %s, so it lies in no region", g.ID(v), c.Name())
		}
		if _, seen := byCell[cell]; !seen {
			name := cell
			if x, ok := c.Number(v); ok && c.Numeric() {
				name = exact.Text(x) // 1 and 1.0 are one region.
			}
			if _, seen := byName[name]; !seen {
				byName[name], names = int32(len(names)), append(names, name)
			}
			byCell[cell] = byName[name]
		}
		of[v] = byCell[cell]
	}
	return of, names, nil
}

package graphs

import "slices"

// sharedPerimeter is GerryChain's name for the edge column that has the lengths of borders.
const sharedPerimeter = "shared_perim"

// A Border is where two units of a map meet. V is -1 if that unit is no longer in the graph.
type Border struct {
	U, V int
	// Length is the cell as it is written, or "" for an edge that has none.
	Length string
}

// Borders returns the edge column shared_perim, as GerryChain writes it, or nil
// without one. Taking out an edge moves no border, so those that
// [Graph.WithoutEdges] and [Graph.Subgraph] dropped are listed too.
func (g *Graph) Borders() []Border {
	borders := g.bordersOf(func(int) bool { return true })
	if borders == nil {
		return nil
	}
	for _, lost := range slices.Backward(g.lostBorders) {
		switch e, again := g.EdgeBetween(lost.U, lost.V); {
		case !again:
			borders = append(borders, lost)
		case borders[e].Length == "":
			borders[e].Length = lost.Length
		}
	}
	// An edge may have been taken out more than once. Its latest length holds.
	seen := map[Edge]bool{}
	rest := slices.DeleteFunc(borders[len(g.edges):], func(b Border) bool {
		ends := Edge{min(b.U, b.V), max(b.U, b.V)}
		stale := b.Length == "" || b.V >= 0 && seen[ends]
		seen[ends] = seen[ends] || !stale
		return stale
	})
	return borders[:len(g.edges)+len(rest)]
}

// bordersOf returns the borders of some edges. It is nil only without the column.
func (g *Graph) bordersOf(wanted func(e int) bool) []Border {
	c := matchColumn(g.edgeColumns, sharedPerimeter)
	if c == nil {
		return nil
	}
	borders := []Border{}
	for e, ends := range g.edges {
		if wanted(e) {
			borders = append(borders, Border{ends.U, ends.V, c.cells[e]})
		}
	}
	return borders
}

// bordersLostBy returns the borders of the kept vertices that are no edges of their subgraph.
func (g *Graph) bordersLostBy(kept []bool, renumbered []int) (lost []Border) {
	for i, b := range g.Borders() {
		if !kept[b.U] && b.V >= 0 {
			b.U, b.V = b.V, b.U
		}
		switch inside := b.V >= 0 && kept[b.V]; {
		case !kept[b.U]:
		case !inside:
			lost = append(lost, Border{renumbered[b.U], -1, b.Length})
		case i >= len(g.edges):
			lost = append(lost, Border{renumbered[b.U], renumbered[b.V], b.Length})
		}
	}
	return lost
}

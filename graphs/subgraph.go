package graphs

// Components returns the connected components, in the order of their first
// vertex. Each lists its vertices in order.
func (g *Graph) Components() [][]int {
	component, n := g.components(func(int32) bool { return true })
	return group(component, n)
}

// components numbers the components of the subgraph of the edges that pass
// keep, in the order of their first vertex.
func (g *Graph) components(keep func(edge int32) bool) (component []int32, n int) {
	component = make([]int32, len(g.ids))
	for v := range component {
		component[v] = -1
	}
	var stack []int32
	for start := range component {
		if component[start] >= 0 {
			continue
		}
		component[start] = int32(n)
		for stack = append(stack, int32(start)); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, arc := range g.Arcs(int(v)) {
				if component[arc.To] < 0 && keep(arc.Edge) {
					component[arc.To] = int32(n)
					stack = append(stack, arc.To)
				}
			}
		}
		n++
	}
	return component, n
}

// group lists the indices that have each of n labels.
func group(labels []int32, n int) [][]int {
	groups := make([][]int, n)
	for i, label := range labels {
		groups[label] = append(groups[label], i)
	}
	return groups
}

// Subgraph returns the given vertices, in g's order, with the edges among them
// and all columns.
func (g *Graph) Subgraph(vertices []int) *Graph {
	kept := make([]bool, len(g.ids))
	for _, v := range vertices {
		kept[v] = true
	}
	return g.filter(func(v int) bool { return kept[v] }, func(int) bool { return true })
}

// filter returns the vertices that pass, and the edges among them that pass.
func (g *Graph) filter(keepVertex, keepEdge func(int) bool) *Graph {
	var (
		ids                  []string
		edges                []Edge
		vertexRows, edgeRows []int
	)
	renumbered := make([]int, len(g.ids))
	for v, id := range g.ids {
		if keepVertex(v) {
			renumbered[v] = len(ids)
			ids, vertexRows = append(ids, id), append(vertexRows, v)
		}
	}
	for i, e := range g.edges {
		if keepVertex(e.U) && keepVertex(e.V) && keepEdge(i) {
			edges, edgeRows = append(edges, Edge{renumbered[e.U], renumbered[e.V]}), append(edgeRows, i)
		}
	}
	h, _ := New(ids, edges) // A part of a valid graph is valid.
	if h.frame = g.frame; g.shapeOf != nil {
		shapeOf := g.shapeOf
		h.shapeOf = func(v int) Shape { return shapeOf(vertexRows[v]) }
	}
	for _, c := range g.vertexColumns {
		h.vertexColumns = append(h.vertexColumns, c.pick(vertexRows))
	}
	for _, c := range g.edgeColumns {
		h.edgeColumns = append(h.edgeColumns, c.pick(edgeRows))
	}
	return h
}

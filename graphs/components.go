package graphs

// Components returns the connected components, in the order of their first
// vertex. Each lists its vertices in order.
func (g *Graph) Components() [][]int {
	component, n := g.components(anyEdge)
	return group(component, n)
}

// LargestComponent returns the vertices of the component that has the most, or of the first such.
func (g *Graph) LargestComponent() (vertices []int) {
	for _, component := range g.Components() {
		if len(component) > len(vertices) {
			vertices = component
		}
	}
	return vertices
}

func anyEdge(int32) bool { return true }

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
	sizes := make([]int, n)
	for _, label := range labels {
		sizes[label]++
	}
	groups, room := make([][]int, n), make([]int, len(labels))
	for label, size := range sizes {
		groups[label], room = room[:0:size], room[size:]
	}
	for i, label := range labels {
		groups[label] = append(groups[label], i)
	}
	return groups
}

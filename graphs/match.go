package graphs

// VerticesIn returns the number in h of each vertex of g, if both have the same ids.
func (g *Graph) VerticesIn(h *Graph) (vertices []int, ok bool) {
	if len(g.ids) != len(h.ids) {
		return nil, false
	}
	vertices = make([]int, len(g.ids))
	for v, id := range g.ids {
		w, ok := h.vertexOf[id]
		if !ok {
			return nil, false
		}
		vertices[v] = int(w)
	}
	return vertices, true
}

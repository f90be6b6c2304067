package graphs

import (
	"errors"
	"math/big"
	"slices"
)

// networkOf returns the network whose links are the edges of a graph that is not simple.
func networkOf[N Network](all *Graph, err error) (none N, _ error) {
	if err != nil {
		return none, err
	}
	var n Network = &Multigraph{newNetwork(all)}
	if all.directed {
		n = newDigraph(all)
	}
	return n.(N), nil
}

// WithVerticesOf returns n with the vertex columns, shapes and frame of g, which must
// have the same ids in the same order. So whatever changes the vertices of a graph
// serves a network too, by way of its Simple.
func WithVerticesOf[N Network](n N, g *Graph) (N, error) {
	old := n.inner()
	if !slices.Equal(old.ids, g.ids) {
		return networkOf[N](nil, errors.New("the graph and the network have different vertices"))
	}
	h := *old
	h.vertexColumns, h.shapeOf, h.moved, h.frame = g.vertexColumns, g.shapeOf, g.moved, g.frame
	if !old.samePlaces(&h) {
		h.straightenMoved(old)
	}
	return networkOf[N](&h, nil)
}

// WithLinkColumns is [Graph.WithEdgeColumns] for a network.
func WithLinkColumns[N Network](n N, columns ...*Column) (N, error) {
	return networkOf[N](n.inner().WithEdgeColumns(columns...))
}

// WithLinkNumbers is [Graph.WithEdgeNumbers] for a network.
func WithLinkNumbers[N Network](n N, name string, values map[int]*big.Rat) (N, error) {
	return networkOf[N](n.inner().WithEdgeNumbers(name, values))
}

// WithLinkTexts is [Graph.WithEdgeTexts] for a network.
func WithLinkTexts[N Network](n N, name string, values map[int]string) (N, error) {
	return networkOf[N](n.inner().WithEdgeTexts(name, values))
}

// WithLinkBends is [Graph.WithBends] for a network.
func WithLinkBends[N Network](n N, bends [][]Point) (N, error) {
	return networkOf[N](n.inner().WithBends(bends))
}

// WithLinks is [Graph.WithEdges] for a network. A link may be parallel to another.
func WithLinks[N Network](n N, links []Link) (N, error) {
	return networkOf[N](n.inner().WithEdges(links))
}

// WithoutLinks returns n less some links. All vertices stay. Parallel links that remain are ranked anew.
func WithoutLinks[N Network](n N, links []int) N {
	all := n.inner().WithoutEdges(links)
	all.closed = nil
	rest, _ := networkOf[N](all, nil)
	return rest
}

// Subnetwork is [Graph.Subgraph] for a network.
func Subnetwork[N Network](n N, vertices []int) N {
	part, _ := networkOf[N](n.inner().Subgraph(vertices), nil)
	return part
}

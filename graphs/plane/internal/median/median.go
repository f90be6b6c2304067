// Package median finds the vertices with the least weighted distance to the rest.
//
// Squaregraphs and trigraphs take linear time, after Chepoi, Fanciullini and
// Vaxès, "Median problem in some plane triangulations and quadrangulations".
// A [sweep] numbers the graph breadth first, a [Tiling] finds its cells and the
// zips of edges that run through them, and the weights of the half-planes
// beside each zip tell which end of each edge is the better one. Any other
// graph takes a search from each vertex that has weight.
package median

import (
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// A Method is a way to find the median set.
type Method int

// The methods. The first two take linear time.
const (
	BySquares Method = iota
	ByTriangles
	ByBreadthFirst
	ByDijkstra
)

// Find returns the median set of g in ascending order, and how it was found.
// The weights are by vertex, and sum to less than 2^60. The edge column is named
// as for [graphs.Graph.Lengths]. It aborts if g is not connected.
func Find(job *work.Job, g *graphs.Graph, weights []int64, length string) ([]int, Method) {
	if length != graphs.Unweighted {
		job.Reserve(24 * int64(g.NumEdges()))
		metric, err := g.Metric(length) // It refuses lengths whose sum passes 126 bits.
		work.Must(err)
		for e := range g.NumEdges() {
			if metric.Length(e) != metric.Length(0) { // Equal lengths scale every sum alike.
				work.Must(g.CheckConnected())
				return bySearches(job, weights, dijkstra(job, g, metric)), ByDijkstra
			}
		}
	}
	if t := Tile(job, g); t != nil {
		if t.HasTriangles() {
			return t.median(job, weights), ByTriangles
		}
		return t.median(job, weights), BySquares
	}
	work.Must(g.CheckConnected())
	return bySearches(job, weights, breadthFirst(job, g)), ByBreadthFirst
}

// Package plane embeds graphs in the plane, and finds their medians and their cuts by curves.
//
// An [Embedding] is a drawing without crossings, less its geometry: the order
// of the edges around each vertex, and the faces that follow from it. It is
// told in darts, which are edges with a direction. Dart 2e runs from the end U
// of edge e to its end V, and d^1 is the reverse of dart d.
//
// Each dart has one face on its left. So the darts also serve the dual graph,
// in which dart d leads from Face(d) to Face(d^1). A bridge is a loop there,
// and two faces may be joined more than once.
//
// An alternating path runs from edge to opposite edge across the inner faces.
// In a face of odd length it turns left and right by turns, so two paths cross
// each edge. A graph is well-arranged if no path closes or crosses itself and
// no two cross twice. Its paths are then convex cuts, and give [CubeLabels].
// Any other connected graph has a [WellArranged] subgraph, whose paths extend
// to its [CurveCuts].
//
// [Median] takes any connected graph, and linear time on two of the classes that [Classify] tells.
package plane

// Package graphs holds maps as graphs, and plans that divide them.
//
// A [Graph] is undirected, simple and immutable. Vertices and edges are
// numbered from 0 in the order they were given, and each vertex has a text id.
// Named columns hold their data. These have a meaning: "population",
// "capacity" (a vertex that has one is a shelter), "x" and "y" on vertices,
// and "length" on edges. Numbers are exact, so lengths of 0.1 and 0.2 tie with
// one of 0.3.
//
// A [Digraph] has arcs, and a [Multigraph] may have several edges between two
// vertices. Neither is a Graph, so neither can mislead code that needs one.
// What they share is a [Network].
//
// A [Plan] gives each vertex a zone.
//
// A method that takes the number of a vertex or an edge panics if that is out
// of range, as indexing a slice does. Ids, names and values are checked, and a
// bad one is an error.
//
// The packages below this one read and write graphs (format), draw them (draw),
// embed them in the plane (plane), and sample and improve plans (sample, geo).
package graphs

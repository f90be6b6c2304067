// Package sample draws spanning trees and plans, for maps that are too large to
// enumerate. Each function says which distribution it draws from, and a seed
// gives the same result on any machine and with any number of threads.
//
// Trees come from Wilson's algorithm: on the dual of a large planar graph, where
// the outer face ends walks sooner, and on the graph itself otherwise. To split
// such a region, the region-tree method of Cannon, Pegden and Tucker-Foltz
// draws only as much of the tree as decides where its balanced edges are.
//
// No sampler hangs. After a stated number of failed attempts it tries
// elsewhere, or stops and names the cause.
package sample

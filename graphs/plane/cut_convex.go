package plane

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs"
)

// ConvexCuts returns every cut of a well-arranged graph of which each side
// holds all the shortest paths between its vertices. The [CurveCuts] come
// first, and few graphs have more. Any other graph gets [ErrNotWellArranged].
func ConvexCuts(ctx context.Context, g *graphs.Graph) (cuts []Cut, err error) {
	err = withArrangement(ctx, g, func(a *arrangement) {
		a.requireWhole()
		tree := newCutTree(a)
		cuts = tree.cuts()
		curves := a.switchingCurves()
		a.job.Reserve(4 * int64(len(curves)+2) * int64(g.NumVertices()))
		for _, curve := range curves {
			if cut := tree.cut(curve); a.isConvex(cut) {
				cuts = append(cuts, cut)
			}
		}
	})
	return cuts, err
}

// switches marks the edges at which a convex cut may leave one alternating path for the other.
//
// The faces are isometric, so a convex cut crosses each between opposite edges.
// If it turns to the same hand in two odd faces in a row, the way round them is
// as long on one side of the cut as through the other. So there must be a
// shortcut, and a third path must run through both faces. That one may cross
// each of the two only once, so it leaves the graph beside one from the first
// face, and beside the other from the second.
func (a *arrangement) switches() (marked []bool, edges []int32) {
	// An end of a path is known by the path that starts beside it, and by the
	// lane on which it leaves its first odd face.
	type end struct{ mate, lane int32 }
	marked = scratch[bool](a.job, a.g.NumEdges())
	waiting := map[end]bool{}
	for path := range a.paths() {
		for _, step := range [...]curveStep{path[0], path[len(path)-1].reverse()} {
			mate := a.piece[a.position[step.partner().lane()]]
			near := a.pastOddFace(step)
			if near == curveOutside {
				continue
			}
			far := a.pastOddFace(near)
			if far == curveOutside {
				continue
			}
			// The other path, coming from its own end, would arrive against this one.
			if arrival := a.next[far.reverse()]; waiting[end{mate, arrival.partner().lane()}] && !marked[near.edge()] {
				marked[near.edge()], edges = true, append(edges, near.edge())
			}
			waiting[end{mate, near.lane()}] = true
		}
	}
	return marked, edges
}

// pastOddFace returns the step by which a path leaves its next odd face, or curveOutside.
func (a *arrangement) pastOddFace(step curveStep) curveStep {
	for hand := step.hand(); step != curveOutside && step.hand() == hand; step = a.next[step] {
		a.job.Tick()
	}
	return step
}

// switchingCurves returns the distinct curves that change paths at one or more of the switches.
func (a *arrangement) switchingCurves() (curves [][]int) {
	marked, edges := a.switches()
	if edges == nil {
		return nil
	}
	type walk struct {
		curve []int // the edges before the step
		step  curveStep
	}
	// A curve comes from the outside, or is closed and may as well start at a switch.
	var walks []walk
	known := map[string]bool{} // the cuts so far; two switches may undo each other
	name := func(curve []int) string { return fmt.Sprint(slices.Sorted(slices.Values(cutEdges(curve)))) }
	for path := range a.paths() {
		known[name(a.extend(path, nil))] = true
		walks = append(walks, walk{step: path[0]}, walk{step: path[len(path)-1].reverse()})
	}
	for _, edge := range edges {
		walks = append(walks, walk{step: curveStep(4 * edge)}, walk{step: curveStep(4 * edge).partner()})
	}
	keep := func(curve []int) {
		if key := name(curve); !known[key] {
			known[key], curves = true, append(curves, curve)
		}
	}
	for len(walks) > 0 {
		w := walks[len(walks)-1]
		walks = walks[:len(walks)-1]
		for {
			a.job.Tick()
			edge := int(w.step.edge())
			if marked[edge] && slices.Contains(w.curve, edge) {
				if w.curve[0] == edge {
					keep(append(w.curve, edge))
				}
				break
			}
			if w.curve = append(w.curve, edge); marked[edge] && len(w.curve) > 1 {
				walks = append(walks, walk{slices.Clone(w.curve), a.next[w.step.partner()]})
			}
			if w.step = a.next[w.step]; w.step == curveOutside {
				if !marked[w.curve[0]] {
					keep(w.curve)
				}
				break
			}
		}
	}
	return curves
}

// isConvex reports whether the curve crosses just the edges between the sides,
// each once, and no vertex is nearer to the far end of such an edge than to the end on its own side.
func (a *arrangement) isConvex(cut Cut) bool {
	between := 0
	for edge := range a.g.NumEdges() {
		if ends := a.g.Edge(edge); cut.Plan.ZoneOf(ends.U) != cut.Plan.ZoneOf(ends.V) {
			between++
		}
	}
	if between != len(cutEdges(cut.Curve)) {
		return false
	}
	for _, edge := range cutEdges(cut.Curve) {
		ends := a.g.Edge(edge)
		fromU, fromV := a.hops(ends.U), a.hops(ends.V)
		for v := range fromU {
			if fromU[v] != fromV[v] && (fromU[v] < fromV[v]) != (cut.Plan.ZoneOf(v) == cut.Plan.ZoneOf(ends.U)) {
				return false
			}
		}
	}
	return true
}

// hops returns the number of vertices on a shortest path from the source to each vertex.
func (a *arrangement) hops(source int) []int32 {
	hops := make([]int32, a.g.NumVertices())
	hops[source] = 1
	for queue := []int32{int32(source)}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range a.g.Arcs(int(queue[0])) {
			if a.job.Tick(); hops[arc.To] == 0 {
				hops[arc.To], queue = hops[queue[0]]+1, append(queue, arc.To)
			}
		}
	}
	return hops
}

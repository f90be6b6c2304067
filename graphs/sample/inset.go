package sample

import (
	"cmp"
	"slices"
)

// insetArcs is the most arcs that the insets of all an ensemble's chains have together, which bounds their memory.
const insetArcs = 1 << 19

// An inset is a region within the dual of the whole map, so that a chain need not build one for each pair of
// zones. A face with all its vertices in the region is the same in both duals, and the rest are the outside.
// The walks, and so the cuts, are just those of the region's own dual.
type inset struct {
	whole  *region
	bySize []int32 // the faces, largest first
	back   []int32 // by arc, its reverse
	// Summed along a border, these give the number of darts within, as the areas give the weight.
	spans []int32
	// These undo the changes to the whole dual.
	shores []shore
	homes  []movedHome
}

// A shore is a dart that now leads outside, and the face that it led to.
type shore struct{ dart, face int32 }

// A movedHome is the weight of a vertex whose first dart leaves the region, and the first that does not.
type movedHome struct {
	dart   int32
	weight int64
}

// newInset returns nil if the map has no dual.
func (r *region) newInset() *inset {
	if r.graph.CheckConnected() != nil {
		return nil
	}
	s := &inset{whole: r.newRegion(r.job)}
	s.whole.load(r.allVertices(), 0, nil)
	d := &s.whole.dual
	s.back, s.spans = resized(r.job, s.back, len(d.darts)), resized(r.job, s.spans, len(d.darts))
	for at := range d.darts {
		d.darts[at].home, d.darts[at].area = 1, 0
	}
	d.measure()
	for i, dart := range s.whole.darts {
		s.back[i], s.spans[i] = d.arcOf[dart^1], int32(d.darts[i].area)
	}
	d.build(s.whole)
	faces := d.nodes
	s.bySize = resized(r.job, s.bySize, len(faces))
	for f := range s.bySize {
		s.bySize[f] = int32(f)
	}
	slices.SortFunc(s.bySize, func(a, b int32) int { return cmp.Compare(faces[b].degree, faces[a].degree) })
	return s
}

// fit makes the inset some connected vertices, in rising order, that have so many arcs in the map. It fails unless
// they have one border with the rest of the map, which is the largest of their faces.
func (s *inset) fit(vertices []int32, arcs int) bool {
	g, d := s.whole, &s.whole.dual
	s.undo()
	open := d.open
	clear(open)
	for _, v := range vertices {
		open[v] = 1
	}
	border := slices.IndexFunc(vertices, func(v int32) bool {
		return slices.ContainsFunc(g.to[g.first[v]:g.first[v+1]], func(to int32) bool { return open[to] == 0 })
	})
	if border < 0 {
		return false
	}
	// A hole would bring darts of its own, and within the rim of one they count as less than none.
	arcs -= s.trace(vertices[border]) + len(d.outline)
	for _, c := range d.outline {
		arcs -= int(s.spans[c.dart])
	}
	if arcs != 0 {
		return false
	}
	for _, f := range s.bySize {
		face := d.nodes[f]
		if int(face.degree) < len(d.outline) && face.degree < d.nodes[d.outer].degree {
			break
		}
		if !slices.ContainsFunc(d.darts[face.first:face.first+face.degree], func(at dart) bool { return open[at.head] == 0 }) {
			return false
		}
	}
	for i, c := range d.outline {
		twin := d.darts[c.dart].twin
		d.outline[i].hanging, s.shores = d.darts[c.dart].home, append(s.shores, shore{twin, d.to[twin]})
		d.to[twin] = d.outer
	}
	return true
}

// trace makes the dual's outline the border that passes a vertex, and counts the arcs that leave the region there.
func (s *inset) trace(tail int32) (leaving int) {
	g, d := s.whole, &s.whole.dual
	previous := func(v, arc int32) int32 {
		if arc == g.first[v] {
			arc = g.first[v+1]
		}
		return arc - 1
	}
	start := g.first[tail]
	for d.open[g.to[start]] != 0 {
		start++
	}
	for d.open[g.to[start]] == 0 {
		start = previous(tail, start)
	}
	d.outline, d.opening.valid = d.outline[:0], false
	least, leastAt := start, 0
	for arc := start; len(d.outline) == 0 || arc != start; {
		if arc < least {
			least, leastAt = arc, len(d.outline)
		}
		d.outline = append(d.outline, corner{dart: d.ofArc[arc], tail: tail})
		back := s.back[arc]
		tail = g.to[arc]
		for arc = previous(tail, back); d.open[g.to[arc]] == 0; arc = previous(tail, arc) {
			if leaving++; arc == g.first[tail] {
				s.homes = append(s.homes, movedHome{d.ofArc[back], g.weight[tail]})
				s.addHome(d.ofArc[back], g.weight[tail])
			}
		}
	}
	// A face begins at its least arc.
	slices.Reverse(d.outline[:leastAt])
	slices.Reverse(d.outline[leastAt:])
	slices.Reverse(d.outline)
	return leaving
}

// addHome adds weight to a dart whose twin is outside, and keeps the sum of its face at nothing.
func (s *inset) addHome(at int32, weight int64) {
	darts := s.whole.dual.darts
	darts[at].home += weight
	darts[at].area -= weight
	darts[darts[at].twin].area += weight
}

func (s *inset) undo() {
	for _, old := range s.shores {
		s.whole.dual.to[old.dart] = old.face
	}
	for _, moved := range s.homes {
		s.addHome(moved.dart, -moved.weight)
	}
	s.shores, s.homes = s.shores[:0], s.homes[:0]
}

package draw

import (
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/mem"
)

// bowSteps is the number of straight pieces in a bow.
const bowSteps = 16

// layLinks finds the line of every link.
func (s *linkSheet) layLinks() {
	n := s.links
	s.job.Reserve(mem.Bytes[point](n.NumLinks() * (bowSteps + 4)))
	s.lines, s.twoWay = make([][]point, n.NumLinks()), make([]bool, n.NumLinks())
	for e := range s.graph.NumEdges() {
		u, v := s.graph.Edge(e).U, s.graph.Edge(e).V
		bundle := n.Between(u, v)
		if n.Directed() {
			bundle = slices.Concat(bundle, n.Between(v, u))
		}
		for _, group := range s.groupByCourse(u, bundle) {
			s.layGroup(u, group)
		}
	}
}

// groupByCourse gives each link of a bundle its line from the end u, and groups those that would hide each other.
func (s *linkSheet) groupByCourse(u int, bundle []graphs.Arc) (groups [][]int) {
	for _, arc := range bundle {
		link := int(arc.Edge)
		line := s.through(s.links.Ends(link).U, s.links.Bends(link), s.links.Ends(link).V)
		if s.links.Ends(link).U != u {
			slices.Reverse(line)
		}
		s.lines[link] = line
		i := slices.IndexFunc(groups, func(group []int) bool {
			s.job.Tick()
			return slices.EqualFunc(s.lines[group[0]], line, func(p, q point) bool { return distance(p, q) < 1 })
		})
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], link)
	}
	return groups
}

// layGroup bows apart the links that share a course from u, and turns each to run from its own U.
func (s *linkSheet) layGroup(u int, group []int) {
	leaves := func(link int) bool { return s.links.Ends(link).U == u }
	twoWay := s.links.Directed() && leaves(group[0]) && !leaves(group[len(group)-1])
	gap := 0.0
	if len(group) > 1 && (!twoWay || len(group) > 2 || s.isRoomy()) {
		const widest = 2 * (mapPadding - 4) // so that the outer bows stay on the page
		gap = min(lengthOf(s.lines[group[0]])/5, s.spacing/7, widest/float64(len(group)-1))
	}
	for i, link := range group {
		if aside := gap * (float64(len(group)-1)/2 - float64(i)); aside != 0 {
			s.lines[link] = bowed(s.lines[link], aside)
		}
		if !leaves(link) {
			slices.Reverse(s.lines[link])
		}
		s.twoWay[link] = twoWay
	}
}

// bowed returns a line with the same ends, whose middle lies so many pixels to the right.
func bowed(line []point, aside float64) []point {
	length := lengthOf(line)
	bow := make([]point, bowSteps+1)
	for i := range bow {
		t := float64(i) / bowSteps
		at, ahead := pointAlong(line, t*length), towards(pointAlong(line, (t-0.05)*length), pointAlong(line, (t+0.05)*length))
		shift := 4 * t * (1 - t) * aside
		bow[i] = xy(at.X-shift*ahead.Y, at.Y+shift*ahead.X)
	}
	return bow
}

// pointAlong returns the point so far along a line, or else its nearer end.
func pointAlong(line []point, far float64) point {
	far = max(far, 0)
	for i := 1; i < len(line); i++ {
		step := distance(line[i-1], line[i])
		if step > far {
			return between(line[i-1], line[i], far/step)
		}
		far -= step
	}
	return line[len(line)-1]
}

// towards returns the step of length 1 from a in the direction of b, or no step if they are one point.
func towards(a, b point) point {
	apart := max(distance(a, b), 1e-9)
	return xy((b.X-a.X)/apart, (b.Y-a.Y)/apart)
}

// arrowhead returns a triangle just past the middle of a line, where the heads of other arcs
// do not crowd it. The tip comes first. A line too short to show one gets nil.
func arrowhead(line []point, size float64) []point {
	length := lengthOf(line)
	if !(length > 3) { // The length is NaN if an end has no place.
		return nil
	}
	size = min(size, 0.6*length)
	tip, base := pointAlong(line, 0.58*length+size/2), pointAlong(line, 0.58*length-size/2)
	ahead, wing := towards(base, tip), 0.42*size
	return []point{tip, xy(base.X-wing*ahead.Y, base.Y+wing*ahead.X), xy(base.X+wing*ahead.Y, base.Y-wing*ahead.X)}
}

package subgraph

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/internal/work"
)

// chordalSpec admits the vertices one by one, each once its edges to earlier
// ones are decided. A hole is a cycle of four or more vertices without a chord.
// A vertex closes one just if two of its neighbours are not adjacent, and a path
// that avoids its other neighbours joins them. So the state is two relations
// among the vertices that still have a neighbour to come.
type chordalSpec struct {
	slots int
	steps []chordalStep
}

// chordalSlots is the most slots that a row of a relation holds.
const chordalSlots = 64

// relations is a state unpacked, with a row of bits for each slot.
type relations struct {
	// linked vertices are adjacent, or joined by a path that no vertex to come can block.
	linked [chordalSlots]uint64
	// adjacent is forgotten for two vertices once no vertex to come could be a neighbour of both.
	adjacent [chordalSlots]uint64
}

// A chordalStep names vertices by their slots, and sets of them by bits.
type chordalStep struct {
	ends [2]int
	// checks are for the vertices that the step admits, and for the one that waits to be next.
	checks []holeCheck
	admits bool
	// expired are the pairs whose adjacency stops mattering.
	expired [][2]int
	// admitted are the vertices so far, and spent those of them that have no edge left.
	admitted, spent uint64
}

// A holeCheck is a vertex, and the earlier ones whose edges to it are decided.
type holeCheck struct {
	slot    int
	decided uint64
}

func (sp *chordalSpec) Root() frontier.State {
	return make(frontier.State, (2*sp.slots*sp.slots+63)/64)
}

func (sp *chordalSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	var r relations
	r.unpack(s, sp.slots)
	st := &sp.steps[step]
	if branch == frontier.Take {
		for i, a := range st.ends {
			r.linked[a] |= 1 << st.ends[1-i]
			r.adjacent[a] |= 1 << st.ends[1-i]
		}
	}
	for _, check := range st.checks {
		if r.closesHole(check) {
			return false
		}
	}
	for _, pair := range st.expired {
		r.adjacent[pair[0]] &^= 1 << pair[1]
		r.adjacent[pair[1]] &^= 1 << pair[0]
	}
	for rest := st.spent; rest != 0; rest &= rest - 1 {
		if v := bits.TrailingZeros64(rest); r.adjacent[v]&^st.admitted == 0 {
			r.forget(v)
		}
	}
	if st.admits {
		// To block a path without closing a hole, a new vertex must make a triangle with it on each side of the block.
		for rest := st.admitted; rest != 0; rest &= rest - 1 {
			if v := bits.TrailingZeros64(rest); bits.OnesCount64(r.adjacent[v]&st.admitted) < 2 {
				r.linkAll(r.linked[v] & st.admitted)
			}
		}
	}
	r.pack(s, sp.slots)
	return true
}

// Class sorts states by their components, and by the edges that could still lie in a triangle.
func (sp *chordalSpec) Class(s frontier.State, _ int) (class uint32) {
	var r relations
	r.unpack(s, sp.slots)
	var seen uint64
	for v := range sp.slots {
		class += uint32(bits.OnesCount64(r.adjacent[v]))
		if seen>>v&1 == 0 {
			seen, class = seen|r.reach(v, ^uint64(0)), class+1<<16
		}
	}
	return class
}

// reach returns the vertices that links lead to from one, by way of some others.
func (r *relations) reach(v int, via uint64) uint64 {
	reached := r.linked[v]
	for todo := reached & via; todo != 0; {
		more := r.linked[bits.TrailingZeros64(todo)] &^ reached
		reached, todo = reached|more, todo&(todo-1)|more&via
	}
	return reached
}

func (r *relations) closesHole(check holeCheck) bool {
	near := r.adjacent[check.slot] & check.decided
	far := check.decided &^ near
	for rest := near; rest&(rest-1) != 0; rest &= rest - 1 {
		v := bits.TrailingZeros64(rest)
		if r.reach(v, far)&rest&(rest-1)&^r.adjacent[v] != 0 {
			return true
		}
	}
	return false
}

// linkAll links each two of some vertices.
func (r *relations) linkAll(set uint64) {
	for rest := set; rest != 0; rest &= rest - 1 {
		r.linked[bits.TrailingZeros64(rest)] |= set &^ (rest & -rest)
	}
}

// forget drops a vertex, and keeps the paths through it as links.
func (r *relations) forget(v int) {
	r.linkAll(r.linked[v])
	for rest := r.linked[v]; rest != 0; rest &= rest - 1 {
		u := bits.TrailingZeros64(rest)
		r.linked[u] &^= 1 << v
		r.adjacent[u] &^= 1 << v
	}
	r.linked[v], r.adjacent[v] = 0, 0
}

// pack writes the rows one after another. To keep both halves of each relation is faster than to mirror one.
func (r *relations) pack(s frontier.State, width int) {
	clear(s)
	put := func(at int, row uint64) {
		s[at>>6] |= row << (at & 63)
		if at&63+width > 64 {
			s[at>>6+1] |= row >> (64 - at&63)
		}
	}
	for v := range width {
		put(2*v*width, r.linked[v])
		put((2*v+1)*width, r.adjacent[v])
	}
}

func (r *relations) unpack(s frontier.State, width int) {
	get := func(at int) uint64 {
		row := s[at>>6] >> (at & 63)
		if at&63+width > 64 {
			row |= s[at>>6+1] << (64 - at&63)
		}
		return row & (1<<width - 1)
	}
	for v := range width {
		r.linked[v], r.adjacent[v] = get(2*v*width), get((2*v+1)*width)
	}
}

// An arrival is a vertex, numbered by when the sweep first meets it.
type arrival struct {
	// earlier are its neighbours with lower numbers.
	earlier []int
	// These are steps: its first edge, its last one, and when it is admitted.
	first, last, admitted int
}

// arrivals returns the vertices of a sweep, the two of each step with the lower first, and the last step of each such pair.
func arrivals(sweep *frontier.Sweep) (vertices []arrival, ends [][2]int, decided map[[2]int]int) {
	number := map[int]int{}
	decided = map[[2]int]int{}
	for i, step := range sweep.Steps {
		for _, end := range step.Ends {
			if end.First {
				number[end.Vertex], vertices = len(vertices), append(vertices, arrival{first: i, admitted: i})
			}
			vertices[number[end.Vertex]].last = i
		}
		a, b := number[step.Ends[0].Vertex], number[step.Ends[1].Vertex]
		pair := [2]int{min(a, b), max(a, b)}
		later := &vertices[pair[1]]
		if _, parallel := decided[pair]; !parallel {
			later.earlier = append(later.earlier, pair[0])
		}
		ends, decided[pair], later.admitted = append(ends, pair), i, i
	}
	for v := 1; v < len(vertices); v++ {
		vertices[v].admitted = max(vertices[v].admitted, vertices[v-1].admitted)
	}
	return vertices, ends, decided
}

func newChordalSpec(sweep *frontier.Sweep) frontier.Spec {
	vertices, ends, decided := arrivals(sweep)
	lives := slots.NewLives(len(vertices))
	for v, vertex := range vertices {
		lives.Use(v, vertex.first)
		for _, u := range append(slices.Clip(vertex.earlier), v) {
			lives.Use(u, vertex.admitted)
		}
	}
	sp := &chordalSpec{lives.Assign(), make([]chordalStep, len(ends))}
	if sp.slots > chordalSlots {
		work.Abort(fmt.Errorf("chordal subgraphs need a graph that is at most %d vertices across, and this one is %d", chordalSlots-1, sp.slots-1))
	}
	for pair, step := range expiries(vertices) {
		sp.steps[step].expired = append(sp.steps[step].expired, [2]int{lives[pair[0]].Slot, lives[pair[1]].Slot})
	}
	var held []int // the admitted vertices that have a slot
	next := 0
	for i := range sp.steps {
		st := &sp.steps[i]
		st.ends = [2]int{lives[ends[i][0]].Slot, lives[ends[i][1]].Slot}
		held = slices.DeleteFunc(held, func(v int) bool { return lives[v].Last < i })
		for ; next < len(vertices) && vertices[next].first <= i; next++ {
			check := holeCheck{slot: lives[next].Slot}
			for _, v := range held {
				if decided[[2]int{v, next}] <= i {
					check.decided |= 1 << lives[v].Slot
				}
			}
			st.checks = append(st.checks, check)
			if vertices[next].admitted > i {
				break
			}
			held, st.admits = append(held, next), true
		}
		for _, v := range held {
			st.admitted |= 1 << lives[v].Slot
			if vertices[v].last <= i {
				st.spent |= 1 << lives[v].Slot
			}
		}
	}
	return sp
}

// expiries returns, for each two neighbours, the step that admits the last of them and of the neighbours that they share.
func expiries(vertices []arrival) map[[2]int]int {
	steps := map[[2]int]int{}
	for v, vertex := range vertices {
		for _, a := range vertex.earlier {
			steps[[2]int{a, v}] = vertex.admitted
			for _, b := range vertex.earlier {
				if _, adjacent := steps[[2]int{a, b}]; adjacent {
					steps[[2]int{a, b}] = vertex.admitted
				}
			}
		}
	}
	return steps
}

package plane

// A search is a depth-first forest, as the left-right planarity test needs it.
// Its vertices and links are numbered in the order that they were met, so that
// later passes read memory nearly in order however the graph is numbered. Along
// a path from a root, a lower number is nearer to the root.
type search struct {
	*draft
	nodes []node
	links []link  // from 1, so that 0 is none
	out   []int32 // the links, grouped by the node that they leave
}

// A node is a vertex of the forest.
type node struct {
	vertex     int32
	entry      int32 // the link from its parent
	first, end int32 // its links are out[first:end]
	cursor     int32 // how far a walk has come through its arcs or links
}

// A link is an edge directed from a parent to its child, or back to an
// ancestor. Its returns are the back links that start in or beyond it, and end
// below the node that it leaves.
type link struct {
	from, to, dart int32
	low, second    int32 // the two lowest nodes that its returns reach, or else from
	lowest         int32 // a return that reaches low
	base           int32 // the height of the stack of conflicts when it was entered
	like           int32 // the link that its side is relative to; none stands for the right
	opposite       bool  // whether it lies on the other side than that
}

// fromSearch finds an embedding by the left-right test of de Fraysseix and
// Rosenstiehl, in the form that Brandes gave it, and reports whether there is one.
func (d *draft) fromSearch() bool {
	s := &search{draft: d}
	s.grow()
	s.sortByNesting()
	if !s.chooseSides() {
		return false
	}
	s.settleSides()
	s.arrange()
	if !d.traceFaces() {
		panic("plane: the left-right test gave an order that is no embedding")
	}
	d.markOuter(func([]int32) float64 { return 0 })
	return true
}

// grow builds the forest and finds how low each link returns.
func (s *search) grow() {
	n := s.g.NumVertices()
	s.nodes, s.links = scratch[node](s.job, n)[:0], scratch[link](s.job, s.g.NumEdges()+1)[:1]
	numbers := scratch[int32](s.job, n) // each vertex's node plus 1
	meet := func(vertex, entry int32) int32 {
		s.nodes = append(s.nodes, node{vertex: vertex, entry: entry})
		numbers[vertex] = int32(len(s.nodes))
		return numbers[vertex] - 1
	}
	for root := range numbers {
		if numbers[root] != 0 {
			continue
		}
		for v := meet(int32(root), 0); ; {
			s.job.Tick()
			at := &s.nodes[v]
			arcs := s.g.Arcs(int(at.vertex))
			if int(at.cursor) == len(arcs) {
				if at.entry == 0 {
					break
				}
				v = s.passDown(at.entry)
				continue
			}
			arc, i := arcs[at.cursor], int32(len(s.links))
			at.cursor++
			switch w := numbers[arc.To] - 1; {
			case w < 0:
				w = meet(arc.To, i)
				s.links = append(s.links, link{from: v, to: w, dart: s.leaving(int(at.vertex), arc.Edge), low: v, second: v})
				v = w
			case w < v && w != s.links[at.entry].from:
				s.links = append(s.links, link{from: v, to: w, dart: s.leaving(int(at.vertex), arc.Edge), low: w, second: v})
				s.passDown(i)
			}
		}
	}
}

// passDown adds the returns of a finished link to the link before it, and returns the node between them.
func (s *search) passDown(i int32) int32 {
	l := &s.links[i]
	if entry := s.nodes[l.from].entry; entry != 0 {
		switch e := &s.links[entry]; {
		case l.low < e.low:
			e.low, e.second = l.low, min(e.low, l.second)
		case l.low > e.low:
			e.second = min(e.second, l.low)
		default:
			e.second = min(e.second, l.second)
		}
	}
	return l.from
}

// nesting is smaller for a link that must enclose another of its node on the same side.
func (l *link) nesting() int {
	if l.second < l.from {
		return 2*int(l.low) + 1
	}
	return 2 * int(l.low)
}

// sortByNesting lists the links of each node from the outermost inward, by two counting sorts.
func (s *search) sortByNesting() {
	links := s.links[1:]
	starts := scratch[int32](s.job, 2*len(s.nodes)+1)
	for i := range links {
		s.job.Tick()
		starts[links[i].nesting()+1]++
		s.nodes[links[i].from].end++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	var total int32
	for v := range s.nodes {
		at := &s.nodes[v]
		at.first, at.end, total = total, total, total+at.end
	}
	sorted := scratch[int32](s.job, len(links))
	for i := range links {
		s.job.Tick()
		start := &starts[links[i].nesting()]
		sorted[*start] = int32(i) + 1
		*start++
	}
	s.out = scratch[int32](s.job, len(links))
	for _, i := range sorted {
		s.job.Tick()
		at := &s.nodes[s.links[i].from]
		s.out[at.end] = i
		at.end++
	}
}

// walk goes through the forest in the order of out. It calls enter on each
// link, and leave once it has walked all beyond it. It stops when leave returns false.
func (s *search) walk(enter func(i int32), leave func(i int32) bool) bool {
	for root := range s.nodes {
		at := &s.nodes[root]
		if at.entry != 0 {
			continue
		}
		for at.cursor = at.first; at.cursor < at.end || at.entry != 0; {
			s.job.Tick()
			i := at.entry
			if at.cursor < at.end {
				i = s.out[at.cursor]
				at.cursor++
				enter(i)
				if l := &s.links[i]; !l.back() {
					at = &s.nodes[l.to]
					at.cursor = at.first
					continue
				}
			}
			if !leave(i) {
				return false
			}
			at = &s.nodes[s.links[i].from]
		}
	}
	return true
}

func (l *link) back() bool { return l.to < l.from }

package median

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
)

// A patch is a plane graph that grows by cells and bridges in its outer face.
type patch struct {
	random      *rand.Rand
	sides       int // of a cell
	innerDegree int // the least that the class allows
	edges       []graphs.Edge
	degree      []int
	wanted      []int // the degree from which a vertex may become inner
	outline     []int // the walk around the outer face, which repeats a cut vertex
}

// grow returns a squaregraph or a trigraph with cells of so many sides. Its
// inner vertices have at least the class's degree plus slack, which may be negative.
func grow(r *rand.Rand, sides, steps, slack int) *patch {
	p := &patch{random: r, sides: sides, innerDegree: map[int]int{3: 6, 4: 4}[sides]}
	spread, ragged := 1+r.IntN(3), r.Float64()*0.6
	vertex := func() int {
		p.degree, p.wanted = append(p.degree, 0), append(p.wanted, p.innerDegree+slack+r.IntN(spread))
		return len(p.degree) - 1
	}
	p.outline = []int{vertex(), vertex()}
	p.link(0, 1)
	for range steps {
		// Building around the oldest vertex makes a thick patch, and elsewhere a ragged one.
		at := slices.Index(p.outline, slices.Min(p.outline)) + len(p.outline) - 1
		if r.Float64() < ragged {
			at = r.IntN(len(p.outline))
		}
		at %= len(p.outline)
		p.outline = slices.Concat(p.outline[at:], p.outline[:at])
		if r.Float64() < ragged/4 {
			v, leaf := p.outline[0], vertex()
			p.link(v, leaf)
			p.outline = slices.Insert(p.outline, 1, leaf, v)
			continue
		}
		last := 1 // The new cell lies along outline[:last+1].
		for last+1 < min(sides, len(p.outline)) && p.mayCover(last) {
			last++
		}
		path := []int{p.outline[0]}
		for range sides - last - 1 {
			path = append(path, vertex())
		}
		path = append(path, p.outline[last])
		for i := range path[1:] {
			p.link(path[i], path[i+1])
		}
		p.outline = slices.Replace(p.outline, 0, last+1, path...)
	}
	return p
}

// mayCover reports whether a cell along outline[:i+1] may also take the next edge.
func (p *patch) mayCover(i int) bool {
	v, first, next := p.outline[i], p.outline[0], p.outline[i+1]
	return p.degree[v] >= p.wanted[v] && !slices.Contains(p.outline[:i], next) && !p.linked(first, next)
}

func (p *patch) link(u, v int) {
	p.edges = append(p.edges, graphs.Edge{U: u, V: v})
	p.degree[u]++
	p.degree[v]++
}

func (p *patch) linked(u, v int) bool {
	return slices.Contains(p.edges, graphs.Edge{U: u, V: v}) || slices.Contains(p.edges, graphs.Edge{U: v, V: u})
}

func (p *patch) inner() (vertices []int) {
	for v := range p.degree {
		if !slices.Contains(p.outline, v) {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

func (p *patch) hasCutVertex() bool { return len(p.outline) > len(p.degree)-len(p.inner()) }

func (p *patch) graph() *graphs.Graph { return shuffled(p.random, len(p.degree), p.edges) }

// shuffled returns a graph without columns, with its vertices and edges in a random order.
func shuffled(r *rand.Rand, n int, edges []graphs.Edge) *graphs.Graph {
	ids, number := make([]string, n), r.Perm(n)
	for v, to := range number {
		ids[to] = strconv.Itoa(v)
	}
	moved := make([]graphs.Edge, len(edges))
	for i, to := range r.Perm(len(edges)) {
		moved[to] = graphs.Edge{U: number[edges[i].U], V: number[edges[i].V]}
	}
	return must(graphs.New(ids, moved))
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

package vertexset

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/door"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

// Touched returns, for each member of a family of edges or arcs, the set of the vertices that it touches.
// Members that touch the same vertices give one set. It lists no member.
func Touched(ctx context.Context, f *zdd.Family) (*zdd.Family, error) {
	g, ends, err := endsIn(f.Universe())
	if err != nil {
		return nil, err
	}
	vertices, err := order.Vertices(ctx, g)
	if err != nil {
		return nil, err
	}
	levels, err := dd.NewOrder(alongside(vertices, f.Order(), ends))
	if err != nil {
		return nil, err
	}
	var root *dd.Root
	err = dd.Query(ctx, door.Root(f), func(j *work.Job, l *dd.Layers) {
		root = dd.Make(j, levels, frontier.Vertices{Graph: g}, func(o *dd.Op) dd.Ref {
			images := work.NewArray[dd.Ref](j, len(l.Nodes)).S
			images[dd.Unit] = dd.Unit
			for level := uint32(1); level <= l.Top(); level++ {
				j.Report(work.Progress{Task: "finding the vertices", Unit: "level", Done: int(level), Total: int(l.Top())})
				e := ends(l.Order.Item(level))
				u, v := levels.Level(e.U), levels.Level(e.V)
				both := o.Node(max(u, v), dd.Empty, o.Node(min(u, v), dd.Empty, dd.Unit))
				for ref := l.Start[level]; ref < l.Start[level+1]; ref++ {
					j.Tick()
					images[ref] = o.Union(images[l.Nodes[ref].Lo], o.Join(images[l.Nodes[ref].Hi], both))
				}
			}
			return images[l.Root]
		})
	})
	return door.Family(root), err
}

// endsIn returns the graph of a universe whose items each join two vertices, and the ends of each item.
func endsIn(universe zdd.Universe) (*graphs.Graph, func(item int) graphs.Edge, error) {
	switch u := universe.(type) {
	case frontier.Edges:
		return u.Graph, u.Graph.Edge, nil
	case frontier.Arcs:
		return u.Digraph.Simple(), u.Digraph.Ends, nil
	case frontier.Links:
		return u.Multigraph.Simple(), u.Multigraph.Ends, nil
	}
	return nil, nil, fmt.Errorf("this needs sets of a graph's edges, and was given a family over %v", universe)
}

// alongside returns an order of all vertices that keeps pace with one of edges. That is the shared order if the edges run along it.
func alongside(shared, edges []int, ends func(int) graphs.Edge) []int {
	steps := stepsOf(len(shared), shared)
	later := func(e int) int32 { return max(steps[ends(e).U], steps[ends(e).V]) }
	if slices.IsSortedFunc(edges, func(a, b int) int { return cmp.Compare(later(a), later(b)) }) {
		return shared
	}
	met := slices.Repeat([]int{len(edges)}, len(shared))
	for step, e := range slices.Backward(edges) {
		met[ends(e).U], met[ends(e).V] = step, step
	}
	slices.SortStableFunc(shared, func(u, v int) int { return cmp.Compare(met[u], met[v]) })
	return shared
}

// Induced returns, for each member of a family of vertices, the set of the edges with both ends in it.
// Members that differ only in vertices without such an edge give one set. It lists no member.
func Induced(ctx context.Context, f *zdd.Family) (*zdd.Family, error) {
	u, ok := f.Universe().(frontier.Vertices)
	if !ok {
		return nil, fmt.Errorf("this needs sets of a graph's vertices, and was given a family over %v", f.Universe())
	}
	g := u.Graph
	edges, err := order.Edges(ctx, g)
	if err != nil {
		return nil, err
	}
	var root *dd.Root
	err = work.Do(ctx, func(j *work.Job) {
		spec, kept := newInducedSpec(g, dd.Copy(j, door.Root(f)), edges)
		// The diagram of vertices and edges together is built first, and then loses its vertices.
		items, levels, below := make([]int, len(spec.steps)), make([]uint32, len(spec.steps)+1), uint32(0)
		for step, at := range slices.Backward(spec.steps) {
			if items[step] = step; at.level == 0 {
				below++
				levels[len(items)-step] = below
			}
		}
		together, err := frontier.Build(ctx, nil, items, spec)
		work.Must(err)
		keptOrder, err := dd.NewOrder(kept)
		work.Must(err)
		root = dd.Project(j, door.Root(together), levels, keptOrder, frontier.Edges{Graph: g})
	})
	return door.Family(root), err
}

// inducedSpec follows a diagram of vertices, and after each vertex decides its edges to earlier ones.
// It has a bit for each taken vertex with an edge to come, and its last word is the node.
type inducedSpec struct {
	source *dd.Layers
	steps  []inducedStep
	words  int
}

type inducedStep struct {
	level   uint32   // of a vertex in the source, or 0 for an edge
	ends    [2]patch // of an edge; the first is a vertex's own
	leaving mask
}

// newInducedSpec also returns the edges that it decides, in its order.
func newInducedSpec(g *graphs.Graph, source *dd.Layers, edges []int) (sp *inducedSpec, kept []int) {
	vertices := source.Order.Items()
	places, back := stepsOf(g.NumVertices(), vertices), make([][]int, len(vertices))
	for _, e := range edges {
		if u, v := places[g.Edge(e).U], places[g.Edge(e).V]; min(u, v) >= 0 {
			back[max(u, v)] = append(back[max(u, v)], e)
		}
	}
	sp = &inducedSpec{source: source}
	var ends []graphs.Edge
	for place, v := range vertices {
		sp.steps, ends = append(sp.steps, inducedStep{level: uint32(len(vertices) - place)}), append(ends, graphs.Edge{U: v, V: v})
		for _, e := range back[place] {
			sp.steps, ends, kept = append(sp.steps, inducedStep{}), append(ends, g.Edge(e)), append(kept, e)
		}
	}
	lives := slots.NewLives(g.NumVertices())
	for step, e := range ends {
		lives.Use(e.U, step)
		lives.Use(e.V, step)
	}
	sp.words = (lives.Assign() + 63) / 64
	for step, e := range ends {
		sp.steps[step].ends = [2]patch{bitOf(lives[e.U].Slot), bitOf(lives[e.V].Slot)}
	}
	for _, v := range vertices {
		last := &sp.steps[lives[v].Last]
		last.leaving = last.leaving.with(lives[v].Slot)
	}
	return sp, kept
}

func (sp *inducedSpec) Root() frontier.State {
	if sp.source.Root == dd.Empty {
		return nil
	}
	return append(make(frontier.State, sp.words), uint64(sp.source.Root))
}

func (sp *inducedSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	at, node, take := &sp.steps[step], &s[sp.words], branch == frontier.Take
	if at.level != 0 {
		*node = uint64(dd.Step(sp.source.Nodes, dd.Ref(*node), at.level, take))
		if take {
			s[at.ends[0].word] |= at.ends[0].bits
		}
	} else if take != (at.ends[0].meets(s) && at.ends[1].meets(s)) {
		return false
	}
	at.leaving.clear(s)
	return *node != uint64(dd.Empty)
}

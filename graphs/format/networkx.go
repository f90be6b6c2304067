package format

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/jsonscan"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// networkXStart matches by the first key, since nodes may hold GeoJSON of their own.
var networkXStart = regexp.MustCompile(`^\{\s*"(directed|multigraph|graph|nodes|adjacency|links|edges)"\s*:`)

func isNetworkX(src *source) bool { return networkXStart.MatchString(src.text) }

func readNetworkX(ctx context.Context, src *source, options Options) (*loaded, error) {
	return readAttributed(ctx, src, options.linking, func(a *attributedGraph) *loaded {
		r := networkX{attributedGraph: a, in: jsonscan.New(a.job, src.inUTF8(options.Encoding))}
		r.in.Object(r.readMember)
		switch {
		case !r.in.Done():
			r.in.Failf("more follows the end of the graph")
		case !r.hasNodes:
			work.Abort(errors.New(`NetworkX JSON needs a list "nodes"`))
		case r.edgesKey == "":
			work.Abort(errors.New(`NetworkX JSON needs a list "adjacency", "links" or "edges"`))
		case r.edgesKey == "adjacency":
			r.finishAdjacency()
		}
		r.noteInfinite()
		if r.multigraph {
			a.arcValues.columns = slices.DeleteFunc(a.arcValues.columns, func(c *namedCells) bool { return c.name == multigraphKey })
		}
		for row := range a.arcs {
			a.arcs[row].flow = r.flow
		}
		if !r.layout.present {
			a.nameColumns()
		}
		edges, arcOf := a.edges()
		edges, arcOf = r.layout.order(a.job, a.linking, edges, arcOf)
		a.nodeValues.restore(r.layout.VertexColumns, vertexMeanings)
		a.arcValues.restore(r.layout.EdgeColumns, edgeMeanings)
		l := a.graph(options.ID, edges, arcOf)
		l.graph = l.graph.WithFrame(r.layout.frame())
		return l
	})
}

// multigraphKey is the attribute that tells the parallel edges of a multigraph apart.
const multigraphKey = "key"

// networkX gathers a graph from the members of a file, which come in any order.
type networkX struct {
	*attributedGraph
	in *jsonscan.Scanner

	flow                 flow
	multigraph, hasNodes bool
	edgesKey             string // that of the list of edges
	listEnds             []int  // for each list of neighbours, the number of arcs up to its end
	layout               savedLayout
	infinite             []valuePlace
}

type valuePlace struct {
	set *attributeSet
	row int
	key string
}

func (r *networkX) readMember(key string) {
	switch isList := r.in.Peek() == '['; {
	case key == "directed":
		r.flow = map[string]flow{"true": forward, "false": bothWays}[r.in.Value(key).Cell]
	case key == "multigraph":
		r.multigraph = r.in.Value(key).Cell == "true"
	case key == "graph":
		r.layout = readLayout(r.job, r.in)
	case key == "nodes" && isList:
		r.hasNodes = true
		r.in.Array(func() { r.addNode(r.readObject(&r.nodeValues, len(r.ids), "id")[0]) })
	case key == "adjacency" && isList:
		r.readEdges(key, r.readNeighbours)
	case (key == "links" || key == "edges") && isList:
		r.readEdges(key, r.readLink)
	default:
		r.in.Skip()
	}
}

func (r *networkX) readEdges(key string, element func()) {
	if r.edgesKey != "" {
		r.in.Failf("both %q and %q list the edges; keep one of them", r.edgesKey, key)
	}
	r.edgesKey = key
	r.in.Array(element)
}

func (r *networkX) readLink() {
	ends := r.readObject(&r.arcValues, len(r.arcs), "source", "target")
	if ends[0] == "" || ends[1] == "" {
		r.in.Failf(`edge number %d lacks its "source" or "target"`, len(r.arcs)+1)
	}
	r.addArc(ends[0], ends[1])
}

// readNeighbours leaves the start of each arc open, since the nodes may be yet to come.
func (r *networkX) readNeighbours() {
	r.in.Array(func() { r.addArc("", r.readObject(&r.arcValues, len(r.arcs), "id")[0]) })
	r.listEnds = bounded.Append(r.job, r.listEnds, len(r.arcs))
}

// readObject returns the values of one or two keys, and gives the others to a row.
func (r *networkX) readObject(s *attributeSet, row int, idKeys ...string) (ids [2]string) {
	r.in.Object(func(key string) {
		value := r.in.Value(key)
		if i := slices.Index(idKeys, key); i >= 0 {
			ids[i] = value.Cell
			return
		}
		if value.Kind == jsonscan.Infinite {
			value, r.infinite = jsonscan.Value{}, bounded.Append(r.job, r.infinite, valuePlace{s, row, key})
		}
		s.set(row, key, value.Cell, value.Kind == jsonscan.Text)
	})
	return ids
}

// finishAdjacency gives the arcs their starts, and finds their mirrors.
func (r *networkX) finishAdjacency() {
	if len(r.listEnds) != len(r.ids) {
		work.Abort(fmt.Errorf(`"adjacency" has %s for %s`, prose.Count(len(r.listEnds), "list", "lists"), prose.Count(len(r.ids), "node", "nodes")))
	}
	row := 0
	for v, end := range r.listEnds {
		for ; row < end; row++ {
			r.arcs[row].from = r.ids[v]
		}
	}
	if r.flow == bothWays || r.flow == asWritten && !r.linking.directed {
		r.pairMirrors()
	}
}

// pairMirrors pairs the two listings of each undirected edge, one at each of its ends.
func (r *networkX) pairMirrors() {
	type listing struct{ from, to, key string }
	unpaired, keys := map[listing][]int{}, r.arcValues.byName[multigraphKey]
	for row, arc := range r.arcs {
		r.job.Tick()
		own := listing{from: arc.from, to: arc.to}
		if r.multigraph && keys != nil {
			own.key = keys.cell(row)
		}
		opposite := listing{own.to, own.from, own.key}
		rows := unpaired[opposite]
		if len(rows) == 0 || own == opposite {
			unpaired[own] = append(unpaired[own], row)
			continue
		}
		if unpaired[opposite] = rows[1:]; len(rows) == 1 {
			delete(unpaired, opposite)
		}
		r.arcs[row].mirror = true
		r.mergeMirror(rows[0], row)
	}
}

// mergeMirror gives an arc the values that only its mirror has. The rest must agree.
func (r *networkX) mergeMirror(row, mirror int) {
	for _, c := range r.arcValues.columns {
		r.job.Tick()
		switch own, other := c.cell(row), c.cell(mirror); {
		case other == "", own == other:
		case own == "":
			c.cells[row] = other
		case c.text || shorter(own, other) || shorter(other, own):
			work.Abort(fmt.Errorf(`the edge %s has the %s %.40q among the neighbours of %q, and %.40q among those of %q; make them agree, or mark the graph as "directed"`,
				r.arcName(row), c.name, own, r.arcs[row].from, other, r.arcs[row].to))
		}
	}
}

func (r *networkX) noteInfinite() {
	var names []string
	for _, at := range r.infinite {
		switch r.job.Tick(); {
		case at.set == &r.nodeValues:
			names = append(names, fmt.Sprintf("the %s of node %q", at.key, r.ids[at.row]))
		case !r.arcs[at.row].mirror:
			names = append(names, fmt.Sprintf("the %s of the edge %s", at.key, r.arcName(at.row)))
		}
	}
	notes.List(r.job.Context(), r.path, names, "read %s as missing", "infinite value", "infinite values")
}

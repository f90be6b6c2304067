package format

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/charset"
	"github.com/kuwari/kuwari/graphs/format/internal/pyjson"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// networkXStart matches by the first key, since nodes may hold GeoJSON of their own.
var networkXStart = regexp.MustCompile(`^\{\s*"(directed|multigraph|graph|nodes|adjacency|links|edges)"\s*:`)

func isNetworkX(src *source) bool { return networkXStart.MatchString(src.text) }

// wholeJSON reads a file as one JSON value.
func wholeJSON(ctx context.Context, src *source, encoding string) (pyjson.Value, error) {
	data, err := src.readAll(ctx)
	if err != nil {
		return nil, err
	}
	text, err := charset.Decode(data, encoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.path, err)
	}
	document, err := pyjson.Parse([]byte(text))
	if err != nil {
		return nil, fmt.Errorf("%s, %w", src.path, err)
	}
	return document, nil
}

func readNetworkX(ctx context.Context, src *source, options Options) (*graphs.Graph, error) {
	document, err := wholeJSON(ctx, src, options.Encoding)
	if err != nil {
		return nil, err
	}
	return readAttributed(ctx, src.path, func(a *attributedGraph) *graphs.Graph {
		r := networkX{attributedGraph: a}
		top := map[string]pyjson.Value{}
		for key, value := range document.Members() {
			a.job.Tick()
			top[key] = value
		}
		r.readNodes(top["nodes"])
		switch {
		case top["adjacency"].IsList():
			r.readAdjacency(top["adjacency"], top["directed"].Text() == "true")
		case top["links"].IsList():
			r.readLinks(top["links"])
		case top["edges"].IsList():
			r.readLinks(top["edges"])
		default:
			work.Abort(errors.New(`NetworkX JSON needs a list "adjacency", "links" or "edges"`))
		}
		if len(r.infinite) > 0 {
			work.Note(ctx, "%s: read %s as missing: %s", a.path, prose.Count(len(r.infinite), "infinite value", "infinite values"), prose.List(r.infinite, mostNamed))
		}
		if top["multigraph"].Text() == "true" {
			a.arcValues.columns = slices.DeleteFunc(a.arcValues.columns, func(c *attributeCells) bool { return c.name == "key" })
		}
		layout := layoutIn(top["graph"])
		edges, arcOf := layout.order(a.edges())
		a.nodeValues.restore(layout.VertexColumns, vertexMeanings)
		a.arcValues.restore(layout.EdgeColumns, edgeMeanings)
		units := graphs.Units(max(0, slices.Index(unitNames, layout.Units)))
		return a.graph(options.ID, edges, arcOf).WithFrame(graphs.Frame{Units: units, Projection: layout.Projection})
	})
}

// networkX gathers a graph from the lists of a file.
type networkX struct {
	*attributedGraph
	infinite []string
}

func (r *networkX) readNodes(nodes pyjson.Value) {
	if !nodes.IsList() {
		work.Abort(errors.New(`NetworkX JSON needs a list "nodes"`))
	}
	for _, node := range nodes.Items() {
		row := r.addNode(node.Get("id").Text())
		r.readValues(&r.nodeValues, row, node, func() string { return fmt.Sprintf("node %q", r.ids[row]) }, "id")
	}
}

// readAdjacency reads a list of neighbours for each node. An undirected edge is
// in the lists of both its ends, which is no repeat.
func (r *networkX) readAdjacency(adjacency pyjson.Value, directed bool) {
	listed, lists := map[[2]string]bool{}, 0
	for v, neighbours := range adjacency.Items() {
		if lists++; v >= len(r.ids) {
			continue
		}
		if !neighbours.IsList() {
			work.Abort(fmt.Errorf("the neighbours of node %q are not a list", r.ids[v]))
		}
		for _, neighbour := range neighbours.Items() {
			from, to := r.ids[v], neighbour.Get("id").Text()
			if r.job.Tick(); directed || !listed[[2]string{to, from}] {
				listed[[2]string{from, to}] = true
				r.readArc(from, to, neighbour, "id")
			}
		}
	}
	if lists != len(r.ids) {
		work.Abort(fmt.Errorf(`"adjacency" has %s for %s`, prose.Count(lists, "list", "lists"), prose.Count(len(r.ids), "node", "nodes")))
	}
}

func (r *networkX) readLinks(links pyjson.Value) {
	for i, link := range links.Items() {
		from, to := link.Get("source").Text(), link.Get("target").Text()
		if from == "" || to == "" {
			work.Abort(fmt.Errorf(`edge number %d lacks its "source" or "target"`, i+1))
		}
		r.readArc(from, to, link, "source", "target")
	}
}

func (r *networkX) readArc(from, to string, object pyjson.Value, endKeys ...string) {
	row := r.addArc(from, to)
	r.readValues(&r.arcValues, row, object, func() string { return "the edge " + r.arcName(row) }, endKeys...)
}

func (r *networkX) readValues(s *attributeSet, row int, object pyjson.Value, owner func() string, skipped ...string) {
	for key, value := range object.Members() {
		if r.job.Tick(); slices.Contains(skipped, key) {
			continue
		}
		cell := value.Text()
		if value.IsNumber() && strings.TrimPrefix(cell, "-") == pyjson.Infinity {
			cell, r.infinite = "", append(r.infinite, fmt.Sprintf("the %s of %s", key, owner()))
		}
		s.set(row, key, cell, !value.IsNumber())
	}
}

// layoutIn returns the layout among a graph's attributes, which are an object or
// a list of pairs. Without a sound one it returns the zero layout, which changes nothing.
func layoutIn(attributes pyjson.Value) (layout savedLayout) {
	saved := attributes.Get(layoutKey)
	for _, pair := range attributes.Items() {
		var key string
		for i, item := range pair.Items() {
			if i == 0 {
				key = item.Text()
			} else if key == layoutKey {
				saved = item
			}
		}
	}
	if json.Unmarshal(saved, &layout) != nil {
		return savedLayout{}
	}
	return layout
}

// order puts the edges back as they were saved, unless another program has changed them since.
func (l savedLayout) order(edges []graphs.Edge, arcOf []int) ([]graphs.Edge, []int) {
	if len(l.Ends) != 2*len(edges) {
		return edges, arcOf
	}
	unused := make(map[graphs.Edge]int, len(edges))
	ascending := func(e graphs.Edge) graphs.Edge { return graphs.Edge{U: min(e.U, e.V), V: max(e.U, e.V)} }
	for e, edge := range edges {
		unused[ascending(edge)] = arcOf[e]
	}
	saved, savedArcs := make([]graphs.Edge, len(edges)), make([]int, len(edges))
	for e := range saved {
		saved[e] = graphs.Edge{U: l.Ends[2*e], V: l.Ends[2*e+1]}
		var ok bool
		if savedArcs[e], ok = unused[ascending(saved[e])]; !ok {
			return edges, arcOf
		}
		delete(unused, ascending(saved[e]))
	}
	return saved, savedArcs
}

// restore gives saved columns their names, kinds and order. Of the others, one
// that has a meaning is read as numbers even if they were written as strings.
func (s *attributeSet) restore(saved []savedColumn, meanings []meaning) {
	for _, m := range meanings {
		if c := s.byName[m.name]; c != nil && !slices.ContainsFunc(c.cells, func(cell string) bool { return cell != "" && !exact.Valid(cell) }) {
			c.text = false
		}
	}
	rank := map[*attributeCells]int{}
	for i, column := range saved {
		c := s.column(column.Key)
		c.name, c.text, rank[c] = column.Name, !column.Numeric, i-len(saved)
	}
	slices.SortStableFunc(s.columns, func(c, d *attributeCells) int { return rank[c] - rank[d] })
}

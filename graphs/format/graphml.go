package format

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/globe"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

const maxGraphMLDepth = 100

func isGraphML(src *source) bool {
	root := src.xmlRoot()
	return root == "graphml" || strings.HasSuffix(root, ":graphml")
}

func readGraphML(ctx context.Context, src *source, options Options) (*graphs.Graph, error) {
	input, err := newTap(src)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.path, err)
	}
	return readAttributed(ctx, src, func(a *attributedGraph) *graphs.Graph {
		r := graphML{attributedGraph: a, keys: map[string]*graphMLKey{}}
		if err := r.scan(input); err != nil {
			work.Abort(fmt.Errorf("line %d: %w", input.line, xmlError(err)))
		}
		if len(a.ids) == 0 {
			work.Abort(errors.New("the file has no nodes"))
		}
		edges, arcOf := a.edges()
		r.roundLengths(arcOf)
		g := a.graph(options.ID, edges, arcOf)
		if !hasColumn(g, graphs.Population) {
			g, err = g.WithVertexColumns(graphs.NewColumn(graphs.Population, slices.Repeat([]string{"1"}, g.NumVertices())))
			work.Must(err)
		}
		return withGeometry(a.job, a.path, g).WithFrame(globe.Frame(r.crs))
	})
}

// A graphMLKey declares an attribute. Its declared type is ignored, since OSMnx calls everything a string.
type graphMLKey struct {
	name, domain, fallback string
	drawing                bool // it holds yEd's picture of a node or edge
}

// graphML gathers a graph from the elements of a file.
type graphML struct {
	*attributedGraph
	keys     map[string]*graphMLKey
	defaults []*graphMLKey
	key      *graphMLKey // that of the open <key> or <data>
	row      int         // that of the open <node> or <edge>
	hasGraph bool
	crs      string
}

func (r *graphML) scan(input *tap) (err error) {
	defer work.Catch(&err)
	var (
		open = []string{""}
		text []byte
	)
	for decoder := xml.NewDecoder(input); ; {
		token, err := decoder.Token()
		if input.take(); errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) > maxGraphMLDepth {
				return work.Limitf("the elements nest more than %d deep", maxGraphMLDepth)
			}
			if !slices.Contains(open, "data") {
				r.start(token)
			}
			open, text = append(open, token.Name.Local), text[:0]
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			if open = open[:len(open)-1]; !slices.Contains(open, "data") {
				r.end(open[len(open)-1], token.Name.Local, strings.TrimSpace(string(text)))
			}
			text = text[:0]
		}
	}
}

func (r *graphML) start(e xml.StartElement) {
	get := func(name string) string {
		if i := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return e.Attr[i].Value
		}
		return ""
	}
	switch e.Name.Local {
	case "key":
		r.key = &graphMLKey{name: cmp.Or(get("attr.name"), get("id")), domain: cmp.Or(get("for"), "all"), drawing: get("yfiles.type") != ""}
		if strings.EqualFold(r.key.name, graphs.Length) {
			r.key.name = graphs.Length
		}
		r.keys[get("id")] = r.key
	case "graph":
		if r.hasGraph {
			work.Abort(errors.New("a second or nested graph starts here; save one flat graph to a file"))
		}
		r.hasGraph = true
	case "hyperedge":
		work.Abort(errors.New("a hyperedge cannot be read; an edge joins two nodes"))
	case "node":
		r.row = r.addNode(get("id"))
		r.setDefaults("node")
	case "edge":
		r.row = r.addArc(get("source"), get("target"))
		r.setDefaults("edge")
	case "data":
		if r.key = r.keys[get("key")]; r.key == nil {
			work.Abort(fmt.Errorf("the data has the key %q, which no <key> declares", get("key")))
		}
	}
}

func (r *graphML) end(parent, name, text string) {
	switch {
	case name == "default" && parent == "key":
		r.key.fallback, r.defaults = text, append(r.defaults, r.key)
	case name == "data":
		r.set(parent, r.key, text)
	}
}

func (r *graphML) setDefaults(owner string) {
	for _, key := range r.defaults {
		if r.job.Tick(); key.domain == owner || key.domain == "all" {
			r.set(owner, key, key.fallback)
		}
	}
}

func (r *graphML) set(owner string, key *graphMLKey, cell string) {
	if cell == "nan" || cell == "NaN" {
		cell = ""
	}
	switch {
	case key.drawing:
	case owner == "node":
		r.nodeValues.set(r.row, key.name, cell, false)
	case owner == "edge":
		r.arcValues.set(r.row, key.name, cell, false)
	case owner == "graph" && key.name == "crs":
		r.crs = cell
	}
}

// roundLengths rounds the lengths of the arcs that were kept up to whole metres, at least 1.
func (r *graphML) roundLengths(arcs []int) {
	lengths := r.arcValues.byName[graphs.Length]
	if lengths == nil {
		return
	}
	for _, row := range arcs {
		r.job.Tick()
		switch x, ok := exact.Parse(lengths.cell(row)); {
		case lengths.cell(row) == "":
			work.Abort(fmt.Errorf("the edge %s has no length; each needs a number", r.arcName(row)))
		case !ok || x.Sign() < 0:
			work.Abort(fmt.Errorf("the length of the edge %s is %.40q, and must be a number of 0 or more", r.arcName(row), lengths.cell(row)))
		case x.Sign() == 0:
			lengths.cells[row] = "1"
		default:
			lengths.cells[row] = exact.Ceil(x).String()
		}
	}
}

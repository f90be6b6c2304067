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
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

const maxGraphMLDepth = 100

func isGraphML(src *source) bool {
	root := src.xmlRoot()
	return root == "graphml" || strings.HasSuffix(root, ":graphml")
}

func readGraphML(ctx context.Context, src *source, options Options) (*loaded, error) {
	if !slices.Contains([]string{"", "whole", "exact"}, options.Lengths) {
		return nil, fmt.Errorf(`Options.Lengths must be "whole" or "exact", not %q`, options.Lengths)
	}
	input, err := newTap(src)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.path, err)
	}
	return readAttributed(ctx, src, options.linking, func(a *attributedGraph) *loaded {
		r := graphML{attributedGraph: a, keys: map[string]*graphMLKey{}}
		if err := r.scan(input); err != nil {
			work.Abort(fmt.Errorf("line %d: %w", input.line, xmlError(err)))
		}
		if len(a.ids) == 0 {
			work.Abort(errors.New("the file has no nodes"))
		}
		hasLengths := a.arcValues.byName[graphs.Length] != nil
		a.nameColumns()
		edges, arcOf := a.edges()
		if hasLengths {
			r.checkLengths(arcOf)
		}
		if options.Lengths == "whole" || options.Lengths == "" && r.isFromOSMnx() {
			r.roundLengths(arcOf)
		}
		l := a.graph(options.ID, edges, arcOf)
		if !hasColumn(l.graph, graphs.Population) {
			l.graph, err = l.graph.WithVertexColumns(graphs.NewColumn(graphs.Population, slices.Repeat([]string{"1"}, len(a.ids))))
			work.Must(err)
		}
		l.bend(a.job, a.path)
		l.graph = l.graph.WithFrame(globe.Frame(r.crs))
		return l
	})
}

// graphMLFlows has the values of a graph's "edgedefault" and of an edge's "directed".
var graphMLFlows = map[string]flow{"directed": forward, "true": forward, "1": forward, "undirected": bothWays, "false": bothWays, "0": bothWays}

// A graphMLKey declares an attribute. Its declared type does not make it text, since OSMnx calls everything a string.
type graphMLKey struct {
	name, domain, kind, fallback string
	drawing                      bool // it holds yEd's picture of a node or edge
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
	creator  string // the program that the graph says wrote it
	flow     flow   // that of the arcs that do not say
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
		r.key = &graphMLKey{name: cmp.Or(get("attr.name"), get("id")), domain: cmp.Or(get("for"), "all"), kind: get("attr.type"), drawing: get("yfiles.type") != ""}
		if strings.EqualFold(r.key.name, graphs.Length) {
			r.key.name = graphs.Length
		}
		r.keys[get("id")] = r.key
	case "graph":
		if r.hasGraph {
			work.Abort(errors.New("a second or nested graph starts here; save one flat graph to a file"))
		}
		r.hasGraph, r.flow = true, graphMLFlows[get("edgedefault")]
	case "hyperedge":
		work.Abort(errors.New("a hyperedge cannot be read; an edge joins two nodes"))
	case "node":
		r.row = r.addNode(get("id"))
		r.setDefaults("node")
	case "edge":
		r.row = r.addArc(get("source"), get("target"))
		r.arcs[r.row].flow = cmp.Or(graphMLFlows[get("directed")], r.flow)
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
	case owner == "graph" && key.name == "created_with":
		r.creator = cell
	}
}

// isFromOSMnx reports whether OSMnx wrote the file, so that its lengths are metres.
// Old versions do not sign it, but give it a crs, OpenStreetMap's ids, and lengths as strings.
func (r *graphML) isFromOSMnx() bool {
	if r.creator != "" {
		return strings.Contains(strings.ToLower(r.creator), "osmnx")
	}
	for _, key := range r.keys {
		if r.crs != "" && key.kind == "string" && (key.name == graphs.Length || key.name == "osmid") {
			return true
		}
	}
	return false
}

// checkLengths checks the lengths of the arcs that were kept.
func (r *graphML) checkLengths(arcs []int) {
	lengths := r.arcValues.byName[graphs.Length]
	for _, row := range arcs {
		switch r.job.Tick(); {
		case lengths.cell(row) == "":
			work.Abort(fmt.Errorf("the edge %s has no length; each needs a number", r.arcName(row)))
		case !exact.Valid(lengths.cell(row)) || sign(lengths.cell(row)) < 0:
			work.Abort(fmt.Errorf("the length of the edge %s is %.40q, and must be a number of 0 or more", r.arcName(row), lengths.cell(row)))
		}
	}
}

// roundLengths rounds the lengths of the arcs that were kept up to whole numbers, at least 1.
func (r *graphML) roundLengths(arcs []int) {
	lengths, changed := r.arcValues.byName[graphs.Length], 0
	if lengths == nil {
		return
	}
	for _, row := range arcs {
		r.job.Tick()
		x, ok := exact.Parse(lengths.cell(row))
		if !ok {
			continue
		}
		if !x.IsInt() || x.Sign() == 0 {
			changed++
		}
		if lengths.cells[row] = exact.Ceil(x).String(); x.Sign() == 0 {
			lengths.cells[row] = "1"
		}
	}
	if changed > 0 {
		work.Note(r.job.Context(), `%s: rounded %s up to whole metres; Options.Lengths = "exact" keeps the fractions`, r.path, prose.Count(changed, "length", "lengths"))
	}
}

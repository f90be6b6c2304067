// Package geojson reads the polygons of GeoJSON and TopoJSON in one pass.
package geojson

import (
	"io"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

type parser struct {
	scanner
	coordinates, arcs nest // of the object being read
	topology          topology
}

// An object is a feature or a geometry, or the top of a file.
type object struct {
	kind       string
	id         property
	properties []property
	geometry
}

type geometry struct {
	shape  graphs.Shape
	arcs   [][]arcRing // the polygons of TopoJSON
	others bool        // whether it has points or lines
}

type property struct {
	name, value string
	text        bool
}

// Read reads a feature collection, a topology, or one or more features or
// geometries in a row. The text is UTF-8. It aborts the job on any failure.
func Read(j *work.Job, from io.Reader) *layer.Layer {
	p := &parser{scanner: scanner{job: j, from: from, buffer: make([]byte, 0, 1<<16)}}
	l := layer.New(j)
	l.Assumed = graphs.Degrees
	for first := true; first || !p.done(); first = false {
		var top object
		collection := false
		p.arcs.reset()
		p.coordinates.reset()
		p.object(func(key string) {
			switch key {
			case "features":
				collection = true
				p.array(func() { p.addFeature(l) })
			case "crs":
				l.CRS = p.crs()
			case "objects", "transform", "arcs":
				p.topology.member(p, key)
			default:
				p.member(&top, key)
			}
		})
		switch {
		case top.kind == "Topology" && first && p.done():
			resolved := p.topology.layer(p)
			resolved.CRS, resolved.Assumed = l.CRS, l.Assumed
			return resolved
		case collection:
		case top.kind == "" || top.kind == "Topology" || top.kind == "FeatureCollection":
			p.failf(`this is neither GeoJSON with "features" nor a single TopoJSON topology`)
		default:
			p.finish(&top)
			add(l, top)
			l.SetShape(l.Len()-1, top.shape, top.others)
		}
	}
	return l
}

func (p *parser) addFeature(l *layer.Layer) {
	p.feature = l.Len() + 1
	o := p.read()
	add(l, o)
	l.SetShape(l.Len()-1, o.shape, o.others)
	p.feature = 0
}

// add appends a feature with its attributes. A property named id wins over the feature's own.
func add(l *layer.Layer, o object) {
	l.Add()
	if o.id.value != "" && !slices.ContainsFunc(o.properties, func(p property) bool { return p.name == o.id.name }) {
		o.properties = append(o.properties, o.id)
	}
	for _, property := range o.properties {
		field := l.Field(property.name)
		field.Text = field.Text || property.text
		l.Set(field, property.value)
	}
}

func (p *parser) read() (o object) {
	p.object(func(key string) { p.member(&o, key) })
	p.finish(&o)
	return o
}

func (p *parser) member(o *object, key string) {
	switch key {
	case "type":
		if !p.null() { // TopoJSON marks a feature without geometry so.
			o.kind = p.text()
		}
	case "id":
		o.id = p.property(key)
	case "properties":
		if p.peek() == '[' { // PHP writes an empty object so.
			p.expect('[')
			p.expect(']')
			return
		}
		p.object(func(name string) { o.properties = append(o.properties, p.property(name)) })
	case "geometry":
		o.absorb(p.read())
	case "geometries":
		p.array(func() { o.absorb(p.read()) })
	case "coordinates":
		p.coordinates.read(&p.scanner)
	case "arcs":
		p.arcs.read(&p.scanner)
	case "rings", "paths":
		p.failf("this is Esri's JSON; export the layer as GeoJSON, as with f=geojson")
	default:
		p.skip()
	}
}

func (g *geometry) absorb(part object) {
	g.shape, g.arcs, g.others = append(g.shape, part.shape...), append(g.arcs, part.arcs...), g.others || part.others
}

// finish gives the numbers of an object the meaning of its type.
func (p *parser) finish(o *object) {
	defer p.coordinates.reset()
	defer p.arcs.reset()
	depth := 0 // of the arrays that are polygons
	switch strings.ToLower(o.kind) {
	case "polygon":
	case "multipolygon":
		depth = 1
	case "point", "multipoint", "linestring", "multilinestring":
		o.others = true
		return
	case "", "feature", "geometrycollection":
		if len(p.coordinates.numbers)+len(p.arcs.numbers) > 0 && o.kind == "" {
			p.failf(`a geometry has no "type"`)
		}
		return
	default:
		p.failf("%.40q is not a type of feature or geometry", o.kind)
	}
	if !p.coordinates.holds(depth+2) || !p.arcs.holds(depth+1) {
		p.failf("the arrays are not nested as those of a %s", o.kind)
	}
	for _, rings := range polygons(&p.coordinates, depth, func(i int) graphs.Ring { return p.coordinates.line(&p.scanner, depth+1, i) }) {
		o.shape = append(o.shape, rings)
	}
	o.arcs = append(o.arcs, polygons(&p.arcs, depth, func(i int) arcRing {
		from, to := p.arcs.entries(depth+1, i)
		return slices.Clone(p.arcs.numbers[from:to])
	})...)
}

// property reads a value. An array or an object is kept as its JSON.
func (p *parser) property(name string) property {
	switch p.peek() {
	case '"':
		value := p.text()
		return property{name, value, value != ""}
	case '[', '{':
		return property{name, string(p.raw(nil)), true}
	}
	switch word := string(p.word()); {
	case word == "null", word == "NaN": // Python writes a missing number so.
		return property{name: name}
	case word == "true", word == "false", word == "Infinity", word == "-Infinity":
		return property{name, word, true}
	case exact.Valid(word):
		return property{name, word, false}
	default:
		p.failf("the property %q is %.40q, which is neither a quoted text nor a number within range", name, word)
		return property{}
	}
}

// crs reads the name of a coordinate system, which GeoJSON had before RFC 7946.
func (p *parser) crs() (name string) {
	if p.peek() == '"' {
		return p.text()
	}
	p.object(func(key string) {
		switch key {
		case "properties":
			name = p.crs()
		case "name":
			name = p.property(key).value
		case "code":
			name = "EPSG:" + p.property(key).value
		default:
			p.skip()
		}
	})
	return name
}

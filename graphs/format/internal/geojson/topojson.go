package geojson

import (
	"math"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// An arcRing lists the arcs of a ring by number. Arc i backwards is -1-i.
type arcRing []float64

// maxReuse bounds the points of all rings, as a multiple of those in the arcs.
// A map uses each arc at most twice, but a small file can use one without end.
const maxReuse = 64

// A topology holds the members of TopoJSON, which come in any order, until all are read.
type topology struct {
	arcs             []graphs.Ring
	quantized        bool
	scale, translate graphs.Point
	objects          []namedObject
	room             int // for more points in rings
}

// A namedObject is a layer whose shapes are still lists of arcs.
type namedObject struct {
	name       string
	layer      *layer.Layer
	geometries []geometry
}

func (t *topology) member(p *parser, key string) {
	switch key {
	case "arcs":
		var arc nest
		p.Array(func() {
			if arc.read(p); !arc.holds(1) {
				p.Failf("arc %d is not an array of positions", len(t.arcs))
			}
			t.arcs = bounded.Append(p.job, t.arcs, arc.line(p, 0, 0))
		})
	case "transform":
		t.scale = graphs.Point{X: 1, Y: 1}
		p.Object(func(key string) {
			switch t.quantized = true; key {
			case "scale":
				t.scale = p.pair(key)
			case "translate":
				t.translate = p.pair(key)
			default:
				p.Skip()
			}
		})
	case "objects":
		p.Object(func(name string) { t.objects = append(t.objects, p.namedObject(name)) })
	}
}

func (p *parser) pair(name string) graphs.Point {
	var xs []float64
	if p.Array(func() { xs = append(xs, p.Number()) }); len(xs) < 2 {
		p.Failf("the %s needs two numbers", name)
	}
	return graphs.Point{X: xs[0], Y: xs[1]}
}

// namedObject reads a collection, whose geometries are the features, or one geometry.
func (p *parser) namedObject(name string) namedObject {
	named := namedObject{name: name, layer: layer.New(p.job)}
	keep := func(o object) {
		add(named.layer, o)
		named.geometries = bounded.Append(p.job, named.geometries, o.geometry)
	}
	var whole object
	p.Object(func(key string) {
		if key != "geometries" {
			p.member(&whole, key)
			return
		}
		p.Array(func() {
			p.feature = named.layer.Len() + 1
			keep(p.read())
			p.feature = 0
		})
	})
	if p.finish(&whole); len(named.geometries) == 0 {
		keep(whole)
	}
	return named
}

// layer returns the one object that has polygons.
func (t *topology) layer(p *parser) *layer.Layer {
	if len(t.objects) == 0 {
		layer.Failf("the topology has no objects")
	}
	chosen := t.objects[0]
	var names, others []string
	for _, o := range t.objects {
		if slices.ContainsFunc(o.geometries, func(g geometry) bool { return len(g.arcs)+len(g.shape) > 0 }) {
			chosen, names = o, append(names, o.name)
		} else {
			others = append(others, o.name)
		}
	}
	if len(names) > 1 {
		layer.Failf("the topology has polygons in the objects %s; save the one you want in a file of its own", prose.Quoted(names, 10))
	}
	if len(names) == 1 && len(others) > 0 {
		work.Note(p.job.Context(), "read the object %q of the topology, and skipped those without polygons: %s", chosen.name, prose.Quoted(others, 10))
	}
	t.placeArcs()
	for i, g := range chosen.geometries {
		if len(g.points) > 0 && len(names) == 0 {
			layer.Failf("it is TopoJSON with points, and only its polygons are read; give GeoJSON points or a table")
		}
		for _, rings := range g.arcs {
			polygon := make(graphs.Polygon, len(rings))
			for k, ring := range rings {
				polygon[k] = t.ring(p.job, ring, i+1)
			}
			g.shape = append(g.shape, polygon)
		}
		chosen.layer.SetShape(i, g.shape, g.others || len(g.points) > 0)
	}
	return chosen.layer
}

// placeArcs turns quantized steps into positions.
func (t *topology) placeArcs() {
	for i, arc := range t.arcs {
		t.room += maxReuse * len(arc)
		if !t.quantized {
			continue
		}
		var x, y float64
		for k, step := range arc {
			x, y = x+step.X, y+step.Y
			// The conversions forbid fused operations, so every processor gives the same digits.
			arc[k] = graphs.Point{X: float64(x*t.scale.X) + t.translate.X, Y: float64(y*t.scale.Y) + t.translate.Y}
			if !layer.InRange(arc[k]) {
				layer.Failf("arc %d reaches (%v, %v), which is not a place on a map", i, arc[k].X, arc[k].Y)
			}
		}
	}
}

func (t *topology) ring(j *work.Job, arcs arcRing, feature int) (ring graphs.Ring) {
	for _, number := range arcs {
		j.Tick()
		i := max(number, -1-number)
		if i != math.Trunc(i) || i >= float64(len(t.arcs)) {
			layer.Failf("feature %d uses arc %v, and the topology has %s", feature, number, prose.Count(len(t.arcs), "arc", "arcs"))
		}
		arc := t.arcs[int(i)]
		if t.room -= len(arc); t.room < 0 {
			work.Abort(work.Limitf("its rings use the arcs more than %d times over, which is the limit", maxReuse))
		}
		if ring = bounded.Append(j, ring, arc...); number < 0 {
			slices.Reverse(ring[len(ring)-len(arc):])
		}
	}
	return ring
}

// Package overpass reads the JSON that the Overpass API and OpenStreetMap's own
// API write, in one pass. Any failure aborts the job.
package overpass

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/paulmach/osm"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/jsonscan"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/format/internal/streets"
	"github.com/kuwari/kuwari/internal/work"
)

// Scan gives the nodes, ways and relations of a text in UTF-8 to a builder. It
// returns the server's remark, which is how a download says that it is incomplete.
// Notes start with path.
func Scan(j *work.Job, path string, from io.Reader, to *streets.Builder) (remark string) {
	s := &scanner{Scanner: jsonscan.New(j, from), job: j, builder: to}
	s.Within = func() string {
		if s.number == 0 {
			return ""
		}
		return fmt.Sprint("element ", s.number)
	}
	s.Object(func(key string) {
		switch key {
		case "elements":
			s.Array(func() {
				s.number++
				s.add(s.element())
			})
			s.number = 0
		case "remark":
			remark = strings.TrimSpace(remark + " " + s.Value(key).Cell)
		default:
			s.Skip()
		}
	})
	if !s.Done() {
		s.Failf("more follows the end of the download; ask for everything in one query")
	}
	notes.List(j.Context(), path, s.unknown, "skipped %s of an unknown type", "element", "elements")
	return remark
}

type scanner struct {
	*jsonscan.Scanner
	job     *work.Job
	builder *streets.Builder
	number  int // of the element being read, from 1, or 0
	unknown []string
}

// A position is absent where "out geom" was given a box and a node lies outside it.
type position struct {
	graphs.Point
	hasLon, hasLat bool
}

func (p position) known() bool { return p.hasLon && p.hasLat }

// An element is an object or, with a role, a member of a relation.
type element struct {
	kind, role     string
	id             int64
	hasID, deleted bool
	tags           osm.Tags
	nodes          osm.WayNodes
	members        []element
	at, centre     position
	corners        [2]position // of the bounds
	geometry       []position
}

func (s *scanner) element() (e element) {
	s.Object(func(key string) {
		switch key {
		case "type":
			e.kind = s.Text()
		case "id", "ref":
			e.id, e.hasID = s.id(), true
		case "role":
			e.role = s.Value(key).Cell
		case "visible":
			e.deleted = s.Value(key).Cell == "false"
		case "tags":
			s.Object(func(name string) {
				e.tags = bounded.Append(s.job, e.tags, osm.Tag{Key: name, Value: s.Value(name).Cell})
			})
		case "nodes":
			s.Array(func() { e.nodes = bounded.Append(s.job, e.nodes, osm.WayNode{ID: osm.NodeID(s.id())}) })
		case "members":
			s.Array(func() { e.members = bounded.Append(s.job, e.members, s.element()) })
		case "center":
			e.centre = s.position()
		case "bounds":
			e.corners = s.bounds()
		case "geometry":
			e.geometry = s.geometry()
		default:
			s.coordinate(&e.at, key)
		}
	})
	return e
}

func (s *scanner) id() int64 {
	text := s.Value("id").Cell
	id, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		s.Failf("the id %.40q is not a whole number of 64 bits", text)
	}
	return id
}

// coordinate reads the value of "lat" or "lon", and skips that of any other key.
func (s *scanner) coordinate(p *position, key string) {
	switch key {
	case "lon":
		p.X, p.hasLon = s.Number(), true
	case "lat":
		p.Y, p.hasLat = s.Number(), true
	default:
		s.Skip()
	}
}

func (s *scanner) position() (p position) {
	s.Object(func(key string) { s.coordinate(&p, key) })
	if p.hasLon != p.hasLat {
		s.Failf("a position lacks its lat or lon")
	}
	return p
}

func (s *scanner) bounds() (corners [2]position) {
	s.Object(func(key string) {
		if axis, ok := strings.CutPrefix(key, "min"); ok {
			s.coordinate(&corners[0], axis)
		} else {
			s.coordinate(&corners[1], strings.TrimPrefix(key, "max"))
		}
	})
	return corners
}

func (s *scanner) geometry() (line []position) {
	if s.Peek() == '{' { // The GeoJSON of an element that the query made up.
		s.Skip()
		return nil
	}
	s.Array(func() { line = bounded.Append(s.job, line, s.position()) })
	return line
}

func (s *scanner) check(err error) {
	if err != nil {
		s.Failf("%w", err)
	}
}

// add passes over areas and counts, and lists whatever else a query has made up.
func (s *scanner) add(e element) {
	var object osm.Object
	switch osm.Type(e.kind) {
	case "":
		s.Failf(`the element has no "type"`)
	case osm.TypeNode:
		object = &osm.Node{ID: osm.NodeID(e.id), Lat: e.at.Y, Lon: e.at.X, Tags: e.tags}
	case osm.TypeWay:
		object = &osm.Way{ID: osm.WayID(e.id), Nodes: e.nodes, Tags: e.tags}
	case osm.TypeRelation:
		members := bounded.Make[osm.Member](s.job, len(e.members))
		for i, m := range e.members {
			members[i] = osm.Member{Type: osm.Type(m.kind), Ref: m.id, Role: m.role}
		}
		object = &osm.Relation{ID: osm.RelationID(e.id), Members: members, Tags: e.tags}
	case "area", "count":
		return
	default:
		s.unknown = bounded.Append(s.job, s.unknown, fmt.Sprintf("%.40q (element %d)", e.kind, s.number))
		return
	}
	switch {
	case !e.hasID:
		s.Failf(`the %s has no "id"; end the query with "out body" or "out geom"`, e.kind)
	case e.deleted:
		s.builder.Delete(object)
		return
	case osm.Type(e.kind) == osm.TypeNode && !e.at.known():
		s.Failf(`node %d lacks its lat or lon; end the query with "out body" or "out geom"`, e.id)
	case osm.Type(e.kind) == osm.TypeWay:
		s.addNodesOf(e)
	}
	s.check(s.builder.Add(object))
	s.check(s.builder.Locate(osm.Type(e.kind), e.id, s.outline(e)))
}

// addNodesOf adds the nodes whose positions "out geom" writes into a way.
func (s *scanner) addNodesOf(way element) {
	switch {
	case len(way.geometry) == 0:
	case len(way.nodes) == 0 && s.builder.IsStreet(way.tags):
		s.Failf(`way %d has no "nodes", so its junctions are unknown; end the query with "out geom", not "out tags geom"`, way.id)
	case len(way.nodes) == 0:
	case len(way.nodes) != len(way.geometry):
		s.Failf("way %d has %d nodes and %d positions", way.id, len(way.nodes), len(way.geometry))
	default:
		for i, p := range way.geometry {
			s.job.Tick()
			if p.known() {
				s.check(s.builder.Add(&osm.Node{ID: way.nodes[i].ID, Lat: p.Y, Lon: p.X}))
			}
		}
	}
}

// outline returns points whose mean is the middle of a way or a relation, if it has any of its own.
func (s *scanner) outline(e element) (points []graphs.Point) {
	add := func(line []position) {
		if len(line) > 1 && line[0] == line[len(line)-1] {
			line = line[1:]
		}
		for _, p := range line {
			if p.known() {
				points = bounded.Append(s.job, points, p.Point)
			}
		}
	}
	add(e.geometry)
	for _, m := range e.members {
		if m.role != "inner" {
			add(m.geometry)
		}
	}
	for _, fallback := range [][]position{{e.centre}, e.corners[:]} {
		if len(points) == 0 {
			add(fallback)
		}
	}
	return points
}

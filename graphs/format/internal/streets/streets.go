// Package streets turns OpenStreetMap's nodes, ways and relations, or a layer of
// centre lines, into a graph of junctions. It knows no file format: a scanner
// hands it objects in any order.
package streets

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/osm"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/internal/nearest"
	"github.com/kuwari/kuwari/internal/work"
)

// Options are those of format.Options that concern streets.
type Options struct {
	Network    string
	Shelters   []string
	Population string
	Keep       string
	Lengths    string
	// Directed and Parallel ask a [Builder] for a network.
	Directed, Parallel bool
}

func (o Options) check() error {
	for _, option := range []struct {
		name, value string
		choices     []string
	}{
		{"Options.Network", o.Network, []string{"streets", "walk"}},
		{"Options.Population", o.Population, []string{"junctions", "buildings", "none"}},
		{"Options.Keep", o.Keep, []string{"largest", "all"}},
		{"Options.Lengths", o.Lengths, []string{"whole", "exact"}},
	} {
		if option.value != "" && !slices.Contains(option.choices, option.value) {
			last := len(option.choices) - 1
			return fmt.Errorf(`%s must be "%s" or %q, not %q`, option.name, strings.Join(option.choices[:last], `", "`), option.choices[last], option.value)
		}
	}
	if slices.Contains(o.Shelters, "") {
		return fmt.Errorf(`Options.Shelters takes amenity values such as "school", and "" is none`)
	}
	return nil
}

// A key identifies an object. Ids are negative in files that were edited and not uploaded.
type key struct {
	kind osm.Type
	id   int64
}

func (k key) String() string { return fmt.Sprintf("%s %d", k.kind, k.id) }

// A node's position is in degrees.
type node struct {
	id       osm.NodeID
	lat, lon float64
	deleted  bool
}

func (n node) point() nearest.Point { return nearest.OnGlobe(n.lon, n.lat) }

// A feature is an object whose tags matter.
type feature struct {
	key
	street, building  bool
	shelter           string // the amenity, if it is one of those asked for
	name, capacityTag string
	bridge, tunnel    string      // the tags of a street, or empty for "no"
	heading           heading     // the ways that a street may be travelled
	outer             []osm.WayID // the rings of a multipolygon
}

// A Builder gathers the objects of one file. If an object comes twice, the later one
// counts. It aborts its job at a limit, or if the objects make no graph.
type Builder struct {
	job     *work.Job
	path    string
	options Options

	nodes     []node // in the order of the file
	nodeIndex map[osm.NodeID]int32
	ways      map[osm.WayID][]osm.NodeID // even those without tags, which a relation may need
	features  []feature
	featureOf map[key]int
	centres   map[key]nearest.Point // of features whose nodes the file may lack
	amenities map[string]int
	deleted   []string
	closed    []string // to walkers
}

// NewBuilder checks the options. The path is only for messages.
func NewBuilder(job *work.Job, path string, options Options) (*Builder, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	b := &Builder{
		job: job, path: path, options: options,
		nodeIndex: map[osm.NodeID]int32{}, ways: map[osm.WayID][]osm.NodeID{},
		featureOf: map[key]int{}, centres: map[key]nearest.Point{}, amenities: map[string]int{},
	}
	return b, nil
}

// Add takes an object that is not deleted. It ignores all but nodes, ways and relations.
func (b *Builder) Add(object osm.Object) error {
	switch o := object.(type) {
	case *osm.Node:
		b.addFeature(feature{key: key{osm.TypeNode, int64(o.ID)}}, o.Tags)
		return b.addNode(o.ID, o.Lat, o.Lon)
	case *osm.Way:
		b.addFeature(feature{key: key{osm.TypeWay, int64(o.ID)}, street: b.IsStreet(o.Tags)}, o.Tags)
		if b.options.Network == "walk" && forWalkers(o.Tags) == closed {
			b.closed = bounded.Append(b.job, b.closed, key{osm.TypeWay, int64(o.ID)}.String())
		}
		return b.addWay(o)
	case *osm.Relation:
		f := feature{key: key{osm.TypeRelation, int64(o.ID)}}
		for _, member := range o.Members {
			if member.Type == osm.TypeWay && member.Role != "inner" {
				f.outer = append(f.outer, osm.WayID(member.Ref))
			}
		}
		b.addFeature(f, o.Tags)
	}
	return nil
}

// IsStreet reports whether a way with these tags is part of the network.
func (b *Builder) IsStreet(tags osm.Tags) bool {
	if b.options.Network == "walk" {
		return forWalkers(tags) == open
	}
	return slices.Contains(streetHighways, tags.Find("highway"))
}

// Locate says that an object which was added lies at the mean of some points,
// in degrees. That serves where the file lacks any of its nodes.
func (b *Builder) Locate(kind osm.Type, id int64, points []graphs.Point) error {
	k := key{kind, id}
	var sum nearest.Point
	for _, p := range points {
		b.job.Tick()
		if err := checkPlace(k, p.Y, p.X); err != nil {
			return err
		}
		sum = plus(sum, nearest.OnGlobe(p.X, p.Y))
	}
	if i, ok := b.featureOf[k]; ok && len(points) > 0 && (b.features[i].building || b.features[i].shelter != "") {
		b.centres[k] = sum
	}
	return nil
}

func checkPlace(k key, lat, lon float64) error {
	if !(math.Abs(lat) <= 90 && math.Abs(lon) <= 180) { // NaN fails too.
		return fmt.Errorf("%s has latitude %v and longitude %v, which is no place on Earth", k, lat, lon)
	}
	return nil
}

// Delete takes an object that is marked as deleted, and forgets any earlier version.
func (b *Builder) Delete(object osm.Object) {
	var k key
	switch o := object.(type) {
	case *osm.Node:
		k = key{osm.TypeNode, int64(o.ID)}
		if i, ok := b.nodeIndex[o.ID]; ok {
			b.nodes[i].deleted = true
		}
	case *osm.Way:
		k = key{osm.TypeWay, int64(o.ID)}
		delete(b.ways, o.ID)
	case *osm.Relation:
		k = key{osm.TypeRelation, int64(o.ID)}
	default:
		return
	}
	if i, ok := b.featureOf[k]; ok {
		b.features[i] = feature{key: k}
	}
	b.deleted = bounded.Append(b.job, b.deleted, k.String())
}

func (b *Builder) addNode(id osm.NodeID, lat, lon float64) error {
	if err := checkPlace(key{osm.TypeNode, int64(id)}, lat, lon); err != nil {
		return err
	}
	n := node{id: id, lat: lat, lon: lon}
	if i, ok := b.nodeIndex[id]; ok {
		b.nodes[i] = n
	} else {
		b.nodeIndex[id], b.nodes = int32(len(b.nodes)), bounded.Append(b.job, b.nodes, n)
	}
	return nil
}

// addWay also takes the positions that some exports write into the way itself.
func (b *Builder) addWay(way *osm.Way) error {
	if len(way.Nodes) == 0 {
		return nil // Overpass can repeat a way with only its tags, and that must not erase its nodes.
	}
	ids := make([]osm.NodeID, len(way.Nodes))
	for i, n := range way.Nodes {
		if ids[i] = n.ID; n.ID != 0 && (n.Lat != 0 || n.Lon != 0) {
			if err := b.addNode(n.ID, n.Lat, n.Lon); err != nil {
				return err
			}
		}
	}
	b.ways[way.ID] = ids
	return nil
}

func (b *Builder) addFeature(f feature, tags osm.Tags) {
	if len(tags) == 0 {
		return // Overpass repeats objects without their tags, and that must not erase them.
	}
	for amenity := range strings.SplitSeq(tags.Find("amenity"), ";") {
		if amenity = strings.TrimSpace(amenity); amenity != "" {
			b.amenities[amenity]++
		}
		if slices.Contains(b.options.Shelters, amenity) {
			f.shelter, f.capacityTag = amenity, strings.TrimSpace(tags.Find("capacity"))
		}
	}
	if f.street || f.shelter != "" {
		f.name = strings.TrimSpace(tags.Find("name"))
	}
	if f.street {
		f.bridge, f.tunnel = unlessNo(tags, "bridge"), unlessNo(tags, "tunnel")
		f.heading = b.headingOf(tags)
	}
	if unlessNo(tags, "building") != "" {
		f.building = b.options.Population == "buildings"
	}
	if i, ok := b.featureOf[f.key]; ok {
		b.features[i] = f
	} else if f.street || f.building || f.shelter != "" {
		b.featureOf[f.key], b.features = len(b.features), bounded.Append(b.job, b.features, f)
	}
}

// unlessNo returns the value of a tag that says what an object is, or "" if it says "no".
func unlessNo(tags osm.Tags, name string) string {
	if value := strings.TrimSpace(tags.Find(name)); value != "no" {
		return value
	}
	return ""
}

// find returns the index of a node, if the file has it.
func (b *Builder) find(id osm.NodeID) (int32, bool) {
	i, ok := b.nodeIndex[id]
	return i, ok && !b.nodes[i].deleted
}

// Graph returns the graph of junctions. Its vertex ids are node ids, in the
// order of the file. It notes what it drops or merges. If the options ask for a network,
// that has the same vertices, and the graph holds their columns.
func (b *Builder) Graph() (*graphs.Graph, graphs.Network) {
	b.note(b.deleted, "skipped %s marked as deleted", "object", "objects")
	b.note(b.closed, "left out %s closed to walkers by the tags foot, access or motorroad", "way that is", "ways that are")
	g, links := b.junctionGraph()
	if b.options.Keep != "all" {
		g = largest(b.job, b.path, g, func(v int) string { return "node " + g.ID(v) })
	}
	if links != nil && g.NumVertices() < links.NumVertices() {
		links = among(b.job, links, g)
	}
	return b.populate(g).WithFrame(graphs.Frame{Units: graphs.Degrees}), links
}

// note reports the things named, if there are any. The format takes their count.
func (b *Builder) note(names []string, format, one, many string) {
	notes.List(b.job.Context(), b.path, names, format, one, many)
}

package pbf

import (
	"github.com/paulmach/osm"

	"github.com/kuwari/kuwari/internal/work"
)

// A block decodes the objects of one blob. Its methods abort on bad data.
type block struct {
	job *work.Job
	add func(osm.Object) error

	strings                           []string
	granularity, latOffset, lonOffset int64 // in billionths of a degree
}

func (b *block) read(content []byte) {
	var groups [][]byte // The grid may follow them.
	for number, v := range fields(content) {
		switch number {
		case 1:
			for _, s := range fields(v.bytes) {
				b.strings = append(b.strings, string(s.bytes))
			}
		case 2:
			groups = append(groups, v.bytes)
		case 17:
			b.granularity = int64(v.number)
		case 19:
			b.latOffset = int64(v.number)
		case 20:
			b.lonOffset = int64(v.number)
		}
	}
	for _, group := range groups {
		for number, v := range fields(group) {
			switch r := newRecord(v.bytes); number {
			case 1:
				node := osm.Node{ID: osm.NodeID(signed(r[1].next())), Tags: b.tags(r)}
				node.Lat, node.Lon = b.position(&r[8], &r[9])
				b.emit(&node)
			case 2:
				b.denseNodes(r)
			case 3:
				b.way(r)
			case 4:
				b.relation(r)
			}
		}
	}
}

func (b *block) emit(object osm.Object) {
	b.job.Tick()
	work.Must(b.add(object))
}

// position divides once, so it gives the same numbers as the decimals of XML do.
func (b *block) position(lats, lons *list) (lat, lon float64) {
	return float64(b.latOffset+b.granularity*lats.nextDelta()) / 1e9, float64(b.lonOffset+b.granularity*lons.nextDelta()) / 1e9
}

func (b *block) text(index uint64) string {
	if index >= uint64(len(b.strings)) {
		work.Abort(errDamaged)
	}
	return b.strings[index]
}

func (b *block) tags(r *record) (tags osm.Tags) {
	for keys, values := &r[2], &r[3]; keys.more(); {
		tags = append(tags, osm.Tag{Key: b.text(keys.next()), Value: b.text(values.next())})
	}
	return tags
}

// denseNodes reads nodes stored by column. Their tags are one list, with a 0 after each node's.
func (b *block) denseNodes(r *record) {
	var node osm.Node
	for ids, tags := &r[1], &r[10]; ids.more(); {
		node.ID, node.Tags = osm.NodeID(ids.nextDelta()), node.Tags[:0]
		node.Lat, node.Lon = b.position(&r[8], &r[9])
		for tags.more() {
			key := tags.next()
			if key == 0 {
				break
			}
			node.Tags = append(node.Tags, osm.Tag{Key: b.text(key), Value: b.text(tags.next())})
		}
		b.emit(&node)
	}
}

// unplaced is the coordinate that a way gives to a node whose position was not known.
const unplaced = 214.7483647

func (b *block) way(r *record) {
	way := osm.Way{ID: osm.WayID(r[1].next()), Tags: b.tags(r)}
	for refs, lats, lons := &r[8], &r[9], &r[10]; refs.more(); {
		node := osm.WayNode{ID: osm.NodeID(refs.nextDelta())}
		if lats.more() {
			if lat, lon := b.position(lats, lons); lat != unplaced {
				node.Lat, node.Lon = lat, lon
			}
		}
		way.Nodes = append(way.Nodes, node)
	}
	b.emit(&way)
}

// relation keeps only the members that are ways, which are those that outline a place.
func (b *block) relation(r *record) {
	relation := osm.Relation{ID: osm.RelationID(r[1].next()), Tags: b.tags(r)}
	for roles, refs, kinds := &r[8], &r[9], &r[10]; refs.more(); {
		member := osm.Member{Type: osm.TypeWay, Ref: refs.nextDelta(), Role: b.text(roles.next())}
		if kinds.next() == 1 {
			relation.Members = append(relation.Members, member)
		}
	}
	b.emit(&relation)
}

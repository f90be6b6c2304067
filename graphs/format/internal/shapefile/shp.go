package shapefile

import (
	"cmp"
	"encoding/binary"
	"math"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/layer"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// Detect reports whether a file starts as a .shp or a .shx does: with the file code 9994, and later the version 1000.
func Detect(head []byte) bool {
	return len(head) >= 32 && binary.BigEndian.Uint32(head) == 9994 && little.Uint32(head[28:]) == 1000
}

const headerSize = 100

// The types of shape. Those with heights add 10, and those with measures 20.
const (
	nullShape  = 0
	point      = 1
	polyLine   = 3
	polygon    = 5
	multiPoint = 8
	multiPatch = 31
)

var little = binary.LittleEndian

// words reads an offset or a length, which is big-endian and counts 16-bit words.
func words(data []byte) int64 { return 2 * int64(binary.BigEndian.Uint32(data)) }

func (p *part) header() (length int64, kind uint32) {
	header := p.next(headerSize)
	if !Detect(header) {
		layer.Failf("the %s does not start as that of a shapefile does", p.extension)
	}
	return words(header[24:]), little.Uint32(header[32:])
}

// checkKind refuses all but polygons and null shapes.
func checkKind(kind uint32) {
	switch base := kind % 10; {
	case kind == multiPatch:
		layer.Failf("it holds 3D surfaces (multipatches); export their footprints as polygons")
	case kind == nullShape, kind < 30 && base == polygon:
	case kind < 30 && (base == point || base == polyLine || base == multiPoint):
		work.Abort(layer.ErrPointsOrLines)
	default:
		layer.Failf("the .shp has the unknown type of shape %d", kind)
	}
}

// readShapes follows the index if there is one, since an editor leaves stale records in the .shp.
func readShapes(shp, index *part) (shapes []graphs.Shape) {
	length, kind := shp.header()
	checkKind(kind)
	if index == nil {
		for shp.offset < length {
			shapes = bounded.Append(shp.job, shapes, shp.record(len(shapes)+1))
		}
	} else {
		places := index.places()
		shapes = bounded.Make[graphs.Shape](shp.job, len(places))
		for _, place := range places {
			if place.offset < shp.offset {
				layer.Failf("the .shx puts shape %d inside another; remove the .shx to read the .shp alone", place.row+1)
			}
			shp.next(place.offset - shp.offset)
			shapes[place.row] = shp.record(place.row + 1)
		}
	}
	shp.drain()
	return shapes
}

type place struct {
	offset int64
	row    int
}

// places returns the entries of an index, in the order of their offsets.
func (p *part) places() (places []place) {
	for length, _ := p.header(); p.offset < length; {
		places = bounded.Append(p.job, places, place{words(p.next(8)), len(places)})
	}
	p.drain()
	bounded.Sort(p.job, places, func(a, b place) int { return cmp.Compare(a.offset, b.offset) })
	return places
}

// record reads a shape. Its heights and measures follow the points, and are left unread.
func (p *part) record(number int) graphs.Shape {
	const partsAt, pointsAt, startsAt, pointSize = 36, 40, 44, 16
	start := p.offset
	damaged := func(cause string) {
		layer.Failf("shape %d, at byte %d of the .shp, is damaged: %s", number, start, cause)
	}
	data := p.next(words(p.next(8)[4:]))
	if len(data) < 4 {
		damaged("it is empty")
	}
	kind := little.Uint32(data)
	if checkKind(kind); kind == nullShape {
		return nil
	}
	if len(data) < startsAt {
		damaged("it is too short for a polygon")
	}
	parts, count := int64(little.Uint32(data[partsAt:])), int64(little.Uint32(data[pointsAt:]))
	if startsAt+4*parts+pointSize*count > int64(len(data)) {
		damaged("it claims more rings or points than it has room for")
	}
	if len(data) > 1<<20 {
		p.job.Reserve(mem.Bytes[graphs.Point](int(count)) + 4*mem.Bytes[graphs.Ring](int(parts)))
	}
	points, rest := make(graphs.Ring, count), data[startsAt+4*parts:]
	for i := range points {
		xy := rest[pointSize*i:]
		points[i] = graphs.Point{X: math.Float64frombits(little.Uint64(xy)), Y: math.Float64frombits(little.Uint64(xy[8:]))}
		if !layer.InRange(points[i]) {
			damaged("a point is not a place on a map")
		}
	}
	rings := make([]graphs.Ring, parts)
	for i := parts - 1; i >= 0; i-- {
		from := int64(little.Uint32(data[startsAt+4*i:]))
		if from > count {
			damaged("its rings are out of order")
		}
		rings[i], count = points[from:count:count], from
	}
	if count > 0 {
		damaged("some points belong to no ring")
	}
	return layer.Nest(p.job, rings)
}

package globe_test

import (
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/globe"
)

func TestFrame(t *testing.T) {
	for units, names := range map[graphs.Units][]string{
		graphs.UnknownUnits: {"", " "},
		graphs.Degrees: {
			"epsg:4326", "EPSG 6668", "{'init': 'epsg:4326'}", "urn:ogc:def:crs:OGC:1.3:CRS84", "urn:ogc:def:crs:EPSG::4283",
			"+proj=latlong +ellps=GRS80", `GEOGCS["GCS_JGD_2011"]`,
		},
		graphs.Planar: {"epsg:32654", "EPSG:24326", "+proj=utm +zone=54 +datum=WGS84", `PROJCS["a",GEOGCS["b"]]`},
	} {
		for _, name := range names {
			if got := globe.Frame(name); got.Units != units || (got.Projection == name && name != "") != (units == graphs.Planar) {
				t.Errorf("%q gave %+v; want the units %d", name, got, units)
			}
		}
	}
}

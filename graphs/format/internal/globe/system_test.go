package globe

import (
	"fmt"
	"testing"
)

// mercator writes a transverse Mercator projection as a .prj does.
func mercator(name string, radius, meridian, unit float64) string {
	return fmt.Sprintf(`PROJCS[%q,GEOGCS["G",DATUM["D",SPHEROID["S",%f,298.25]],UNIT["Degree",0.01745]],PROJECTION["Transverse_Mercator"],`+
		`PARAMETER["Central_Meridian",%v],PARAMETER["Scale_Factor",0.9996],UNIT["U",%v]]`, name, radius, meridian, unit)
}

func TestSameSystem(t *testing.T) {
	utm, local := mercator("WGS_1984_UTM_Zone_10N", modernRadius, -123, 1), mercator("Town", modernRadius, 8, 1)
	for _, c := range []struct {
		a, b       string
		same, sure bool
	}{
		{utm, "urn:ogc:def:crs:EPSG::32610", true, true},
		{utm, "+proj=utm +zone=10 +datum=WGS84", true, true},
		{utm, "+proj=utm +zone=10 +south", false, true},
		{utm, "epsg:32611", false, true},
		{utm, mercator("Renamed", modernRadius, -123, 1), true, true},
		{utm, mercator("NAD_1927_UTM_Zone_10N", 6378206.4, -123, 1), false, true},
		{utm, mercator("WGS_1984_UTM_Zone_10N", modernRadius, -123, 0.3048), false, true},
		{utm, local, false, true},
		{mercator("WGS_1984_Web_Mercator", modernRadius, 0, 1), mercator("World", modernRadius, 0, 1), false, true},
		{mercator("JGD_2011_Japan_Zone_4", modernRadius, 133.5, 1), "EPSG:6672", true, true},
		{"EPSG:2446", "EPSG:6672", true, true},
		{"EPSG:6673", "EPSG:6672", false, true},
		{"EPSG:2249", "EPSG:2250", false, true},
		{local[:len(local)-1] + `,AUTHORITY["EPSG","2249"]]`, "http://www.opengis.net/def/crs/EPSG/0/2249", true, true},
		{local, "EPSG:2249", false, false},
	} {
		for _, pair := range [][2]string{{c.a, c.b}, {c.b, c.a}} {
			if same, sure := Identify(pair[0]).Same(Identify(pair[1])); same != c.same || sure != c.sure {
				t.Errorf("%q gave same %t and sure %t", pair, same, sure)
			}
		}
	}
}

func TestOldDatums(t *testing.T) {
	for crs, want := range map[string]bool{
		`GEOGCS["GCS_Tokyo",DATUM["D_Tokyo",SPHEROID["Bessel_1841",6377397.155,299.15]]]`:  true,
		`GEOGCS["GCS_JGD_2011",DATUM["D_JGD_2011",SPHEROID["GRS_1980",6378137.0,298.25]]]`: false,
		"urn:ogc:def:crs:EPSG::4301": true, "urn:ogc:def:crs:OGC:1.3:CRS27": true,
		"EPSG:4326": false, "EPSG:4269": false, "EPSG:6668": false, "urn:ogc:def:crs:OGC:1.3:CRS84": false,
	} {
		if Identify(crs).HasOldDatum() != want {
			t.Errorf("%s is old: %t", crs, !want)
		}
	}
}

func FuzzIdentify(f *testing.F) {
	f.Add(mercator("WGS_1984_UTM_Zone_10N", modernRadius, -123, 1), "EPSG:32610")
	f.Fuzz(func(t *testing.T, a, b string) {
		s := Identify(a)
		s.Same(Identify(b))
		if same, sure := s.Same(s); !same || !sure || len([]rune(s.Name)) > 80 {
			t.Errorf("%q differs from itself, or has the name %q", a, s.Name)
		}
	})
}

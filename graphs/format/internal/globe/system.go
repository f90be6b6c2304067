package globe

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A System is what the name or the well-known text of a coordinate system tells about it.
type System struct {
	// Name is short enough for a message.
	Name string

	text       string
	code       int     // in the EPSG's register, or 0
	grid       string  // one spelling for a projection in wide use, such as "utm 54n", or ""
	radius     float64 // of the ellipsoid at the equator, or 0
	unit       float64 // the last that the text gives, or 0
	method     string  // of the projection, in lower-case letters
	parameters []float64
}

// modernRadius is that of WGS 84 and of GRS 80. The datums on them agree within a few metres.
const modernRadius = 6378137

var (
	wktName      = lazy(`^\w+\s*[\[(]\s*"([^"]*)"`)
	wktCode      = lazy(`(?i)(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$`)
	namedCode    = lazy(`(?i)^[^\[]*EPSG\b[^\[]*?(\d+)\W*$`)
	wktRadius    = lazy(`(?i)(?:SPHEROID|ELLIPSOID)\s*\[\s*"[^"]*"\s*,\s*([\d.]+)`)
	wktUnit      = lazy(`(?i)UNIT\s*\[\s*"[^"]*"\s*,\s*([\d.]+)`)
	wktMethod    = lazy(`(?i)(?:PROJECTION|METHOD)\s*\[\s*"([^"]*)"`)
	wktParameter = lazy(`(?i)PARAMETER\s*\[\s*"[^"]*"\s*,\s*([-+\d.e]+)`)
	utmName      = lazy(`(?i)UTM[ _]zone[ _](\d+[NS])`)
	utmProj      = lazy(`\+proj=utm\b.*\+zone=(\d+)`)
	japanName    = lazy(`(?i)Japan[ _]Zone[ _](\d+)`)
	webName      = lazy(`(?i)(Web|Pseudo)[ _-]Mercator`)
)

// Identify reads the name of a coordinate system, or its text in WKT or PROJ's form.
func Identify(crs string) System {
	crs = strings.TrimSpace(crs)
	s := System{Name: crs, text: crs}
	s.code, _ = strconv.Atoi(first(wktCode(), crs) + first(namedCode(), crs)) // At most one matches.
	if name := first(wktName(), crs); name != "" {
		s.Name = name
	} else if s.code != 0 {
		s.Name = fmt.Sprint("EPSG:", s.code)
	}
	s.grid = s.findGrid()
	s.Name = fmt.Sprintf("%.80s", s.Name)
	s.radius, _ = strconv.ParseFloat(first(wktRadius(), crs), 64)
	if s.radius == 0 && gridOfCode(s.code) != "" {
		s.radius = modernRadius
	}
	if units := numbers(wktUnit(), crs); len(units) > 0 {
		s.unit = units[len(units)-1]
	}
	s.method = strings.NewReplacer(" ", "", "_", "").Replace(strings.ToLower(first(wktMethod(), crs)))
	// Dialects name, order and repeat the parameters in their own ways, and may leave out a 0 or a 1.
	s.parameters = slices.DeleteFunc(numbers(wktParameter(), crs), func(x float64) bool { return x == 0 || x == 1 })
	slices.Sort(s.parameters)
	s.parameters = slices.CompactFunc(s.parameters, alike)
	return s
}

func first(pattern *regexp.Regexp, text string) string {
	if match := pattern.FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return ""
}

func numbers(pattern *regexp.Regexp, text string) (xs []float64) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		if x, err := strconv.ParseFloat(match[1], 64); err == nil {
			xs = append(xs, x)
		}
	}
	return xs
}

// alike allows for the digits that writers round away.
func alike(x, y float64) bool { return math.Abs(x-y) <= 1e-8*math.Abs(x) }

func (s System) findGrid() string {
	if zone := first(utmName(), s.Name); zone != "" {
		return "utm " + strings.ToLower(zone)
	}
	if zone := first(utmProj(), s.text); zone != "" && strings.Contains(s.text, "+south") {
		return "utm " + zone + "s"
	} else if zone != "" {
		return "utm " + zone + "n"
	}
	if zone := first(japanName(), s.Name); zone != "" {
		return "japan " + zone
	}
	if webName().MatchString(s.Name) {
		return "web"
	}
	return gridOfCode(s.code)
}

// gridOfCode knows Web Mercator, and the zones of UTM and of Japan on modern datums.
func gridOfCode(code int) string {
	for _, run := range []struct {
		first, last, zone int
		form              string
	}{
		{32601, 32660, 1, "utm %dn"}, {32701, 32760, 1, "utm %ds"}, // WGS 84
		{26901, 26923, 1, "utm %dn"},                             // NAD83
		{25828, 25838, 28, "utm %dn"},                            // ETRS89
		{2443, 2461, 1, "japan %d"}, {3097, 3101, 51, "utm %dn"}, // JGD2000
		{6669, 6687, 1, "japan %d"}, {6688, 6692, 51, "utm %dn"}, // JGD2011
	} {
		if run.first <= code && code <= run.last {
			return fmt.Sprintf(run.form, run.zone+code-run.first)
		}
	}
	if code == 3857 {
		return "web"
	}
	return ""
}

// HasOldDatum reports whether a geographic system is on a local datum from before
// satellites, such as Tokyo or NAD27. Its degrees can be hundreds of metres from those of WGS 84.
func (s System) HasOldDatum() bool {
	if s.radius != 0 {
		return s.radius != modernRadius
	}
	// The register's block of such datums also has ETRS89, NAD83, GDA94, Kuwait's two and WGS 84.
	return s.code >= 4200 && s.code < 4400 && !slices.Contains([]int{4258, 4269, 4283, 4318, 4319, 4326}, s.code) ||
		s.code == 0 && (strings.HasSuffix(s.text, "CRS27") || strings.Contains(s.text, "NAD27"))
}

// MayBeGeographic reports whether a bare code lies in the register's block of
// systems in degrees, which has some projected ones too.
func (s System) MayBeGeographic() bool { return s.method == "" && s.code >= 4000 && s.code < 5000 }

// Same reports whether two projected systems give a place the same coordinates,
// and whether their descriptions are enough to tell.
func (s System) Same(t System) (same, sure bool) {
	differ := func(x, y float64) bool { return x != 0 && y != 0 && !alike(x, y) }
	switch {
	case s.text == t.text, s.code != 0 && s.code == t.code:
		return true, true
	case differ(s.radius, t.radius), differ(s.unit, t.unit):
		return false, true
	case s.grid != "" && t.grid != "":
		return s.grid == t.grid, true
	case s.method != "" && t.method != "" && (s.grid == "web" || t.grid == "web"):
		return false, true // It has the parameters of the true Mercator, and lies kilometres from it.
	case s.method != "" && t.method != "":
		// Dialects also add to the name of a method, as in "Albers" and "Albers_Conic_Equal_Area".
		same = slices.EqualFunc(s.parameters, t.parameters, alike)
		return same, !same || strings.HasPrefix(s.method, t.method) || strings.HasPrefix(t.method, s.method)
	case s.code != 0 && t.code != 0:
		return false, true
	}
	return false, false
}

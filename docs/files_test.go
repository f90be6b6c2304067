package docs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/command"
)

// readersFolder returns a folder with the examples, and a made-up stand-in for
// each file that the docs take the reader to have. The content tells a format,
// so a plain file can stand for a packed one.
func readersFolder(t *testing.T) string {
	t.Helper()
	ward, precincts := madeUpWard(), madeUpPrecincts()
	shelters := readPage(t, "docs/tutorial-evacuation.md").code("csv")[0]
	byPrecinct := func(heading string) string {
		return heading + "\n" + command.Lines(64, func(i int) string { return fmt.Sprintf("p%d,%d,%d\n", i, 40+i%7, 40+i%5) })
	}
	dir := command.Folder(t, map[string]string{
		"ward.osm": ward, "ward.osm.pbf": ward, "my-ward.osm": ward, "town.osm": ward, "roads.shp": ward,
		"shelters.csv": shelters, "shelters.xlsx": shelters,
		"precincts.zip": precincts, "precincts.geojson": precincts, "blocks.zip": precincts,
		"people.csv":     "name,lon,lat,population\nwest,139.712,35.709,300\neast,139.717,35.709,500\n",
		"census.geojson": eastOfWard, "flood.geojson": eastOfWard,
		"votes.csv": byPrecinct("GEOID,red,blue"), "census.csv": byPrecinct("code,young,old"),
		"roads.csv": "from,to,length\na,b,1\n", "junctions.csv": "id,population\na,1\nb,2\n",
		"plans.kw": "param map = \"\"\nparam max_load = 1\nparam shelters = []\nevacuation(load(map, shelters=shelters), max_detour=1.2, max_load=max_load)",
		"load.kw":  "beds = {\"school\": 400}\nfn room() { return beds[\"shcool\"] }\nprint(room())",

		"table.kw": readPage(t, "docs/sweeps.md").code("script")[0],

		"checks/capacity.kw": "assert true",
		"checks/closure.kw":  "\n\n\n\n\nplans = family([])\nassert count(plans) > 0",
	})
	if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("examples")); err != nil {
		t.Fatal(err)
	}
	// The tutorial on districts has kuwari example write this one.
	if err := os.Link(filepath.Join(dir, "examples", "state.geojson"), filepath.Join(dir, "state.geojson")); err != nil {
		t.Fatal(err)
	}
	return dir
}

// madeUpWard is six streets each way, with a building beside each crossing.
func madeUpWard() string {
	const side = 6
	const tagged = `<node id="%d" lon="%.4f" lat="%.4f"><tag k="building" v="yes"/><tag k="amenity" v="%s"/></node>`
	nodes := command.Lines(side*side, func(i int) string {
		lon, lat := 139.710+0.0017*float64(i%side)+0.0001*float64(i%5), 35.7065+0.001*float64(i/side)
		amenity := map[int]string{0: "school", side*side - 1: "library"}[i]
		return fmt.Sprintf(`<node id="%d" lon="%.4f" lat="%.4f"/>`+tagged, 1+i, lon, lat, 101+i, lon, lat+0.0001, amenity)
	})
	street := func(id int, name string, first, step int) string {
		refs := command.Lines(side, func(k int) string { return fmt.Sprintf(`<nd ref="%d"/>`, 1+first+k*step) })
		return fmt.Sprintf(`<way id="%d">%s<tag k="highway" v="residential"/><tag k="name" v="%s"/></way>`, id, refs, name)
	}
	ways := command.Lines(side, func(i int) string {
		name := []string{"Mill", "Church", "Station", "Park", "Hill", "Ferry"}[i]
		return street(1+i, name+" Road", i*side, 1) + street(11+i, name+" Lane", i, side)
	})
	return `<osm version="0.6">` + nodes + ways + "</osm>"
}

// eastOfWard is a polygon over half of [madeUpWard].
const eastOfWard = `{"type":"Feature","properties":{"JINKO":900},` +
	`"geometry":{"type":"Polygon","coordinates":[[[139.715,35.706],[139.72,35.706],[139.72,35.712],[139.715,35.712],[139.715,35.706]]]}}`

// madeUpPrecincts is eight rows of eight squares, and each row is a district.
func madeUpPrecincts() string {
	const square = `,{"type":"Feature","properties":{"GEOID":"p%d","GEOID20":"p%[1]d","TOTPOP":100,"DISTRICT":%[4]d},` +
		`"geometry":{"type":"Polygon","coordinates":[[[%[2]d,%[4]d],[%[3]d,%[4]d],[%[3]d,%[5]d],[%[2]d,%[5]d],[%[2]d,%[4]d]]]}}`
	squares := command.Lines(64, func(i int) string { return fmt.Sprintf(square, i, i%8, i%8+1, i/8, i/8+1) })
	return `{"type":"FeatureCollection","features":[` + squares[1:] + "]}"
}

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func TestSavedFamiliesOpenInAnotherProcess(t *testing.T) {
	const scene = `g = grid(3, 4).set("capacity", {"0": 7, "11": 6})
plans = evacuation(g, max_load=1.2)
`
	dir := t.TempDir()
	kuwari(t, dir, "", "eval", scene+`
save(plans, "plans.KWD")
save(routes(plans), "routes.kwd")
save(family([[1, "a"], [0.5]]), "plain.kwd")`).expect(t, 0, "", "")

	// The content tells the format, whatever the name.
	if err := os.Rename(filepath.Join(dir, "plain.kwd"), filepath.Join(dir, "plain.csv")); err != nil {
		t.Fatal(err)
	}
	kuwari(t, dir, "", "eval", scene+`
saved = load("plans.KWD")
assert count(saved) > 1 and saved == plans and saved < evacuation(g)
assert explain(saved) == explain(plans)
assert sample(saved, 5, seed=1) == sample(plans, 5, seed=1)
assert plan(best(saved, "person_distance")) == plan(best(plans, "person_distance"))
assert routes(saved) == load("routes.kwd")
assert load("routes.kwd") == sspf(g).nonsupset(overloaded_trees(g, max_load=1.2))
assert cost_of(best(load("routes.kwd"), "length"), "length") == 10
assert load("plain.csv") | family([[2]]) == family([[2], [0.5], ["a", 1]])`).expect(t, 0, "", "")
}

func TestSavedPlansAndTablesServeAColleague(t *testing.T) {
	dir := t.TempDir()
	kuwari(t, dir, "", "eval", `g = grid(1, 3).set("capacity", {"0": 1, "2": 4}).set("shelter", {"0": "=Hall, north"}).set("distance", {"1": 7})
p = best_evacuation(g.set("population", {"1": 2.5}))["plan"]
save(p, "plan.csv")
save(p, "plan.geojson")
street = graph([["a", "b"]]).set("x", {"a": 0, "b": 1}).set("y", {"a": 0, "b": 0}).set("capacity", {"a": 3}).set("population", {"b": 2.5})
save(best_evacuation(street)["plan"], "street.geojson")
save(shelter_table(p), "shelters.csv")
save(flows(p), "flows.csv")
save([{"a": 1 / 3}, {"b": true, "a": none}], "rows.csv")
save({"x": {"n": 1}, 2: {"m": "@"}}, "keyed.csv")`).expect(t, 0, "", `column "a" is saved rounded`)
	for name, want := range map[string]string{
		"plan.csv":     "id,zone,shelter_name,people,distance\n0,0,\"'=Hall, north\",1,0\n1,2,,2.5,1\n2,2,,1,0\n",
		"shelters.csv": "id,name,capacity,people,overflow,junctions,person_distance,farthest\n0,\"'=Hall, north\",1,1,0,1,0,0\n2,,4,3.5,0,2,2.5,1\n",
		"flows.csv":    "from,to,value\n0,1,0\n1,2,2.5\n",
		"rows.csv":     "a,b\n0.3333333333333333,\n,true\n",
		"keyed.csv":    "key,n,m\nx,1,\n2,,'@\n",
	} {
		if got := string(brute.Must(os.ReadFile(filepath.Join(dir, name)))); got != want {
			t.Errorf("%s holds\n%swant\n%s", name, got, want)
		}
	}
	for name, want := range map[string]string{
		"plan.geojson":   `"distance": 7, "shelter_name": null, "people": 2.5, "distance_": 1}`,
		"street.geojson": `"flow": 2.5}`,
	} {
		if layer := string(brute.Must(os.ReadFile(filepath.Join(dir, name)))); !strings.Contains(layer, want) {
			t.Errorf("%s is not in\n%s", want, layer)
		}
	}
}

func TestSaveAndLoadErrors(t *testing.T) {
	whole := string(brute.Must(os.ReadFile("frontier/kwd/testdata/v1-plans.kwd")))
	dir := folder(t, map[string]string{"whole.kwd": whole, "cut.kwd": whole[:100], "empty.kwd": "", "headless.kwd": whole[1:]})
	for code, want := range map[string]string{
		`load("cut.kwd")`:                  "cannot read cut.kwd: the file is cut short at byte 100",
		`load("empty.kwd")`:                "cannot read empty.kwd: the file is empty",
		`load("headless.kwd")`:             "does not start as a .kwd file does",
		`load("whole.kwd", keep="all")`:    "keep= does not apply to whole.kwd, which is a saved family",
		`save(family([]), "f.txt")`:        `cannot save a family as "f.txt"; a family can be saved as .kwd or .dot`,
		`save([1], "f.csv")`:               "item 0 is a number",
		`save([], "f.csv")`:                "the table is empty",
		`save([{"a": [1]}], "f.csv")`:      `row 1 has a list under "a"`,
		`save({1: {"key": 2}}, "f.csv")`:   `two values for the column "key"`,
		`save_model(grid(1, 2), "f.mps")`:  "must end in .lp",
		`save(1, "f.kwd")`:                 `cannot save a number as "f.kwd"`,
		`save(family([]), "absent/f.kwd")`: "the folder absent does not exist",
	} {
		kuwari(t, dir, "", "eval", code).expect(t, 2, "", want)
	}
	kuwari(t, dir, "", "eval", `save(family([[i for i in range(10001)]]), "f.dot")`).expect(t, 3, "", "at most 10000")
	if files := brute.Must(os.ReadDir(dir)); len(files) != 4 {
		t.Errorf("the failures left %v", files)
	}
}

package draw

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// pagePlan is the part of [pageData] that lies over the map.
type pagePlan struct {
	Weight     string        `json:"weight"`
	Weights    []optional    `json:"weights"`
	Shelters   [][2]optional `json:"shelters"`
	Chosen     []int         `json:"chosen"`
	Headings   []string      `json:"headings"`
	Zones      []pageZone    `json:"zones"`
	ZoneOf     []int         `json:"zoneOf"`
	Distances  []optional    `json:"distances"`
	Flows      []optional    `json:"flows"`
	Steps      [][3]int      `json:"steps"`
	Shares     [][]pageShare `json:"shares"`
	EdgeShares []optional    `json:"edgeShares"`
	SharesOf   string        `json:"sharesOf"`
	Cuts       bool          `json:"cuts"`
	Grades     []pageGrade   `json:"grades"`
	GradeOf    []int         `json:"gradeOf"`
	Rival      *pageRival    `json:"rival"`

	ChosenVertices []int      `json:"chosenVertices"`
	VertexShares   []optional `json:"vertexShares"`
}

type pageZone struct {
	Name      string     `json:"name"`
	Colour    string     `json:"colour"`
	Shelter   int        `json:"shelter"`
	Label     int        `json:"label"`
	Figures   []optional `json:"figures"`
	Overflows bool       `json:"overflows"`
}

type pageShare struct {
	Name  string   `json:"name"`
	Share optional `json:"share"`
}

type pageGrade struct {
	Name     string  `json:"name"`
	Colour   string  `json:"colour"`
	Paleness float64 `json:"paleness"`
}

func (x *explorer) optionals(numbers []*big.Rat) []optional {
	all := make([]optional, len(numbers))
	for i, number := range numbers {
		x.job.Spend(4)
		all[i] = optionalOf(number)
	}
	return all
}

// shareOf keeps nearly none and nearly all apart from none and all, which a float would not.
func shareOf(share *big.Rat) optional {
	const near = 1e-6
	if share.IsInt() {
		return optionalOf(share)
	}
	return optional(min(max(math.Round(float64(optionalOf(share))/near)*near, near), 1-near))
}

func (x *explorer) addPlan() {
	g, scene := x.graph, x.scene
	x.addWeights()
	for _, e := range scene.Chosen {
		if e < 0 || e >= g.NumEdges() {
			work.Abort(fmt.Errorf("the %v has no edge with the number %d", g, e))
		}
	}
	x.Chosen = scene.Chosen
	x.addVertexSets()
	if scene.EdgeShares != nil {
		x.addEdgeShares()
	}
	if scene.Plan == nil {
		if scene.Versus != nil {
			work.Abort(errors.New("only a plan can be compared with another"))
		}
		shelters, _ := g.Shelters(scene.Capacity) // A map need not have any.
		for _, shelter := range shelters {
			x.Shelters = append(x.Shelters, [2]optional{optional(shelter.Vertex), optionalOf(shelter.Capacity)})
		}
		return
	}
	x.addZones()
	if scene.Versus != nil {
		x.addRival()
	}
}

func (x *explorer) addWeights() {
	name := cmp.Or(x.options.Weight, graphs.Population)
	weights := detached(x.job, x.graph, func() (*graphs.Weights, error) {
		weights, err := x.graph.Weights(name)
		if x.options.Weight == "" && err != nil {
			return nil, nil
		}
		return weights, err
	})
	if weights == nil || name == graphs.Unweighted {
		return
	}
	letters := []rune(name)
	x.Weight = string(unicode.ToUpper(letters[0])) + string(letters[1:])
	one := optionalOf(weights.Exact(1))
	for _, weight := range weights.Of {
		x.Weights = append(x.Weights, optional(weight)*one)
	}
}

func (x *explorer) weightOf(v int) optional {
	if x.Weights == nil {
		return 1
	}
	return x.Weights[v]
}

// addColumn gives the table a figure for each zone.
func (x *explorer) addColumn(heading string, figureOf func(zone int) optional) {
	x.Headings = append(x.Headings, heading)
	for zone := range x.Zones {
		x.Zones[zone].Figures = append(x.Zones[zone].Figures, figureOf(zone))
	}
}

func (x *explorer) addZones() {
	p := x.scene.Plan
	members, loads := p.Vertices(), make([]optional, len(p.Zones()))
	for v := range x.IDs {
		x.ZoneOf = append(x.ZoneOf, p.ZoneOf(v))
		loads[p.ZoneOf(v)] += x.weightOf(v)
	}
	for zone, c := range zoneColours(x.job, p, nil) {
		x.Zones = append(x.Zones, pageZone{Name: p.Zones()[zone].Name, Colour: c.String(), Shelter: -1, Label: x.middleOf(members[zone])})
	}
	if x.scene.Routes != nil || x.scene.Shares != nil {
		x.addShelters(loads)
		return
	}
	x.Headings = []string{"Zone"}
	if x.Weights != nil {
		x.addColumn(x.Weight, func(zone int) optional { return loads[zone] })
	}
	even := optional(0)
	for _, load := range loads {
		even += load / optional(len(loads))
	}
	x.addColumn("% off even", func(zone int) optional { return optional(math.Round(float64(1e5*(loads[zone]-even)/even)))/1e3 + 0 })
	x.addColumn("Units", func(zone int) optional { return optional(len(members[zone])) })
}

// middleOf returns the one of some vertices that is nearest to their mean, or -1.
func (x *explorer) middleOf(vertices []int) int {
	placeOf := func(v int) point { return xy(float64(x.Places[2*v]), float64(x.Places[2*v+1])) }
	vertices = slices.DeleteFunc(slices.Clone(vertices), func(v int) bool { return math.IsNaN(placeOf(v).X) })
	if len(vertices) == 0 {
		return -1
	}
	var mean point
	for i, v := range vertices {
		x.job.Tick()
		mean = between(mean, placeOf(v), 1/float64(i+1))
	}
	return slices.MinFunc(vertices, func(u, v int) int { return cmp.Compare(distance(placeOf(u), mean), distance(placeOf(v), mean)) })
}

// shelterName returns the name of the shelter with an id. That id stands in for a name, or follows one that others have too.
func (x *explorer) shelterName(id string) string {
	v, err := x.graph.Vertex(id)
	switch {
	case err != nil || x.Names == nil || x.Names[v] == "":
		return id
	case x.namesakes[x.Names[v]] > 1:
		return x.Names[v] + " (" + id + ")"
	}
	return x.Names[v]
}

func (x *explorer) addShelters(loads []optional) {
	shelters := detached(x.job, x.graph, func() ([]graphs.Shelter, error) { return sheltersOfZones(x.scene.Plan, x.scene.Capacity) })
	for zone, shelter := range shelters {
		x.Zones[zone].Shelter, x.Zones[zone].Name = shelter.Vertex, x.shelterName(x.Zones[zone].Name)
	}
	x.Headings = []string{"Shelter"}
	if x.scene.Shares != nil {
		mean := x.addShares()
		x.addColumn("Mean load", func(zone int) optional { return mean[x.IDs[shelters[zone].Vertex]] })
	} else {
		x.addColumn("Load", func(zone int) optional { return loads[zone] })
	}
	x.addColumn("Capacity", func(zone int) optional { return optionalOf(shelters[zone].Capacity) })
	if x.scene.Routes != nil {
		x.addRoutes(x.scene.Routes)
	}
}

func (x *explorer) addRoutes(r *Routes) {
	r.check(x.job, x.scene.Plan)
	x.Distances, x.Flows = x.optionals(r.Distances), x.optionals(r.Flows)
	overflows, farthest := x.optionals(r.Overflows), make([]optional, len(x.Zones))
	for v, way := range x.Distances {
		if way > 0 && x.weightOf(v) > 0 {
			farthest[x.ZoneOf[v]] = max(farthest[x.ZoneOf[v]], way)
		}
	}
	for zone := range x.Zones {
		x.Zones[zone].Overflows = overflows[zone] > 0
	}
	x.addColumn("Overflow", func(zone int) optional { return overflows[zone] })
	x.addColumn("Farthest", func(zone int) optional { return farthest[zone] })
	for _, s := range r.Steps {
		x.Steps = append(x.Steps, [3]int{s.Zone, s.Vertex, s.Edge})
	}
	if x.lengthsAreMetres() {
		x.Unit = " m"
	}
}

// addShares returns the mean load of each shelter, by id.
func (x *explorer) addShares() map[string]optional {
	if len(x.scene.Shares) != len(x.IDs) {
		work.Abort(fmt.Errorf("there are shares for %d vertices, and the graph has %d", len(x.scene.Shares), len(x.IDs)))
	}
	for _, grade := range grades {
		x.Grades = append(x.Grades, pageGrade{Name: grade.name, Paleness: grade.paleness})
	}
	mean, checker := map[string]optional{}, page{job: x.job}
	for v, shares := range x.scene.Shares {
		checker.checkShares(slices.Collect(maps.Values(shares)), len(shares), "shelters")
		ids := slices.SortedFunc(maps.Keys(shares), func(a, b string) int { return cmp.Or(shares[b].Cmp(shares[a]), strings.Compare(a, b)) })
		list, grade := []pageShare{}, 0
		for _, id := range ids {
			if x.job.Spend(16); shares[id].Sign() > 0 {
				list = append(list, pageShare{x.shelterName(id), shareOf(shares[id])})
				mean[id] += x.weightOf(v) * optionalOf(shares[id])
			}
		}
		for grade < len(grades)-1 && (len(ids) == 0 || !reaches(shares[ids[0]], grades[grade].least)) {
			grade++
		}
		x.Shares, x.GradeOf = append(x.Shares, list), append(x.GradeOf, grade)
	}
	return mean
}

func (x *explorer) addEdgeShares() {
	(&page{job: x.job}).checkShares(x.scene.EdgeShares, x.graph.NumEdges(), "edges")
	x.Cuts, x.SharesOf, x.EdgeShares, x.GradeOf = x.scene.Cuts, sharesOfMembers, []optional{}, []int{}
	for _, grade := range cutGrades {
		x.Grades = append(x.Grades, pageGrade{Name: grade.name, Colour: grade.colour.String()})
	}
	if x.Cuts {
		x.SharesOf = "Share of plans that cut it"
	} else {
		x.Grades[len(x.Grades)-1].Name = inEveryMember
	}
	for _, share := range x.scene.EdgeShares {
		x.job.Spend(16)
		x.EdgeShares, x.GradeOf = append(x.EdgeShares, shareOf(share)), append(x.GradeOf, cutGradeOf(share))
	}
}

package main

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/random"
)

// towns measures how evacuation grows with the map, with a shelter for every 100 junctions and max_detour=1.2.
func (b *bench) towns() error {
	capacities := []struct{ name, arguments string }{
		{"none", ""},
		{"the fullest bind", `, max_load=1, capacity="shared"`},
		{"all bind", `, max_load=1`},
	}
	heading("junctions", "capacities", "plans", "nodes", "time, memory")
	for _, junctions := range []int{500, 5000, 50000} {
		path, err := b.saveTown(junctions)
		if err != nil {
			return err
		}
		for _, c := range capacities {
			if !b.only.MatchString(fmt.Sprint(junctions, "-", c.name)) {
				continue
			}
			r := b.measure(b.eval(fmt.Sprintf(`p = evacuation(load(%q), max_detour=1.2%s); print("about 10^" + str(len(str(count(p))) - 1), "|", nodes(p))`,
				path, c.arguments), "--max-memory", "4GB"))[0]
			if r.err != nil {
				r.output = " | "
			}
			row(strconv.Itoa(junctions), c.name, r.output, r.String())
		}
	}
	return nil
}

func (b *bench) saveTown(junctions int) (path string, err error) {
	g, err := town(junctions)
	if err != nil {
		return "", err
	}
	path = filepath.Join(b.scratch, "town"+strconv.Itoa(junctions))
	return path, format.SaveTables(context.Background(), path, g)
}

// town returns a made-up town: a grid with a quarter of its streets missing,
// blocks of 60 to 140 m, one person at each junction, and shelters at random.
// Each shelter's capacity is 3 more than it gets if all go to the nearest. The
// column "shared" gives every shelter the largest of those, and "even" gives each an even share of the people.
func town(junctions int) (*graphs.Graph, error) {
	source := random.New(uint64(junctions), 0)
	side := int(math.Sqrt(float64(junctions)) + 1)
	grid, err := graphs.Grid(side, side)
	if err != nil {
		return nil, err
	}
	var streets []graphs.Link
	for e := range grid.NumEdges() {
		if ends := grid.Edge(e); ends.V < junctions+junctions/100 && source.Below(4) > 0 {
			streets = append(streets, graphs.Link{From: grid.ID(ends.U), To: grid.ID(ends.V), Length: big.NewRat(int64(60+source.Below(81)), 1)})
		}
	}
	g, err := graphs.FromLinks(streets, nil)
	if err != nil {
		return nil, err
	}
	g = g.Subgraph(g.LargestComponent())
	var shelters []int
	for seen := map[int]bool{}; len(shelters) < junctions/100; {
		if v := source.Below(g.NumVertices()); !seen[v] {
			seen[v], shelters = true, append(shelters, v)
		}
	}
	loads, err := nearestLoads(g, shelters)
	if err != nil {
		return nil, err
	}
	even := make([]string, g.NumVertices())
	own, shared, most := make([]string, g.NumVertices()), make([]string, g.NumVertices()), 0
	for _, v := range shelters {
		most = max(most, loads[v])
	}
	for _, v := range shelters {
		own[v], shared[v] = strconv.Itoa(loads[v]+3), strconv.Itoa(most+3)
		even[v] = strconv.Itoa(g.NumVertices()/len(shelters) + 1)
	}
	return g.WithVertexColumns(graphs.NewColumn(graphs.Capacity, own), graphs.NewColumn("shared", shared), graphs.NewColumn("even", even))
}

// nearestLoads returns, by vertex, how many junctions go to it as their nearest shelter.
func nearestLoads(g *graphs.Graph, shelters []int) ([]int, error) {
	metric, err := g.Metric(graphs.Length)
	if err != nil {
		return nil, err
	}
	search, shelterOf, loads := metric.NewSearch(), make([]int, g.NumVertices()), make([]int, g.NumVertices())
	for v := range search.From(shelters...) {
		shelterOf[v] = v
		for _, arc := range g.Arcs(v) {
			if search.Precedes(arc, v) {
				shelterOf[v] = shelterOf[arc.To]
			}
		}
		loads[shelterOf[v]]++
	}
	return loads, nil
}

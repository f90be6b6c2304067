package graphs_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
)

func Example() {
	g, err := graphs.FromLinks([]graphs.Link{{From: "hill", To: "mill"}, {From: "mill", To: "ford"}, {From: "ford", To: "quay"}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	g, err = g.WithVertexColumns(
		graphs.NewColumn(graphs.Population, []string{"120", "80", "45", "150"}),
		graphs.NewColumn("ward", []string{"north", "north", "south", "south"}),
	)
	if err != nil {
		log.Fatal(err)
	}
	p, err := graphs.PlanOfColumn(g, "ward")
	if err != nil {
		log.Fatal(err)
	}
	weights, err := p.Weights(graphs.Population)
	if err != nil {
		log.Fatal(err)
	}
	for i, zone := range p.Zones() {
		fmt.Println(zone.Name, weights[i].RatString())
	}
	fmt.Println(p.CutEdges(), p.Contiguous())
	// Output:
	// north 200
	// south 195
	// 1 true
}

func ExampleSearch_From() {
	g, err := graphs.FromLinks([]graphs.Link{
		{From: "a", To: "b", Length: big.NewRat(1, 10)},
		{From: "b", To: "c", Length: big.NewRat(2, 10)},
		{From: "a", To: "c", Length: big.NewRat(5, 10)},
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	metric, err := g.Metric(graphs.Length)
	if err != nil {
		log.Fatal(err)
	}
	for v, distance := range metric.NewSearch().From(0) {
		fmt.Println(g.ID(v), metric.Exact(distance).FloatString(1))
	}
	// Output:
	// a 0.0
	// b 0.1
	// c 0.3
}

package geo_test

import (
	"context"
	"fmt"
	"log"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/geo"
)

func ExampleGraph() {
	ctx := context.Background()
	g, err := graphs.Grid(3, 3)
	if err != nil {
		log.Fatal(err)
	}
	p, err := graphs.NewPlan(g, []graphs.Zone{{Name: "ring"}, {Name: "centre"}}, []int32{
		0, 0, 0,
		0, 1, 0,
		0, 0, 0,
	})
	if err != nil {
		log.Fatal(err)
	}
	changing, err := geo.New(ctx, p)
	if err != nil {
		log.Fatal(err)
	}
	pockets, err := changing.Pockets(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the ring surrounds", p.Zones()[pockets[0][0][0]].Name)
	fmt.Println(changing.Move(1, 1))
	fmt.Println(changing.Move(7, 1))
	// Output:
	// the ring surrounds centre
	// <nil>
	// cannot move vertex "7" to zone centre: zone ring would fall into 2 pieces
}

func ExampleImprove() {
	g, err := graphs.Grid(3, 4)
	if err != nil {
		log.Fatal(err)
	}
	ragged, err := graphs.NewPlan(g, []graphs.Zone{{Name: "west"}, {Name: "east"}}, []int32{
		0, 0, 0, 1,
		0, 1, 1, 1,
		0, 0, 1, 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	tidy, err := geo.Improve(context.Background(), ragged, geo.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ragged.CutEdges(), tidy.CutEdges())
	// Output: 6 3
}

package plane_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane"
)

func ExampleEmbed() {
	g, err := graphs.Grid(2, 3)
	if err != nil {
		log.Fatal(err)
	}
	e, err := plane.Embed(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	for face := range e.NumFaces() {
		var corners []int
		for _, dart := range e.Boundary(face) {
			corners = append(corners, e.Tail(dart))
		}
		fmt.Println(corners, "outer:", e.IsOuter(face))
	}
	// Output:
	// [0 1 2 5 4 3] outer: true
	// [1 0 3 4] outer: false
	// [2 1 4 5] outer: false
}

func ExampleMedian() {
	g, err := graphs.Grid(4, 5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plane.Median(context.Background(), g, graphs.Population, graphs.Length))
	// Output: [7 12] <nil>
}

func ExampleBestCut() {
	g, err := graphs.Grid(2, 4)
	if err != nil {
		log.Fatal(err)
	}
	cut, err := plane.BestCut(context.Background(), g, big.NewRat(1, 10), graphs.Population)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Plan.Vertices())
	// Output: [[0 1 4 5] [2 3 6 7]]
}

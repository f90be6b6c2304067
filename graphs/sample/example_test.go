package sample_test

import (
	"context"
	"fmt"
	"log"
	"maps"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/sample"
)

func ExampleReversibleRecom() {
	ctx, tolerance := context.Background(), new(big.Rat)
	g, err := graphs.Grid(4, 4)
	if err != nil {
		log.Fatal(err)
	}
	start, err := sample.Plan(ctx, g, 2, tolerance, graphs.Population, 1)
	if err != nil {
		log.Fatal(err)
	}
	ensemble, err := sample.ReversibleRecom(ctx, start, sample.Options{Steps: 5000, Chains: 2, Tolerance: tolerance, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	counts, err := ensemble.CutEdges(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, cut := range slices.Sorted(maps.Keys(counts)) {
		fmt.Println(cut, "cut edges:", counts[cut])
	}
	// Output:
	// 4 cut edges: 5962
	// 6 cut edges: 2492
	// 7 cut edges: 1291
	// 8 cut edges: 226
	// 9 cut edges: 27
	// 10 cut edges: 2
}

package sample_test

import (
	"fmt"
	"hash/crc32"
	"math/big"
	"strconv"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/geo"
	"github.com/kuwari/kuwari/graphs/sample"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// What a seed gives is a promise to users, so these checksums must not change.
// The graphs take each way to a tree: on the graph itself, and on the dual of
// an embedding from coordinates, from outlines or from the planarity test.
func TestSeedsKeepTheirResults(t *testing.T) {
	ctx, tolerance := t.Context(), big.NewRat(1, 10)
	grid := brute.Must(graphs.Grid(30, 31))
	unplaced := func(g *graphs.Graph) *graphs.Graph {
		return brute.Must(g.WithVertexColumns(graphs.NewColumn(graphs.X, make([]string, g.NumVertices()))))
	}
	for _, c := range []struct {
		name  string
		graph *graphs.Graph
		want  string
	}{
		{"small", brute.Must(graphs.Grid(8, 9)), "[bc1ebd5a 5c68cfa8 1c0a06f3 7805fbdb 0b2181e5 4748da29 2655c99c 7fc87918]"},
		{"coordinates", grid, "[b86a1cd5 24f32f9a a865ee5e e6da615d 4a5723b1 bfedd4dc 7d7eda47 d5d86be1]"},
		{"outlines", unplaced(grid), "[b86a1cd5 24f32f9a a865ee5e e6da615d 4a5723b1 bfedd4dc 7d7eda47 d5d86be1]"},
		{"edges alone", unplaced(brute.Must(graphs.TriangularGrid(30, 31))), "[52a3e976 60c8607e 403cf193 791ad28c f3afa6ed 7a4fd9da 61362be0 28e150cf]"},
		{"not planar", brute.Must(grid.WithEdges([]graphs.Link{{From: "40", To: "800"}})), "[417cb0eb db1dbc81 a2117e8a 5baa5e8d d9ba6eca 7eecddcc 7c05e57f 5fe059c3]"},
	} {
		people := make([]string, c.graph.NumVertices())
		for v := range people {
			people[v] = strconv.Itoa(v*v%7) + ".5"
		}
		g := brute.Must(c.graph.WithVertexColumns(graphs.NewColumn(graphs.Population, people)))
		start := brute.Must(sample.Plan(ctx, g, 3, tolerance, "", 1))
		last := func(e *sample.Ensemble, err error) [][]int {
			return brute.Must(brute.Must(e, err).Last(ctx)).Vertices()
		}
		improved := func(objective geo.Objective) [][]int {
			return brute.Must(geo.Improve(ctx, start, geo.Options{Objective: objective, Steps: 20_000, NoHoles: g.HasShapes(), Seed: 5})).Vertices()
		}
		var sums []uint32
		for _, result := range []any{
			brute.Must(sample.Tree(ctx, g, 2)),
			brute.Must(sample.Split(ctx, g, big.NewRat(1, 2), "", 3)).Vertices(),
			start.Vertices(),
			last(sample.Recom(ctx, start, sample.Options{Steps: 20, Chains: 2, Tolerance: tolerance, Seed: 4})),
			last(sample.ReversibleRecom(ctx, start, sample.Options{Steps: 100, Tolerance: tolerance, Seed: 4})),
			last(sample.Flip(ctx, start, sample.Options{Steps: 5000, Tolerance: tolerance, Seed: 4})),
			improved(geo.CutEdges),
			improved(geo.Balance),
		} {
			sums = append(sums, crc32.ChecksumIEEE(fmt.Append(nil, result)))
		}
		if got := fmt.Sprintf("%08x", sums); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

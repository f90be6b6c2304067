package main

import (
	"fmt"
	"math"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// These towns are too large for brute force, and need branching.
func TestHiGHSFindsTheSameOptimumInASavedModel(t *testing.T) {
	b := &bench{highs: os.Getenv("KUWARI_HIGHS"), scratch: t.TempDir(), timeout: 5 * time.Minute}
	if b.highs == "" {
		t.Skip("skipped: KUWARI_HIGHS does not name the program highs")
	}
	for seed := range 8 {
		source, g := random.New(uint64(seed), 0), brute.Must(town(130+seed))
		cells := func(n int, cell func() string) (cells []string) {
			for range n {
				cells = append(cells, cell())
			}
			return cells
		}
		g = brute.Must(g.WithVertexColumns(
			graphs.NewColumn(graphs.Population, cells(g.NumVertices(), func() string { return fmt.Sprint(float64(source.Below(7)) / float64(1+seed%2)) })),
			graphs.NewColumn(graphs.Capacity, cells(g.NumVertices(), func() string { return strings.Repeat(strconv.Itoa(20+source.Below(50)), source.Below(20)/19) }))))
		g = brute.Must(g.WithEdgeColumns(graphs.NewColumn("risk", cells(g.NumEdges(), func() string { return "0.0" + strconv.Itoa(source.Below(5)) }))))
		rules := evac.Rules{MaxDetour: big.NewRat(int64(2+seed%2), 1), MaxDistance: big.NewRat(700, 1), Risk: "risk"}
		goal := evac.Goal{Gap: new(big.Rat), Crossing: seed%4 == 3, RiskCost: big.NewRat(int64(seed%3/2*500), 1)}
		var model strings.Builder
		if err := evac.WriteModel(t.Context(), &model, g, rules, goal); err != nil {
			t.Fatal(err)
		}
		theirs := brute.Must(parsePlanned(b.runHiGHS(brute.Must(b.write("model.lp", model.String())), 200)))
		if ours, _ := brute.Must(evac.Best(t.Context(), g, rules, goal)).Cost.Float64(); math.Abs(ours-theirs.cost) > 0.05 {
			t.Errorf("town %d: the best plan costs %f, and for HiGHS %f", seed, ours, theirs.cost)
		}
	}
}

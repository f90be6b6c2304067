package subgraph

import (
	"strconv"
	"testing"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// Two hubs share 17 spokes. Sweeping one hub first puts them all on the frontier, which takes several words.
func TestStatesOfSeveralWords(t *testing.T) {
	const spokes = 17
	var (
		links []graphs.Link
		edges []int
	)
	for i := range 2 * spokes {
		links, edges = append(links, graphs.Link{From: "hub" + strconv.Itoa(i/spokes), To: strconv.Itoa(i % spokes)}), append(edges, i)
	}
	sweep := frontier.SweepOf(brute.Must(graphs.FromLinks(links, nil)), edges)
	trees := &forestSpec{sweep: sweep, labels: parts.New(sweep.Slots)}
	trees.quota, _ = trees.labels.NewQuota(sweep, 1)
	cycles := newPathSpec(sweep, make([]bool, spokes+2), false)
	cycles.cycles = true
	for spec, want := range map[frontier.Spec]int64{trees: spokes << (spokes - 1), cycles: spokes * (spokes - 1) / 2} {
		if got := brute.Must(brute.Must(sweep.Build(t.Context(), spec)).Count(t.Context())); got.Int64() != want {
			t.Errorf("%T: counted %v, want %d", spec, got, want)
		}
	}
}

package geo

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

// Each shift keeps both zones connected, and changes the cut and the weights as it said.
func TestShiftsAreExact(t *testing.T) {
	testkit.Check(t, testkit.Size(100, 1000), func(t *rapid.T) {
		g := brute.Graph(t, 14, 40)
		if g = g.Subgraph(g.LargestComponent()); g.NumVertices() < 2 {
			return
		}
		q := &quota{weights: rapid.SliceOfN(rapid.Int64Range(0, 9), g.NumVertices(), g.NumVertices()).Draw(t, "weights"), least: [2]int{1, 1}}
		work.Must(work.Do(context.Background(), func(j *work.Job) {
			// This fails unless the part is planar and connected.
			curves := brute.Must(plane.CutsNear(j.Context(), planarPart(j, g), q.weights, 0, 0, 1))
			b := newBorder(j, g, q.oriented(curves[0].Plan), q)
			for b.step = 1; b.step < 20; b.step++ {
				v := rapid.SampledFrom(b.candidates(nil)).Draw(t, "vertex")
				b.examine(v)
				weight, allowed := b.outcome(v) // The quota is 0, so the excess is the weight.
				if !allowed {
					continue
				}
				edges := len(b.state.Cut) + int(b.shifts[v].cost)
				b.cross()
				if p := b.state.Plan(); !slices.Equal(p.Pieces(), []int{1, 1}) || p.CutEdges() != edges || b.sums[0] != weight {
					t.Fatalf("moving %v gave %v, not %d edges and a weight of %d", b.moving, p.Vertices(), edges, weight)
				}
			}
		}))
	})
}

func TestPlanarPartDropsLittleForAnOverpass(t *testing.T) {
	g := brute.Must(brute.Must(graphs.Grid(12, 12)).WithEdges([]graphs.Link{{From: "40", To: "103"}}))
	work.Must(work.Do(t.Context(), func(j *work.Job) {
		part := planarPart(j, g)
		if _, err := plane.Embed(t.Context(), part); err != nil || g.NumEdges()-part.NumEdges() > 8 {
			t.Errorf("a %v gave a %v, and %v", g, part, err)
		}
	}))
}

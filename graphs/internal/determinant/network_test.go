package determinant

import (
	"context"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/work"
)

func TestLogTreesAgreesWithTheExactCount(t *testing.T) {
	var network Network
	testkit.Check(t, 50, func(t *rapid.T) {
		links := make([][]int32, rapid.IntRange(1, 60).Draw(t, "vertices"))
		work.Must(work.Do(context.Background(), func(j *work.Job) {
			network.Reset(j, len(links))
			network.Ground(0, 1)
			for v := int32(1); int(v) < len(links); v++ {
				for _, u := range rapid.SliceOfNDistinct(rapid.Int32Range(0, v-1), 1, 4, rapid.ID).Draw(t, "earlier") {
					links[u], links[v] = append(links[u], v), append(links[v], u)
					network.Join(u, v, 0.25) // Parallel edges add up.
					network.Join(v, u, 0.75)
				}
				slices.Sort(links[v])
			}
			count, _ := new(big.Float).SetInt(SpanningTrees(j, links)).Float64()
			if got := network.LogTrees(); math.Abs(got-math.Log(count)) > 1e-10 {
				t.Fatalf("got %v, want %v", got, math.Log(count))
			}
		}))
	})
}

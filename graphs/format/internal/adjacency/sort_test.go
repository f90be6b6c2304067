package adjacency

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kuwari/kuwari/internal/work"
)

func TestSortKeys(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, mask := range []uint64{0, 1, 0xff_0000_00ff, 1<<64 - 1} {
		keys := make([]uint64, 600_000)
		for i := range keys {
			keys[i] = random.Uint64() & mask
		}
		want := slices.Sorted(slices.Values(keys))
		if err := work.Do(t.Context(), func(j *work.Job) { sortKeys(j, keys) }); err != nil || !slices.Equal(keys, want) {
			t.Errorf("under the mask %x: got another order or the error %v", mask, err)
		}
	}
}

package nearest_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/graphs/internal/nearest"
	"github.com/kuwari/kuwari/internal/testkit"
)

func TestNearestEqualsAScan(t *testing.T) {
	// Small whole coordinates make many ties.
	point := rapid.Custom(func(t *rapid.T) (p nearest.Point) {
		for axis := range p {
			p[axis] = float64(rapid.IntRange(-4, 4).Draw(t, "coordinate"))
		}
		return p
	})
	testkit.Check(t, 1000, func(t *rapid.T) {
		points, target := rapid.SliceOfN(point, 0, 60).Draw(t, "points"), point.Draw(t, "target")
		want := -1
		for i, p := range points {
			if want < 0 || target.SquaredDistance(p) < target.SquaredDistance(points[want]) {
				want = i
			}
		}
		if got := nearest.NewIndex(points).Nearest(target); got != want {
			t.Fatalf("got point %d; want %d", got, want)
		}
	})
}

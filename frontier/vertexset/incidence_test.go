package vertexset

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

func TestWithVerticesEqualsBruteForce(t *testing.T) {
	testkit.Check(t, 100, func(t *rapid.T) {
		g := brute.Graph(t, 6, 7)
		all := brute.Subsets(g.NumEdges(), func([]int) bool { return true })
		sets := brute.Shuffled(t, all)[:rapid.IntRange(0, len(all)).Draw(t, "members")]
		f := brute.Must(zdd.New(background, frontier.Edges{Graph: g}, brute.Shuffled(t, all[len(all)-1]), sets))
		both := brute.Must(WithVertices(background, f))
		divided := both.Universe().(frontier.Vertices).Graph
		var want [][]int
		for _, set := range sets {
			items := []int{}
			for _, e := range set {
				u, v := g.Edge(e).U, g.Edge(e).V
				items = append(items, u, v, brute.Must(divided.Vertex(g.ID(min(u, v))+"-"+g.ID(max(u, v)))))
			}
			slices.Sort(items)
			want = append(want, slices.Compact(items))
		}
		brute.SameSets(t, "with vertices", both, want)
	})
}

package frontier_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

func TestSweepsOfLinksIgnoreTheOrderOfRows(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		ids, directed := []string{"a", "b", "c", "d"}, rapid.Bool().Draw(t, "directed")
		var links []graphs.Link
		for _, code := range rapid.SliceOfN(rapid.IntRange(0, 11), 0, 9).Draw(t, "links") {
			links = append(links, graphs.Link{From: ids[code%4], To: ids[(code%4+1+code/4)%4]})
		}
		sweep := func(links []graphs.Link, ids []string) (*frontier.Sweep, graphs.Network) {
			if directed {
				d := brute.Must(graphs.DigraphFromLinks(links, ids))
				return brute.Must(frontier.NewArcSweep(ctx, d)), d
			}
			m := brute.Must(graphs.MultigraphFromLinks(links, ids))
			return brute.Must(frontier.NewLinkSweep(ctx, m)), m
		}
		s, n := sweep(links, ids)
		for _, step := range s.Steps {
			if ends := n.Ends(step.Edge); step.Ends[0].Vertex != ends.U || step.Ends[1].Vertex != ends.V {
				t.Fatalf("the step %v is not the link %v", step, ends)
			}
		}
		if sorted := slices.Compact(slices.Sorted(slices.Values(s.Order()))); len(sorted) != len(links) || len(s.Steps) != len(links) {
			t.Fatalf("the order is %v", s.Order())
		}
		other, _ := sweep(rapid.Permutation(links).Draw(t, "rows"), rapid.Permutation(ids).Draw(t, "ids"))
		prefixes := func(s *frontier.Sweep) *zdd.Family {
			var sets [][]int
			for i := range s.Steps {
				sets = append(sets, s.Order()[:i+1])
			}
			return brute.Must(zdd.New(ctx, s.Universe(), s.Order(), sets))
		}
		if both := brute.Must(prefixes(s).Union(ctx, prefixes(other))); brute.Must(both.Count(ctx)).Int64() != int64(len(links)) {
			t.Fatal("other rows give another order")
		}
	})
}

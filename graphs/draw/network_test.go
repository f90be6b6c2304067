package draw

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func TestLinksAreApartAndPointTheirWay(t *testing.T) {
	d := brute.Must(graphs.NewDigraph([]string{"a", "b"}, []graphs.Edge{{U: 1, V: 0}, {U: 0, V: 1}, {U: 0, V: 1}}))
	err := renderNetwork(t.Context(), io.Discard, d, Options{}, func(s *linkSheet) {
		var middles []point
		for arc, line := range s.lines {
			middle, head, end := pointAlong(line, lengthOf(line)/2), arrowhead(line, 10), s.at[d.Arc(arc).V]
			if slices.ContainsFunc(middles, func(p point) bool { return distance(p, middle) < 8 }) {
				t.Errorf("arc %d hides another", arc)
			}
			if distance(line[len(line)-1], end) > 0.01 || distance(head[0], end) >= distance(between(head[1], head[2], 0.5), end) {
				t.Errorf("arc %d does not point to its head", arc)
			}
			middles = append(middles, middle)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	var svg strings.Builder
	if err := Links(t.Context(), &svg, d, []int{1}, Options{}); err != nil || strings.Count(svg.String(), `class="arrowheads"`) != 2 {
		t.Errorf("got the error %v and\n%s", err, svg.String())
	}
	if err := Links(t.Context(), io.Discard, d, []int{3}, Options{}); err == nil {
		t.Error("an unknown arc passed")
	}
}

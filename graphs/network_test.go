package graphs_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func forked() *graphs.Digraph {
	d := brute.Must(graphs.NewDigraph([]string{"a", "b", "c"}, []graphs.Edge{{U: 0, V: 1}, {U: 1, V: 0}, {U: 0, V: 1}, {U: 2, V: 1}}))
	return brute.Must(graphs.WithLinkColumns(d, graphs.NewColumn(graphs.Length, []string{"5", "2", "3", "1"})))
}

func TestADigraphKnowsItsArcs(t *testing.T) {
	d := forked()
	if _, ok := any(d).(graphs.Undirected); ok {
		t.Error("a digraph passes for undirected")
	}
	got := fmt.Sprint(d.Out(0), d.Out(2), d.In(1), d.In(2), d.ArcName(1), d.ArcName(2))
	if want := `[{1 0} {1 2}] [{1 3}] [{0 0} {0 2} {2 3}] []["b", "a"]["a", "b", "#2"]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	g := d.Simple()
	if lengths := fmt.Sprint(brute.Must(g.Lengths(""))); g.NumEdges() != 2 || lengths != "[2/1 1/1]" {
		t.Errorf("beneath is a %v with the lengths %s", g, lengths)
	}
	if _, err := graphs.NewDigraph([]string{"a"}, []graphs.Edge{{}}); err == nil {
		t.Error("a loop passed")
	}
}

func TestDistancesFollowTheArcs(t *testing.T) {
	metric := brute.Must(forked().Metric(""))
	for source, want := range [][]string{{"0:0", "1:3"}, {"1:0", "0:2"}, {"2:0", "1:1", "0:3"}} {
		var got []string
		for v, distance := range metric.NewSearch().From(source) {
			got = append(got, fmt.Sprintf("%d:%s", v, metric.Exact(distance).RatString()))
		}
		if !slices.Equal(got, want) {
			t.Errorf("from %d got %v, want %v", source, got, want)
		}
	}
}

package kwd

import (
	"bytes"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

func bentGraph() *graphs.Graph {
	g := brute.Must(graphs.New([]string{"a", "b", "c"}, []graphs.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 0}}))
	return brute.Must(g.WithBends([][]graphs.Point{{{X: 133.5754037, Y: 33.55}, {X: -0.1, Y: 1.0 / 3}}, nil, {{X: 7, Y: 0}}}))
}

func TestBendsAreKept(t *testing.T) {
	want := bentGraph()
	for _, file := range [][]byte{
		encode(familyOn(want)),
		encode(familyOn(want.WithFrame(graphs.Frame{Units: graphs.Degrees}))),
		brute.Must(os.ReadFile("testdata/v1-bends.kwd")),
	} {
		got := brute.Must(decode(file)).Universe().(frontier.Edges).Graph
		for e := range want.NumEdges() {
			if !slices.Equal(got.Bends(e), want.Bends(e)) {
				t.Errorf("the bends %v became %v", want.Bends(e), got.Bends(e))
			}
		}
	}
	if bytes.Contains(encode(familyOn(bareGraph())), []byte(bendsTag)) {
		t.Error("a graph without bends has their section")
	}
}

func TestBrokenBendsAreRefused(t *testing.T) {
	type s = []any
	graph := s{graphTag, 2, "a", "b", 1, 0, 1, 0, 0}
	for want, section := range map[string]s{
		"has no bend":        {bendsTag, 0},
		"BEND ends too soon": {bendsTag, math.MaxInt32 - 1},
		"which is no place":  {bendsTag, 1, int64(-1), 0},
		"bytes left over":    {bendsTag, 1, 0, 0, 0},
	} {
		refuses(t, forge(graph, section), want)
	}
}

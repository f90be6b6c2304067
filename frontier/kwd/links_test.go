package kwd

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/zdd"
)

// linked returns a network on a grid of three squares, with columns, shapes and bends.
func linked[N graphs.Network](newNetwork func([]string, []graphs.Edge) (N, error)) N {
	n := brute.Must(newNetwork([]string{"0", "1", "2"}, []graphs.Edge{{U: 0, V: 1}, {U: 1, V: 0}, {U: 0, V: 1}, {U: 2, V: 1}}))
	n = brute.Must(graphs.WithVerticesOf(n, brute.Must(graphs.Grid(1, 3))))
	n = brute.Must(graphs.WithLinkColumns(n, graphs.NewColumn(graphs.Length, []string{"5", "2", "1/3", "1"})))
	return brute.Must(graphs.WithLinkBends(n, [][]graphs.Point{nil, nil, {{X: 0.5, Y: -1}}, nil}))
}

func networkIn(u zdd.Universe) graphs.Network {
	if arcs, ok := u.(frontier.Arcs); ok {
		return arcs.Digraph
	}
	return u.(frontier.Links).Multigraph
}

func TestArcsAndParallelLinksAreKept(t *testing.T) {
	for path, u := range map[string]zdd.Universe{
		"testdata/v1-arcs.kwd":  frontier.Arcs{Digraph: linked(graphs.NewDigraph)},
		"testdata/v1-links.kwd": frontier.Links{Multigraph: linked(graphs.NewMultigraph)},
	} {
		file := encode(brute.Must(zdd.New(background, u, []int{0, 2, 1, 3}, [][]int{{0, 1}, {2}, {1, 2, 3}})))
		if !bytes.Equal(file, brute.Must(os.ReadFile(path))) {
			t.Errorf("%s is now saved as other bytes", path)
		}
		family := brute.Must(decode(file))
		got, want := networkIn(family.Universe()), networkIn(u)
		if !got.Equal(want) || !slices.Equal(got.Bends(2), want.Bends(2)) || !got.Simple().HasShapes() || brute.Must(family.Count(background)).Int64() != 3 {
			t.Errorf("%s holds a family over %v", path, family.Universe())
		}
	}
}

func TestBrokenLinksAreRefused(t *testing.T) {
	type s = []any
	vertices := s{graphTag, 2, "a", "b", 0, 0, 0}
	refuses(t, forge(s{graphTag, 2, "a", "b", 1, 0, 1, 0, 0}, s{arcsTag, 0, 0}), "has edges")
	refuses(t, forge(vertices, s{arcsTag, 1, 0, 2}), "must be below 2")
	refuses(t, forge(vertices, s{linksTag, 1, 1, 1}), "to itself")
	refuses(t, forge(vertices, s{linksTag, 1, 0, 1, 0}), "LNKS ends too soon")
}

package draw_test

import (
	"io"
	"math/big"
	"testing"

	"github.com/kuwari/kuwari/graphs/draw"
)

func TestSetsOfVertices(t *testing.T) {
	g := clique(3)
	pic := picture(t, nil, func(w io.Writer) error { return draw.Vertices(t.Context(), w, g, []int{2}, draw.Options{}) })
	if dots, all := pic.Find("class", "chosen")[0].Lines(), pic.Find("class", "vertices")[0].Lines(); len(dots) != 1 || dots[0][0] != all[2][0] {
		t.Errorf("the chosen dots are %v, of %v", dots, all)
	}
	shares := []*big.Rat{new(big.Rat), big.NewRat(1, 3), big.NewRat(1, 1)}
	pic = picture(t, nil, func(w io.Writer) error { return draw.VertexShares(t.Context(), w, g, shares, draw.Options{}) })
	if dots := pic.Find("class", "chosen"); len(dots) != 2 || dots[0].Get("stroke") != pic.Symbol("25% to 50%").Get("stroke") || dots[1].Get("stroke") != pic.Symbol("in every member").Get("stroke") {
		t.Errorf("the dots are %v", dots)
	}
	for _, err := range []error{
		draw.Vertices(t.Context(), io.Discard, g, []int{3}, draw.Options{}),
		draw.VertexShares(t.Context(), io.Discard, g, shares[1:], draw.Options{}),
		draw.Explore(t.Context(), io.Discard, draw.Scene{Graph: g, ChosenVertices: []int{-1}}, draw.Options{}),
		draw.Explore(t.Context(), io.Discard, draw.Scene{Graph: g, VertexShares: shares[1:]}, draw.Options{}),
	} {
		if err == nil {
			t.Error("vertices that the graph lacks were drawn")
		}
	}
}

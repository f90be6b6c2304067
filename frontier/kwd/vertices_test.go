package kwd

import (
	"bytes"
	"os"
	"testing"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/vertexset"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// The file holds the independent sets of a 3 × 4 grid, in which vertex 0 has the price 2.
func TestVerticesAreKept(t *testing.T) {
	file := brute.Must(os.ReadFile("testdata/v1-vertices.kwd"))
	kept, want := brute.Must(decode(file)), brute.Must(brute.Must(vertexset.Independent(background, brute.Must(graphs.Grid(3, 4)))).Build(background))
	if !brute.Must(kept.Equal(background, want)) || !bytes.Equal(encode(kept), file) {
		t.Errorf("the file holds %v sets of %v", brute.Must(kept.Count(background)), kept.Universe())
	}
	if price := brute.Must(kept.Universe().(frontier.Vertices).Cost("price", []int{0}))(0); price.RatString() != "2" {
		t.Errorf("the price is %v", price)
	}
}

// The file holds a sketch of the 1,234 independent sets of a 4 × 4 grid.
func TestASketchOfVerticesIsKept(t *testing.T) {
	s := brute.Must(LoadSketch(background, "testdata/sketches/v1-vertices.kwd"))
	if e := brute.Must(s.Estimate(background)); e.Exact || e.Low.Int64() > 1234 || e.High.Int64() < 1234 {
		t.Errorf("the file holds %v", e)
	}
	all := brute.Must(brute.Must(vertexset.Independent(background, s.Universe().(frontier.Vertices).Graph)).Build(background))
	for _, set := range brute.Must(s.Sample(background, 10, 1)) {
		if !all.Contains(set) {
			t.Errorf("%v is no member", set)
		}
	}
}

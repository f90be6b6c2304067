package format_test

import (
	"math/big"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/testkit/brute"
)

// The files in testdata/v1 are as a release wrote them, and are never written again.
func TestReleasedFilesKeepOpening(t *testing.T) {
	links := []graphs.Link{{From: "007", To: "b, c", Length: big.NewRat(5, 2)}, {From: "b, c", To: "区", Length: big.NewRat(1, 3)}}
	want := brute.Must(brute.Must(graphs.FromLinks(links, []string{"lone"})).WithVertexColumns(
		graphs.TextColumn("ward", []string{"", "12", "", "034"}),
		graphs.TextColumn("note", []string{"=1+1", `say "hi"`, "", ""}),
		graphs.NewColumn(graphs.Capacity, []string{"", "", "", "0.5"}),
	))
	for _, path := range []string{"testdata/v1/graph.json", "testdata/v1/tables"} {
		if got, err := format.Load(t.Context(), path, format.Options{}); err != nil || !got.Equal(want) {
			t.Errorf("%s gives %v, %v", path, got, err)
		}
	}
}

package format_test

import (
	"testing"

	"github.com/kuwari/kuwari/graphs/format"
)

// fuzzReader asserts that a reader gives either a graph or an error, whatever the content.
func fuzzReader(f *testing.F, read func(t *testing.T, content string) result, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if r := read(t, content); (r.graph == nil) == (r.err == nil) {
			t.Errorf("got %v and the error %v; want one of them", r.graph, r.err)
		}
	})
}

func loadPlainly(t *testing.T, content string) result { return loadOne(t, content, format.Options{}) }

func FuzzTable(f *testing.F) {
	fuzzReader(f, loadPlainly, "Title\nfrom;to;length\na;\"b\";1.200,5\n", "a b 1\nb caf\xe9 2", "u,v\n\x8aw\x8dZ,b")
}

func FuzzWorkbook(f *testing.F) {
	// A change to the archive would only fail its checksum, so the sheet is what varies.
	fuzzReader(f, func(t *testing.T, sheet string) result { return loadPlainly(t, xlsx("a", sheet, "b", edgeSheet)) }, vertexSheet, edgeSheet)
}

func FuzzPBF(f *testing.F) {
	fuzzReader(f, loadPlainly, pbfFile("DenseNodes", wireField(1, pbfBlock)), pbfFile("DenseNodes", deflated(pbfBlock)))
}

func FuzzGraphML(f *testing.F) { fuzzReader(f, loadPlainly, osmnxFile) }

func FuzzNetworkX(f *testing.F) { fuzzReader(f, loadPlainly, adjacencyJSON, nodeLinkJSON) }

func FuzzAttach(f *testing.F) {
	fuzzReader(f, func(t *testing.T, content string) result { return attached(t, content, "") }, "id,pop,lon\n01,2,3\n2,,")
}

func FuzzPlace(f *testing.F) { fuzzReader(f, placed, "name,x,y,capacity\nA,10,60,1e2", pointFeatures) }

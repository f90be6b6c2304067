package format_test

import (
	"archive/zip"
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/work"
)

// A fuzzer reads files from one folder, since a new one for each would take most of the time.
type fuzzer struct{ folder string }

func newFuzzer(f *testing.F) fuzzer { return fuzzer{f.TempDir()} }

type readFunc func(ctx context.Context, path string) (*graphs.Graph, error)

// check asserts that a file gives an error that names it, or a graph that can be saved and loaded again.
func (z fuzzer) check(t *testing.T, content string, read readFunc) {
	path := filepath.Join(z.folder, "map")
	write := func(content string) {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write(content)
	g, err := read(t.Context(), path)
	if err != nil {
		if g != nil || !strings.Contains(err.Error(), path) {
			t.Fatalf("got %v and the error %v", g, err)
		}
		return
	}
	var saved strings.Builder
	if err := format.WriteNetworkX(t.Context(), &saved, g); err != nil {
		t.Fatal(err)
	}
	write(saved.String())
	if back, err := loadPlainly(t.Context(), path); err != nil || !back.Equal(g) {
		t.Fatalf("got another graph or the error %v from\n%s", err, saved.String())
	}
}

func loadPlainly(ctx context.Context, path string) (*graphs.Graph, error) {
	return format.Load(ctx, path, format.Options{})
}

func fuzzText(f *testing.F, read readFunc, seeds ...string) {
	z := newFuzzer(f)
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) { z.check(t, content, read) })
}

func FuzzTable(f *testing.F) {
	fuzzText(f, loadPlainly, "Title\nfrom;to;length\na;\"b\";1.200,5\n", "a b 1\nb caf\xe9 2", "u,v\n\x8aw\x8dZ,b",
		"sep=,\r\nfrom,to,\"n\",dist\r\n=\"01\",'-b,\"1\",02\r\nTotal,,1,2", "\xff\xfea\x00\t\x00b\x00")
}

// A change to an archive would only fail its checksum, so the parts are what varies.
func FuzzWorkbook(f *testing.F) {
	z, parts := newFuzzer(f), workbookParts("a", vertexSheet, "b", edgeSheet)
	names := slices.Sorted(maps.Keys(parts))
	for i, name := range names {
		f.Add(uint8(i), parts[name])
	}
	f.Fuzz(func(t *testing.T, i uint8, part string) {
		changed := maps.Clone(parts)
		changed[names[int(i)%len(names)]] = part
		z.check(t, archiveBy(zip.Store, changed), loadPlainly)
	})
}

func FuzzPBF(f *testing.F) { fuzzText(f, loadPlainly, pbfFile("DenseNodes", deflated(pbfBlock))) }

// A change to a block would seldom fit the sizes that are declared around it.
func FuzzPBFBlock(f *testing.F) {
	z := newFuzzer(f)
	f.Add(pbfBlock)
	f.Fuzz(func(t *testing.T, block string) { z.check(t, pbfFile("DenseNodes", wireField(1, block)), loadPlainly) })
}

func FuzzOSM(f *testing.F) {
	fuzzText(f, func(ctx context.Context, path string) (*graphs.Graph, error) {
		return format.Load(ctx, path, format.Options{Shelters: []string{"school"}})
	}, extract(street(1, 1, 2, 3, 1), way(2, "amenity=school", 1, 2)))
}

func FuzzGraphML(f *testing.F) { fuzzText(f, loadPlainly, osmnxFile, curvedFile) }

func FuzzNetworkX(f *testing.F) {
	var saved strings.Builder
	if err := format.WriteNetworkX(f.Context(), &saved, threeJunctions()); err != nil {
		f.Fatal(err)
	}
	fuzzText(f, loadPlainly, adjacencyJSON, nodeLinkJSON, saved.String())
}

func attachPlainly(ctx context.Context, path string) (*graphs.Graph, error) {
	return format.Attach(ctx, threeJunctions(), path, "", format.Options{})
}

func placePlainly(ctx context.Context, path string) (*graphs.Graph, error) {
	return format.Place(ctx, threeJunctions(), path, format.Options{})
}

func FuzzAttach(f *testing.F) {
	fuzzText(f, attachPlainly, "id,pop,lon,\"n\"\n01,2,3,\"4\"\n2,,", "Title\ncode;Capacity;x\n02;1.200,5;NA\n03;;1/3")
}

func FuzzPlace(f *testing.F) {
	fuzzText(f, placePlainly, "name,x,y,capacity,pop\nA,10,60,1e2,1/3\nB,10,60,,2", pointFeatures)
}

// FuzzSavedTables asserts that a folder loads as the graph that was saved, or that a note says otherwise.
func FuzzSavedTables(f *testing.F) {
	folder := f.TempDir()
	f.Add("ward", "12", "NA")
	f.Add("=a", "1,234", "#\"")
	f.Fuzz(func(t *testing.T, name, a, b string) {
		g, err := threeJunctions().WithVertexColumns(graphs.TextColumn(name, []string{a, b, ""}))
		if err != nil {
			t.Skip("the name is blank")
		}
		noted := false
		ctx := work.With(t.Context(), work.Limits{Note: func(string) { noted = true }})
		if err := format.SaveTables(ctx, folder, g); err != nil {
			t.Fatal(err)
		}
		if back, err := loadPlainly(t.Context(), folder); noted == (err == nil && back.Equal(g)) {
			t.Errorf("a note was given: %t; loading gave the error %v", noted, err)
		}
	})
}

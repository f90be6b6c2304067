package sample

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/random"
	"github.com/kuwari/kuwari/internal/testkit"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
)

// raggedMap returns a connected planar graph with bridges and faces of many sizes, and weights that include zeros.
func raggedMap(source *random.Source) (*graphs.Graph, []int64) {
	full := brute.Must(graphs.TriangularGrid(3+source.Below(9), 3+source.Below(9)))
	for dropped := source.Below(4); ; {
		var links []graphs.Link
		for e := range full.NumEdges() {
			if source.Below(10) >= dropped {
				links = append(links, graphs.Link{From: strconv.Itoa(full.Edge(e).U), To: strconv.Itoa(full.Edge(e).V)})
			}
		}
		if g := brute.Must(graphs.FromLinks(links, nil)); g.CheckConnected() == nil {
			weights := make([]int64, g.NumVertices())
			for v := range weights {
				weights[v] = int64(source.Below(4))
			}
			return g, weights
		}
	}
}

// blob returns two or more connected vertices in rising order.
func blob(g *graphs.Graph, source *random.Source) []int32 {
	vertices := []int32{int32(source.Below(g.NumVertices()))}
	for size := 2 + source.Below(g.NumVertices()-1); len(vertices) < size; {
		arcs := g.Arcs(int(vertices[source.Below(len(vertices))]))
		if v := arcs[source.Below(len(arcs))].To; !slices.Contains(vertices, v) {
			vertices = append(vertices, v)
		}
	}
	slices.Sort(vertices)
	return vertices
}

// outcomes describes a few attempts on a region: each cut's weight and side, and the draw that follows.
func outcomes(r *region, seed uint64) (all []string) {
	source := random.New(seed, 0)
	for range 2 {
		low := int64(source.Below(int(r.total) + 1))
		w := window{low, low + int64(source.Below(4))}
		for range manyAttempts/2 + 2 {
			r.attempt(w, source)
			for _, c := range r.cuts {
				r.mark(c, w)
				marked, _ := r.halves(nil, nil)
				all = append(all, fmt.Sprint(c.weight, marked))
			}
			all = append(all, fmt.Sprint(source.Uint64()))
		}
	}
	return all
}

// Each shortcut is given a loaded region, and reports whether it applies. It must then change no draw.
func TestShortcutsChangeNoDraw(t *testing.T) {
	for name, c := range map[string]struct {
		dualFrom int
		shortcut func(*region) func() bool
	}{
		"tiny": {methods["primal"], func(r *region) func() bool { return func() bool { return r.isTiny } }},
		"inset": {methods["dual"], func(r *region) func() bool {
			s := r.newInset()
			return func() bool {
				r.drawnOn = s.whole
				return s.fit(r.vertices, r.list(r.vertices, r.vertices[0]))
			}
		}},
	} {
		source, applied, tries := random.New(1, 0), 0, 0
		work.Must(work.Do(t.Context(), func(j *work.Job) {
			for range testkit.Size(15, 80) {
				g, weights := raggedMap(source)
				a := brute.Must(newAtlas(t.Context(), g, weights, c.dualFrom))
				plain, quick := a.newRegion(j), a.newRegion(j)
				applies := c.shortcut(quick)
				for range 20 {
					vertices, seed := blob(g, source), source.Uint64()
					plain.load(vertices, vertices[0], nil)
					quick.load(vertices, vertices[0], nil)
					plain.isTiny = false
					if tries++; !applies() {
						continue
					}
					applied++
					if got, want := outcomes(quick, seed), outcomes(plain, seed); !slices.Equal(got, want) {
						t.Fatalf("%s on %v:\n got %v\nwant %v", name, vertices, got, want)
					}
				}
			}
		}))
		if applied < tries/4 || applied == tries {
			t.Errorf("%s applied to %d regions of %d", name, applied, tries)
		}
	}
}

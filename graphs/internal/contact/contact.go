// Package contact finds where the units of a map meet each other and the outside.
//
// A site is a place that all its units touch: a corner, a border, a lake, or a
// face of a plane graph. The augmented neighbourhood of a unit is the units at
// its sites. Keeping sites, and not pairs of units, makes a long shore cost no
// more than its length.
package contact

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/internal/recent"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

// Outside is the site that lies around the map.
const Outside = 0

// Sites are the sites of each vertex of a graph. They are immutable.
type Sites struct {
	// Size is the number of vertices at each site.
	Size []int32

	first, sites []int32 // those of v are sites[first[v]:first[v+1]]
}

// Of returns the sites of a vertex, each once.
func (s *Sites) Of(v int) []int32 { return s.sites[s.first[v]:s.first[v+1]] }

// An incidence puts a vertex at a site.
type incidence struct{ vertex, site int32 }

// newSites groups incidences, which may repeat, by their vertex.
func newSites(j *work.Job, vertices, sites int, incidences []incidence) *Sites {
	j.Reserve(mem.Bytes[int32](3*vertices + sites + len(incidences)))
	start := make([]int32, vertices+1)
	for _, in := range incidences {
		start[in.vertex+1]++
	}
	for v := range vertices {
		start[v+1] += start[v]
	}
	all, next := make([]int32, len(incidences)), slices.Clone(start)
	for _, in := range incidences {
		all[next[in.vertex]] = in.site
		next[in.vertex]++
	}
	s := &Sites{Size: make([]int32, sites), first: make([]int32, vertices+1), sites: all[:0]}
	for v := range vertices {
		j.Tick()
		own := all[start[v]:start[v+1]]
		slices.Sort(own)
		for _, site := range slices.Compact(own) {
			s.sites = append(s.sites, site)
			s.Size[site]++
		}
		s.first[v+1] = int32(len(s.sites))
	}
	return s
}

// Faces are the sites of a plane graph. The outer faces of its components are all [Outside].
type Faces struct {
	*Sites

	firstSpoke []int32
	spokes     []Spoke
}

// A Spoke is an edge from a vertex, with the site on its left.
type Spoke struct{ To, Left int32 }

// Spokes returns the edges at v.
func (f *Faces) Spokes(v int) []Spoke { return f.spokes[f.firstSpoke[v]:f.firstSpoke[v+1]] }

func newFaces(j *work.Job, g *graphs.Graph, embedding *plane.Embedding) *Faces {
	n := g.NumVertices()
	j.Reserve(mem.Bytes[Spoke](4*g.NumEdges() + n))
	f := &Faces{firstSpoke: make([]int32, n+1), spokes: make([]Spoke, 0, 2*g.NumEdges())}
	incidences := make([]incidence, 0, 2*g.NumEdges())
	for v := range n {
		j.Tick()
		darts := embedding.Around(v)
		if len(darts) == 0 {
			incidences = append(incidences, incidence{int32(v), Outside})
		}
		for _, dart := range darts {
			site := int32(Outside)
			if face := embedding.Face(dart); !embedding.IsOuter(face) {
				site = int32(face + 1)
			}
			f.spokes = append(f.spokes, Spoke{int32(embedding.Head(dart)), site})
			incidences = append(incidences, incidence{int32(v), site})
		}
		f.firstSpoke[v+1] = int32(len(f.spokes))
	}
	f.Sites = newSites(j, n, embedding.NumFaces()+1, incidences)
	return f
}

var (
	lastFaces  recent.Memory[*Faces]
	lastShapes recent.Memory[*Sites]
)

// FacesOf returns the faces of a graph, or nil if it is not planar.
func FacesOf(ctx context.Context, g *graphs.Graph) (*Faces, error) {
	return lastFaces.Get(ctx, g, func(j *work.Job) *Faces {
		embedding, err := plane.Embed(ctx, g)
		if errors.Is(err, plane.ErrNonPlanar) {
			return nil
		}
		work.Must(err)
		return newFaces(j, g, embedding)
	})
}

// OnMap returns the sites that say what surrounds what: those of the shapes,
// or without shapes the faces. Faces do not serve a polygon map, because one
// edge stands for all the borders of two units: it cannot show what lies between them.
func OnMap(ctx context.Context, g *graphs.Graph) (*Sites, error) {
	for v := range g.NumVertices() {
		if len(g.Shape(v)) > 0 {
			return lastShapes.Get(ctx, g, func(j *work.Job) *Sites { return ofShapes(j, g) })
		}
	}
	faces, err := FacesOf(ctx, g)
	if err != nil {
		return nil, err
	}
	if faces == nil {
		return nil, fmt.Errorf("nothing tells which zones surround others: the vertices have no shapes, and %w", plane.ErrNonPlanar)
	}
	return faces.Sites, nil
}

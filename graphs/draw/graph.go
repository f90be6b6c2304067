package draw

import (
	"context"
	"fmt"
	"io"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// mostNamed is the size of the largest graph whose vertices are drawn with their ids.
const mostNamed = 100

// Graph draws the vertices and edges of g over its shapes, and marks the vertices that have a capacity.
func Graph(ctx context.Context, w io.Writer, g *graphs.Graph, options Options) error {
	return renderMap(ctx, w, g, options, func(s *sheet) {
		s.network(grey.paler(0.3))
		s.vertices()
	})
}

// Edges draws some edges of g, given by their numbers, over the rest.
func Edges(ctx context.Context, w io.Writer, g *graphs.Graph, edges []int, options Options) error {
	return renderMap(ctx, w, g, options, func(s *sheet) {
		s.checkEdges(edges)
		s.network(pale)
		var chosen path
		for _, e := range edges {
			s.job.Tick()
			chosen.add(s.course(e)...)
		}
		s.path(&chosen, "chosen", pen(palette[0], 1.2*s.thickness()))
		s.explain(s.dash(palette[0], 4), "chosen edges", number(float64(len(edges))))
		s.vertices()
	})
}

func (s *sheet) checkEdges(edges []int) {
	for _, e := range edges {
		if e < 0 || e >= s.graph.NumEdges() {
			work.Abort(fmt.Errorf("the %v has no edge with the number %d", s.graph, e))
		}
	}
}

// network draws the shapes and every edge.
func (s *sheet) network(c colour) {
	s.units()
	var edges path
	for e := range s.graph.NumEdges() {
		s.job.Tick()
		edges.add(s.course(e)...)
	}
	s.path(&edges, "edges", pen(c, max(s.thickness()/2.5, 0.3)))
	s.heading("Graph", "")
	s.explain(s.dash(c, 1.5), "edges", number(float64(s.graph.NumEdges())))
}

func (s *sheet) vertices() {
	capacity, _ := s.graph.VertexColumn(graphs.Capacity) // It is nil if absent.
	var dots, shelters path
	size, sheltered := 1.8*s.thickness(), 0
	for v, p := range s.at {
		s.job.Tick()
		if dots.add(p); capacity != nil && capacity.Text(v) != "" {
			shelters.add(p)
			sheltered++
		}
	}
	s.path(&dots, "vertices", pen(ink, size))
	s.path(&shelters, "shelters", pen(palette[5], size+7))
	dot := func(c colour, size float64) func(point) { return func(at point) { s.line(at, at, c, size) } }
	s.explain(dot(ink, 6), "vertices", number(float64(len(s.at))))
	if sheltered > 0 {
		s.explain(dot(palette[5], 12), "shelters", number(float64(sheltered)))
	}
	if len(s.at) > mostNamed {
		return
	}
	for _, p := range s.at {
		s.taken = append(s.taken, boxAround(p, size, size))
	}
	for v, p := range s.at {
		s.label(p, aslant, size, small.anchored("middle"), shorten(s.graph.ID(v), 16))
	}
}

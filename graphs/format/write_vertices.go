package format

import (
	"context"
	"fmt"
	"io"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// WriteVerticesCSV writes a row for each of some vertices, in the graph's order, with its id and its columns.
// Texts are kept from a spreadsheet's formulas as by [WritePlanCSV].
func WriteVerticesCSV(ctx context.Context, w io.Writer, g *graphs.Graph, vertices []int) error {
	part, err := partOf(g, vertices)
	if err != nil {
		return err
	}
	return writeCSV(ctx, w, []string{"id"}, part.VertexColumns(), part.NumVertices(), func(v int) []string { return []string{part.ID(v)} })
}

// WriteVerticesJSON writes the list of the ids of some vertices, in the graph's order.
func WriteVerticesJSON(ctx context.Context, w io.Writer, g *graphs.Graph, vertices []int) error {
	part, err := partOf(g, vertices)
	if err != nil {
		return err
	}
	return writeJob(ctx, w, func(_ *work.Job, out output) {
		out.put("[")
		for v := range part.NumVertices() {
			out.put(commaBefore(v), "\n  ", marshalled(part.ID(v)))
		}
		out.put("\n]\n")
	})
}

// WriteVerticesGeoJSON writes a feature for each of some vertices, with its id and its columns.
// Its geometry is as for [WritePlanGeoJSON].
func WriteVerticesGeoJSON(ctx context.Context, w io.Writer, g *graphs.Graph, vertices []int) error {
	chosen, err := markVertices(g, vertices)
	if err != nil {
		return err
	}
	return writeJob(ctx, w, func(job *work.Job, to output) {
		out, places := startFeatures(job, to, g)
		columns := g.VertexColumns()
		names := namesBeside([]string{"id"}, columns)
		for v, place := range places {
			if chosen[v] {
				out.begin(`"id": `+marshalled(g.ID(v)), names, columns, v)
				out.vertex(g, v, place)
			}
		}
		out.put("\n]}\n")
	})
}

func markVertices(g *graphs.Graph, vertices []int) ([]bool, error) {
	chosen := make([]bool, g.NumVertices())
	for _, v := range vertices {
		if v < 0 || v >= len(chosen) {
			return nil, fmt.Errorf("there is no vertex number %d in a %v", v, g)
		}
		chosen[v] = true
	}
	return chosen, nil
}

func partOf(g *graphs.Graph, vertices []int) (*graphs.Graph, error) {
	if _, err := markVertices(g, vertices); err != nil {
		return nil, err
	}
	return g.Subgraph(vertices), nil
}

package format

import (
	"context"
	"io"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/internal/work"
)

// WriteNetworkX writes g as JSON in NetworkX's adjacency form, which GerryChain
// reads. [Load] gives an equal graph back, without shapes. A missing value is
// left out, and a number with no finite decimal is written as a text such as "1/3".
func WriteNetworkX(ctx context.Context, w io.Writer, g *graphs.Graph) error {
	return (&loaded{graph: g}).writeNetworkX(ctx, w)
}

// WriteNetworkXLinks is [WriteNetworkX] for a digraph or a multigraph. The function
// that loads its kind, such as [LoadDirected], gives an equal one back.
func WriteNetworkXLinks(ctx context.Context, w io.Writer, n graphs.Network) error {
	return (&loaded{n.Simple(), n}).writeNetworkX(ctx, w)
}

func (l *loaded) writeNetworkX(ctx context.Context, w io.Writer) error {
	return writeJob(ctx, w, func(job *work.Job, out output) {
		g, links, kind, reserved := l.graph, l.table(), l.linking(), []string{"id"}
		if kind.parallel {
			reserved = append(reserved, multigraphKey)
		}
		vertexColumns, edgeColumns := g.VertexColumns(), links.columns
		layout := savedLayout{
			VertexColumns: savedColumns(reserved[:1], vertexColumns), EdgeColumns: savedColumns(reserved, edgeColumns),
			Ends:  bounded.Grow(job, []int32{}, 2*links.n),
			Units: unitNames[g.Frame().Units], Projection: g.Frame().Projection,
		}
		for e := range links.n {
			layout.Ends = append(layout.Ends, int32(links.ends(e).U), int32(links.ends(e).V))
		}
		// Each end takes up to 8 bytes, in a buffer that doubles and is copied twice.
		attribute := bounded.Step(job, len(layout.Ends), 32*int64(len(layout.Ends)), func() string { return marshalled(layout) })
		ids := jsonIDs(job, g)
		object := func(id string, columns []*graphs.Column, saved []savedColumn, row int) {
			out.put(`{"id": `, id)
			for i, c := range columns {
				if c.Text(row) != "" {
					out.put(", ", marshalled(saved[i].Key), ": ", jsonCell(c, c.Stored(row)))
				}
			}
			out.put("}")
		}
		out.put(`{"directed": `, strconv.FormatBool(kind.directed), `, "multigraph": `, strconv.FormatBool(kind.parallel), `, "graph": [["`, layoutKey, `", `, attribute, "]],\n", `"nodes": [`)
		for v, id := range ids {
			out.put(commaBefore(v), "\n")
			object(id, vertexColumns, layout.VertexColumns, v)
		}
		out.put("\n],\n", `"adjacency": [`)
		for v := range ids {
			out.put(commaBefore(v), "\n[")
			for i, arc := range links.leaving(v) {
				out.put(commaBefore(i))
				names := ids[arc.To]
				if kind.parallel {
					k, _ := l.links.Rank(int(arc.Edge))
					names += `, "` + multigraphKey + `": ` + strconv.Itoa(k-1)
				}
				object(names, edgeColumns, layout.EdgeColumns, int(arc.Edge))
			}
			out.put("]")
		}
		out.put("\n]}\n")
	})
}

func savedColumns(reserved []string, columns []*graphs.Column) []savedColumn {
	saved := make([]savedColumn, len(columns))
	for i, key := range namesBeside(reserved, columns) {
		saved[i] = savedColumn{columns[i].Name(), key, columns[i].Numeric()}
	}
	return saved
}

// jsonIDs returns integers, as GerryChain's own files have, if every id is one
// that any JSON reader keeps exactly, and else texts.
func jsonIDs(job *work.Job, g *graphs.Graph) []string {
	ids, integers := bounded.Make[string](job, g.NumVertices()), true
	for v := range ids {
		job.Tick()
		ids[v] = g.ID(v)
		n, err := strconv.ParseInt(ids[v], 10, 53)
		integers = integers && err == nil && strconv.FormatInt(n, 10) == ids[v]
	}
	if !integers {
		for v, id := range ids {
			job.Tick()
			ids[v] = marshalled(id)
		}
	}
	return ids
}

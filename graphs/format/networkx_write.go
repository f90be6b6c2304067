package format

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"regexp"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// WriteNetworkX writes g as JSON in NetworkX's adjacency form, which GerryChain
// reads. [Load] gives an equal graph back, without shapes. A missing value is
// left out, and a number with no finite decimal is written as a text such as "1/3".
func WriteNetworkX(ctx context.Context, w io.Writer, g *graphs.Graph) error {
	return work.Do(ctx, func(job *work.Job) {
		vertexColumns, edgeColumns := g.VertexColumns(), g.EdgeColumns()
		layout := savedLayout{
			VertexColumns: savedColumns(vertexColumns), EdgeColumns: savedColumns(edgeColumns),
			Ends:  bounded.Grow(job, []int32{}, 2*g.NumEdges()),
			Units: unitNames[g.Frame().Units], Projection: g.Frame().Projection,
		}
		for e := range g.NumEdges() {
			layout.Ends = append(layout.Ends, int32(g.Edge(e).U), int32(g.Edge(e).V))
		}
		out := bufio.NewWriter(w)
		put := func(texts ...string) {
			for _, text := range texts {
				_, err := out.WriteString(text)
				work.Must(err)
			}
		}
		ids := jsonIDs(g)
		object := func(id string, columns []*graphs.Column, saved []savedColumn, row int) {
			job.Tick()
			put(`{"id": `, id)
			for i, c := range columns {
				if c.Text(row) != "" {
					put(", ", marshalled(saved[i].Key), ": ", jsonCell(c, row))
				}
			}
			put("}")
		}
		put(`{"directed": false, "multigraph": false, "graph": [["`, layoutKey, `", `, marshalled(layout), "]],\n", `"nodes": [`)
		for v, id := range ids {
			put(commaBefore(v), "\n")
			object(id, vertexColumns, layout.VertexColumns, v)
		}
		put("\n],\n", `"adjacency": [`)
		for v := range ids {
			put(commaBefore(v), "\n[")
			for i, arc := range g.Arcs(v) {
				put(commaBefore(i))
				object(ids[arc.To], edgeColumns, layout.EdgeColumns, int(arc.Edge))
			}
			put("]")
		}
		put("\n]}\n")
		work.Must(out.Flush())
	})
}

func commaBefore(index int) string {
	if index == 0 {
		return ""
	}
	return ","
}

func marshalled[T string | savedLayout](x T) string {
	text, _ := json.Marshal(x) // Neither type can fail.
	return string(text)
}

func savedColumns(columns []*graphs.Column) []savedColumn {
	saved := make([]savedColumn, len(columns))
	for i, key := range namesBeside([]string{"id"}, columns) {
		saved[i] = savedColumn{columns[i].Name(), key, columns[i].Numeric()}
	}
	return saved
}

// jsonIDs returns integers, as GerryChain's own files have, if every id is one
// that any JSON reader keeps exactly, and else texts.
func jsonIDs(g *graphs.Graph) []string {
	ids, integers := make([]string, g.NumVertices()), true
	for v := range ids {
		ids[v] = g.ID(v)
		n, err := strconv.ParseInt(ids[v], 10, 53)
		integers = integers && err == nil && strconv.FormatInt(n, 10) == ids[v]
	}
	if !integers {
		for v, id := range ids {
			ids[v] = marshalled(id)
		}
	}
	return ids
}

var jsonNumberForm = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$`)

func jsonCell(c *graphs.Column, row int) string {
	cell := c.Text(row)
	if !c.Numeric() {
		return marshalled(cell)
	}
	if jsonNumberForm.MatchString(cell) {
		return cell
	}
	x, _ := c.Number(row)
	if cell = exact.Text(x); jsonNumberForm.MatchString(cell) {
		return cell
	}
	return marshalled(cell)
}

package format

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// tableGraph is a graph that is being gathered from tables. Its methods abort the job on bad input.
type tableGraph struct {
	job      *work.Job
	vertices *table.Table // nil if the edges name the vertices
	linking  linking
	flowOf   func(table.Row) flow // nil unless the format says how its rows run

	ids           []string
	vertexOf      map[string]int
	edges         []graphs.Edge
	vertexColumns []*graphs.Column
	edgeColumns   []*graphs.Column
}

// fromTables returns the graph of an edge table and a vertex table, which may
// be nil. Each must have its header.
func fromTables(ctx context.Context, vertices, edges *table.Table, wanted linking, flowOf func(table.Row) flow) (g *loaded, err error) {
	err = work.Do(ctx, func(job *work.Job) {
		b := tableGraph{job: job, vertices: vertices, linking: wanted, flowOf: flowOf, vertexOf: map[string]int{}}
		b.takeTitles(edges)
		if vertices != nil {
			b.readVertices()
		}
		b.readEdges(edges)
		g = b.graph(edges.Path)
	})
	return g, err
}

// takeTitles moves a first row that looks like titles into its header, if no other edge names what it does.
func (b *tableGraph) takeTitles(edges *table.Table) {
	from, to := endColumns(edges.Header.Cells)
	isEnd := func(id string, rows []table.Row) bool {
		return id != "" && slices.ContainsFunc(rows, func(row table.Row) bool { b.job.Tick(); return row.Cell(from) == id || row.Cell(to) == id })
	}
	if edges.MayStartWithTitles() {
		first, rest := edges.Rows[0], edges.Rows[1:]
		if !isEnd(first.Cell(from), rest) && !isEnd(first.Cell(to), rest) && !b.lists(first.Cell(from)) {
			edges.TakeTitles(b.job.Context())
		}
	}
	if t := b.vertices; t != nil && t.MayStartWithTitles() && !isEnd(t.Rows[0].Cell(idColumn(t)), edges.Rows) {
		t.TakeTitles(b.job.Context())
	}
}

// lists reports whether there is a vertex table with this id.
func (b *tableGraph) lists(id string) bool {
	if b.vertices == nil || id == "" {
		return false
	}
	key := idColumn(b.vertices)
	return slices.ContainsFunc(b.vertices.Rows, func(row table.Row) bool { b.job.Tick(); return row.Cell(key) == id })
}

func (b *tableGraph) readVertices() {
	t := b.vertices
	key := idColumn(t)
	b.ids, b.vertexOf = t.Texts(b.job, key), bounded.Map[string, int](b.job, len(t.Rows))
	for v, id := range b.ids {
		b.job.Tick()
		if id == "" {
			work.Abort(t.Errorf(t.Rows[v], "the vertex has no id in the column %q; fill it in or delete the row", t.Header.Cells[key]))
		}
		if first, ok := b.vertexOf[id]; ok {
			work.Abort(t.Errorf(t.Rows[v], "the vertex id %q is repeated from row %d; keep one row for each vertex", id, t.Rows[first].Number))
		}
		b.vertexOf[id] = v
	}
	columns := dataColumns(b.job, t, []int{key}, meaningsBeside(t.Header.Cells[key]), func(row table.Row) string {
		return fmt.Sprintf("vertex %q", row.Cell(key))
	})
	for _, c := range columns {
		b.vertexColumns = append(b.vertexColumns, c.column(b.job))
	}
}

// meaningsBeside returns the meanings of a vertex table whose ids have this heading.
func meaningsBeside(key string) []meaning {
	if table.Key(key) == nameMeaning.name {
		return vertexMeanings
	}
	return namedVertexMeanings
}

// readEdges drops loops, and makes links of the other rows.
func (b *tableGraph) readEdges(t *table.Table) {
	from, to := endColumns(t.Header.Cells)
	name := func(row table.Row) string { return fmt.Sprintf("[%q, %q]", row.Cell(from), row.Cell(to)) }
	ends := bounded.Make[graphs.Edge](b.job, len(t.Rows))
	for i, row := range t.Rows {
		b.job.Tick()
		ends[i] = graphs.Edge{U: b.end(t, row, from, name), V: b.end(t, row, to, name)}
	}
	ends = dropLoops(b.job, t, ends, name)
	columns := dataColumns(b.job, t, []int{from, to}, edgeMeanings, func(row table.Row) string { return "the edge " + name(row) })
	rows := linkRows{job: b.job, path: t.Path, ends: ends, lengths: cellsNamed(columns, graphs.Length), name: func(i int) string {
		return fmt.Sprintf("%s in row %d", name(t.Rows[i]), t.Rows[i].Number)
	}}
	rows.flows = b.flows(t, columns, rows)
	var rowOf []int
	b.edges, rowOf = rows.links(b.linking)
	for _, c := range columns {
		b.edgeColumns = append(b.edgeColumns, c.pick(b.job, rowOf).column(b.job))
	}
}

// dropLoops takes the rows that join a vertex to itself out of the table and the
// ends. Their values are never checked, since such a row often has length 0.
func dropLoops(job *work.Job, t *table.Table, ends []graphs.Edge, name func(table.Row) string) []graphs.Edge {
	var loops []string
	rows, kept := t.Rows[:0], ends[:0]
	for i, row := range t.Rows {
		if job.Tick(); ends[i].U == ends[i].V {
			loops = bounded.Append(job, loops, fmt.Sprintf("%s in row %d", name(row), row.Number))
		} else {
			rows, kept = append(rows, row), append(kept, ends[i])
		}
	}
	t.Rows = rows
	noteLoops(job.Context(), t.Path, loops)
	return kept
}

// end returns the vertex that a cell of the edge table names.
func (b *tableGraph) end(t *table.Table, row table.Row, column int, name func(table.Row) string) int {
	id := row.Cell(column)
	if v, ok := b.vertexOf[id]; ok {
		return v
	}
	if id == "" {
		work.Abort(t.Errorf(row, "the edge %s has no vertex in the column %q", name(row), t.Header.Cells[column]))
	}
	if b.vertices != nil {
		work.Abort(t.Errorf(row, "the edge %s names the vertex %q, which is not in %s%s", name(row), id, b.vertices.Path, b.nearMiss(id)))
	}
	b.vertexOf[id], b.ids = len(b.ids), bounded.Append(b.job, b.ids, id)
	return len(b.ids) - 1
}

// nearMiss points to an id that a spreadsheet may have turned into this one.
func (b *tableGraph) nearMiss(id string) string {
	for _, other := range b.ids {
		if b.job.Tick(); looseID(other) == looseID(id) {
			return fmt.Sprintf("; that has %q, and ids are compared as text", other)
		}
	}
	return ""
}

// looseID drops what a spreadsheet may change in an id.
func looseID(id string) string {
	return strings.ToLower(strings.TrimLeft(strings.TrimSuffix(id, ".0"), "0"))
}

func (b *tableGraph) graph(path string) *loaded {
	if len(b.ids) == 0 {
		work.Abort(fmt.Errorf("%s has a header and no rows", path))
	}
	g := b.linking.build(b.job, b.ids, b.edges, b.vertexColumns, b.edgeColumns)
	reached := bounded.Make[bool](b.job, len(b.ids))
	for _, e := range b.edges {
		reached[e.U], reached[e.V] = true, true
	}
	var lone []string
	for v, id := range b.ids {
		if !reached[v] {
			lone = append(lone, id)
		}
	}
	if len(lone) > 0 {
		work.Note(b.job.Context(), "%s: no edge reaches %s: %s", path, prose.Count(len(lone), "vertex", "vertices"), prose.Quoted(lone, notes.MostNamed))
	}
	return g
}

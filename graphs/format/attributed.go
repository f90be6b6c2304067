package format

import (
	"context"
	"fmt"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// An attributeSet gathers columns from nodes or arcs that each have attributes of their own.
type attributeSet struct {
	job     *work.Job
	columns []*namedCells
	byName  map[string]*namedCells
}

func (s *attributeSet) column(name string) *namedCells {
	c := s.byName[name]
	if c == nil {
		if len(s.columns) == table.MaxColumns {
			work.Abort(work.Limitf("there are more than %d different attributes", table.MaxColumns))
		}
		if c = (&namedCells{name: name}); s.byName == nil {
			s.byName = map[string]*namedCells{}
		}
		s.byName[name], s.columns = c, append(s.columns, c)
	}
	return c
}

func (s *attributeSet) set(row int, name, cell string, text bool) {
	c := s.column(name)
	if gap := row + 1 - len(c.cells); gap > 0 {
		c.cells = bounded.Grow(s.job, c.cells, gap)[:row+1]
	}
	c.cells[row], c.text = cell, c.text || text && cell != ""
}

// build returns the columns of the given rows.
func (s *attributeSet) build(rows []int) []*graphs.Column {
	columns := make([]*graphs.Column, len(s.columns))
	for i, c := range s.columns {
		columns[i] = c.pick(s.job, rows).column(s.job)
	}
	return columns
}

// An attributedGraph is a graph as GraphML and NetworkX give it, perhaps with
// loops and parallel arcs. Its methods abort the job on bad input, and leave it
// to [readAttributed] to name the file.
type attributedGraph struct {
	job     *work.Job
	path    string
	linking linking

	ids                   []string
	nodeOf                map[string]int
	arcs                  []arc
	nodeValues, arcValues attributeSet
}

// An arc names its ends by id, since it may come before its nodes.
type arc struct {
	from, to string
	flow     flow
	mirror   bool // it is an earlier arc as seen from the other end, and no repeat
}

func (a *attributedGraph) addNode(id string) (row int) {
	a.job.Tick()
	if row = len(a.ids); id == "" {
		work.Abort(fmt.Errorf("node number %d has no id", row+1))
	}
	if first, ok := a.nodeOf[id]; ok {
		work.Abort(fmt.Errorf("nodes number %d and %d both have the id %q; give each its own", first+1, row+1, id))
	}
	a.nodeOf[id], a.ids = row, bounded.Append(a.job, a.ids, id)
	return row
}

func (a *attributedGraph) addArc(from, to string) (row int) {
	a.job.Tick()
	a.arcs = bounded.Append(a.job, a.arcs, arc{from: from, to: to})
	return len(a.arcs) - 1
}

// edges returns the links that are wanted, without loops, and the arc that each takes its values from.
func (a *attributedGraph) edges() (edges []graphs.Edge, arcOf []int) {
	var (
		ends    []graphs.Edge
		rows    []int
		flows   []flow
		loops   []string
		lengths []string
	)
	length := a.arcValues.byName[graphs.Length]
	for row, arc := range a.arcs {
		if a.job.Tick(); arc.mirror {
			continue
		}
		edge := graphs.Edge{U: a.end(row, arc.from), V: a.end(row, arc.to)}
		if edge.U == edge.V {
			loops = bounded.Append(a.job, loops, a.arcName(row))
			continue
		}
		ends, rows = bounded.Append(a.job, ends, edge), bounded.Append(a.job, rows, row)
		flows = bounded.Append(a.job, flows, arc.flow)
		if length != nil {
			lengths = bounded.Append(a.job, lengths, length.cell(row))
		}
	}
	noteLoops(a.job.Context(), a.path, loops)
	name := func(i int) string { return a.arcName(rows[i]) }
	edges, arcOf = linkRows{job: a.job, path: a.path, ends: ends, flows: flows, lengths: lengths, name: name}.links(a.linking)
	for e, i := range arcOf {
		arcOf[e] = rows[i]
	}
	return edges, arcOf
}

// end returns the node that one end of an arc names.
func (a *attributedGraph) end(row int, id string) int {
	node, ok := a.nodeOf[id]
	if !ok {
		work.Abort(fmt.Errorf("the edge %s names the node %q, which is not in the file", a.arcName(row), id))
	}
	return node
}

func (a *attributedGraph) arcName(row int) string {
	return fmt.Sprintf("[%q, %q]", a.arcs[row].from, a.arcs[row].to)
}

// graph builds the graph. Its vertex ids are the values of the attribute id, if that is given.
func (a *attributedGraph) graph(id string, edges []graphs.Edge, arcOf []int) *loaded {
	rows := bounded.Make[int](a.job, len(a.ids))
	for v := range rows {
		rows[v] = v
	}
	columns := a.nodeValues.build(rows)
	return a.linking.build(a.job, a.idsIn(id, columns), edges, columns, a.arcValues.build(arcOf))
}

// idsIn returns the values of the attribute id, or the nodes' own ids if none is named.
func (a *attributedGraph) idsIn(id string, columns []*graphs.Column) []string {
	if id == "" {
		return a.ids
	}
	c, err := bounded.Graph(a.job, a.ids, nil, columns, nil).VertexColumn(id)
	if id == "id" && err != nil {
		return a.ids
	}
	if err != nil {
		work.Abort(fmt.Errorf("Options.ID names no attribute: %w", err))
	}
	ids, first := bounded.Make[string](a.job, len(a.ids)), bounded.Map[string, int](a.job, len(a.ids))
	var blank []string
	for v := range ids {
		a.job.Tick()
		if ids[v] = c.Text(v); ids[v] == "" {
			blank = append(blank, a.ids[v])
		} else if u, ok := first[ids[v]]; ok {
			work.Abort(fmt.Errorf("the nodes %q and %q both have the %s %q; choose another Options.ID, or leave it out", a.ids[u], a.ids[v], c.Name(), ids[v]))
		}
		first[ids[v]] = v
	}
	if len(blank) > 0 {
		work.Abort(fmt.Errorf("%s no %s: %s; choose another Options.ID, or leave it out",
			prose.Count(len(blank), "node has", "nodes have"), c.Name(), prose.Quoted(blank, notes.MostNamed)))
	}
	return ids
}

// readAttributed runs a reader as a job.
func readAttributed(ctx context.Context, src *source, wanted linking, read func(*attributedGraph) *loaded) (g *loaded, err error) {
	err = src.do(ctx, func(job *work.Job) {
		g = read(&attributedGraph{job: job, path: src.path, linking: wanted, nodeOf: map[string]int{}, nodeValues: attributeSet{job: job}, arcValues: attributeSet{job: job}})
	})
	return g, err
}

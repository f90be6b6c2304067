package format

import (
	"context"
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// An attributeSet gathers columns from nodes or arcs that each have attributes of their own.
type attributeSet struct {
	job     *work.Job
	columns []*attributeCells
	byName  map[string]*attributeCells
}

// An attributeCells is one attribute's values. They end at the last row that has one.
type attributeCells struct {
	namedCells
	text bool // the file marks some value as other than a number
}

func (s *attributeSet) column(name string) *attributeCells {
	c := s.byName[name]
	if c == nil {
		if len(s.columns) == table.MaxColumns {
			work.Abort(work.Limitf("there are more than %d different attributes", table.MaxColumns))
		}
		if c = (&attributeCells{namedCells: namedCells{name: name}}); s.byName == nil {
			s.byName = map[string]*attributeCells{}
		}
		s.byName[name], s.columns = c, append(s.columns, c)
	}
	return c
}

func (s *attributeSet) set(row int, name, cell string, text bool) {
	c := s.column(name)
	if gap := row + 1 - len(c.cells); gap > 0 {
		if row >= cap(c.cells) {
			s.job.Reserve(32 * int64(row))
		}
		c.cells = append(c.cells, make([]string, gap)...)
	}
	c.cells[row], c.text = cell, c.text || text && cell != ""
}

func (c *attributeCells) cell(row int) string {
	if row >= len(c.cells) {
		return ""
	}
	return c.cells[row]
}

// build returns the columns of the given rows.
func (s *attributeSet) build(rows []int) []*graphs.Column {
	columns := make([]*graphs.Column, len(s.columns))
	for i, c := range s.columns {
		s.job.Check()
		s.job.Reserve(16 * int64(len(rows)))
		cells := make([]string, len(rows))
		for j, row := range rows {
			cells[j] = c.cell(row)
		}
		if c.text {
			columns[i] = graphs.TextColumn(c.name, cells)
		} else {
			columns[i] = graphs.NewColumn(c.name, cells)
		}
	}
	return columns
}

// An attributedGraph is a graph as GraphML and NetworkX give it, perhaps with
// loops and parallel arcs. Its methods abort the job on bad input, and leave it
// to [readAttributed] to name the file.
type attributedGraph struct {
	job  *work.Job
	path string

	ids                   []string
	nodeOf                map[string]int
	arcs                  [][2]string // by id, since an arc may come before its nodes
	nodeValues, arcValues attributeSet
}

func (a *attributedGraph) addNode(id string) (row int) {
	a.job.Tick()
	if row = len(a.ids); id == "" {
		work.Abort(fmt.Errorf("node number %d has no id", row+1))
	}
	if first, ok := a.nodeOf[id]; ok {
		work.Abort(fmt.Errorf("nodes number %d and %d both have the id %q; give each its own", first+1, row+1, id))
	}
	a.nodeOf[id], a.ids = row, append(a.ids, id)
	return row
}

func (a *attributedGraph) addArc(from, to string) (row int) {
	a.job.Tick()
	a.arcs = append(a.arcs, [2]string{from, to})
	return len(a.arcs) - 1
}

// edges returns the edges without loops and repeats, and the arc that each takes its values from.
func (a *attributedGraph) edges() (edges []graphs.Edge, arcOf []int) {
	var (
		ends    []graphs.Edge
		rows    []int
		loops   []string
		lengths []string
	)
	length := a.arcValues.byName[graphs.Length]
	for row, arc := range a.arcs {
		a.job.Tick()
		for _, id := range arc {
			if _, ok := a.nodeOf[id]; !ok {
				work.Abort(fmt.Errorf("the edge %s names the node %q, which is not in the file", a.arcName(row), id))
			}
		}
		if arc[0] == arc[1] {
			loops = append(loops, a.arcName(row))
			continue
		}
		ends, rows = append(ends, graphs.Edge{U: a.nodeOf[arc[0]], V: a.nodeOf[arc[1]]}), append(rows, row)
		if length != nil {
			lengths = append(lengths, length.cell(row))
		}
	}
	noteLoops(a.job.Context(), a.path, loops)
	edges, arcOf = mergeEdges(a.job, a.path, ends, lengths, func(i int) string { return a.arcName(rows[i]) })
	for e, i := range arcOf {
		arcOf[e] = rows[i]
	}
	return edges, arcOf
}

func (a *attributedGraph) arcName(row int) string {
	return fmt.Sprintf("[%q, %q]", a.arcs[row][0], a.arcs[row][1])
}

// graph builds the graph. Its vertex ids are the values of the attribute id, if that is given.
func (a *attributedGraph) graph(id string, edges []graphs.Edge, arcOf []int) *graphs.Graph {
	rows := make([]int, len(a.ids))
	for v := range rows {
		rows[v] = v
	}
	columns := a.nodeValues.build(rows)
	g := assembleGraph(a.ids, edges, columns, a.arcValues.build(arcOf))
	c, err := g.VertexColumn(id)
	if id == "" || id == "id" && err != nil {
		return g
	}
	if err != nil {
		work.Abort(fmt.Errorf("id= names no attribute: %w", err))
	}
	ids, first := make([]string, len(a.ids)), make(map[string]int, len(a.ids))
	var blank []string
	for v := range ids {
		if ids[v] = c.Text(v); ids[v] == "" {
			blank = append(blank, a.ids[v])
		} else if u, ok := first[ids[v]]; ok {
			work.Abort(fmt.Errorf("the nodes %q and %q both have the %s %q; choose another id=, or leave it out", a.ids[u], a.ids[v], c.Name(), ids[v]))
		}
		first[ids[v]] = v
	}
	if len(blank) > 0 {
		work.Abort(fmt.Errorf("%s no %s: %s; choose another id=, or leave it out",
			prose.Count(len(blank), "node has", "nodes have"), c.Name(), prose.Quoted(blank, mostNamed)))
	}
	return assembleGraph(ids, slices.Clone(edges), columns, g.EdgeColumns())
}

// readAttributed runs a reader as a job, and puts the file's name before its error.
func readAttributed(ctx context.Context, path string, read func(*attributedGraph) *graphs.Graph) (g *graphs.Graph, err error) {
	err = work.Do(ctx, func(job *work.Job) {
		g = read(&attributedGraph{job: job, path: path, nodeOf: map[string]int{}, nodeValues: attributeSet{job: job}, arcValues: attributeSet{job: job}})
	})
	if err != nil && work.Err(ctx) == nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return g, err
}

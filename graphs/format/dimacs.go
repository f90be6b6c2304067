package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// dimacsStart matches comments and then a problem line. One without a word could
// be an edge from the vertex p, so an edge line must follow it. Two edge lines match as well.
var dimacsStart = regexp.MustCompile(`^(?:[c#%].*\n\s*)*(?:p(?:[ \t]+[A-Za-z]+)+(?:[ \t]+\d+){2}|p[ \t]+aux[ \t]+sp[ \t]|` +
	`[pe](?:[ \t]+\d+){2}\s*\n(?:c.*\n\s*)*e(?:[ \t]+\d+){2})`)

func isDIMACS(src *source) bool {
	return isTable(src) && dimacsStart.MatchString(strings.ReplaceAll(src.text, "\r", "\n"))
}

// terminalColumn has 1 and 2 at the ends of the paths that a file asks for.
const terminalColumn = "terminal"

// dimacs gathers the lines of a DIMACS file: a graph, or the coordinates of its vertices.
type dimacs struct {
	job      *work.Job
	rows     *table.Table // edges or coordinates, with a row for each line
	problem  string       // the words of the problem line, "" before it
	vertices int
	declared int   // the number of rows that the problem line promises
	arcs     []int // the numbers of the lines that are arcs, in order

	weights, terminals map[int]string
	longest            string // the most edges that a path may have
}

const coordinateProblem = "aux sp co"

func parseDIMACS(ctx context.Context, src *source, options Options) (*dimacs, error) {
	rows, err := table.New(src.path, table.Options{Decimal: "."})
	if err != nil {
		return nil, err
	}
	d := &dimacs{rows: rows, weights: map[int]string{}, terminals: map[int]string{}}
	err = scanLines(ctx, src, rows, options, func(job *work.Job, number int, line string) error {
		if d.job = job; strings.ContainsAny(line[:1], "c#%") {
			return nil
		}
		return d.readLine(number, strings.Fields(line))
	})
	if err != nil {
		return nil, err
	}
	// Files for colouring count each edge once or twice, and list it once or twice.
	switch found := len(rows.Rows); {
	case found < d.declared && (2*found != d.declared || !d.isUndirected()):
		return nil, fmt.Errorf("%s: the p line promises %s and the file has %d; it is cut short, or that number is wrong", src.path, prose.Count(d.declared, "line", "lines"), found)
	case found != d.declared:
		work.Note(ctx, "%s: the p line promises %s and the file has %d, which were all read", src.path, prose.Count(d.declared, "line", "lines"), found)
	}
	return d, nil
}

func (d *dimacs) isUndirected() bool { return d.problem != coordinateProblem && len(d.arcs) == 0 }

func (d *dimacs) readLine(number int, words []string) error {
	kind, values := words[0], words[1:]
	if _, err := strconv.Atoi(kind); err == nil && d.problem == "tw" {
		kind, values = "e", words
	}
	isGraph := d.problem != coordinateProblem
	switch {
	case kind == "p":
		return d.readProblem(values)
	case d.problem == "":
		return errors.New(`DIMACS starts with a line such as "p edge 4 5", which gives the numbers of vertices and edges`)
	case isGraph && (kind == "e" || kind == "a") && (len(values) == 2 || len(values) == 3):
		return d.readRow(number, values, 2, kind == "a")
	case !isGraph && kind == "v" && len(values) == 3:
		return d.readRow(number, values, 1, false)
	case isGraph && kind == "l" && len(values) == 1 && exact.Valid(values[0]):
		d.longest = values[0]
		return nil
	case isGraph && kind == "n" && len(values) == 2 && exact.Valid(values[1]):
		return d.setValue(d.weights, values[0], values[1])
	case isGraph && kind == "t" && len(values) == 2 && len(d.terminals) == 0:
		if err := d.setValue(d.terminals, values[0], "1"); err != nil {
			return err
		}
		return d.setValue(d.terminals, values[1], "2")
	}
	return fmt.Errorf("%.60q is no line of a DIMACS file of the kind %q", strings.Join(words, " "), "p "+d.problem)
}

func (d *dimacs) readProblem(values []string) error {
	if d.problem != "" {
		return errors.New("a second p line starts another graph; keep one graph in a file")
	}
	at := slices.IndexFunc(values, exact.Valid)
	if at < 0 {
		at = len(values)
	}
	d.problem = cmp.Or(strings.ToLower(strings.Join(values[:at], " ")), "edge")
	sizes := values[at:]
	switch d.problem {
	case coordinateProblem:
		sizes = slices.Repeat(sizes, 2) // It has a line for each vertex.
	case "edge", "edges", "col", "sp", "tw":
	default:
		return fmt.Errorf(`DIMACS of the kind %.40q is not read; the kinds are "p edge", "p col", "p sp", "p tw" and "p aux sp co"`, "p "+d.problem)
	}
	if len(sizes) == 2 {
		n, nErr := strconv.ParseInt(sizes[0], 10, 32)
		m, mErr := strconv.ParseInt(sizes[1], 10, 32)
		if d.vertices, d.declared = int(n), int(m); nErr == nil && mErr == nil && n > 0 && m >= 0 {
			return nil
		}
	}
	return errors.New("the p line needs the number of vertices, from 1 to 2147483647, and for a graph the number of edges")
}

// vertex returns the index of the vertex that a word numbers.
func (d *dimacs) vertex(word string) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil || n < 1 || n > d.vertices {
		return 0, fmt.Errorf("%.40q is no vertex; the p line numbers them from 1 to %d", word, d.vertices)
	}
	return n - 1, nil
}

// readRow reads a line whose first values are vertices, and whose others are numbers.
func (d *dimacs) readRow(number int, values []string, vertices int, isArc bool) (err error) {
	var ends [2]int
	for i, word := range values[:vertices] {
		if ends[i], err = d.vertex(word); err != nil {
			return err
		}
		values[i] = strings.TrimLeft(word, "+0")
	}
	for _, word := range values[vertices:] {
		if !exact.Valid(word) {
			return fmt.Errorf("%.40q is not a number", word)
		}
	}
	if isArc && ends[0] != ends[1] {
		d.arcs = bounded.Append(d.job, d.arcs, number)
	}
	d.rows.Rows = bounded.Append(d.job, d.rows.Rows, table.Row{Number: number, Cells: values})
	return nil
}

func (d *dimacs) setValue(values map[int]string, word, value string) error {
	v, err := d.vertex(word)
	if err == nil && values[v] != "" {
		err = fmt.Errorf("the vertex %d is named twice", v+1)
	}
	values[v] = value
	return err
}

// parseCoordinates reads a .co file as a table with the columns id, x and y.
func parseCoordinates(ctx context.Context, src *source, options Options, kind tableKind) (*table.Table, error) {
	d, err := parseDIMACS(ctx, src, options)
	if err != nil {
		return nil, err
	}
	d.rows.Header.Cells = []string{"id", graphs.X, graphs.Y}
	if d.problem != coordinateProblem || !kind.isHeader(d.rows.Header.Cells) {
		return nil, fmt.Errorf("%s is DIMACS of the kind %q, and not the table that is needed here", src.path, "p "+d.problem)
	}
	return d.rows, nil
}

// readDIMACS reads a graph. Its vertex table is the one that the options name, or else the one given, or else lists 1 to n.
func readDIMACS(ctx context.Context, src *source, vertices *table.Table, options Options) (g *loaded, err error) {
	d, err := parseDIMACS(ctx, src, options)
	if err != nil {
		return nil, err
	}
	if d.problem == coordinateProblem {
		return nil, fmt.Errorf("%s holds only the coordinates of a DIMACS graph; load the graph, and give this file as Options.Vertices", src.path)
	}
	if vertices, err = chooseVertices(ctx, vertices, options); err != nil {
		return nil, err
	}
	err = src.do(ctx, func(job *work.Job) {
		if d.job = job; vertices == nil {
			vertices = d.vertexTable()
		}
		d.headEdges()
	})
	if err != nil {
		return nil, err
	}
	if g, err = fromTables(ctx, vertices, d.rows, options.linking, d.flowOf); err != nil {
		return nil, err
	}
	if err := src.do(ctx, func(job *work.Job) { d.job = job; g.graph = d.withValues(g.graph, vertices.Path) }); err != nil {
		return nil, err
	}
	return g, nil
}

func (d *dimacs) flowOf(row table.Row) flow {
	if _, isArc := slices.BinarySearch(d.arcs, row.Number); isArc {
		return forward
	}
	return bothWays
}

func (d *dimacs) vertexTable() *table.Table {
	t, err := table.New(d.rows.Path, table.Options{})
	work.Must(err)
	t.Header.Cells, t.Rows = []string{"id"}, bounded.Make[table.Row](d.job, d.vertices)
	ids := bounded.Make[string](d.job, d.vertices)
	for v := range ids {
		d.job.Tick()
		ids[v] = strconv.Itoa(v + 1)
		t.Rows[v].Cells = ids[v : v+1]
	}
	return t
}

// headEdges gives the edges their header. Their numbers are lengths if they all can be, and otherwise weights.
func (d *dimacs) headEdges() {
	t := d.rows
	t.Header.Cells = []string{"from", "to"}
	if !slices.ContainsFunc(t.Rows, func(row table.Row) bool { return len(row.Cells) == 3 }) {
		return
	}
	i := slices.IndexFunc(t.Rows, func(row table.Row) bool { d.job.Tick(); return row.Cell(0) != row.Cell(1) && sign(row.Cell(2)) < 1 })
	if i < 0 {
		t.Header.Cells = append(t.Header.Cells, graphs.Length)
		return
	}
	t.Header.Cells = append(t.Header.Cells, "weight")
	work.Note(d.job.Context(), `%s: the numbers of the edges are the column "weight", and no lengths, since row %d has none above 0`, t.Path, t.Rows[i].Number)
}

// withValues adds the columns of the n and t lines, and notes what the file asks about paths.
func (d *dimacs) withValues(g *graphs.Graph, vertexPath string) *graphs.Graph {
	if g.NumVertices() != d.vertices {
		work.Abort(fmt.Errorf("it has %s, and %s lists %d", prose.Count(d.vertices, "vertex", "vertices"), vertexPath, g.NumVertices()))
	}
	column := func(name string, values map[int]string) *graphs.Column {
		cells := bounded.Make[string](d.job, d.vertices)
		for _, number := range slices.Sorted(maps.Keys(values)) {
			v, err := g.Vertex(strconv.Itoa(number + 1))
			work.Must(err)
			cells[v] = values[number]
		}
		return graphs.NewColumn(name, cells)
	}
	var columns []*graphs.Column
	if len(d.weights) > 0 {
		columns = append(columns, column("weight", d.weights))
	}
	if len(d.terminals) > 0 {
		ends := slices.SortedFunc(maps.Keys(d.terminals), func(u, v int) int { return cmp.Compare(d.terminals[u], d.terminals[v]) })
		columns = append(columns, column(terminalColumn, d.terminals))
		work.Note(d.job.Context(), `%s: the file asks for paths from "%d" to "%d", which have 1 and 2 in the column %q`, d.rows.Path, ends[0]+1, ends[1]+1, terminalColumn)
	}
	if d.longest != "" {
		work.Note(d.job.Context(), "%s: the file asks for paths of at most %s edges, which is for the script to apply", d.rows.Path, d.longest)
	}
	g, err := g.WithVertexColumns(columns...)
	work.Must(err)
	return g
}

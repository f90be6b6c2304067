package format

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/graphs/internal/crs"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/internal/work"
)

// SaveTables writes g as vertices.csv and edges.csv in a folder, which it makes
// if need be. It replaces both files or neither. [Load] gives an
// equal graph back, without shapes; where tables cannot hold it, a note says so.
func SaveTables(ctx context.Context, folder string, g *graphs.Graph) error {
	return (&loaded{graph: g}).saveTables(ctx, folder)
}

// SaveLinkTables is [SaveTables] for a digraph or a multigraph. The ends of arcs have the headings
// tail and head. The function that loads its kind, such as [LoadDirected], gives an equal one back.
func SaveLinkTables(ctx context.Context, folder string, n graphs.Network) error {
	return (&loaded{n.Simple(), n}).saveTables(ctx, folder)
}

func (l *loaded) saveTables(ctx context.Context, folder string) error {
	g, links, ends := l.graph, l.table(), endHeadings[0]
	if l.linking().directed {
		ends = arcHeadings
	}
	if folder == "" {
		return errors.New("the path of the folder to write is empty")
	}
	for _, name := range []string{"vertices.csv", "edges.csv"} {
		if err := access.Check(ctx, access.Write, filepath.Join(folder, name)); err != nil {
			return err
		}
	}
	err := atomicfile.Together(func(files *atomicfile.Batch) error {
		if err := files.Mkdir(folder); err != nil {
			return err
		}
		err := files.Write(filepath.Join(folder, "vertices.csv"), func(w io.Writer) error {
			return writeCSV(ctx, w, []string{"id"}, g.VertexColumns(), g.NumVertices(), func(v int) []string { return []string{g.ID(v)} })
		})
		if err != nil {
			return err
		}
		// The edges come last, since a folder does not load without them.
		return files.Write(filepath.Join(folder, "edges.csv"), func(w io.Writer) error {
			return writeCSV(ctx, w, ends[:], links.columns, links.n, func(e int) []string {
				return []string{g.ID(links.ends(e).U), g.ID(links.ends(e).V)}
			})
		})
	})
	if err != nil {
		return err
	}
	if frame := g.Frame(); frame.Units == graphs.Degrees && frame.Projection != "" {
		work.Note(ctx, "%s does not say that its degrees are in %q, which can be hundreds of metres from WGS 84; name that with Options.CRS when you load it", folder, crs.Parse(frame.Projection).Name)
	}
	l.noteLosses(ctx, folder)
	return nil
}

// noteLosses reads the tables back. Their reader tidies what people type, so
// only it can tell what they keep.
func (l *loaded) noteLosses(ctx context.Context, folder string) {
	limits := work.From(ctx)
	limits.Note = nil
	const advice = "a .json file holds any graph"
	same := false
	back, err := loadAs(work.With(ctx, limits), folder, Options{}, l.linking())
	if err == nil {
		same, err = work.DetachLarge(ctx, l.graph.NumVertices()+l.table().n, func() (bool, error) { return l.equal(back) })
	}
	switch {
	case work.Err(ctx) != nil:
	case errors.Is(err, work.ErrLimit):
		work.Note(ctx, "%s is saved, but could not be read back to check it: %v", folder, err)
	case err != nil:
		work.Note(ctx, "%s is saved, but will not load: %v; %s", folder, err, advice)
	case !same:
		work.Note(ctx, "%s will load with changes, since tables are tidied as they are read, and some headings have a meaning; %s", folder, advice)
	}
}

// WriteTable writes a CSV file with so many rows, each with a cell for every heading.
// A text that a spreadsheet would take for a formula gets a leading apostrophe.
func WriteTable(ctx context.Context, w io.Writer, headings []string, rows int, row func(i int) []string) error {
	return writeCSV(ctx, w, headings, nil, rows, row)
}

// writeCSV writes a table whose rows start with keys and go on with the columns.
func writeCSV(ctx context.Context, w io.Writer, keyNames []string, columns []*graphs.Column, rows int, keys func(row int) []string) error {
	return writeJob(ctx, w, func(job *work.Job, out output) {
		marked := make([]bool, len(keyNames), len(keyNames)+len(columns))
		for _, c := range columns {
			marked = append(marked, !c.Numeric() && table.NeedsMark(func(yield func(string) bool) {
				for row := 0; row < rows && yield(c.Text(row)); row++ {
					job.Tick()
				}
			}))
		}
		write := func(cells []string) {
			for i, cell := range cells {
				out.put(commaBefore(i), table.Quote(cell, marked[i]))
			}
			out.put("\n")
		}
		write(slices.Concat(keyNames, namesBeside(keyNames, columns)))
		for row := range rows {
			cells := keys(row)
			for _, c := range columns {
				cells = append(cells, c.Stored(row))
			}
			write(cells)
		}
	})
}

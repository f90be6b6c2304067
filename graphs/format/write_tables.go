package format

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// SaveTables writes g as vertices.csv and edges.csv in a folder, which it makes
// if need be. Neither file is replaced until both are written. [Load] gives an
// equal graph back, without shapes; where tables cannot hold it, a note says so.
func SaveTables(ctx context.Context, folder string, g *graphs.Graph) error {
	if folder == "" {
		return errors.New("the path of the folder to write is empty")
	}
	err := os.Mkdir(folder, 0o777)
	made := err == nil
	if !made && !errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("cannot make the folder %s: %w", folder, errors.Unwrap(err))
	}
	err = atomicfile.Write(filepath.Join(folder, "vertices.csv"), func(w io.Writer) error {
		if err := writeCSV(ctx, w, []string{"id"}, g.VertexColumns(), g.NumVertices(), func(v int) []string { return []string{g.ID(v)} }); err != nil {
			return err
		}
		return atomicfile.Write(filepath.Join(folder, "edges.csv"), func(w io.Writer) error {
			return writeCSV(ctx, w, []string{"from", "to"}, g.EdgeColumns(), g.NumEdges(), func(e int) []string {
				return []string{g.ID(g.Edge(e).U), g.ID(g.Edge(e).V)}
			})
		})
	})
	if err != nil {
		if made {
			_ = os.Remove(folder) // The first error is the one to tell.
		}
		return err
	}
	noteLosses(ctx, folder, g)
	return nil
}

// noteLosses reads the tables back. They have no types, and their reader tidies
// what people type, so only the reader can tell what they keep.
func noteLosses(ctx context.Context, folder string, g *graphs.Graph) {
	limits := work.From(ctx)
	limits.Note = nil
	const advice = "a .json file holds any graph"
	switch back, err := Load(work.With(ctx, limits), folder, Options{}); {
	case work.Err(ctx) != nil:
	case err != nil:
		work.Note(ctx, "%s is saved, but will not load: %v; %s", folder, err, advice)
	case !g.Equal(back):
		work.Note(ctx, "%s will load with changes, since tables do not keep blanks around a text or tell a text of digits from a number, "+
			"and some headings have a meaning; %s", folder, advice)
	}
}

// writeCSV writes a table whose rows start with keys and go on with the columns.
func writeCSV(ctx context.Context, w io.Writer, keyNames []string, columns []*graphs.Column, rows int, keys func(row int) []string) error {
	return work.Do(ctx, func(job *work.Job) {
		out := csv.NewWriter(w)
		write := func(cells []string) {
			job.Tick()
			for i, cell := range cells {
				cells[i] = guarded(cell)
			}
			work.Must(out.Write(cells))
		}
		write(slices.Concat(keyNames, namesBeside(keyNames, columns)))
		for row := range rows {
			cells := keys(row)
			for _, c := range columns {
				cells = append(cells, c.Text(row))
			}
			write(cells)
		}
		out.Flush()
		work.Must(out.Error())
	})
}

// guarded puts an apostrophe before a text that a spreadsheet would run as a
// formula. The reader drops one, so a text that already looks guarded gets another.
func guarded(cell string) string {
	if text := strings.TrimLeft(cell, "'"); text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0 && !exact.Valid(cell) {
		return "'" + cell
	}
	return cell
}

// namesBeside returns the names of the columns, with underscores after any that is reserved.
func namesBeside(reserved []string, columns []*graphs.Column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		name := c.Name()
		for slices.Contains(reserved, name) || name != c.Name() && slices.ContainsFunc(columns, func(d *graphs.Column) bool { return d.Name() == name }) {
			name += "_"
		}
		names[i] = name
	}
	return names
}

package format

import (
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/table"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// onewayFlows has the values of a column "oneway". The letters T and F are not among
// them, since they mean true and false in some tables, and backward and forward in others.
var onewayFlows = map[string]flow{
	"yes": forward, "y": forward, "true": forward, "1": forward, "ft": forward,
	"-1": backward, "reverse": backward, "tf": backward,
	"": bothWays, "no": bothWays, "n": bothWays, "false": bothWays, "0": bothWays, "b": bothWays, "both": bothWays,
	"reversible": bothWays, "alternating": bothWays,
}

// flows returns the way that each row of an edge table runs, or nil if the table does not say.
func (b *tableGraph) flows(t *table.Table, columns []namedCells, rows linkRows) (flows []flow) {
	from, _ := endColumns(t.Header.Cells)
	oneway := slices.IndexFunc(columns, func(c namedCells) bool { return table.Key(c.name) == "oneway" })
	switch {
	case b.flowOf != nil:
		flows = bounded.Make[flow](b.job, len(t.Rows))
		for i, row := range t.Rows {
			b.job.Tick()
			flows[i] = b.flowOf(row)
		}
	case table.Key(t.Header.Cells[from]) == arcHeadings[0]:
		return slices.Repeat([]flow{forward}, len(t.Rows))
	case oneway >= 0 && b.linking.directed:
		flows = b.readOneway(t, columns[oneway])
	}
	rows.flows = flows
	switch ctx := b.job.Context(); {
	case b.linking.directed && flows != nil && rows.mirrored(bothWays) > 0:
		work.Note(ctx, "%s: each row that runs both ways has a row back, so each is taken for one arc", t.Path)
		for i, f := range flows {
			if f == bothWays {
				flows[i] = forward
			}
		}
	case b.linking == linking{parallel: true} && rows.mirrored(asWritten)+rows.mirrored(bothWays) > 1:
		work.Note(ctx, `%s: each row has a row back, and the two are kept as parallel edges; if they are one street, list it once, or name the columns "tail" and "head"`, t.Path)
	}
	return flows
}

func (b *tableGraph) readOneway(t *table.Table, c namedCells) []flow {
	flows := bounded.Make[flow](b.job, len(t.Rows))
	for i := range flows {
		b.job.Tick()
		value := strings.ToLower(strings.TrimSpace(c.cell(i)))
		if x, ok := exact.Parse(value); ok {
			value = exact.Text(x)
		}
		if flows[i] = onewayFlows[value]; flows[i] == asWritten {
			work.Abort(t.Errorf(t.Rows[i], "the column %q has %.40q; write yes for an arc as written, -1 for its reverse, or no for both", c.name, c.cell(i)))
		}
	}
	if slices.Contains(flows, backward) {
		work.Note(b.job.Context(), "%s: turned round the rows whose %q says that they run backward", t.Path, c.name)
	}
	return flows
}

// mirrored returns how many pairs of vertices the rows of a flow join, if those rows are as many in
// one direction as in the other, and otherwise 0. OSMnx lists two-way streets so, and some DIMACS files all edges.
func (r linkRows) mirrored(f flow) (pairs int) {
	listed := bounded.Map[graphs.Edge, int](r.job, len(r.ends))
	for row, e := range r.ends {
		if r.job.Tick(); r.flow(row) == f {
			listed[e]++
		}
	}
	for e, n := range listed {
		if r.job.Tick(); listed[reversed(e)] != n {
			return 0
		}
	}
	return len(listed) / 2
}

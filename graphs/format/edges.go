package format

import (
	"context"
	"slices"
	"strconv"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/notes"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

// A flow says which way a row of a file runs.
type flow uint8

const (
	asWritten flow = iota // the file does not say, so it is an arc or an edge as wanted
	forward
	backward
	bothWays
)

// linkRows are the rows of a file that join two different vertices.
type linkRows struct {
	job     *work.Job
	path    string
	ends    []graphs.Edge
	flows   []flow   // nil if all are as written
	lengths []string // nil without lengths
	name    func(row int) string
}

func (r linkRows) flow(row int) flow {
	if r.flows == nil {
		return asWritten
	}
	return r.flows[row]
}

// links returns the links that are wanted, and the row that each takes its values from.
func (r linkRows) links(wanted linking) (links []graphs.Edge, rowOf []int) {
	switch {
	case wanted.directed:
		links, rowOf = r.arcs()
	case wanted.parallel:
		r.noteDirections()
		links, rowOf = r.parallelEdges()
	default:
		r.noteDirections()
		links, rowOf = r.ends, bounded.Make[int](r.job, len(r.ends))
		for row := range rowOf {
			rowOf[row] = row
		}
	}
	if wanted.parallel {
		return links, rowOf
	}
	return r.merge(wanted, links, rowOf)
}

// arcs returns an arc for each way that a row runs.
func (r linkRows) arcs() (arcs []graphs.Edge, rowOf []int) {
	for row, e := range r.ends {
		r.job.Tick()
		if r.flow(row) != backward {
			arcs, rowOf = bounded.Append(r.job, arcs, e), bounded.Append(r.job, rowOf, row)
		}
		if r.flow(row) == backward || r.flow(row) == bothWays {
			arcs, rowOf = bounded.Append(r.job, arcs, reversed(e)), bounded.Append(r.job, rowOf, row)
		}
	}
	if doubled := len(arcs) - len(r.ends); doubled > 0 {
		work.Note(r.job.Context(), "%s: made an arc each way of %s both ways", r.path, prose.Count(doubled, "edge that runs", "edges that run"))
	}
	return arcs, rowOf
}

// parallelEdges returns an edge for each row. But a directed file lists a two-way street as two arcs,
// which are not two links: so an arc is left out if it returns along an earlier one of its length.
func (r linkRows) parallelEdges() (edges []graphs.Edge, rowOf []int) {
	type course struct {
		graphs.Edge
		length string
	}
	unanswered := bounded.Map[course, int](r.job, len(r.flows))
	for row, e := range r.ends {
		r.job.Tick()
		if r.flow(row) == forward {
			length := r.roughLength(row)
			if back := (course{reversed(e), length}); unanswered[back] > 0 {
				unanswered[back]--
				continue
			}
			unanswered[course{e, length}]++
		}
		edges, rowOf = bounded.Append(r.job, edges, e), bounded.Append(r.job, rowOf, row)
	}
	if paired := len(r.ends) - len(edges); paired > 0 {
		work.Note(r.job.Context(), "%s: took %s of opposite arcs of one length for one edge each", r.path, prose.Count(paired, "pair", "pairs"))
	}
	return edges, rowOf
}

// roughLength leaves out the last digits of a float, which depend on the end that a street was summed from.
func (r linkRows) roughLength(row int) string {
	if r.lengths == nil {
		return ""
	}
	x, err := strconv.ParseFloat(r.lengths[row], 64)
	if err != nil {
		return r.lengths[row]
	}
	return strconv.FormatFloat(x, 'e', 9, 64)
}

// merge makes one of the links that have the same ends. It takes the row of the shortest, or without lengths of the first.
func (r linkRows) merge(wanted linking, all []graphs.Edge, rows []int) (links []graphs.Edge, rowOf []int) {
	var merged []string
	linkOf := bounded.Map[[2]int32, int](r.job, len(all))
	links, rowOf = bounded.Grow(r.job, links, len(all)), bounded.Grow(r.job, rowOf, len(all))
	for i, e := range all {
		r.job.Tick()
		first, repeated := linkOf[wanted.pair(e)]
		if !repeated {
			linkOf[wanted.pair(e)], rowOf, links = len(links), append(rowOf, rows[i]), append(links, e)
			continue
		}
		merged = bounded.Append(r.job, merged, r.name(rows[i]))
		if r.lengths != nil && shorter(r.lengths[rows[i]], r.lengths[rowOf[first]]) {
			rowOf[first] = rows[i]
		}
	}
	if len(merged) > 0 {
		kept, noun := "first", "repeated edge"
		if r.lengths != nil {
			kept = "shortest"
		}
		if wanted.directed {
			noun = "repeated arc"
		}
		work.Note(r.job.Context(), "%s: merged %s, keeping the %s of each: %s; %s keeps parallel links",
			r.path, prose.Count(len(merged), noun, noun+"s"), kept, prose.List(merged, notes.MostNamed), linking{wanted.directed, true}.loader())
	}
	return links, rowOf
}

// noteDirections says that arcs became edges, and how many of them ran one way only.
func (r linkRows) noteDirections() {
	if !slices.Contains(r.flows, forward) {
		return
	}
	listed, arcs, oneWay := bounded.Map[graphs.Edge, bool](r.job, len(r.ends)), 0, 0
	for row, e := range r.ends {
		if r.job.Tick(); r.flows[row] == forward {
			listed[e], arcs = true, arcs+1
		}
	}
	for row, e := range r.ends {
		if r.job.Tick(); r.flows[row] == forward && !listed[reversed(e)] {
			oneWay++
		}
	}
	work.Note(r.job.Context(), "%s: dropped the direction of %s, since an edge runs both ways; %d had no arc back; format.LoadDirected keeps directions",
		r.path, prose.Count(arcs, "arc", "arcs"), oneWay)
}

func reversed(e graphs.Edge) graphs.Edge { return graphs.Edge{U: e.V, V: e.U} }

// shorter compares lengths. Any number is shorter than a cell that is none.
func shorter(a, b string) bool {
	x, xOK := exact.Parse(a)
	y, yOK := exact.Parse(b)
	return xOK && (!yOK || x.Cmp(y) < 0)
}

func noteLoops(ctx context.Context, path string, loops []string) {
	notes.List(ctx, path, loops, "dropped %s from a vertex to itself", "edge", "edges")
}

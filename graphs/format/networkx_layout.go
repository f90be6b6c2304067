package format

import (
	"encoding/json"
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format/internal/bounded"
	"github.com/kuwari/kuwari/graphs/format/internal/jsonscan"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// layoutKey names the graph attribute that holds a [savedLayout].
const layoutKey = "kuwari"

// A savedLayout is what NetworkX's adjacency form cannot say about a graph.
type savedLayout struct {
	VertexColumns []savedColumn `json:"vertex_columns"`
	EdgeColumns   []savedColumn `json:"edge_columns"`
	Ends          []int32       `json:"edge_ends"` // two vertex numbers for each edge, in the graph's order
	Units         string        `json:"units,omitempty"`
	Projection    string        `json:"projection,omitempty"`

	present bool // the file has a layout, so its columns are named as they should be
}

// A savedColumn's key differs from its name only if that is "id", which the format takes for itself.
type savedColumn struct {
	Name    string `json:"name"`
	Key     string `json:"key"`
	Numeric bool   `json:"numeric"`
}

var unitNames = []string{graphs.UnknownUnits: "", graphs.Degrees: "degrees", graphs.Planar: "planar"}

func (l savedLayout) frame() graphs.Frame {
	return graphs.Frame{Units: graphs.Units(max(0, slices.Index(unitNames, l.Units))), Projection: l.Projection}
}

// readLayout reads a graph's attributes, which are an object or a list of pairs.
// Without a sound layout among them it returns the zero one, which changes nothing.
func readLayout(job *work.Job, in *jsonscan.Scanner) savedLayout {
	var saved []byte
	attribute := func(key string) {
		if key == layoutKey {
			saved = in.Raw()
		} else {
			in.Skip()
		}
	}
	pair := func() {
		key := ""
		in.Array(func() {
			if key == "" {
				key = in.Value("graph").Cell
			} else {
				attribute(key)
			}
		})
	}
	if in.Peek() == '[' {
		in.Array(pair)
	} else {
		in.Object(attribute)
	}
	return bounded.Step(job, len(saved), 4*int64(len(saved)), func() (layout savedLayout) {
		if json.Unmarshal(saved, &layout) != nil {
			return savedLayout{}
		}
		layout.present = true
		return layout
	})
}

// order puts the edges back as they were saved, unless another program has changed them since.
func (l savedLayout) order(job *work.Job, kind linking, edges []graphs.Edge, arcOf []int) ([]graphs.Edge, []int) {
	if len(l.Ends) != 2*len(edges) {
		return edges, arcOf
	}
	// For each pair of ends, a chain of its unused edges, numbered from 1.
	first, next := bounded.Map[[2]int32, int](job, len(edges)), bounded.Make[int](job, len(edges))
	for e, edge := range slices.Backward(edges) {
		job.Tick()
		next[e], first[kind.pair(edge)] = first[kind.pair(edge)], e+1
	}
	saved, savedArcs := bounded.Make[graphs.Edge](job, len(edges)), bounded.Make[int](job, len(edges))
	for e := range saved {
		job.Tick()
		saved[e] = graphs.Edge{U: int(l.Ends[2*e]), V: int(l.Ends[2*e+1])}
		found := first[kind.pair(saved[e])] - 1
		if found < 0 {
			return edges, arcOf
		}
		savedArcs[e], first[kind.pair(saved[e])] = arcOf[found], next[found]
	}
	return saved, savedArcs
}

// restore gives saved columns their names, kinds and order. Of the others, one
// that has a meaning is read as numbers even if they were written as strings.
func (s *attributeSet) restore(saved []savedColumn, meanings []meaning) {
	for _, m := range meanings {
		if c := s.byName[m.name]; c != nil && !slices.ContainsFunc(c.cells, func(cell string) bool { return cell != "" && !exact.Valid(cell) }) {
			c.text = false
		}
	}
	rank := map[*namedCells]int{}
	for i, column := range saved {
		c := s.column(column.Key)
		c.name, c.text, rank[c] = column.Name, !column.Numeric, i-len(saved)
	}
	slices.SortStableFunc(s.columns, func(c, d *namedCells) int { return rank[c] - rank[d] })
}

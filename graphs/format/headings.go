package format

import "github.com/kuwari/kuwari/graphs/format/internal/table"

// Headings are compared by [table.Key]. In each list the earlier one wins.
var (
	idHeadings  = []string{"id", "vertexid", "nodeid", "junctionid", "osmid", "vertex", "node", "junction", "geoid", "code", "name"}
	endHeadings = [][2]string{
		{"from", "to"}, {"u", "v"}, {"source", "target"}, {"fromid", "toid"}, {"sourceid", "targetid"},
		{"fromnode", "tonode"}, {"fromnodeid", "tonodeid"}, {"node1", "node2"}, {"vertex1", "vertex2"},
		{"src", "dst"}, {"origin", "destination"}, {"startnode", "endnode"}, {"start", "end"},
	}
)

// A tableKind tells a table by its header and, among the sheets of a workbook, by its name.
type tableKind struct {
	isHeader func(cells []string) bool
	sheets   []string
}

var (
	vertexTable = tableKind{isVertexHeader, []string{"vertices", "nodes", "junctions"}}
	edgeTable   = tableKind{isEdgeHeader, []string{"edges", "links", "streets", "roads"}}
)

func isVertexHeader(cells []string) bool { return table.Find(cells, idHeadings...) >= 0 }

func isEdgeHeader(cells []string) bool {
	from, _ := endColumns(cells)
	isWeightedEdge := len(cells) == 3 && table.IsNumber(cells[2])
	return from >= 0 && !isWeightedEdge
}

// endColumns returns the columns of an edge's ends, or -1 for both.
func endColumns(header []string) (from, to int) {
	for _, pair := range endHeadings {
		if from = table.Find(header, pair[0]); from >= 0 {
			if to = table.Find(header, pair[1]); to >= 0 {
				return from, to
			}
		}
	}
	return -1, -1
}

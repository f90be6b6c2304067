package format

import "github.com/kuwari/kuwari/graphs/format/internal/table"

// censusID heads the ids of e-Stat's tables.
const censusID = "keycode"

// Headings are compared by [table.Key]. In each list the earlier one wins.
var (
	idHeadings = []string{"id", "vertexid", "nodeid", "junctionid", "osmid", "vertex", "node", "junction", "geoid", "code", "name", censusID}
	// arcHeadings say that each row is exactly one arc.
	arcHeadings = [2]string{"tail", "head"}
	endHeadings = [][2]string{
		{"from", "to"}, {"u", "v"}, {"source", "target"}, {"fromid", "toid"}, {"sourceid", "targetid"},
		{"fromnode", "tonode"}, {"fromnodeid", "tonodeid"}, {"node1", "node2"}, {"vertex1", "vertex2"},
		{"src", "dst"}, {"origin", "destination"}, {"startnode", "endnode"}, {"start", "end"}, arcHeadings,
	}
)

// These are the usual headings of lists of people and shelters, by [table.Key].
var (
	populationHeadings = []string{
		"totalpopulation", "populationtotal", "totalpop", "poptotal", "totpop", "residentpopulation", "residents", "totalresidents",
		"numberofresidents", "inhabitants", "people", "totalpeople", "numberofpeople", "persons", "totalpersons", "evacuees",
		"人口", "人口総数", "総人口", "人口計", "人口合計", "合計人口", "常住人口", "夜間人口", "居住人口", "住民数", "居住者数", "避難者数", "想定避難者数", "jinko",
	}
	capacityHeadings = []string{
		"sheltercapacity", "totalcapacity", "maxcapacity", "maximumcapacity", "evacuationcapacity", "evaccapacity", "evaccap",
		"capacitypersons", "capacitypeople", "maxoccupancy", "maximumoccupancy",
		"収容人数", "収容人員", "収容者数", "収容定員", "収容力", "収容数", "定員", "収容可能人数", "収容可能人員", "収容可能者数", "収容可能数",
		"想定収容人数", "想定収容人員", "想定収容者数", "最大収容人数", "最大収容人員", "最大収容可能人数",
		"受入人数", "受入可能人数", "受入れ可能人数", "受け入れ可能人数", "避難可能人数",
	}
	nameHeadings = []string{
		"sheltername", "nameofshelter", "facilityname", "sitename", "placename", "buildingname",
		"名称", "名前", "施設名", "施設名称", "施設の名称", "施設場所名", "場所名", "避難所名", "避難所名称", "避難所の名称", "避難場所名", "避難場所名称", "避難施設名", "避難施設名称",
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

// idColumn returns the column of vertex ids. Under the two header rows of e-Stat, the code wins over the name.
func idColumn(t *table.Table) int {
	if i := table.Find(t.Header.Cells, censusID); i >= 0 && (t.Titles != nil || t.MayStartWithTitles()) {
		return i
	}
	return table.Find(t.Header.Cells, idHeadings...)
}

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

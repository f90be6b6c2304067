package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs/format"
)

// xlsx returns a workbook of sheets, each given as a name and the markup of its rows.
func xlsx(sheets ...string) string { return archiveOf(workbookParts(sheets...)) }

func workbookParts(sheets ...string) files {
	parts := files{
		"xl/sharedStrings.xml": `<sst><si><r><t>学</t></r><r><t>校</t></r><rPh><t>ガッコウ</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellStyleXfs><xf/></cellStyleXfs>` +
			`<cellXfs><xf numFmtId="3"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
	}
	list, relations := "", `<Relationship Type="x/sharedStrings" Target="/xl/sharedStrings.xml"/><Relationship Type="x/styles" Target="styles.xml"/>`
	for i := 0; i < len(sheets); i += 2 {
		list += fmt.Sprintf(`<sheet name="%s" r:id="r%d"/>`, sheets[i], i)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Type="x/worksheet" Target="s%d.xml"/>`, i, i)
		parts[fmt.Sprintf("xl/s%d.xml", i)] = "<worksheet><sheetData>" + sheets[i+1] + "</sheetData></worksheet>"
	}
	parts["xl/workbook.xml"] = "<workbook><sheets>" + list + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>"
	return parts
}

// sheetRow takes texts, and the markup of other cells.
func sheetRow(cells ...string) string {
	for i, cell := range cells {
		if !strings.HasPrefix(cell, "<") {
			cells[i] = `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
		}
	}
	return "<row>" + strings.Join(cells, "") + "</row>"
}

var (
	vertexSheet = sheetRow("Survey") + sheetRow("<c/>") + sheetRow("Node ID", "x", "Population") +
		sheetRow(`<c s="1"><v>7</v></c>`, "<c><v>1.2340000000000000001</v></c>", "<c><f>600*2</f><v>1.2E3</v></c>") +
		sheetRow(`<c t="s"><v>0</v></c>`, `<c r="C5"><v>0</v></c>`)
	edgeSheet = sheetRow("<c/>", "from", "to", "name") + sheetRow("<c/>", "007", "学校", "High Street")
)

func TestWorkbooks(t *testing.T) {
	const want = "007:1.234:1200 学校:0 007-学校"
	book := xlsx("Read me", sheetRow("made up"), "Sheet2", vertexSheet, "Sheet3", edgeSheet)
	loadOne(t, book, format.Options{Decimal: ","}).is(want, "x", "population").noted(`skipped 1 sheet: "Read me"`)
	load(t, files{"e": "007 学校", "v": xlsx("edges", edgeSheet, "nodes", vertexSheet)}, "e", format.Options{Vertices: "v"}).is(want, "x", "population")
	spelled := sheetRow("from", "to") + sheetRow("a_x0020_b_x000D_", "_x005F_x0041__xD842__xDFB7_") + sheetRow(`<c t="s"><v> 0 </v></c>`, `<c t="b"><v>true</v></c>`)
	loadOne(t, xlsx("a", spelled), format.Options{}).is("a b _x0041_𠮷 学校 TRUE a b-_x0041_𠮷 学校-TRUE")
	for content, want := range map[string]string{
		xlsx("a", edgeSheet, "b", edgeSheet):                   `the sheets "a" and "b" could each be the table; name one of them "edges"`,
		xlsx("a", edgeSheet+sheetRow("<c/>", "x")):             `map, sheet "a", row 3: the edge ["x", ""]`,
		xlsx("a", sheetRow(`<c r="A1"><f>1+1</f><v/></c>`)):    "cell A1 has no stored result",
		xlsx("a", sheetRow(`<c r="ZZZZZZ1"><v>1</v></c>`)):     "past the last column",
		xlsx("a", sheetRow(`<c r="A1" t="s"><v>99</v></c>`)):   "the text of cell A1 is missing",
		xlsx("a", sheetRow(strings.Repeat("<c>", 200)+"</c>")): "nests more than 100 deep",
		xlsx("a", ""): "map is empty",
	} {
		loadOne(t, content, format.Options{}).fails(want)
	}
}

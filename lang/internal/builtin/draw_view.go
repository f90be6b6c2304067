package builtin

import (
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/draw"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// readView reads the arguments area, shelter and closed, which say what of a map is shown.
func readView(c *eval.Call, options *draw.Options) {
	options.HideClosed = !arg[bool](c, "closed")
	if given(c, "area") {
		options.Area = areaArg(c)
	}
	if given(c, "shelter") {
		if options.Shelter = arg[graphs.Zone](c, "shelter").Name; options.Shelter == "" {
			fail("shelter is the id or the name of a shelter, and this one is empty")
		}
	}
}

// areaArg takes four numbers for the sides of a box, and any other list for vertices.
func areaArg(c *eval.Call) *draw.Area {
	items := arg[*eval.List](c, "area").Items()
	var sides []float64
	var ids []string
	for _, item := range items {
		if number, ok := eval.AsNumber(item); ok {
			side, _ := number.Float64()
			sides = append(sides, side)
		}
		if id, ok := eval.AsID(item); ok {
			ids = append(ids, string(id))
		}
	}
	if len(items) == 4 && len(sides) == 4 {
		if len(ids) == 4 && areVertices(c.Arg("x"), ids) {
			work.Note(c.Context, "%s: the four numbers of area are taken for [west, south, east, north]; to mean vertices, write their ids as texts", c.Pos)
		}
		return &draw.Area{West: sides[0], South: sides[1], East: sides[2], North: sides[3]}
	}
	if len(items) == 0 || len(ids) < len(items) {
		fail("area must be [west, south, east, north] or a list of one or more vertices, not %s", eval.Brief(c.Context, c.Arg("area")))
	}
	return &draw.Area{Vertices: ids}
}

// areVertices reports whether a graph, or that of a plan, has all the ids. For other values it cannot rule that out.
func areVertices(x eval.Value, ids []string) bool {
	var g *graphs.Graph
	switch x := x.(type) {
	case graph, anyNetwork:
		g = beneath(x)
	case anyPlan:
		g = x.bare().Graph()
	default:
		return true
	}
	return !slices.ContainsFunc(ids, func(id string) bool {
		_, err := g.Vertex(id)
		return err != nil
	})
}

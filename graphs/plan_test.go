package graphs_test

import (
	"testing"

	"github.com/kuwari/kuwari/graphs"
)

func TestPlanOfEdges(t *testing.T) {
	p := graphs.PlanOfEdges(valid(graphs.Grid(1, 4)), []int{1})
	wantPrinted(t, p, "plan of 3 zones on 4 vertices")
	wantPrinted(t, []any{p.Zones(), p.Vertices(), valid(p.Weights(""))}, "[[{1 true} {2 true} {3 true}] [[0] [1 2] [3]] [1/1 2/1 1/1]]")
}

func TestPlanOfColumn(t *testing.T) {
	p := valid(graphs.PlanOfColumn(row("cd", "10", "2", "10.0"), "cd"))
	wantPrinted(t, []any{p.Zones(), p.Vertices(), p.ZoneOf(2)}, "[[{2 true} {10 true}] [[1] [0 2]] 1]")
	p = valid(graphs.PlanOfColumn(row("cd", "02", "01", "02"), "cd"))
	wantPrinted(t, p.Zones(), "[{02 false} {01 false}]")
	wantError(t, errorOf(graphs.PlanOfColumn(row("cd", "1", ""), "cd")), `vertex "1" has no zone in the column "cd"`)
}

func TestPlanOfLabels(t *testing.T) {
	g := valid(graphs.Grid(1, 2))
	text, number := graphs.Zone{Name: "1"}, graphs.Zone{Name: "1", Numeric: true}
	wantPrinted(t, valid(graphs.PlanOfLabels(g, []graphs.Zone{text, number})).Vertices(), "[[1] [0]]")
	wantError(t, errorOf(graphs.PlanOfLabels(g, []graphs.Zone{text})), "each of the 2 vertices")
	wantError(t, errorOf(graphs.PlanOfLabels(g, []graphs.Zone{text, {}})), `vertex "1" has no zone`)
	wantError(t, errorOf(graphs.PlanOfLabels(g, []graphs.Zone{text, {Name: "x", Numeric: true}})), "not a number")
	wantError(t, errorOf(graphs.NewPlan(g, []graphs.Zone{text}, []int32{0, 1})), `vertex "1" has no zone`)
}

package builtin

import (
	"context"
	"slices"

	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/plane"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// plan is a plan as a value.
type plan struct{ *graphs.Plan }

// An evacuationPlan is a plan whose zones are shelters. It is drawn, saved and reported by the rules that it was made under.
type evacuationPlan struct {
	plan
	rules evac.Rules
}

// A cutPlan is the two sides of a curve, and is drawn with it.
type cutPlan struct {
	plan
	cut plane.Cut
}

// anyPlan is a plan of any of those types. Each prints as its bare plan, and equals it.
type anyPlan interface {
	eval.Value
	bare() plan
	// rezoned returns what it becomes when vertices change their zones.
	rezoned(*graphs.Plan) anyPlan
}

func (p plan) bare() plan { return p }

// rezoned serves a [cutPlan] too, since a curve fits only its own zones.
func (plan) rezoned(to *graphs.Plan) anyPlan { return plan{to} }

func (p evacuationPlan) rezoned(to *graphs.Plan) anyPlan { return evacuationPlan{plan{to}, p.rules} }

func (plan) Type() string { return "plan" }

func (p plan) Describe(context.Context) (string, error) { return p.String(), nil }

func (p plan) Equal(_ context.Context, other eval.Value) (bool, error) {
	q, ok := other.(anyPlan)
	return ok && p.Plan.Equal(q.bare().Plan), nil
}

// Export gives the map from vertex to zone, which plan(g, zones) takes back.
func (p plan) Export(context.Context) (eval.Value, error) {
	m, g := &eval.Map{}, p.Graph()
	for v := range g.NumVertices() {
		if err := m.Put(vertexValue(g, v), zoneValue(p.Zones()[p.ZoneOf(v)])); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func zoneValue(zone graphs.Zone) eval.Value { return cellValue(zone.Name, zone.Numeric) }

// zoneOf is the inverse of zoneValue.
func zoneOf(x eval.Value) (graphs.Zone, bool) {
	if number, ok := eval.AsNumber(x); ok {
		return graphs.Zone{Name: exact.Text(number), Numeric: true}, true
	}
	text, ok := eval.AsText(x)
	return graphs.Zone{Name: string(text)}, ok
}

func init() {
	accept("a number or a text", zoneOf)
	declare(planTopic,
		&eval.Builtin{
			Signature: "plan(g, zones=)",
			Also:      "plan(member)",
			Summary: "A plan, which gives each vertex a zone. `zones` is the name of a column, a map from vertex to zone, or a list in vertex order. " +
				"`plan(member)` takes a member of a family: the zones of an evacuation plan are its shelters, " +
				"and those of a set of edges are its components, numbered from 1 in the order of their first vertex.",
			Example: `p = plan(grid(2, 2), ["north", "north", "south", "south"])
assert zones(p)["south"] == ["2", "3"]`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				if given(c, "zones") {
					return plan{Plan: planOfZones(c, graphArg(c))}, nil
				}
				return anyPlanArg(c, "g"), nil
			},
		},
		&eval.Builtin{
			Signature:  "zones(p)",
			Summary:    "A map from each zone of a plan to the list of its vertices.",
			Example:    `assert zones(plan(grid(1, 3), [1, 1, 2])) == {1: ["0", "1"], 2: ["2"]}`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				p := planArg(c, "p")
				vertices := p.Vertices()
				return zoneMap(c, p.Plan, func(zone int) eval.Value { return vertexList(p.Graph(), vertices[zone]) }), nil
			},
		},
		&eval.Builtin{
			Signature:  `weights(p, weight="population")`,
			Summary:    "A map from each zone of a plan to its weight. `weight` names a vertex column, or is 1 to count vertices.",
			Example:    `assert weights(plan(grid(1, 3), [1, 1, 2])) == {1: 2, 2: 1}`,
			Remembered: true,
			Run: func(c *eval.Call) (eval.Value, error) {
				p := planArg(c, "p")
				weights := must(p.Weights(weightArg(c)))
				return zoneMap(c, p.Plan, func(zone int) eval.Value { return eval.Number(weights[zone]) }), nil
			},
		},
	)
}

// planArg is [anyPlanArg] for a built-in that needs only the zones.
func planArg(c *eval.Call, name string) plan { return anyPlanArg(c, name).bare() }

// anyPlanArg returns an argument that is a plan, or a member that stands for one.
func anyPlanArg(c *eval.Call, name string) anyPlan {
	if m := memberOf(c.NamedArg(name)); m != nil {
		return must(m.plan())
	}
	switch x := c.Arg(name).(type) {
	case anyPlan:
		return x
	case *eval.List:
		fail("this list is not a member of a family on a graph; take one with best, sample or members, or call plan(g, zones)")
	case graph:
		fail("a graph is not a plan until it has zones; call plan(g, zones) with a column name, a map or a list")
	}
	fail("expected a plan, or one member of a family as best gives it, not %s", mention(c, c.Arg(name)))
	return nil
}

func planOfZones(c *eval.Call, g *graphs.Graph) *graphs.Plan {
	reserve(c, g.NumVertices(), listedBytes)
	labels := make([]graphs.Zone, g.NumVertices())
	label := func(v int, x eval.Value) {
		var ok bool
		if labels[v], ok = zoneOf(x); !ok {
			fail("the zone of vertex %q must be a number or a text, not %s", g.ID(v), mention(c, x))
		}
	}
	switch zones := c.Arg("zones").(type) {
	case eval.Text:
		return must(graphs.PlanOfColumn(g, string(zones)))
	case *eval.Map:
		ids, values := vertexMapArg(c, g, "zones")
		for i, id := range ids {
			label(must(g.Vertex(id)), values[i])
		}
	case *eval.List:
		if len(zones.Items()) != len(labels) {
			fail("zones needs an item for each of the %d vertices, and has %d", len(labels), len(zones.Items()))
		}
		for v, x := range zones.Items() {
			label(v, x)
		}
	default:
		fail("zones must be the name of a column, a map or a list, not %s", mention(c, zones))
	}
	return must(graphs.PlanOfLabels(g, labels))
}

// zoneNames returns the name of each zone. Where all are texts, as those of shelters are, they are ids.
func zoneNames(p *graphs.Plan) func(zone int) eval.Value {
	zones := p.Zones()
	if slices.ContainsFunc(zones, func(zone graphs.Zone) bool { return zone.Numeric }) {
		return func(zone int) eval.Value { return zoneValue(zones[zone]) }
	}
	return func(zone int) eval.Value { return eval.ID(zones[zone].Name) }
}

// zoneMap returns a map with the value of each zone that has one.
func zoneMap(c *eval.Call, p *graphs.Plan, value func(zone int) eval.Value) *eval.Map {
	name := zoneNames(p)
	return mapOf(c, len(p.Zones()), func(i int) (_, _ eval.Value) { return name(i), value(i) })
}

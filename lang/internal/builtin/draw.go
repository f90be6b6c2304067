package builtin

import (
	"cmp"
	"io"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs/draw"
	"github.com/kuwari/kuwari/internal/access"
	"github.com/kuwari/kuwari/internal/atomicfile"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(fileTopic, &eval.Builtin{
		Signature: "draw(x, path, " + pictureParameters + ")",
		Summary: "Writes an SVG picture of a graph, a member, a plan, a list of curve cuts or convex cuts, a histogram, a map from name to histogram, a family, a sketch or an ensemble. " +
			"Evacuation plans and partitions are drawn as a map of how certain the zones are, sets of vertices as a map of their shares, and other families as their diagram; " +
			"`as` is `\"map\"` or `\"diagram\"` to choose. `credit` is a line under the picture, for the source of the data. " +
			"`weight` is what the legend of a plan sums. " +
			"`area` crops a map to `[west, south, east, north]` or to a list of vertices, and `shelter` to the zone with that id or name. " +
			"`closed=false` hides the roads that `remove_edges` took out. " +
			"A path that ends in `.html` gives an interactive page in one file. `tiles` is then the address of a background map, with `{z}`, `{x}` and `{y}`, " +
			"and `versus` a plan to compare with. " +
			"An ensemble is drawn as box plots of the sorted shares of two columns of `votes`, with the plan `versus` on top. `mark` is a value to point out on a histogram.",
		Example: `halves = partitions(grid(4, 4), parts=2, tolerance=0)
draw(halves, "cuts.svg", title="Where the border falls")
draw(plan(best(halves, "cut_edges")), "best.html")
draw(histogram(halves, "cut_edges"), "lengths.svg")`,
		Run: func(c *eval.Call) (eval.Value, error) {
			path := pathArg(c, "path", access.Write)
			extension := strings.ToLower(filepath.Ext(path))
			if extension != ".svg" && extension != ".html" && extension != ".htm" {
				fail("draw writes SVG or an interactive page, so the path must end in .svg or .html, and %q does not", path)
			}
			return nil, atomicfile.Write(path, func(w io.Writer) error { return drawTo(c, w, extension != ".svg") })
		},
	})
}

// pictureParameters are those that draw has after its path, and show after its value.
const pictureParameters = "title=, credit=, as=, weight=, area=, shelter=, closed=true, tiles=, versus=, votes=, mark="

// drawTo writes the argument x as SVG, or as an interactive page.
func drawTo(c *eval.Call, w io.Writer, page bool) (err error) {
	defer work.Catch(&err)
	options := draw.Options{Title: arg[string](c, "title"), Credit: arg[string](c, "credit")}
	if given(c, "weight") {
		options.Weight = weightArg(c)
	}
	readView(c, &options)
	if _, ok := c.Arg("x").(ensemble); given(c, "votes") && !ok {
		fail("votes is for the box plots of an ensemble, and this is %s", eval.Kind(c.Arg("x")))
	}
	if _, ok := eval.Plain(c.Arg("x")).(*eval.Map); given(c, "mark") && !ok {
		fail("mark is a value on a histogram, and this is %s", eval.Kind(c.Arg("x")))
	}
	options.Mark = arg[*big.Rat](c, "mark")
	p := picture{c, w, options, page}
	if !page {
		p.refusePageArguments("this is SVG; end the path in .html")
	}
	return p.of(c.NamedArg("x"))
}

// A picture is a call of draw, with the file that it fills.
type picture struct {
	*eval.Call
	w       io.Writer
	options draw.Options
	page    bool // whether it is interactive
}

func (p picture) of(x eval.Value) error {
	form := arg[string](p.Call, "as")
	if given(p.Call, "as") && form != "map" && form != "diagram" {
		fail(`as must be "map" or "diagram", not %q`, form)
	}
	switch x := exactly(x).(type) {
	case sketch:
		return p.sketch(x, form)
	case family:
		if form == "diagram" {
			return p.diagram(x)
		}
		return x.kind.drawFamily(p, x, form)
	case signedFamily:
		if form == "map" {
			fail("a signed family has no map, and is drawn as its diagram")
		}
		return p.still(func(w io.Writer) error { return frontier.DrawDiagram(p.Context, w, x.Family, p.options) })
	}
	if form != "" {
		fail("as= chooses how to draw a family, and this is %s", eval.Kind(x))
	}
	if m := memberOf(x); m != nil {
		return m.kind.drawMember(p, m.set)
	}
	if zones, isPlan := x.(anyPlan); isPlan && p.page {
		return p.explorePlan(zones)
	}
	switch x := eval.Plain(x).(type) {
	case graph:
		if p.page {
			return p.explore(draw.Scene{Graph: x.Graph})
		}
		return draw.Graph(p.Context, p.w, x.Graph, p.options)
	case anyNetwork:
		return p.network(x.network())
	case evacuationPlan:
		return draw.Evacuation(p.Context, p.w, x.Plan, cmp.Or(p.options.Weight, x.rules.Weight), x.rules.Capacity, p.options)
	case cutPlan:
		p.options.Cuts = append(p.options.Cuts, x.cut)
		return draw.Plan(p.Context, p.w, x.Plan, p.options)
	case plan:
		return draw.Plan(p.Context, p.w, x.Plan, p.options)
	case ensemble:
		return p.voteShares(x)
	case *eval.Map:
		return p.histograms(x)
	case *eval.List:
		return p.cuts(x.Items())
	}
	fail("cannot draw %s; draw takes a graph, a member, a plan, a histogram, a family or a sketch", mention(p.Call, x))
	return nil
}

// cuts draws the curves of a list of cuts over their graph.
func (p picture) cuts(items []eval.Value) error {
	if len(items) == 0 {
		fail("this list is empty, so there is nothing to draw")
	}
	for i, item := range items {
		sides, ok := item.(cutPlan)
		if !ok && (i > 0 || item.Type() == "plan") {
			fail("a list of plans is drawn as curves, and x[%d] has none; take them from curve_cuts, convex_cuts, or best_cut without rebalancing", i)
		} else if !ok {
			fail("this list is not a member of a family on a graph; take one with best, sample or members")
		}
		p.options.Cuts = append(p.options.Cuts, sides.cut)
	}
	return p.still(func(w io.Writer) error { return draw.Graph(p.Context, w, p.options.Cuts[0].Plan.Graph(), p.options) })
}

func (p picture) diagram(f family) error {
	return p.still(func(w io.Writer) error { return frontier.DrawDiagram(p.Context, w, f.Family, p.options) })
}

// sketch draws the map of one that is not exact, and says so under the picture.
func (p picture) sketch(s sketch, form string) error {
	if form == "diagram" {
		fail("a sketch has no diagram, and is drawn as a map")
	}
	found := "plans"
	if kind, ok := s.items().(*vertexKind); ok {
		_, found = kind.nouns()
	}
	p.options.Credit = strings.TrimSpace("Shares are estimates, over the " + found + " that a sketch found. " + p.options.Credit)
	return s.items().drawSketch(p, s)
}

// histograms draws a map from number to count, or one from name to such a map.
func (p picture) histograms(m *eval.Map) error {
	values := m.Values()
	if len(values) == 0 || values[0].Type() != m.Type() {
		return p.still(func(w io.Writer) error { return draw.Histogram(p.Context, w, p.bars(m), p.options) })
	}
	series := make([]draw.Series, len(values))
	for i, key := range m.Keys() {
		name := eval.Brief(p.Context, key)
		series[i] = draw.Series{Name: name, Bars: p.bars(as[*eval.Map](p.Call, "the histogram "+name, values[i]))}
		if text, ok := eval.AsText(key); ok {
			series[i].Name = string(text)
		}
	}
	return p.still(func(w io.Writer) error { return draw.Histograms(p.Context, w, series, p.options) })
}

func (p picture) bars(m *eval.Map) []draw.Bar {
	counts := m.Values()
	bars := make([]draw.Bar, len(counts))
	for i, key := range m.Keys() {
		bars[i] = draw.Bar{Value: as[*big.Rat](p.Call, "a key of a histogram", key), Count: as[*big.Rat](p.Call, "a count of a histogram", counts[i])}
	}
	return bars
}

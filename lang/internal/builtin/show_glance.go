package builtin

import (
	"context"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

// A picture that nobody asked for must be quick to draw, and must not swell the notebook.
const (
	mostGlancedEdges  = 50_000
	mostGlancedNodes  = 200_000
	mostGlancedStates = 2_000_000 // of a sketch: its width times its levels
	mostGlancedBytes  = 4 << 20
)

// glance is draw without a path. Scripts cannot call it.
var glance = &eval.Builtin{
	Signature: "glance(x, " + pictureParameters + ")",
	Run: func(c *eval.Call) (eval.Value, error) {
		if !worthAGlance(c.Context, c.NamedArg("x")) {
			return nil, nil
		}
		return nil, drawTo(c, c.Stdout, false)
	},
}

// Glance returns the SVG picture that a notebook shows with a value, or "" if it has none that is cheap.
func Glance(ctx context.Context, x eval.Value) string {
	var svg strings.Builder
	if _, err := glance.Apply(ctx, &svg, x); err != nil {
		return "" // The value stands without it, and draw says what is wrong.
	}
	if svg.Len() > mostGlancedBytes {
		noteNoGlance(ctx)
		return ""
	}
	return svg.String()
}

func noteNoGlance(ctx context.Context) {
	work.Note(ctx, "this is too large to be drawn unasked; show(_) draws it")
}

func worthAGlance(ctx context.Context, x eval.Value) bool {
	fits := func(g *graphs.Graph) bool {
		small := max(g.NumEdges(), g.NumVertices()) <= mostGlancedEdges
		if !small {
			noteNoGlance(ctx)
		}
		return small
	}
	if m, ok := x.(*member); ok {
		g, err := m.kind.graph()
		return err == nil && fits(g)
	}
	switch x := exactly(x).(type) {
	case graph, anyNetwork:
		return fits(beneath(x))
	case anyPlan:
		return fits(x.bare().Graph())
	case family:
		return must(x.Nodes(ctx)) <= mostGlancedNodes
	case signedFamily:
		return true // A large diagram is refused before it is drawn.
	case sketch:
		return x.Width() <= mostGlancedStates/max(1, len(x.Order()))
	case *eval.Map:
		return isHistogram(x) || len(x.Values()) > 0 && !slices.ContainsFunc(x.Values(), func(v eval.Value) bool { return !isHistogram(v) })
	}
	return false
}

// isHistogram reports whether x is a map from numbers to numbers.
func isHistogram(x eval.Value) bool {
	other := func(x eval.Value) bool {
		_, isNumber := eval.AsNumber(x)
		return !isNumber
	}
	m, ok := x.(*eval.Map)
	return ok && len(m.Keys()) > 0 && !slices.ContainsFunc(m.Keys(), other) && !slices.ContainsFunc(m.Values(), other)
}

package builtin

import (
	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/sample"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/eval"
	"github.com/kuwari/kuwari/tdd"
	"github.com/kuwari/kuwari/zdd"
)

// Wrap returns an object of the libraries as a value, or nil if x is none.
func Wrap(x any) eval.Value {
	switch x := x.(type) {
	case *graphs.Graph:
		return graph{x}
	case graphs.Network:
		return networkValue(x)
	case *graphs.Plan:
		return plan{x}
	case *zdd.Family:
		return family{x, kindOf(x.Universe())}
	case *tdd.Family:
		return signedFamily{x}
	case *frontier.Sketch:
		return sketch{x}
	case *sample.Ensemble:
		return ensemble{x}
	}
	return nil
}

// Unwrap is the inverse of [Wrap].
func Unwrap(x eval.Value) any {
	switch x := x.(type) {
	case graph:
		return x.Graph
	case anyNetwork:
		return x.network()
	case anyPlan:
		return x.bare().Plan
	case family:
		return x.Family
	case signedFamily:
		return x.Family
	case sketch:
		return x.Sketch
	case ensemble:
		return x.Ensemble
	}
	return nil
}

// AsPlan returns the plan that a member stands for, and any other value as it is.
func AsPlan(x eval.Value) (_ eval.Value, err error) {
	defer work.Catch(&err)
	if m := memberOf(x); m != nil {
		return m.plan()
	}
	return x, nil
}

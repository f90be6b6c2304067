package model

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// Risks are the chances that edges are blocked, each independently of the others.
type Risks struct {
	// Missing is how many edges have no value, and are taken to be safe.
	Missing int
	blocked []float64  // rounded to the nearest
	open    []*big.Rat // the chance that the edge is not blocked, or nil for 1
}

// NewRisks reads an edge column. It returns nil if the name is "".
func NewRisks(ctx context.Context, g *graphs.Graph, name string) (*Risks, error) {
	if name == "" {
		return nil, nil
	}
	column, err := g.EdgeColumn(name)
	if err != nil && isBlank(g, name) { // That is what setting the risk of no edge at all makes.
		column, err = graphs.NewColumn(name, make([]string, g.NumEdges())), nil
	}
	if err != nil {
		return nil, err
	}
	r, one := &Risks{blocked: make([]float64, g.NumEdges()), open: make([]*big.Rat, g.NumEdges())}, big.NewRat(1, 1)
	return r, work.Do(ctx, func(j *work.Job) {
		for e := range g.NumEdges() {
			j.Spend(8)
			x, ok := column.Number(e)
			switch {
			case column.Text(e) == "":
				r.Missing++
			case !ok || x.Sign() < 0 || x.Cmp(one) > 0:
				work.Abort(fmt.Errorf("the %s of the edge %s is %q, and must be a chance from 0 to 1", column.Name(), g.EdgeName(e), column.Text(e)))
			case x.Sign() > 0:
				r.blocked[e], _ = x.Float64()
				r.open[e] = x.Sub(one, x)
			}
		}
	})
}

// isBlank reports whether a vertex column exists and has no value.
func isBlank(g *graphs.Graph, name string) bool {
	column, err := g.VertexColumn(name)
	for v := 0; err == nil && v < g.NumVertices(); v++ {
		if column.Text(v) != "" {
			return false
		}
	}
	return err == nil
}

// A Walk is a search from one shelter that also knows the risk of each vertex
// that it has reached: the chance that its safest shortest path is blocked.
type Walk struct {
	*graphs.Search
	graph *graphs.Graph
	risks *Risks
	// rough is each risk in floating point, and slack its relative error at most.
	rough []float64
	slack float64
	// open holds 1 less the risk, for the vertices whose exact risk was needed.
	open map[int32]*big.Rat
}

// NewWalk returns a walk, for one goroutine at a time. The risks may be nil, and then it knows none.
func NewWalk(g *graphs.Graph, metric *graphs.Metric, risks *Risks) *Walk {
	w := &Walk{Search: metric.NewSearch(), graph: g, risks: risks}
	if risks != nil {
		// A step adds at most four roundings, and no path has more steps than there are vertices.
		w.rough, w.slack = make([]float64, g.NumVertices()), float64(g.NumVertices()+2)*0x1p-50
	}
	return w
}

// NewWalk returns a walk on the network's graph.
func (n *Network) NewWalk() *Walk { return NewWalk(n.Graph, n.Metric, n.Risks) }

// From yields the vertices that a shelter reaches, nearest first, with their distances.
func (w *Walk) From(shelter int) iter.Seq2[int, graphs.Distance] {
	if w.risks == nil {
		return w.Search.From(shelter)
	}
	return func(yield func(int, graphs.Distance) bool) {
		w.open = map[int32]*big.Rat{int32(shelter): big.NewRat(1, 1)}
		for v, distance := range w.Search.From(shelter) {
			risk := 1.0
			if v == shelter {
				risk = 0
			}
			for _, arc := range w.graph.Arcs(v) {
				if w.Precedes(arc, v) {
					before := w.rough[arc.To]
					risk = min(risk, before+float64(w.risks.blocked[arc.Edge]*(1-before)))
				}
			}
			w.rough[v] = risk
			if !yield(v, distance) {
				return
			}
		}
	}
}

// Reach calls visit for those of some vertices that a shelter reaches, nearest first, and goes no farther.
func (w *Walk) Reach(j *work.Job, shelter int, vertices []int, visit func(v int, distance graphs.Distance)) {
	if len(vertices) == 0 {
		return
	}
	wanted := make(map[int]bool, len(vertices))
	for _, v := range vertices {
		wanted[v] = true
	}
	left := len(wanted)
	for v, distance := range w.From(shelter) {
		if left == 0 {
			return
		}
		j.Spend(16)
		if wanted[v] {
			left--
			visit(v, distance)
		}
	}
}

// tiny is more than all that underflow can lose or add along a path.
const tiny = 0x1p-1000

// LeastRisk returns a number that is at most the risk of v, and very near it.
func (w *Walk) LeastRisk(v int) float64 { return max(0, float64(w.rough[v]*(1-w.slack))-tiny) }

// RiskExceeds reports whether the risk of v is above a limit, exactly.
func (w *Walk) RiskExceeds(v int, limit *big.Rat) bool {
	if rounded, _ := limit.Float64(); math.Abs(w.rough[v]-rounded) > float64(2*w.slack*w.rough[v])+tiny {
		return w.rough[v] > rounded
	}
	return w.Risk(v).Cmp(limit) > 0
}

// Risk returns the risk of v, exactly.
func (w *Walk) Risk(v int) *big.Rat {
	for pending := []int{v}; len(pending) > 0; {
		at, waiting := pending[len(pending)-1], len(pending)
		if w.open[int32(at)] != nil {
			pending = pending[:waiting-1]
			continue
		}
		for _, arc := range w.graph.Arcs(at) {
			if w.Precedes(arc, at) && w.open[arc.To] == nil {
				pending = append(pending, int(arc.To))
			}
		}
		if len(pending) == waiting {
			w.open[int32(at)] = w.safest(at)
		}
	}
	return new(big.Rat).Sub(big.NewRat(1, 1), w.open[int32(v)])
}

// safest returns 1 less the risk of v, once that is known for all that precede it.
func (w *Walk) safest(v int) (best *big.Rat) {
	for _, arc := range w.graph.Arcs(v) {
		if !w.Precedes(arc, v) {
			continue
		}
		open := w.open[arc.To]
		if edge := w.risks.open[arc.Edge]; edge != nil {
			open = new(big.Rat).Mul(open, edge)
		}
		if best == nil || open.Cmp(best) > 0 {
			best = open
		}
	}
	return best
}

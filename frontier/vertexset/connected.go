package vertexset

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// Bounds limit the weight of a set, inclusively. Nil is no limit.
type Bounds struct {
	MinWeight, MaxWeight *big.Rat
	// Weight is named as for [graphs.Graph.Weights]. It is read only if there is a limit.
	Weight string
}

// Connected returns the sets, not empty, that the edges among their own vertices hold together.
func Connected(ctx context.Context, g *graphs.Graph, bounds Bounds) (*frontier.Definition, error) {
	weights, low, high, err := bounds.scaled(g)
	if err != nil {
		return nil, err
	}
	return define(ctx, g, func(j *work.Job, vertices []int) (string, frontier.Spec) {
		ahead, byStep := nearAhead(j, vertices, adjacency(g)), make([]int64, len(vertices))
		for step, v := range vertices {
			byStep[step] = weights[v]
		}
		name := fmt.Sprint(named("connected sets", g, vertices, ahead), byStep, low, high)
		if low > high || len(vertices) == 0 {
			return name, nil
		}
		return name, newConnectedSpec(ahead, byStep, low, high)
	})
}

// scaled returns the weights and the limits as integers.
func (b Bounds) scaled(g *graphs.Graph) (weights []int64, low, high int64, err error) {
	if b.MinWeight == nil && b.MaxWeight == nil {
		return make([]int64, g.NumVertices()), 0, 0, nil
	}
	w, err := g.Weights(b.Weight)
	if err != nil {
		return nil, 0, 0, err
	}
	high = w.Total
	if b.MinWeight != nil {
		low = exact.Clamp(exact.Ceil(w.Scaled(b.MinWeight)), 0, w.Total+1)
	}
	if b.MaxWeight != nil {
		high = exact.Clamp(exact.Floor(w.Scaled(b.MaxWeight)), -1, w.Total)
	}
	return w.Of, low, high, nil
}

// connectedSpec labels the taken vertices that have an undecided neighbour, and sums the weight.
// Once the set can gain no vertex, the state is done and holds nothing else.
type connectedSpec struct {
	labels       parts.Labels
	weight, done parts.Counter
	low, high    int64
	steps        []connectedStep
}

type connectedStep struct {
	slot            int
	behind, leaving []int // the slots of the earlier neighbours, and of the vertices that leave the frontier
	weight          int64
	rest, lightest  int64 // the sum and the least of the later weights
}

func newConnectedSpec(ahead [][]int32, weights []int64, low, high int64) *connectedSpec {
	lives := slots.NewLives(len(ahead))
	for step, later := range ahead {
		lives.Use(step, step)
		for _, next := range later {
			lives.Use(step, int(next))
		}
	}
	sp := &connectedSpec{labels: parts.New(lives.Assign()), low: low, high: high, steps: make([]connectedStep, len(ahead))}
	sp.done, sp.weight = sp.labels.NewCounter(1), sp.labels.NewCounter(uint64(high))
	rest, lightest := int64(0), int64(math.MaxInt64)
	for step, life := range slices.Backward(lives) {
		at := &sp.steps[step]
		at.slot, at.weight, at.rest, at.lightest = life.Slot, weights[step], rest, lightest
		rest, lightest = rest+at.weight, min(lightest, at.weight)
		for _, next := range ahead[step] {
			sp.steps[next].behind = append(sp.steps[next].behind, life.Slot)
		}
		sp.steps[life.Last].leaving = append(sp.steps[life.Last].leaving, life.Slot)
	}
	return sp
}

func (sp *connectedSpec) Root() frontier.State { return make(frontier.State, sp.labels.Words()) }

func (sp *connectedSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	if sp.done.Get(s) != 0 {
		return branch == frontier.Skip
	}
	at, weight := &sp.steps[step], sp.weight.Get(s)
	if branch == frontier.Take {
		weight += at.weight
		label := sp.labels.Add(s, at.slot)
		for _, slot := range at.behind {
			if other := sp.labels.Get(s, slot); other != 0 && other != label {
				label = sp.labels.Join(s, label, other)
			}
		}
	}
	if weight > sp.high || weight+at.rest < sp.low {
		return false
	}
	if sp.high-weight < at.lightest { // Nothing more fits, which is always so at the last step.
		return sp.labels.Count(s) == 1 && sp.finish(s, weight)
	}
	for _, slot := range at.leaving {
		if before, after := sp.labels.Remove(s, slot); before != 0 && after == 0 {
			return sp.labels.None(s) && sp.finish(s, weight)
		}
	}
	if weight >= sp.low && weight+at.rest <= sp.high {
		weight = sp.low // Neither limit can be passed now, so all such weights are alike.
	}
	sp.weight.Set(s, weight)
	return true
}

// finish closes the set, and reports whether it is heavy enough.
func (sp *connectedSpec) finish(s frontier.State, weight int64) bool {
	clear(s)
	sp.done.Set(s, 1)
	return weight >= sp.low
}

// Class sorts states by their pieces and their weight.
func (sp *connectedSpec) Class(s frontier.State, _ int) uint32 {
	const grades = 24
	return uint32(sp.done.Get(s)<<31|sp.weight.Get(s)/(sp.high/grades+1)<<16) | uint32(sp.labels.Count(s))
}

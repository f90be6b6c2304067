// Package vertexset defines families of a graph's vertices: independent sets, vertex covers,
// cliques, dominating sets and connected sets. It also turns families of edges into those of vertices, and back.
//
// A family comes unbuilt, to be built or sketched, over the universe [frontier.Vertices].
// Vertices are given by their numbers. The families of one graph share the order
// of [order.Vertices], so they combine without being rebuilt. Only [Dominating]
// with a distance may leave that order, for one that makes fewer states.
package vertexset

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/order"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// All returns every set of vertices.
func All(ctx context.Context, g *graphs.Graph) (*frontier.Definition, error) {
	return define(ctx, g, func(_ *work.Job, vertices []int) (string, frontier.Spec) {
		return "vertex sets", newExclusion(make([][]int32, len(vertices)), frontier.Take)
	})
}

// define returns a family in the shared order, from the name and the spec that prepare gives for that order.
func define(ctx context.Context, g *graphs.Graph, prepare func(j *work.Job, vertices []int) (string, frontier.Spec)) (d *frontier.Definition, err error) {
	vertices, err := order.Vertices(ctx, g)
	if err != nil {
		return nil, err
	}
	err = work.Do(ctx, func(j *work.Job) {
		name, spec := prepare(j, vertices)
		d, err = frontier.Define(name, frontier.Vertices{Graph: g}, vertices, spec)
		work.Must(err)
	})
	return d, err
}

// named returns the name of a family whose rules are some lists of steps. The vertices alone would not tell two maps apart.
func named(kind string, g *graphs.Graph, vertices []int, lists [][]int32) string {
	digest := xxhash.New()
	for _, v := range vertices {
		fmt.Fprintf(digest, "%q", g.ID(v))
	}
	var code []byte
	for _, list := range lists {
		code = binary.AppendUvarint(code[:0], uint64(len(list)))
		for _, step := range list {
			code = binary.AppendUvarint(code, uint64(step))
		}
		_, _ = digest.Write(code) // It cannot fail.
	}
	return fmt.Sprint(kind, ": ", digest.Sum64())
}

// stepsOf returns the place of each of n vertices in an order, or -1.
func stepsOf(n int, vertices []int) []int32 {
	steps := slices.Repeat([]int32{-1}, n)
	for step, v := range vertices {
		steps[v] = int32(step)
	}
	return steps
}

// A nearness yields a vertex, and those that count as near it.
type nearness func(v int, yield func(int))

func adjacency(g *graphs.Graph) nearness {
	return func(v int, yield func(int)) {
		yield(v)
		for _, arc := range g.Arcs(v) {
			yield(int(arc.To))
		}
	}
}

// proximity is the nearness of vertices that a way of at most some distance joins. The length is named as for [graphs.Graph.Lengths].
func proximity(g *graphs.Graph, distance *big.Rat, length string) nearness {
	if distance.Sign() < 0 {
		work.Abort(fmt.Errorf("a distance cannot be negative, and this one is %s", exact.Text(distance)))
	}
	metric, err := g.Metric(length)
	work.Must(err)
	search, most := metric.NewSearch(), metric.Floor(distance)
	return func(v int, yield func(int)) {
		for w, d := range search.From(v) {
			if d.Compare(most) > 0 {
				return
			}
			yield(w)
		}
	}
}

// nearAhead returns, for each step of an order of all vertices, the later steps whose vertices are near its own, rising.
func nearAhead(j *work.Job, vertices []int, near nearness) [][]int32 {
	steps, ahead := stepsOf(len(vertices), vertices), make([][]int32, len(vertices))
	for step, v := range vertices {
		near(v, func(w int) {
			if j.Tick(); int(steps[w]) > step {
				ahead[step] = append(ahead[step], steps[w])
			}
		})
		slices.Sort(ahead[step])
	}
	return ahead
}

// A patch is some bits of one word of a state.
type patch struct {
	word int
	bits uint64
}

func bitOf(slot int) patch { return patch{slot / 64, 1 << (slot % 64)} }

func (p patch) meets(s frontier.State) bool { return s[p.word]&p.bits != 0 }

// A mask is some bits of a state, as a patch for each word that has any.
type mask []patch

func (m mask) with(slot int) mask {
	bit := bitOf(slot)
	if i := slices.IndexFunc(m, func(p patch) bool { return p.word == bit.word }); i >= 0 {
		m[i].bits |= bit.bits
		return m
	}
	return append(m, bit)
}

func (m mask) set(s frontier.State) {
	for _, p := range m {
		s[p.word] |= p.bits
	}
}

func (m mask) clear(s frontier.State) {
	for _, p := range m {
		s[p.word] &^= p.bits
	}
}

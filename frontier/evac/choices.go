package evac

import (
	"context"
	"slices"

	"github.com/kuwari/kuwari/frontier/internal/ordering"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
)

// choices are what is left to decide in a network. A vertex with one option
// is settled. One that must leave by a certain neighbour goes where that does,
// and the two are decided as one block.
type choices struct {
	blocks  []block
	blockOf []int32 // by vertex; -1 if it is settled
	picks   []pick
	needs   []need
	links   [][]int32 // between blocks
	settled []int64   // by shelter, the weight of its settled vertices
	// unit divides the weight of every block.
	unit int64
}

type block struct {
	vertices []int
	weight   int64
	picks    []int // nearest shelter first
}

// A pick is a block's going to a shelter.
type pick struct{ block, shelter int }

// A need says that one pick, or a settled vertex if that is -1, requires at least one of some others.
type need struct {
	pick  int
	oneOf []int
}

func newChoices(n *network, weights *graphs.Weights) *choices {
	c := &choices{blockOf: slices.Repeat([]int32{-1}, len(n.options)), settled: make([]int64, len(n.shelters))}
	for v, options := range n.options {
		if len(options) == 1 {
			c.settled[options[0].shelter] += weights.Of[v]
			continue
		}
		b := &c.blocks[c.place(n, v)]
		b.vertices = append(b.vertices, v)
		b.weight += weights.Of[v]
	}
	for _, b := range c.blocks {
		c.unit = exact.GCD(c.unit, b.weight)
	}
	c.unit = max(c.unit, 1)
	c.links = make([][]int32, len(c.blocks))
	for v, options := range n.options {
		for _, o := range options {
			c.addNeed(v, o)
		}
	}
	for b := range c.links {
		slices.Sort(c.links[b])
		c.links[b] = slices.Compact(c.links[b])
	}
	return c
}

// place returns the block of a vertex that is not settled, and makes it if need be.
func (c *choices) place(n *network, v int) int32 {
	var followers []int
	for c.blockOf[v] < 0 {
		way, ok := n.onlyWay(v)
		if ok {
			followers, v = append(followers, v), int(way.To)
			continue
		}
		var b block
		for _, o := range n.options[v] {
			b.picks, c.picks = append(b.picks, len(c.picks)), append(c.picks, pick{len(c.blocks), o.shelter})
		}
		c.blockOf[v], c.blocks = int32(len(c.blocks)), append(c.blocks, b)
	}
	for _, follower := range followers {
		c.blockOf[follower] = c.blockOf[v]
	}
	return c.blockOf[v]
}

// pickOf returns the pick that sends a vertex to one of its options, or -1 if it is settled.
func (c *choices) pickOf(v, shelter int) int {
	if c.blockOf[v] < 0 {
		return -1
	}
	picks := c.blocks[c.blockOf[v]].picks
	return picks[slices.IndexFunc(picks, func(p int) bool { return c.picks[p].shelter == shelter })]
}

// addNeed requires that a vertex which takes an option has a parent that does.
// Its blocks are linked even if that always holds, since the routes still depend on them.
func (c *choices) addNeed(v int, o option) {
	n := need{pick: c.pickOf(v, o.shelter)}
	holds := len(o.parents) == 0
	for _, parent := range o.parents {
		if p := c.pickOf(int(parent.To), o.shelter); p < 0 || p == n.pick {
			holds = true
		} else if !slices.Contains(n.oneOf, p) {
			n.oneOf = append(n.oneOf, p)
		}
	}
	if !holds {
		c.needs = append(c.needs, n)
	}
	for i, p := range n.oneOf {
		from := n.pick
		if from < 0 && i > 0 {
			from = n.oneOf[i-1]
		}
		if from >= 0 {
			a, b := c.picks[from].block, c.picks[p].block
			c.links[a], c.links[b] = append(c.links[a], int32(b)), append(c.links[b], int32(a))
		}
	}
}

// A limit is a shelter that the picks can overflow. Its room is what the settled vertices leave.
type limit struct {
	shelter int
	room    int64 // in the unit of the choices
}

// limits returns the shelters that can overflow. It is false if one does in every plan.
func (c *choices) limits(rooms []int64) (limits []limit, feasible bool) {
	most := slices.Clone(c.settled)
	for _, p := range c.picks {
		most[p.shelter] += c.blocks[p.block].weight
	}
	for shelter, room := range rooms {
		if c.settled[shelter] > room {
			return []limit{{shelter, -1}}, false
		}
		if most[shelter] > room {
			limits = append(limits, limit{shelter, (room - c.settled[shelter]) / c.unit})
		}
	}
	return limits, true
}

func (c *choices) weightOf(pick int) int64 { return c.blocks[c.picks[pick].block].weight / c.unit }

// order returns the blocks in the order to decide them, and the number of states that is expected at worst.
func (c *choices) order(ctx context.Context, limits []limit) (blocks []int32, states float64, err error) {
	return ordering.Find(ctx, c.model(limits))
}

// model says what a search over the blocks must remember.
func (c *choices) model(limits []limit) ordering.Problem {
	p := ordering.Problem{Links: c.links, Sums: make([]ordering.Sum, len(limits))}
	for _, b := range c.blocks {
		p.Costs = append(p.Costs, ordering.CostOf(int64(len(b.picks)))*3/4)
	}
	sums := make([]*ordering.Sum, len(c.settled))
	for i, l := range limits {
		p.Sums[i].Bound, sums[l.shelter] = l.room, &p.Sums[i]
	}
	for i, pick := range c.picks {
		if sum := sums[pick.shelter]; sum != nil && c.weightOf(i) > 0 {
			sum.Vertices, sum.Weights = append(sum.Vertices, int32(pick.block)), append(sum.Weights, c.weightOf(i))
		}
	}
	return p
}

// picksOf returns the picks of some blocks, block by block.
func (c *choices) picksOf(blocks []int32) (picks []int) {
	for _, b := range blocks {
		picks = append(picks, c.blocks[b].picks...)
	}
	return picks
}

package model

import (
	"slices"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
)

// Choices are what is left to decide in a network. A vertex with one option
// is settled. One that must leave by a certain neighbour goes where that does,
// and the two are decided as one block.
type Choices struct {
	Blocks  []Block
	BlockOf []int32 // by vertex; -1 if it is settled
	Picks   []Pick
	Needs   []Need
	Links   [][]int32 // between blocks
	Settled []int64   // by shelter, the weight of its settled vertices
	// Unit divides the weight of every block.
	Unit int64
}

// A Block is vertices that always share a shelter.
type Block struct {
	Vertices []int
	Weight   int64
	Picks    []int // nearest shelter first
}

// A Pick is a block's going to a shelter.
type Pick struct{ Block, Shelter int }

// A Need says that one pick, or a settled vertex if that is -1, requires at least one of some others.
type Need struct {
	Pick  int
	OneOf []int
}

// NewChoices returns the choices of a network in which no vertex is stranded.
func NewChoices(n *Network, weights *graphs.Weights) *Choices {
	c := &Choices{BlockOf: slices.Repeat([]int32{-1}, len(n.Options)), Settled: make([]int64, len(n.Shelters))}
	for v, options := range n.Options {
		if len(options) == 1 {
			c.Settled[options[0].Shelter] += weights.Of[v]
			continue
		}
		b := &c.Blocks[c.place(n, v)]
		b.Vertices = append(b.Vertices, v)
		b.Weight += weights.Of[v]
	}
	for _, b := range c.Blocks {
		c.Unit = exact.GCD(c.Unit, b.Weight)
	}
	c.Unit = max(c.Unit, 1)
	c.Links = make([][]int32, len(c.Blocks))
	for v, options := range n.Options {
		for _, o := range options {
			c.addNeed(v, o)
		}
	}
	for b := range c.Links {
		slices.Sort(c.Links[b])
		c.Links[b] = slices.Compact(c.Links[b])
	}
	return c
}

// place returns the block of a vertex that is not settled, and makes it if need be.
func (c *Choices) place(n *Network, v int) int32 {
	var followers []int
	for c.BlockOf[v] < 0 {
		way, ok := n.OnlyWay(v)
		if ok {
			followers, v = append(followers, v), int(way.To)
			continue
		}
		var b Block
		for _, o := range n.Options[v] {
			b.Picks, c.Picks = append(b.Picks, len(c.Picks)), append(c.Picks, Pick{len(c.Blocks), o.Shelter})
		}
		c.BlockOf[v], c.Blocks = int32(len(c.Blocks)), append(c.Blocks, b)
	}
	for _, follower := range followers {
		c.BlockOf[follower] = c.BlockOf[v]
	}
	return c.BlockOf[v]
}

// PickOf returns the pick that sends a vertex to one of its options, or -1 if it is settled.
func (c *Choices) PickOf(v, shelter int) int {
	if c.BlockOf[v] < 0 {
		return -1
	}
	picks := c.Blocks[c.BlockOf[v]].Picks
	return picks[slices.IndexFunc(picks, func(p int) bool { return c.Picks[p].Shelter == shelter })]
}

// addNeed requires that a vertex which takes an option has a parent that does.
// Its blocks are linked even if that always holds, since the routes still depend on them.
func (c *Choices) addNeed(v int, o Option) {
	n := Need{Pick: c.PickOf(v, o.Shelter)}
	holds := len(o.Parents) == 0
	for _, parent := range o.Parents {
		if p := c.PickOf(int(parent.To), o.Shelter); p < 0 || p == n.Pick {
			holds = true
		} else if !slices.Contains(n.OneOf, p) {
			n.OneOf = append(n.OneOf, p)
		}
	}
	if !holds {
		c.Needs = append(c.Needs, n)
	}
	for i, p := range n.OneOf {
		from := n.Pick
		if from < 0 && i > 0 {
			from = n.OneOf[i-1]
		}
		if from >= 0 {
			a, b := c.Picks[from].Block, c.Picks[p].Block
			c.Links[a], c.Links[b] = append(c.Links[a], int32(b)), append(c.Links[b], int32(a))
		}
	}
}

// A Limit is a shelter that the picks can overflow. Its room is what the settled vertices leave.
type Limit struct {
	Shelter int
	Room    int64 // in the unit of the choices
}

// Limits returns the shelters that can overflow. It is false if one does in every plan.
func (c *Choices) Limits(rooms []int64) (limits []Limit, feasible bool) {
	most := slices.Clone(c.Settled)
	for _, p := range c.Picks {
		most[p.Shelter] += c.Blocks[p.Block].Weight
	}
	for shelter, room := range rooms {
		if c.Settled[shelter] > room {
			return []Limit{{shelter, -1}}, false
		}
		if most[shelter] > room {
			limits = append(limits, Limit{shelter, (room - c.Settled[shelter]) / c.Unit})
		}
	}
	return limits, true
}

// WeightOf returns the weight of a pick, in the unit of the choices.
func (c *Choices) WeightOf(pick int) int64 { return c.Blocks[c.Picks[pick].Block].Weight / c.Unit }

// PicksOf returns the picks of some blocks, block by block.
func (c *Choices) PicksOf(blocks []int32) (picks []int) {
	for _, b := range blocks {
		picks = append(picks, c.Blocks[b].Picks...)
	}
	return picks
}

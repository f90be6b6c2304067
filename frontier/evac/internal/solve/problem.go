package solve

import "slices"

// MostCost is what the dearest picks of all blocks and the price of all their
// weight may come to. It leaves room in an int64 for the multipliers.
const MostCost = 1 << 56

// A Problem is to give each block one of its picks, such that each pick that
// has parents is taken with one of them, at the least cost. That is the costs
// of the picks, and each shelter's price for each unit of load past its room.
// No weight, price or pick's cost is negative.
type Problem struct {
	base        int64 // what every plan pays
	room, price []int64
	weight      []int64 // by block
	first       []int32 // the picks of block b are from first[b] up to first[b+1]
	picks       []pick
	// A pick's parents have its shelter, and never lead back to it.
	parents, children lists
}

type pick struct {
	cost           int64
	block, shelter int32
}

// A Plan holds the pick of each block.
type Plan []int32

// lists holds a list of numbers for each index.
type lists struct{ ends, items []int32 }

func (l *lists) at(i int32) []int32 { return l.items[l.ends[i]:l.ends[i+1]] }

func (l *lists) add(items ...int32) {
	l.items = append(l.items, items...)
	l.ends = append(l.ends, int32(len(l.items)))
}

// inverse returns, for each of n items, the indices whose lists hold it.
func (l *lists) inverse(n int) lists {
	inv := lists{make([]int32, n+2), make([]int32, len(l.items))}
	for _, item := range l.items {
		inv.ends[item+2]++
	}
	for i := range n {
		inv.ends[i+2] += inv.ends[i+1]
	}
	for i := range int32(len(l.ends) - 1) {
		for _, item := range l.at(i) {
			inv.items[inv.ends[item+1]] = i
			inv.ends[item+1]++
		}
	}
	inv.ends = inv.ends[:n+1]
	return inv
}

// NewProblem starts a problem, with space for so many blocks and picks. It keeps the rooms and the prices.
func NewProblem(base int64, room, price []int64, blocks, picks int) *Problem {
	return &Problem{
		base: base, room: room, price: price, weight: make([]int64, 0, blocks), first: make([]int32, 1, blocks+1),
		picks: make([]pick, 0, picks), parents: lists{make([]int32, 1, picks+1), make([]int32, 0, picks)},
	}
}

// AddBlock starts the next block.
func (p *Problem) AddBlock(weight int64) {
	p.weight, p.first = append(p.weight, weight), append(p.first, int32(len(p.picks)))
}

// AddPick gives the last block a pick, to a shelter for which it has none yet.
// Picks are numbered from 0 as they are added, and a parent may come later.
func (p *Problem) AddPick(shelter int32, cost int64, parents []int32) {
	p.picks = append(p.picks, pick{cost, int32(len(p.weight) - 1), shelter})
	p.first[len(p.weight)]++
	p.parents.add(parents...)
}

// Finish must follow the last pick.
func (p *Problem) Finish() *Problem {
	p.children = p.parents.inverse(len(p.picks))
	return p
}

func (p *Problem) blocks() int32 { return int32(len(p.weight)) }

// pickOf returns the pick that sends a block to a shelter, or -1.
func (p *Problem) pickOf(block, shelter int32) int32 {
	for i := p.first[block]; i < p.first[block+1]; i++ {
		if p.picks[i].shelter == shelter {
			return i
		}
	}
	return -1
}

func (p *Problem) loads(plan Plan) []int64 {
	loads := make([]int64, len(p.room))
	for b, i := range plan {
		loads[p.picks[i].shelter] += p.weight[b]
	}
	return loads
}

// Cost returns the cost of a plan.
func (p *Problem) Cost(plan Plan) int64 {
	cost := p.base
	for _, i := range plan {
		cost += p.picks[i].cost
	}
	for s, load := range p.loads(plan) {
		cost += p.price[s] * max(0, load-p.room[s])
	}
	return cost
}

// supported reports whether a pick has no parents, or the plan takes one.
func (p *Problem) supported(plan Plan, i int32) bool {
	parents := p.parents.at(i)
	for _, parent := range parents {
		if plan[p.picks[parent].block] == parent {
			return true
		}
	}
	return len(parents) == 0
}

// valid reports whether every block has a pick that is supported.
func (p *Problem) valid(plan Plan) bool {
	return !slices.ContainsFunc(plan, func(i int32) bool { return i < 0 || !p.supported(plan, i) })
}

// upTo returns the numbers below n.
func upTo(n int32) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

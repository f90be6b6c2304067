package evac

import (
	"math/bits"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac/internal/model"
	"github.com/kuwari/kuwari/frontier/internal/slots"
	"github.com/kuwari/kuwari/internal/dd"
	"github.com/kuwari/kuwari/internal/work"
)

// capacitySpec follows the diagram of the plans without capacities, and keeps
// those that overflow no shelter.
//
// A state is a node of that diagram and the load of each shelter that is open:
// one with picks both behind and ahead. The node knows a few intervals that hold
// all the loads that each shelter can still get. Room below the first is dead, and
// room between two, or past the last, is worth no more than the end of the one before.
type capacitySpec struct {
	nodes    []dd.Node
	root     dd.Ref
	steps    []loadStep
	words    int
	nodeMask uint64
	loadMask uint64
}

// A gauge is a limited shelter's load in the state.
type gauge struct {
	word, shift uint32
	room        int64
	// ahead holds the further loads under each node from first on. Lower nodes add none.
	ahead []spans
	first dd.Ref
}

var noLoad spans

func (g *gauge) aheadOf(ref dd.Ref) *spans {
	if ref < g.first {
		return &noLoad
	}
	return &g.ahead[ref-g.first]
}

type loadStep struct {
	gauge         *gauge // of the pick's shelter, if it is limited
	weight        int64
	opens, closes bool
	open          []*gauge // after this step
}

// newCapacitySpec is given the diagram of the plans over the picks.
func newCapacitySpec(j *work.Job, c *model.Choices, plans *dd.Layers, limits []model.Limit) *capacitySpec {
	picks := plans.Order.Items()
	sp := &capacitySpec{nodes: plans.Nodes, root: plans.Root, steps: make([]loadStep, len(picks))}
	gauges, gaugeOf := make([]gauge, len(limits)), make([]int, len(c.Settled))
	var mostRoom int64
	for i, l := range limits {
		gauges[i].room, gaugeOf[l.Shelter] = l.Room, i+1
		mostRoom = max(mostRoom, l.Room)
	}
	lives := slots.NewLives(len(limits))
	for step, p := range picks {
		if i := gaugeOf[c.Picks[p].Shelter] - 1; i >= 0 && c.WeightOf(p) > 0 {
			sp.steps[step] = loadStep{gauge: &gauges[i], weight: c.WeightOf(p)}
			lives.Use(i, step)
		}
	}
	nodeBits, loadBits := bits.Len32(plans.Root), bits.Len64(uint64(mostRoom))
	sp.nodeMask, sp.loadMask = 1<<nodeBits-1, 1<<loadBits-1
	places := make([]gauge, lives.Assign())
	word, shift := 0, nodeBits
	for i := range places {
		if shift+loadBits > 64 {
			word, shift = word+1, 0
		}
		places[i].word, places[i].shift = uint32(word), uint32(shift)
		shift += loadBits
	}
	sp.words = word + 1
	for i, life := range lives {
		g := &gauges[i]
		g.word, g.shift = places[life.Slot].word, places[life.Slot].shift
		sp.steps[life.First].opens, sp.steps[life.Last].closes = true, true
		for step := life.First; step < life.Last; step++ {
			j.Tick()
			sp.steps[step].open = append(sp.steps[step].open, g)
		}
		sp.measure(j, g, plans.Start[len(picks)-life.Last], plans.Start[len(picks)-life.First+1])
	}
	return sp
}

// measure finds a shelter's further loads under the nodes on the levels of its picks.
func (sp *capacitySpec) measure(j *work.Job, g *gauge, from, to dd.Ref) {
	g.first, g.ahead = from, work.NewArray[spans](j, int(to-from)).S
	for i, n := range sp.nodes[from:to] {
		j.Tick()
		ahead := *g.aheadOf(n.Hi)
		if step := &sp.steps[len(sp.steps)-int(n.Level)]; step.gauge == g {
			ahead.raise(step.weight)
		}
		if n.Lo != dd.Empty {
			ahead.add(g.aheadOf(n.Lo), g.room)
		}
		g.ahead[i] = ahead
	}
}

func (sp *capacitySpec) Root() frontier.State {
	if sp.root == dd.Empty {
		return nil
	}
	s := make(frontier.State, sp.words)
	s[0] = uint64(sp.root)
	return s
}

func (sp *capacitySpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	st := &sp.steps[step]
	ref := dd.Step(sp.nodes, dd.Ref(s[0]&sp.nodeMask), uint32(len(sp.steps)-step), branch == frontier.Take)
	if ref == dd.Empty {
		return false
	}
	if uint64(ref) == s[0]&sp.nodeMask && !st.opens && !st.closes {
		return true // The pick was not on offer.
	}
	if g := st.gauge; g != nil && branch == frontier.Take {
		if int64(s[g.word]>>(g.shift%64)&sp.loadMask)+st.weight > g.room {
			return false
		}
		s[g.word] += uint64(st.weight) << (g.shift % 64)
	}
	s[0] = s[0]&^sp.nodeMask | uint64(ref)
	if g := st.gauge; st.closes {
		s[g.word] &^= sp.loadMask << (g.shift % 64)
	}
	for _, g := range st.open {
		ahead := g.aheadOf(ref)
		free := g.room - int64(s[g.word]>>(g.shift%64)&sp.loadMask)
		if free < ahead[0].least {
			return false
		}
		s[g.word] += uint64(free-ahead.usable(free)) << (g.shift % 64)
	}
	return true
}

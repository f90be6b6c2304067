package partition

import (
	"math/bits"
	"slices"

	"github.com/kuwari/kuwari/frontier"
)

// A classedSpec is the whole spec of some partitions, whose state starts with that of a splitSpec.
type classedSpec struct {
	frontier.Spec
	split *splitSpec
	// tips holds, after each step, the slots of two frontier vertices that are far apart.
	tips [][2]int
}

// weightGrades is how finely a component's weight tells states apart.
const weightGrades = 8

// Class sorts states by the parts left, their components, the heaviest of
// those, and the borders between the tips of the frontier. On a plane map, a
// border there has met the rim, which only so many can do if the parts are to be whole.
func (c classedSpec) Class(s frontier.State, step int) uint32 {
	sp := c.split
	class := uint32(sp.quota.Left(s))<<24 | uint32(sp.labels.Count(s)&0xff)<<16
	if c.tips != nil {
		class |= sp.borders(s, sp.labels.Get(s, c.tips[step][0]), sp.labels.Get(s, c.tips[step][1])) << 8
	}
	if sp.scales == nil {
		return class
	}
	var heaviest int64
	for _, weight := range sp.scales.of[1:] {
		heaviest = max(heaviest, weight.Get(s))
	}
	return class | uint32(heaviest/(sp.scales.enough/weightGrades+1))
}

// borders returns the fewest pairs that are apart on a chain between two labels, or 255 if there is none.
func (sp *splitSpec) borders(s frontier.State, from, to int) (n uint32) {
	if from == 0 || to == 0 {
		return 255
	}
	for seen, next := uint64(0), uint64(1)<<from; next != 0; n++ {
		if seen |= next; seen>>to&1 != 0 {
			return n
		}
		var further uint64
		for ; next != 0; next &= next - 1 {
			further |= sp.apart.Partners(s, bits.TrailingZeros64(next))
		}
		next = further &^ seen
	}
	return 255
}

// findTips returns the tips after each step, or nil if the frontier is too long for pairs of labels to be listed.
// They are the frontier vertices that lie farthest apart, as far as the nearest few thousand vertices show.
func findTips(sweep *frontier.Sweep) [][2]int {
	if sweep.Slots > 63 {
		return nil
	}
	const horizon = 4096
	g, tips := sweep.Graph, make([][2]int, len(sweep.Steps))
	slotOf, visited, visit := slices.Repeat([]int{-1}, g.NumVertices()), make([]int, g.NumVertices()), 0
	var open, queue []int
	farthest := func(from int) (last int) {
		visit++
		visited[from], queue = visit, append(queue[:0], from)
		for i, left := 0, len(open); i < min(len(queue), horizon) && left > 0; i++ {
			if slotOf[queue[i]] >= 0 {
				last, left = queue[i], left-1
			}
			for _, arc := range g.Arcs(queue[i]) {
				if visited[arc.To] != visit {
					visited[arc.To], queue = visit, append(queue, int(arc.To))
				}
			}
		}
		return last
	}
	for i, step := range sweep.Steps {
		for _, end := range step.Ends {
			if end.First {
				slotOf[end.Vertex], open = end.Slot, append(open, end.Vertex)
			}
			if end.Left == 0 {
				slotOf[end.Vertex], open = -1, slices.DeleteFunc(open, func(v int) bool { return v == end.Vertex })
			}
		}
		if len(open) > 0 {
			tip := farthest(open[0])
			tips[i] = [2]int{slotOf[tip], slotOf[farthest(tip)]}
		}
	}
	return tips
}

package subgraph

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// Reachability returns the exact chance that a source reaches all the targets,
// when each arc works independently with its own chance.
func Reachability(ctx context.Context, d *graphs.Digraph, works func(arc int) *big.Rat, source int, targets []int) (*big.Rat, error) {
	for arc := range d.NumArcs() {
		if err := exact.CheckChance(works(arc)); err != nil {
			return nil, fmt.Errorf("the probability of the arc %s %w", d.ArcName(arc), err)
		}
	}
	isTarget, n, err := marked(d.Simple(), append([]int{source}, targets...))
	if err != nil {
		return nil, err
	}
	if isTarget[source] = false; n == 1 {
		return big.NewRat(1, 1), nil
	}
	hops := hopsFrom(source, len(isTarget), d.Out)
	if i := slices.IndexFunc(targets, func(v int) bool { return hops[v] == len(hops) }); i >= 0 {
		work.Note(ctx, "no way leads from %q to %q, so the chance is 0", d.ID(source), d.ID(targets[i]))
		return new(big.Rat), nil
	}
	// The other arcs change nothing, and the chances of their two branches add up to 1.
	sweep, err := request{d: d, keep: func(u, v int) bool { return hops[u] < len(hops) && v != source }}.sweep(ctx)
	if err != nil {
		return nil, err
	}
	if sweep.Slots > 64 {
		return nil, work.Limitf("the graph is up to %d vertices across, and the chance to reach a vertex can be had for 63 at most", sweep.Slots-1)
	}
	for room := min(n-1, sweep.Slots); ; room *= 2 {
		sp := newReachSpec(sweep, source, isTarget, room)
		reaching, err := sweep.Define("reaching", sp)
		if err != nil {
			return nil, err
		}
		if chance, err := reaching.Probability(ctx, works); err != nil || !sp.overflowed.Load() {
			return chance, err
		}
	}
}

// reachSpec keeps sets of slots: those that the source reaches, a row of those that each other slot
// reaches, and the needs. A need is the slots that reach a target which the source does not reach yet.
// Only the least needs are kept, in rising order. A slot is in a row only while it has arcs out,
// and has a row or is in a need only while it has arcs in.
type reachSpec struct {
	steps       [][2]reachEnd
	slots, room int
	// lastTarget and firstSource are the steps at which those enter the frontier.
	lastTarget, firstSource int
	// overflowed says that some state had more needs than room, so that the family is void.
	overflowed atomic.Bool
}

type reachEnd struct {
	slot           int
	source, target bool // only as it enters
	// in and out are the slot's bit if it has such arcs after the step, and else 0.
	in, out uint64
}

func newReachSpec(sweep *frontier.Sweep, source int, isTarget []bool, room int) *reachSpec {
	sp := &reachSpec{steps: make([][2]reachEnd, len(sweep.Steps)), slots: sweep.Slots, room: room}
	later := make([][2]uint64, len(isTarget))
	for i, step := range slices.Backward(sweep.Steps) {
		for k, e := range step.Ends {
			own := reachEnd{e.Slot, e.First && e.Vertex == source, e.First && isTarget[e.Vertex], later[e.Vertex][1], later[e.Vertex][0]}
			sp.steps[i][k], later[e.Vertex][k] = own, 1<<e.Slot
			if own.target {
				sp.lastTarget = max(sp.lastTarget, i)
			}
			if own.source {
				sp.firstSource = i
			}
		}
	}
	return sp
}

// Root has a bit for a state that has reached every target, and then the sets, as many to a word as fit.
func (sp *reachSpec) Root() frontier.State {
	perWord := 64 / sp.slots
	return make(frontier.State, (2+sp.slots+sp.room+perWord-1)/perWord)
}

func (sp *reachSpec) Child(s frontier.State, step int, branch frontier.Branch) bool {
	if s[0] == 1 {
		return true
	}
	var scratch [96]uint64
	sets := sp.unpack(s, scratch[:0])
	reached, rows, needs := sets[1], sets[2:2+sp.slots], sets[2+sp.slots:]
	if unused := slices.Index(needs, 0); unused >= 0 {
		needs = needs[:unused]
	}
	ends := &sp.steps[step]
	for _, e := range ends {
		if e.source {
			reached |= 1 << e.slot
		}
		if e.target {
			needs = append(needs, 1<<e.slot)
		}
	}
	if branch == frontier.Take {
		reached, needs = takeArc(ends[0].slot, ends[1].slot, reached, rows, needs)
	}
	both := uint64(1)<<ends[0].slot | 1<<ends[1].slot
	noIn, noOut := both&^(ends[0].in|ends[1].in), both&^(ends[0].out|ends[1].out)
	for slot := range rows {
		if rows[slot] &^= reached | noOut | 1<<slot; (reached|noIn)>>slot&1 != 0 {
			rows[slot] = 0
		}
	}
	reached &^= noOut
	if needs = leastNeeds(needs, noIn); len(needs) == 0 && step >= sp.lastTarget {
		clear(s)
		s[0] = 1
		return true
	}
	if len(needs) > 0 && needs[0] == 0 || reached == 0 && step >= sp.firstSource {
		return false
	}
	if len(needs) > sp.room {
		sp.overflowed.Store(true)
		return false
	}
	sets[1] = reached
	sp.pack(s, append(sets[:2+sp.slots], needs...))
	return !sp.overflowed.Load()
}

// takeArc changes the rows for an arc from slot u to slot v, and returns what is reached and needed then.
func takeArc(u, v int, reached uint64, rows, needs []uint64) (uint64, []uint64) {
	beyond := rows[v] | 1<<v
	switch {
	case reached>>v&1 != 0:
		return reached, needs
	case reached>>u&1 != 0:
		return reached | beyond, slices.DeleteFunc(needs, func(need uint64) bool { return need>>v&1 != 0 })
	}
	var before uint64
	for slot, row := range rows {
		if slot == u || row>>u&1 != 0 {
			before, rows[slot] = before|1<<slot, row|beyond
		}
	}
	for i, need := range needs {
		if need>>v&1 != 0 {
			needs[i] |= before
		}
	}
	return reached, needs
}

// leastNeeds takes some slots out of the needs, sorts them, and drops each that holds another.
func leastNeeds(needs []uint64, closed uint64) []uint64 {
	for i := range needs {
		needs[i] &^= closed
	}
	slices.Sort(needs)
	least := needs[:0]
	for _, need := range needs {
		if !slices.ContainsFunc(least, func(less uint64) bool { return less&^need == 0 }) {
			least = append(least, need)
		}
	}
	return least
}

func (sp *reachSpec) unpack(s frontier.State, sets []uint64) []uint64 {
	mask, n := ^uint64(0)>>(64-sp.slots), 2+sp.slots+sp.room
	for _, word := range s {
		for at := 0; at+sp.slots <= 64 && len(sets) < n; at += sp.slots {
			sets = append(sets, word>>at&mask)
		}
	}
	return sets
}

func (sp *reachSpec) pack(s frontier.State, sets []uint64) {
	clear(s)
	word, at := 0, 0
	for _, set := range sets {
		if at+sp.slots > 64 {
			word, at = word+1, 0
		}
		s[word] |= set << at
		at += sp.slots
	}
}

package partition

import (
	"encoding/binary"
	"slices"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/internal/parts"
	"github.com/kuwari/kuwari/internal/work"
)

// A tracker follows one part of a member through a sweep. Whether a vertex
// belongs to the part is guessed as it enters the frontier, and a guess is
// dropped once the edges contradict it. So the part has a single weight, even
// while it is still in pieces.
//
// It is an automaton whose states are made as they are first met.
type tracker struct {
	job     *work.Job
	sweep   *frontier.Sweep
	weights []int64
	inner   innerRule
	labels  parts.Labels
	// onlyFirst follows the part of the first vertex, and no other.
	onlyFirst bool

	nodes  []trackNode
	moves  []move
	states []frontier.State // by node
	byKey  map[string]uint32
}

// An innerRule says what an edge between two vertices of the part means.
type innerRule int

const (
	// takenJoins is the definition of a component.
	takenJoins innerRule = iota
	// alwaysJoins also finds unions of components, in fewer states. It serves
	// a lower bound, since a light union has a light component.
	alwaysJoins
	// mustTake is takenJoins for partitions, which skip no edge inside a part.
	mustTake
)

// A trackNode is a state before a step.
type trackNode struct {
	level uint32 // of the step's edge
	// joined says that the vertices so far are one piece, whatever comes.
	joined bool
	// rest holds the least weight that can complete the part, as far as that is known.
	rest window
	// The moves for Skip start at ends[0], and those for Take lie between the other two.
	ends [3]uint32
}

// A move is one guess about the vertices that a step brings in.
type move struct {
	weight int64
	to     uint32
}

// The nodes with a meaning.
const (
	whole = 0 // the part is complete
	start = 1 // before the first step
)

func newTracker(j *work.Job, sweep *frontier.Sweep, weights []int64, inner innerRule) *tracker {
	t := &tracker{job: j, sweep: sweep, weights: weights, inner: inner, labels: parts.New(sweep.Slots), byKey: map[string]uint32{}}
	t.nodes, t.states, t.moves = make([]trackNode, 1), make([]frontier.State, 1), make([]move, 1)
	t.nodes[whole].joined = true
	t.node(make(frontier.State, t.labels.Words()), uint32(len(sweep.Steps)))
	return t
}

func (t *tracker) node(s frontier.State, level uint32) uint32 {
	key := binary.LittleEndian.AppendUint32(make([]byte, 0, 36), level)
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	id, ok := t.byKey[string(key)]
	if !ok {
		id = uint32(len(t.nodes))
		t.byKey[string(key)], t.nodes, t.states = id, append(t.nodes, trackNode{level: level, rest: window{0, always}, joined: t.labels.Count(s) == 1}), append(t.states, s)
	}
	return id
}

// at returns a node with its moves. Those that leave vertices out of the part come first.
func (t *tracker) at(id uint32) trackNode {
	if t.nodes[id].ends[0] == 0 {
		t.expand(id)
	}
	return t.nodes[id]
}

// heavyWithin reports whether every way to complete the part adds at least the
// budget. It leaves the proof in the node's rest.
func (t *tracker) heavyWithin(id uint32, budget int64) bool {
	if rest := t.nodes[id].rest; budget <= rest.low || budget > rest.high {
		return budget <= rest.low
	}
	t.job.Tick()
	at, least := t.at(id), int64(always)
	for i := at.ends[0]; i < at.ends[2]; i++ {
		m := t.moves[i]
		if !t.heavyWithin(m.to, budget-m.weight) {
			t.nodes[id].rest.high = t.nodes[m.to].rest.high + m.weight
			return false
		}
		least = min(least, t.nodes[m.to].rest.low+m.weight)
	}
	t.nodes[id].rest.low = least
	return true
}

func (t *tracker) expand(id uint32) {
	level := t.nodes[id].level
	ends := &t.sweep.Steps[len(t.sweep.Steps)-int(level)].Ends
	t.nodes[id].ends[0] = uint32(len(t.moves))
	for branch := frontier.Skip; branch <= frontier.Take; branch++ {
		for guess := range 4 {
			if guess&1 != 0 && !ends[0].First || guess&2 != 0 && !ends[1].First || guess&1 == 0 && id == start && t.onlyFirst {
				continue
			}
			s := slices.Clone(t.states[id])
			var m move
			for i, end := range ends {
				if guess>>i&1 != 0 {
					t.labels.Add(s, end.Slot)
					m.weight += t.weights[end.Vertex]
				}
			}
			possible, complete := t.step(s, ends, branch)
			if !possible || !complete && level == 1 {
				continue
			}
			if !complete {
				m.to = t.node(s, level-1)
			}
			t.moves = append(t.moves, m)
		}
		t.nodes[id].ends[branch+1] = uint32(len(t.moves))
	}
	t.states[id] = nil
}

func (t *tracker) step(s frontier.State, ends *[2]frontier.End, branch frontier.Branch) (possible, complete bool) {
	a, b := t.labels.Get(s, ends[0].Slot), t.labels.Get(s, ends[1].Slot)
	switch taken := branch == frontier.Take; {
	case a == 0 || b == 0:
		if taken && a != b {
			return false, false
		}
	case taken || t.inner == alwaysJoins:
		t.labels.Join(s, a, b)
	case t.inner == mustTake:
		return false, false
	}
	for _, end := range ends {
		if end.Left == 0 {
			if before, after := t.labels.Remove(s, end.Slot); before != 0 && after == 0 {
				return t.labels.None(s), true
			}
		}
	}
	return true, false
}

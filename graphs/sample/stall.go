package sample

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/kuwari/kuwari/graphs/internal/zoning"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
)

const (
	// fewPlans is the most plans that a chain can go round and round, and be called stuck.
	fewPlans = 16
	// tinyMap is the most vertices of a map that may well have no more plans than that.
	tinyMap = 32
)

// motion is how much one chain has moved.
type motion struct {
	index        int // of the chain
	steps, moves int // a move is a step that changed the plan
	digest       uint64
	visited      []uint64 // the first few distinct digests
	_            [64]byte // Chains on other threads write theirs at every step too.
}

func newMotion(s *zoning.State, index int) *motion {
	return &motion{index: index, digest: s.Digest, visited: []uint64{s.Digest}}
}

// observe follows a step.
func (m *motion) observe(digest uint64) {
	if m.steps++; digest != m.digest {
		m.move(digest)
	}
}

func (m *motion) move(digest uint64) {
	m.moves, m.digest = m.moves+1, digest
	if len(m.visited) <= fewPlans && !slices.Contains(m.visited, digest) {
		m.visited = append(m.visited, digest)
	}
}

// symptom says how the chain was stuck, or is empty if it was not.
func (m *motion) symptom(vertices int) string {
	switch {
	case m.moves == 0 && m.steps >= 20:
		return fmt.Sprintf("never left its start in %d steps", m.steps)
	case m.moves < min(m.steps/100, 100) || m.moves < m.steps/1000:
		return fmt.Sprintf("moved only %s in %d steps", prose.Count(m.moves, "time", "times"), m.steps)
	case len(m.visited) <= fewPlans && m.moves >= 4*len(m.visited) && vertices > tinyMap:
		return fmt.Sprintf("visited only %d plans in %d steps", len(m.visited), m.steps)
	}
	return ""
}

// A stall is the note about the first of an ensemble's chains that was found stuck.
type stall struct {
	sync.Mutex
	index int
	note  string
	noted bool
}

// review looks at a chain that has stopped. Any thread may call it.
func (e *Ensemble) review(c chain) {
	if e.cause == nil || c.motion == nil {
		return
	}
	symptom := c.symptom(len(c.ZoneOf))
	e.stall.Lock()
	defer e.stall.Unlock()
	if symptom == "" || e.stall.note != "" && e.stall.index <= c.index {
		return
	}
	who := "the chain"
	if e.options.Chains > 1 {
		who = fmt.Sprintf("chain %d of %d", c.index+1, e.options.Chains)
	}
	e.stall.index, e.stall.note = c.index, fmt.Sprintf("%s %s, so it says little about other plans: %s", who, symptom, e.cause(c.State))
}

// noteStall tells the user of a stuck chain, once for the ensemble.
func (e *Ensemble) noteStall(ctx context.Context) {
	if e.cause == nil {
		return
	}
	e.stall.Lock()
	defer e.stall.Unlock()
	if e.stall.note != "" && !e.stall.noted {
		e.stall.noted = true
		work.Note(ctx, "%s", e.stall.note)
	}
}

// flipCause finds the rule that forbids most of the moves from a state.
func (e *Ensemble) flipCause(s *zoning.State) string {
	weights, unbalancing, splitting := s.Tally(e.balance.Of), 0, 0
	for _, edge := range s.Cut {
		ends := s.Graph.Edge(int(edge))
		for _, move := range [2][2]int{{ends.U, ends.V}, {ends.V, ends.U}} {
			v, from, to := move[0], s.ZoneOf[move[0]], s.ZoneOf[move[1]]
			low, _ := e.balance.Window(from)
			_, high := e.balance.Window(to)
			if weights[from]-e.balance.Of[v] < low || weights[to]+e.balance.Of[v] > high {
				unbalancing++
			} else if e.regions.Limited() && s.Splits(e.regions).After(v, to) > e.regions.MaxSplits {
				splitting++
			}
		}
	}
	switch others := 2*len(s.Cut) - unbalancing - splitting; max(unbalancing, splitting, others) {
	case unbalancing:
		return "moving one unit mostly breaks the tolerance; raise that, or use sample.Recom, which moves many at once"
	case splitting:
		return "moving one unit mostly splits one region too many; raise the limit on splits, or use sample.Recom, which moves whole regions"
	}
	if e.options.NoHoles {
		return "moving one unit mostly cuts a zone in two or surrounds one; allow holes, or use sample.Recom"
	}
	return "moving one unit mostly empties a zone or cuts it in two; try another start, or sample.Recom"
}

// tight names the rules that may hold a state back.
func (e *Ensemble) tight(s *zoning.State) string {
	if e.regions.Limited() && s.Splits(e.regions).Count == e.regions.MaxSplits {
		return "the tolerance or the limit on splits"
	}
	return "the tolerance"
}

func (e *Ensemble) recomCause(s *zoning.State) string {
	if e.regions != nil && e.options.MaxSplits == nil {
		return "two zones can seldom be cut in another way that keeps regions whole; raise the tolerance, or allow more splits with Options.MaxSplits"
	}
	return "two zones can seldom be cut in another way; raise " + e.tight(s) + ", or try smc, which needs no start"
}

func (e *Ensemble) reversibleCause(s *zoning.State) string {
	return "few trees have a cut that keeps the rules; take more steps, raise " + e.tight(s) + ", or try smc"
}

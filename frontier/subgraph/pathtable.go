package subgraph

import (
	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/dd"
)

const codeBits, codes = 4, 16

// A pathMove is what a branch does to a state of one word, given the codes of the step's two ends.
type pathMove struct {
	keep, set uint64
	lives     uint32
	// asks says that the rest of the state matters too. If it does for Skip, it does for Take.
	asks bool
}

// Expansion makes the children of a wide level by a table, which saves the branches that Child would mispredict.
// It returns nil where the codes are too large for that.
func (sp *pathSpec) Expansion(step int) dd.Expansion {
	if sp.fields.Words(64) != codeBits || len(sp.Root()) != 1 {
		return nil
	}
	u, v := &sp.steps[step].ends[0], &sp.steps[step].ends[1]
	shiftU, shiftV := uint(codeBits*u.slot), uint(codeBits*v.slot)
	moves := new(pathMoves)
	for i := range moves {
		// The bits that Child leaves alone are those that differ between two states which agree only in these codes.
		fields, own := uint64(codes-1)<<shiftU|uint64(codes-1)<<shiftV, uint64(i/codes)<<shiftU|uint64(i%codes)<<shiftV
		a, b := sp.read(frontier.State{own}, u), sp.read(frontier.State{own}, v)
		closes := a == sp.terminal && b == sp.terminal
		if sp.cycles {
			closes = a == v.slot+1 && a != u.slot+1
		}
		for branch := range moves[i] {
			bare, full := frontier.State{own}, frontier.State{own | ^fields}
			if max(a, b) > sp.terminal || full[0] == finished || frontier.Branch(branch) == frontier.Take && closes {
				moves[i][branch].asks = true
			} else if sp.Child(bare, step, frontier.Branch(branch)) && sp.Child(full, step, frontier.Branch(branch)) {
				moves[i][branch] = pathMove{keep: full[0] ^ bare[0], set: bare[0], lives: 1}
			}
		}
	}
	return func(states, children []uint64, alive []uint32) (n int) {
		for i := 0; i < len(states); i++ {
			done, made := moves.apply(shiftU, shiftV, states[i:], children[n:], alive[2*i:])
			i, n = i+done, n+made
			for branch := 0; branch < 2 && i < len(states); branch++ {
				children[n], alive[2*i+branch] = states[i], 0
				if sp.Child(children[n:n+1], step, frontier.Branch(branch)) {
					alive[2*i+branch] = 1
					n++
				}
			}
		}
		return n
	}
}

// pathMoves holds the moves of both branches, by the codes of the two ends.
type pathMoves [codes * codes][2]pathMove

// apply expands states until one asks for Child. It returns how many it has done, and how many children it has made.
func (m *pathMoves) apply(shiftU, shiftV uint, states, children []uint64, alive []uint32) (done, made int) {
	for i, s := range states {
		pair := &m[uint8(s>>(shiftU%64)<<codeBits|s>>(shiftV%64)%codes)]
		skip, take := &pair[frontier.Skip], &pair[frontier.Take]
		if take.asks {
			return i, made
		}
		lives := alive[2*i : 2*i+2]
		children[made], lives[0] = s&skip.keep|skip.set, skip.lives
		made += int(skip.lives)
		children[made], lives[1] = s&take.keep|take.set, take.lives
		made += int(take.lives)
	}
	return len(states), made
}

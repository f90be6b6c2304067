package subgraph

import (
	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/internal/dd"
)

// A pathMove is what a branch does to a state of one word, given the codes of the step's two ends.
type pathMove struct {
	keep, set uint64
	lives     uint32
	// asks says that the rest of the state matters too.
	asks bool
}

// Expansion makes the children of a wide level by a table, which saves the branches that Child would mispredict.
// It returns nil where the codes are too large for that.
func (sp *pathSpec) Expansion(step int) dd.Expansion {
	const codeBits, codes = 4, 16
	if sp.fields.Words(64) != codeBits || len(sp.Root()) != 1 {
		return nil
	}
	u, v := &sp.steps[step].ends[0], &sp.steps[step].ends[1]
	shiftU, shiftV := uint(codeBits*u.slot), uint(codeBits*v.slot)
	moves := new([codes * codes][2]pathMove)
	for i := range moves {
		// The bits that Child leaves alone are those that differ between two states which agree only in these codes.
		fields, own := uint64(codes-1)<<shiftU|uint64(codes-1)<<shiftV, uint64(i/codes)<<shiftU|uint64(i%codes)<<shiftV
		a, b := sp.read(frontier.State{own}, u), sp.read(frontier.State{own}, v)
		for branch := range moves[i] {
			bare, full := frontier.State{own}, frontier.State{own | ^fields}
			if max(a, b) > sp.terminal || full[0] == finished || frontier.Branch(branch) == frontier.Take && (a == v.slot+1 || a == sp.terminal && b == a) {
				moves[i][branch].asks = true
			} else if sp.Child(bare, step, frontier.Branch(branch)) && sp.Child(full, step, frontier.Branch(branch)) {
				moves[i][branch] = pathMove{keep: full[0] ^ bare[0], set: bare[0], lives: 1}
			}
		}
	}
	return func(states, children []uint64, alive []uint32) (n int) {
		for i, s := range states {
			pair := &moves[uint8(s>>(shiftU%64)<<codeBits|s>>(shiftV%64)%codes)]
			for branch := range pair {
				move := &pair[branch]
				lives := move.lives
				if children[n] = s&move.keep | move.set; move.asks {
					if children[n] = s; sp.Child(children[n:n+1], step, frontier.Branch(branch)) {
						lives = 1
					}
				}
				alive[2*i+branch] = lives
				n += int(lives)
			}
		}
		return n
	}
}

package parts

import (
	"math/bits"

	"github.com/kuwari/kuwari/frontier"
)

// Pairs is a bit for each two labels.
type Pairs struct {
	first int        // the bit at which they start
	with  [][]uint64 // by label and word, the bits of the label's pairs
	sums  []uint16   // by bit, the sum of its two labels
}

// NewPairs finds room for the pairs of the labels of so many slots.
func (l *Labels) NewPairs(slots int) Pairs {
	n := slots * (slots - 1) / 2
	p := Pairs{first: l.used, with: make([][]uint64, slots+1), sums: make([]uint16, l.used+n)}
	l.used += n
	for a := 1; a <= slots; a++ {
		p.with[a] = make([]uint64, l.Words())
		for b := 1; b < a; b++ {
			bit := p.bit(a, b)
			p.sums[bit] = uint16(a + b)
			p.with[a][bit/64] |= 1 << (bit % 64)
			p.with[b][bit/64] |= 1 << (bit % 64)
		}
	}
	return p
}

func (p *Pairs) bit(a, b int) uint {
	high := max(a, b)
	return uint(p.first + (high-1)*(high-2)/2 + min(a, b) - 1)
}

// Has reports whether two different labels are a pair.
func (p *Pairs) Has(s frontier.State, a, b int) bool {
	bit := p.bit(a, b)
	return s[bit/64]>>(bit%64)&1 != 0
}

// Add makes two different labels a pair.
func (p *Pairs) Add(s frontier.State, a, b int) {
	bit := p.bit(a, b)
	s[bit/64] |= 1 << (bit % 64)
}

// Drop undoes Add.
func (p *Pairs) Drop(s frontier.State, a, b int) {
	bit := p.bit(a, b)
	s[bit/64] &^= 1 << (bit % 64)
}

// Move gives the pairs of one label to another, which is not paired with it, or drops them if that is 0.
func (p *Pairs) Move(s frontier.State, from, to int) {
	with := p.with[from]
	for w := p.first / 64; w < len(with); w++ {
		moved := s[w] & with[w]
		s[w] ^= moved
		for ; moved != 0 && to != 0; moved &= moved - 1 {
			p.Add(s, to, int(p.sums[w*64+bits.TrailingZeros64(moved)])-from)
		}
	}
}

// Partners returns a bit for each of the first 63 labels that is paired with one.
func (p *Pairs) Partners(s frontier.State, label int) (partners uint64) {
	with := p.with[label]
	for w := p.first / 64; w < len(with); w++ {
		for found := s[w] & with[w]; found != 0; found &= found - 1 {
			partners |= 1 << uint(int(p.sums[w*64+bits.TrailingZeros64(found)])-label)
		}
	}
	return partners
}

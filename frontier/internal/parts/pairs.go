package parts

import (
	"math/bits"

	"github.com/kuwari/kuwari/frontier"
)

// Pairs is a bit for each two labels.
type Pairs struct {
	first  int         // the bit at which they start
	with   [][]uint64  // by label and word, the bits of the label's pairs
	all    []uint64    // by word, the bits of every pair
	labels [][2]uint16 // by bit
}

// NewPairs finds room for the pairs of the labels of so many slots.
func (l *Labels) NewPairs(slots int) Pairs {
	n := slots * (slots - 1) / 2
	p := Pairs{first: l.used, with: make([][]uint64, slots+1), labels: make([][2]uint16, l.used+n)}
	l.used += n
	p.all = make([]uint64, l.Words())
	for a := 1; a <= slots; a++ {
		p.with[a] = make([]uint64, l.Words())
		for b := 1; b < a; b++ {
			bit := p.bit(a, b)
			p.labels[bit] = [2]uint16{uint16(a), uint16(b)}
			p.all[bit/64] |= 1 << (bit % 64)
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

func (p *Pairs) partner(bit, label int) int { return int(p.labels[bit][0]^p.labels[bit][1]) ^ label }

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
			p.Add(s, to, p.partner(w*64+bits.TrailingZeros64(moved), from))
		}
	}
}

// Partners returns a bit for each of the first 63 labels that is paired with one.
func (p *Pairs) Partners(s frontier.State, label int) (partners uint64) {
	with := p.with[label]
	for w := p.first / 64; w < len(with); w++ {
		for found := s[w] & with[w]; found != 0; found &= found - 1 {
			partners |= 1 << uint(p.partner(w*64+bits.TrailingZeros64(found), label))
		}
	}
	return partners
}

// Count returns the number of pairs.
func (p *Pairs) Count(s frontier.State) (n int) {
	for w, all := range p.all {
		n += bits.OnesCount64(s[w] & all)
	}
	return n
}

// AllPartners fills in Partners for every label, of which there are at most 63, and returns those that have any.
func (p *Pairs) AllPartners(s frontier.State, partners *[64]uint64) (paired uint64) {
	for w, all := range p.all {
		for found := s[w] & all; found != 0; found &= found - 1 {
			pair := p.labels[w*64+bits.TrailingZeros64(found)]
			a, b := pair[0]%64, pair[1]%64
			partners[a] |= 1 << b
			partners[b] |= 1 << a
			paired |= 1<<a | 1<<b
		}
	}
	return paired
}

package frontier

import "math/bits"

// Fields packs an array of small numbers into a State, with a width of 1, 2,
// 4, 8, 16 or 32 bits so that none lies across two words.
type Fields struct {
	log  uint8 // of the width
	mask uint64
}

// NewFields returns the narrowest packing of numbers from 0 to most.
func NewFields(most int) Fields {
	log := uint8(bits.Len(uint(bits.Len(uint(max(most, 1))) - 1)))
	return Fields{log, 1<<(1<<log) - 1}
}

// Words returns the number of words that n fields fill.
func (f Fields) Words(n int) int { return (n<<f.log + 63) / 64 }

// Get returns field i.
func (f Fields) Get(s State, i int) int {
	at := uint(i) << (f.log & 7)
	return int(s[at/64] >> (at % 64) & f.mask)
}

// Set sets field i.
func (f Fields) Set(s State, i, value int) {
	at := uint(i) << (f.log & 7)
	s[at/64] = s[at/64]&^(f.mask<<(at%64)) | uint64(value)<<(at%64)
}

// lowBits has the lowest bit of each field set, by the log of the width.
var lowBits = [8]uint64{^uint64(0), 0x5555555555555555, 0x1111111111111111, 0x0101010101010101, 0x0001000100010001, 0x0000000100000001, 1}

// matches returns a word with the lowest bit set of each field that equals value.
func (f Fields) matches(word uint64, value int) uint64 {
	low := lowBits[f.log&7]
	top := (uint(1)<<(f.log&7) - 1) % 64
	high := low << top
	diff := word ^ low*uint64(value)
	return (^((diff&^high + ^high) | diff) & high) >> top
}

// Replace changes every field of s that is old, which must not be 0, to value.
func (f Fields) Replace(s State, old, value int) {
	for i, word := range s {
		s[i] = word ^ f.matches(word, old)*uint64(old^value)
	}
}

// Find returns the first field of s that is value, which must not be 0, or -1.
func (f Fields) Find(s State, value int) int {
	for i, word := range s {
		if found := f.matches(word, value); found != 0 {
			return (64*i + bits.TrailingZeros64(found)) >> (f.log & 7)
		}
	}
	return -1
}

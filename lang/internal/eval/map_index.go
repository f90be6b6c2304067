package eval

import (
	"context"
	"maps"
	"slices"
)

// A keyIndex gives the places of a map's latest keys, and lies over the index of
// the earlier ones, which other maps share. Each layer is several times the size
// of the one over it, so there are few.
type keyIndex struct {
	places map[hashKey]int
	// spellings indexes the lists among the keys that have other spellings, by [appendSpelling].
	spellings map[string][]int
	under     *keyIndex
}

func (x *keyIndex) place(k hashKey) (int, bool) {
	for ; x != nil; x = x.under {
		if i, ok := x.places[k]; ok {
			return i, true
		}
	}
	return 0, false
}

// spelled returns the rising places of the keys with a spelling.
func (x *keyIndex) spelled(code []byte) []int {
	if x.under == nil {
		return x.spellings[string(code)]
	}
	return slices.Concat(x.under.spelled(code), x.spellings[string(code)])
}

// addSpelling never writes to a slice that another layer shares.
func (x *keyIndex) addSpelling(code string, places ...int) {
	if x.spellings == nil {
		x.spellings = map[string][]int{}
	}
	x.spellings[code] = append(slices.Clip(x.spellings[code]), places...)
}

// settled returns the same index, with its top layers joined until they are small beside the next.
func (x *keyIndex) settled(ctx context.Context) (*keyIndex, error) {
	const ratio, few, entryBytes = 4, 8, 64
	for x.under != nil && len(x.under.places) <= max(ratio*len(x.places), few) {
		if err := Reserve(ctx, entryBytes*int64(len(x.places)+len(x.under.places))); err != nil {
			return nil, err
		}
		joined := &keyIndex{maps.Clone(x.under.places), maps.Clone(x.under.spellings), x.under.under}
		maps.Copy(joined.places, x.places)
		for code, places := range x.spellings {
			joined.addSpelling(code, places...)
		}
		x = joined
	}
	return x, nil
}

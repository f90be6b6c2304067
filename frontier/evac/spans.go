package evac

// A span is the loads from least to most, inclusive.
type span struct{ least, most int64 }

// spans are a few that hold a set of loads, in rising order. Where there are fewer, the last is repeated.
type spans [4]span

func (s *spans) raise(by int64) {
	for i := range s {
		s[i] = span{s[i].least + by, s[i].most + by}
	}
}

// add widens the spans to hold the loads of some others too, as far as they fit a room. It keeps the widest gaps.
func (s *spans) add(other *spans, room int64) {
	if *s == *other {
		return
	}
	var buffer [2 * len(s)]span
	all := buffer[:0]
	for a, b := s[:], other[:]; len(a)+len(b) > 0; {
		if len(a) == 0 || len(b) > 0 && b[0].least < a[0].least {
			a, b = b, a
		}
		switch next, last := a[0], len(all)-1; {
		case last >= 0 && next.least <= all[last].most+1:
			all[last].most = max(all[last].most, next.most)
		case last < 0 || next.least <= room:
			all = append(all, next)
		}
		a = a[1:]
	}
	for len(all) > len(s) {
		narrowest := 1
		for i := 2; i < len(all); i++ {
			if all[i].least-all[i-1].most < all[narrowest].least-all[narrowest-1].most {
				narrowest = i
			}
		}
		all[narrowest-1].most = all[narrowest].most
		all = append(all[:narrowest], all[narrowest+1:]...)
	}
	for i := range s {
		s[i] = all[min(i, len(all)-1)]
	}
}

// usable returns the highest load of the spans that fits some room, which is at least their least.
func (s *spans) usable(room int64) int64 {
	most := s[0].most
	for _, next := range s[1:] {
		if next.least <= room {
			most = next.most
		}
	}
	return min(most, room)
}

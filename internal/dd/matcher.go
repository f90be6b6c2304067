package dd

import (
	"errors"
	"math/bits"

	"github.com/kuwari/kuwari/internal/work"
)

// A matcher sorts the members of f by whether they contain a member of a narrow diagram g. It reads g as
// an automaton that may be at several nodes at once, so a state is a node of f and a bit for each such node.
type matcher struct {
	job *work.Job
	f   *Layers
	// wanted says that it keeps the members that do contain one.
	wanted bool
	// moves holds, by level and place, where an arc of g that reaches the level leads without its item and with it.
	moves [][][2]uint16
	words int
	// hopeful and sure hold, for each node of f, the places from which some of its members match, and from which all do.
	hopeful, sure []uint64
}

// A place is a bit of a state. The lowest hold the node of f, and the two after them stand for the terminals of g.
const (
	nowhere = 32 + iota
	matched
	firstPlace
	mostPlaces = 1024
	// A matcher suits diagrams whose arcs reach at most so many levels, on average for a node.
	mostSpread = 16
)

// lay numbers the nodes of g that the arcs reach at each level, and reports whether they are few enough.
func (m *matcher) lay(g side, levels int) bool {
	m.moves = make([][][2]uint16, levels+1)
	places, nodes, widest := map[Ref]uint16{}, []Ref{g.Root}, firstPlace+1
	allowed := mostSpread * (len(m.f.Nodes) + len(g.Nodes) + levels)
	for level := levels; level >= 1; level-- {
		m.job.Check()
		var next []Ref
		clear(places)
		places[Empty], places[Unit] = nowhere, matched
		moves := make([][2]uint16, firstPlace, firstPlace+len(nodes))
		moves[nowhere], moves[matched] = [2]uint16{nowhere, nowhere}, [2]uint16{matched, matched}
		for _, ref := range nodes {
			var move [2]uint16
			lo, hi := g.parts(ref, uint32(level))
			for i, child := range [2]Ref{lo, hi} {
				if places[child] == 0 {
					places[child], next = uint16(firstPlace+len(next)), append(next, child)
				}
				move[i] = places[child]
			}
			moves = append(moves, move)
		}
		widest, allowed = max(widest, firstPlace+len(next)), allowed-len(next)
		if widest > mostPlaces || allowed < 0 {
			return false
		}
		m.moves[level], nodes = moves, next
	}
	m.words = (widest + 63) / 64
	return true
}

// outlook reports whether some members of a node of f match from a place at a level, and whether all do.
func (m *matcher) outlook(ref Ref, level uint32, place uint16) (some, all bool) {
	if ref == Empty {
		return false, true
	}
	for own := m.f.Nodes[ref].Level; level > own; level-- {
		place = m.moves[level][place][0]
	}
	word, bit := int(ref)*m.words+int(place/64), uint64(1)<<(place%64)
	return m.hopeful[word]&bit != 0, m.sure[word]&bit != 0
}

func (m *matcher) lookAhead() {
	m.hopeful, m.sure = work.NewArray[uint64](m.job, len(m.f.Nodes)*m.words).S, work.NewArray[uint64](m.job, len(m.f.Nodes)*m.words).S
	m.hopeful[int(Unit)*m.words], m.sure[int(Unit)*m.words] = 1<<matched, 1<<matched
	for level := uint32(1); level <= m.f.Top(); level++ {
		first := int(m.f.Start[level])
		m.job.Ranges(int(m.f.Start[level+1])-first, 256, func(_, from, to int) {
			for ref := first + from; ref < first+to; ref++ {
				n := m.f.Nodes[ref]
				for place := matched; place < len(m.moves[level]); place++ {
					move := m.moves[level][place]
					some0, all0 := m.outlook(n.Lo, level-1, move[0])
					some1, all1 := m.outlook(n.Hi, level-1, move[0])
					some2, all2 := m.outlook(n.Hi, level-1, move[1])
					word, bit := ref*m.words+place/64, uint64(1)<<(place%64)
					if some0 || some1 || some2 {
						m.hopeful[word] |= bit
					}
					if all0 && (all1 || all2) {
						m.sure[word] |= bit
					}
				}
			}
		})
	}
}

// children writes the children of some states at a level, as a [Source] does.
func (m *matcher) children(level uint32, states, keys []uint64, has []uint32) (n int) {
	moves, words := m.moves[level], m.words
	const mostWords = mostPlaces / 64
	var next [2][mostWords]uint64
	for i := 0; len(states) > 0; i, states = i+2, states[words:] {
		for w := range words {
			next[0][w%mostWords], next[1][w%mostWords] = 0, 0
		}
		for w, word := range states[:words] {
			if w == 0 {
				word &^= 1<<matched - 1
			}
			for ; word != 0; word &= word - 1 {
				move := moves[64*w+bits.TrailingZeros64(word)]
				next[0][move[0]/64%mostWords] |= 1 << (move[0] % 64)
				next[1][move[1]/64%mostWords] |= 1 << (move[1] % 64)
			}
		}
		for branch := range 2 {
			has[i+branch] = 0
			ref := Step(m.f.Nodes, Ref(states[0]), level, branch == 1)
			if ref == Empty {
				continue
			}
			key, some, all := keys[n*words:][:words], uint64(0), uint64(0)
			atNode := m.f.Nodes[ref].Level == level-1
			for w := range key {
				key[w] = next[0][w%mostWords] | next[branch][w%mostWords]
				if atNode {
					key[w] &= m.hopeful[int(ref)*words+w]
					all |= key[w] & m.sure[int(ref)*words+w]
				} else if w == 0 {
					key[w] &^= 1 << nowhere
					all = key[w] & (1 << matched)
				}
				some |= key[w]
			}
			if m.wanted && some == 0 || !m.wanted && all != 0 {
				continue
			}
			if all != 0 {
				clear(key)
				key[0] = 1 << matched
			}
			key[0] |= uint64(ref)
			has[i+branch] = 1
			n++
		}
	}
	return n
}

// run returns the family, or else the first that a rival finds. It tells the rival its effort so far and for the next step, in states.
func (m *matcher) run(order *Order, universe Universe, rival func(effort int) *Root) *Root {
	const placesPerState = 4
	j, effort := m.job, 0
	for level := uint32(1); level <= m.f.Top(); level++ {
		effort += int(m.f.Start[level+1]-m.f.Start[level]) * (len(m.moves[level]) - matched) / placesPerState
	}
	if result := rival(effort); result != nil {
		return result
	}
	m.lookAhead()
	sieve, draft, width := NewSieve(j, m.words), NewDraft(j, 2), 1
	sieve.Keys.Resize(j, m.words)
	sieve.Keys.S[0] = uint64(m.f.Root) | 1<<firstPlace
	for level := order.Len(); level >= 1; level-- {
		effort += width
		if result := rival(effort); result != nil {
			return result
		}
		j.Check()
		j.Report(work.Progress{Task: "combining", Unit: "level", Done: order.Len() - level, Total: order.Len(), Width: width})
		width = sieve.Run(width, draft.AddLevel(width), func(from, to int, keys []uint64, has []uint32) int {
			return m.children(uint32(level), sieve.Keys.S[from*m.words:to*m.words], keys, has)
		})
		if width == 0 {
			return Terminal(j, Empty, order, universe)
		}
	}
	sieve.Free()
	return draft.Reduce(order, universe)
}

// isSparse reports whether the arcs of a diagram pass over many levels, on each of which a matcher would hold a state.
func isSparse(j *work.Job, l *Layers) bool {
	passed := 0
	for _, n := range l.Nodes[2:] {
		j.Tick()
		passed += int(n.Level-l.Nodes[n.Hi].Level) + int(isNode(n.Lo)*(n.Level-l.Nodes[n.Lo].Level))
	}
	return passed > mostSpread*len(l.Nodes)
}

// match returns what a matcher or its rival makes of a pair, or nil if a matcher does not suit it or lacks the memory.
func match(j *work.Job, p pair, wanted bool, rival func(effort int) *Root) (result *Root) {
	if !p.agree || p.x.order.levelsIn(p.order) != nil || p.order.Len() == 0 {
		return nil
	}
	err := work.Do(j.Context(), func(j *work.Job) {
		Read(j, p.x.Root, func(f *Layers) {
			m, narrow := &matcher{job: j, f: f, wanted: wanted}, false
			Read(j, p.y.Root, func(g *Layers) { narrow = m.lay(side{Layers: g, levels: p.y.order.levelsIn(p.order)}, p.order.Len()) })
			if narrow && !isSparse(j, f) {
				result = m.run(p.order, p.universe, rival)
			}
		})
	})
	if !errors.Is(err, work.ErrLimit) {
		work.Must(err)
	}
	j.Check()
	return result
}
